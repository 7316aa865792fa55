//! `m.`: arithmetic on whole numbers modulo n. As with residue, results have the sign of n.
//!
//! Machine integers multiply in 128 bits. Anything larger is worked in extended integers.

use super::modular_matrix;
use crate::array::{Extended, Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::verb::no_monad;
use crate::eval::{Action, Derived, Id, Interpreter, Pairing, Primitive, Ranks, Value, Verb};
use crate::kernel::operation::Dyadic;
use crate::vocabulary::verbs::arithmetic::ladder::{Outcome, Refusal, each_pair, poll};
use crate::vocabulary::verbs::arithmetic::residue;
use dashu_base::{BitTest, ExtendedGcd, UnsignedAbs};
use dashu_int::fast_div::ConstDivisor;
use num_traits::Signed;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("m.", "Modular", modular)
    .help("u modulo n, where u is one of + - * % ^ %. and -/ . *", "2 (^ m. 1000) 100")];

const NO_INVERSE: Refusal = Refusal::Failure(Class::Domain, "a divisor shares a factor with the modulus");

fn modular(_: &mut Interpreter, u: &Value, n: &Value) -> Result<Derived> {
    let (u, modulus) = (u.verb()?, Modulus::new(n.noun()?)?);
    match u.as_primitive().and(u.dyadic_operation()) {
        Some(operation @ (Dyadic::Add | Dyadic::Subtract | Dyadic::Multiply | Dyadic::Divide | Dyadic::Power)) => {
            Derived::verb(Ranks::all(0), Modular { operation, modulus })
        }
        _ if u.is(Id::MatrixDivide) => modular_matrix::division(modulus),
        _ if is_determinant(u) => modular_matrix::determinant(modulus),
        _ => Err(Class::Domain.because("m. applies to + - * % ^ %. and -/ . *")),
    }
}

fn is_determinant(verb: &Verb) -> bool {
    let Some((Value::Verb(u), Value::Verb(v))) = verb.under_conjunction(Id::Dot) else { return false };
    v.is(Id::Times) && u.inserted().is_some_and(|u| u.is(Id::Minus))
}

/// `x m&|@^ y` without the power itself, if m is an atom and all are whole, with no negative exponent.
pub fn residue_of_power(m: &Noun, pairs: &Pairing) -> Result<Option<Noun>> {
    let kinds = [m, pairs.x, pairs.y].map(Noun::kind);
    let whole = |noun: &Noun| if noun.kind() <= Kind::Extended { Ok(noun.clone()) } else { noun.cast(Kind::Integer) };
    let (Ok(mut modulus), Ok(x), Ok(y)) = (Modulus::new(m), whole(pairs.x), whole(pairs.y)) else { return Ok(None) };
    let has_negative = match y.kind() {
        Kind::Integer => y.atoms::<i64>().iter().any(|&y| y < 0),
        kind => kind == Kind::Extended && y.atoms().iter().any(Extended::is_negative),
    };
    if has_negative {
        return Ok(None);
    }
    let is_big = modulus.machine.is_none() || kinds.iter().any(|kind| kind.is_big());
    modulus.kind = if is_big { Kind::Extended } else { Kind::Integer };
    let mut pairs = pairs.clone();
    (pairs.x, pairs.y) = (&x, &y);
    Modular { operation: Dyadic::Power, modulus }.apply(&mut pairs).map(Some)
}

/// The same for `m&|@(n&^)` and `m&|@(^&n)`, if n is an atom too. The operands are m and n.
pub fn residue_of_bonded_power(operands: &[Value], [x, y]: [&Noun; 2]) -> Result<Option<Noun>> {
    if operands[1].noun()?.rank() > 0 { Ok(None) } else { residue_of_power(operands[0].noun()?, &Pairing::whole(x, y)) }
}

pub(super) struct Modulus {
    whole: Extended,
    machine: Option<i64>,
    /// The type of every result: integer only if n is one, and so is its square.
    pub kind: Kind,
}

