//! Idioms: compositions that give an answer which their parts would round, as J's do, or reach by way of text.
//! One may decline, and then the parts run as usual. None has code, so nothing takes it apart.

mod lookup;

pub use lookup::Lookup;

use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Action, Cells, Derived, Id, Interpreter, Pairing, Ranks, Value, Verb};
use crate::kernel::memory;
use crate::kernel::numbers::Number;
use crate::kernel::operation::Dyadic;
use crate::vocabulary::modifiers::numeric::modular::{residue_of_bonded_power, residue_of_power};
use crate::vocabulary::verbs::arithmetic::rounded::Rounding;

type Attempt = Result<Option<Noun>>;

enum Rule {
    /// `"."0@":`, whose digits are integers even if all are 0 or 1.
    Digits,
    /// `<.@v` or `>.@v`, where v is `%`, `%:`, `^.` or `o.`
    Rounded(Rounding, Id),
    /// `m&|@^`
    Residue(Noun),
    /// `m&|@(n&^)`, with m and n.
    ResidueOfPowerOf([Value; 2]),
    /// `m&|@(^&n)`, with m and n.
    ResidueOfPowerTo([Value; 2]),
}

/// The verb for `u conjunction v`, whose parts are run by `parts`.
pub fn derive(u: &Value, conjunction: Id, v: &Value, ranks: Ranks, parts: impl Action + 'static) -> Result<Derived> {
    match Rule::of(u.verb()?, conjunction, v.verb()?) {
        Some(rule) => Derived::verb(ranks, Idiom { rule, parts }),
        None => Derived::verb(ranks, parts),
    }
}

impl Rule {
    fn of(u: &Verb, conjunction: Id, v: &Verb) -> Option<Self> {
        if !matches!(u.id(), None | Some(Id::Lesser | Id::Greater)) {
            return None;
        }
        let rounded = v.id().filter(|id| matches!(id, Id::Divide | Id::Root | Id::Logarithm | Id::Circle));
        match (u.id(), u.under_conjunction(Id::Compose)) {
            _ if v.is(Id::Format) && executes_atoms(u) && conjunction == Id::Atop => Some(Self::Digits),
            (Some(Id::Lesser), _) => Some(Self::Rounded(Rounding::Floor, rounded?)),
            (Some(Id::Greater), _) => Some(Self::Rounded(Rounding::Ceiling, rounded?)),
            (_, Some((m @ Value::Noun(modulus), Value::Verb(residue))))
                if residue.is(Id::Residue) && conjunction == Id::Atop =>
            {
                match v.under_conjunction(Id::Compose) {
                    Some((n @ Value::Noun(_), Value::Verb(v))) if v.is(Id::Power) => {
                        Some(Self::ResidueOfPowerOf([m.clone(), n.clone()]))
                    }
                    Some((Value::Verb(v), n @ Value::Noun(_))) if v.is(Id::Power) => {
                        Some(Self::ResidueOfPowerTo([m.clone(), n.clone()]))
                    }
                    _ => v.is(Id::Power).then(|| Self::Residue(modulus.clone())),
                }
            }
            _ => None,
        }
    }

    /// It takes a whole array, atom by atom.
    fn monad(&self, y: &Noun) -> Attempt {
        match self {
            Self::Digits => y.try_atoms().map_or(Ok(None), |wholes| digits(wholes, y.shape())),
            Self::Rounded(rounding, Id::Root) => rounding.square_root(y),
            Self::Rounded(rounding, Id::Logarithm) => rounding.natural_logarithm(y),
            Self::Rounded(rounding, Id::Circle) => rounding.pi_times(y),
            Self::ResidueOfPowerOf(operands) => residue_of_bonded_power(operands, [operands[1].noun()?, y]),
            Self::ResidueOfPowerTo(operands) => residue_of_bonded_power(operands, [y, operands[1].noun()?]),
            _ => Ok(None),
        }
    }