impl Modulus {
    fn new(n: &Noun) -> Result<Self> {
        let whole = n.require_rank(0)?.to_atoms::<Extended>()?[0].clone();
        if whole.is_zero() {
            return Err(Class::Domain.because("a modulus cannot be 0"));
        }
        let machine = i64::try_from(&whole).ok();
        let is_small = !n.kind().is_big() && machine.and_then(|n| n.checked_mul(n)).is_some();
        Ok(Self { whole, machine, kind: if is_small { Kind::Integer } else { Kind::Extended } })
    }

    pub fn reduce(&self, y: &Extended) -> Extended {
        residue::of_extended(&self.whole, y)
    }

    pub fn inverse(&self, y: &Extended) -> Outcome<Extended> {
        let (divisor, inverse, _) = self.reduce(y).gcd_ext(&self.whole);
        if divisor.is_one() { Ok(self.reduce(&inverse)) } else { Err(NO_INVERSE) }
    }

    fn on_extended(&self, operation: Dyadic, x: &Extended, y: &Extended) -> Outcome<Extended> {
        Ok(self.reduce(&match operation {
            Dyadic::Add => x + y,
            Dyadic::Subtract => x - y,
            Dyadic::Multiply => x * y,
            Dyadic::Divide if x.is_zero() && y.is_zero() => Extended::ZERO,
            Dyadic::Divide => x * self.inverse(y)?,
            _ if y.is_negative() => self.power(&self.inverse(x)?, y)?,
            _ => self.power(x, y)?,
        }))
    }

    /// x to the magnitude of y.
    fn power(&self, x: &Extended, y: &Extended) -> Outcome<Extended> {
        /// A power with so many bits in its modulus takes seconds, so it is done in steps that heed Ctrl-C.
        const SLOW: usize = 1 << 13;
        let ring = ConstDivisor::new((&self.whole).unsigned_abs());
        let (base, exponent) = (ring.reduce(x.clone()), y.unsigned_abs());
        if self.whole.bit_len() < SLOW {
            return Ok(base.pow(&exponent).residue().into());
        }
        let mut result = ring.reduce(1u8);
        for bit in (0..exponent.bit_len()).rev() {
            poll()?;
            result = if exponent.bit(bit) { result.sqr() * &base } else { result.sqr() };
        }
        Ok(result.residue().into())
    }

    fn on_integers(&self, operation: Dyadic, n: i64, x: i64, y: i64) -> Outcome<i64> {
        let reduce = |wide: i128| {
            let narrow = i64::try_from(wide).unwrap_or_else(|_| (wide % i128::from(n)) as i64);
            Dyadic::Residue.on_integers(n, narrow).0
        };
        let times = |x: i64, y: i64| reduce(i128::from(x) * i128::from(y));
        Ok(match operation {
            Dyadic::Add => reduce(i128::from(x) + i128::from(y)),
            Dyadic::Subtract => reduce(i128::from(x) - i128::from(y)),
            Dyadic::Multiply => times(x, y),
            Dyadic::Power if y >= 0 => (0..i64::BITS - y.leading_zeros()).rev().fold(reduce(1), |power, bit| {
                if y >> bit & 1 == 1 { times(times(power, power), x) } else { times(power, power) }
            }),
            _ => self.on_extended(operation, &x.into(), &y.into())?.try_into().map_err(|_| Refusal::Wider)?,
        })
    }
}

struct Modular {
    operation: Dyadic,
    modulus: Modulus,
}

impl Modular {
    fn apply(&self, pairs: &mut Pairing) -> Result<Noun> {
        pairs.split(0, 0)?;
        let Self { operation, modulus } = self;
        let is_machine = |noun: &Noun| noun.kind() <= Kind::Integer;
        let results = match modulus.machine.filter(|_| is_machine(pairs.x) && is_machine(pairs.y)) {
            Some(n) => each_pair(pairs).last(|&x, &y| modulus.on_integers(*operation, n, x, y))?,
            None => each_pair(pairs).last(|x, y| modulus.on_extended(*operation, x, y))?,
        };
        results.cast(modulus.kind)
    }
}

impl Action for Modular {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        Ranks::INFINITE
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if self.operation == Dyadic::Divide { self.dyad(j, Noun::atom(true), y) } else { Err(no_monad()) }
    }

    fn dyad(&self, _: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.apply(&mut Pairing::whole(&x, &y))
    }

    fn dyad_framed(&self, _: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        self.apply(pairing).map(Some)
    }
}