    fn dyad(&self, mut pairing: Pairing) -> Attempt {
        if let Self::Digits = self {
            return Ok(None);
        }
        pairing.split(0, 0)?;
        match self {
            Self::Rounded(rounding, Id::Divide) => rounding.quotient(&pairing),
            Self::Rounded(rounding, Id::Root) => rounding.root(&pairing),
            Self::Rounded(rounding, Id::Logarithm) => rounding.logarithm(&pairing),
            Self::Residue(modulus) => residue_of_power(modulus, &pairing),
            _ => Ok(None),
        }
    }

    /// The quotient of two integers, which needs no plan.
    fn on_integers(&self, x: &Noun, y: &Noun) -> Option<Noun> {
        let operation = match self {
            Self::Rounded(Rounding::Floor, Id::Divide) => Dyadic::FloorDivide,
            Self::Rounded(Rounding::Ceiling, Id::Divide) => Dyadic::CeilingDivide,
            _ => return None,
        };
        let (Number::Integer(x), Number::Integer(y)) = (x.as_number()?, y.as_number()?) else { return None };
        let (quotient, is_in_doubt) = operation.on_integers(x, y);
        (!is_in_doubt).then(|| Noun::atom(quotient))
    }
}

fn executes_atoms(verb: &Verb) -> bool {
    verb.cell_ranks().monad == 0
        && matches!(verb.under_conjunction(Id::Rank), Some((Value::Verb(u), _)) if u.is(Id::Do))
}

/// A row of digits for each number, padded with zeros, unless some number is negative.
fn digits(wholes: &[i64], frame: &[usize]) -> Attempt {
    let length = |whole: i64| whole.checked_ilog10().unwrap_or(0) as usize + 1;
    let (signs, largest) = wholes.iter().fold((0, 0), |(signs, largest), &whole| (signs | whole, whole.max(largest)));
    if signs < 0 || wholes.is_empty() {
        return Ok(None);
    }
    let shape = shape::joined(frame, &[length(largest)]);
    let mut all = memory::filled(shape::checked_count(&shape)?, 0i64)?;
    for (row, &whole) in all.chunks_mut(length(largest)).zip(wholes) {
        let mut rest = whole.cast_unsigned();
        for digit in row[..length(whole)].iter_mut().rev() {
            (*digit, rest) = ((rest % 10) as i64, rest / 10);
        }
    }
    Ok(Some(Noun::new(&shape, all)))
}

struct Idiom<A> {
    rule: Rule,
    parts: A,
}

impl<A: Action> Action for Idiom<A> {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        // Digits are taken from the text of a whole array, which has spaces too.
        if matches!(self.rule, Rule::Digits) && y.rank() > 0 {
            return self.parts.monad(j, y);
        }
        self.rule.monad(&y)?.map_or_else(|| self.parts.monad(j, y), Ok)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        if let Some(quotient) = self.rule.on_integers(&x, &y) {
            return Ok(quotient);
        }
        self.rule.dyad(Pairing::whole(&x, &y))?.map_or_else(|| self.parts.dyad(j, x, y), Ok)
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Attempt {
        if matches!(self.rule, Rule::Digits) && !cells.cell_shape().is_empty() {
            return Ok(None);
        }
        match self.rule.monad(cells.noun)? {
            // With no exact answer to lose, the parts may take all the atoms at once.
            None if cells.noun.as_numbers().is_some() && matches!(self.rule, Rule::Rounded(..)) => {
                self.parts.monad(j, cells.noun.clone()).map(Some)
            }
            exact => Ok(exact),
        }
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Attempt {
        match (self.rule.dyad(pairing.clone())?, &self.rule) {
            (None, &Rule::Rounded(rounding, id)) if pairing.x.as_numbers().and(pairing.y.as_numbers()).is_some() => {
                let verb = j.verb(id)?;
                let inner = pairing.clone().apply(j, &verb)?;
                j.monad(if let Rounding::Floor = rounding { Id::Lesser } else { Id::Greater }, inner).map(Some)
            }
            (exact, _) => Ok(exact),
        }
    }
}
