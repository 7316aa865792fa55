//! `^:`: a verb applied some number of times, until nothing changes, or backwards.

use super::gerund::with_gerund;
use crate::array::assemble::{Assembler, assemble};
use crate::array::compare::Match;
use crate::array::{Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::{Derived, Interpreter, Primitive, Ranks, Value, Verb, gerund};
use crate::kernel::numbers::Number;
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, memory};
use crate::vocabulary::modifiers::composition::inverse::Inverse;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("^:", "Power", power).help(
    "Applies u n times: _ until nothing changes, _1 for the inverse, boxed to keep each step. A verb computes n.",
    "+:^:(<&100)^:_ ] 3",
)];

/// The count that stands for "until nothing changes".
const FOREVER: u64 = i64::MAX as u64;

fn power(j: &mut Interpreter, u: &Value, n: &Value) -> Result<Derived> {
    let repeated = Repeated::new(u.verb()?.clone());
    let n = match n {
        Value::Noun(n) => n.clone(),
        _ => {
            let v = n.verb()?.clone();
            return Derived::ambivalent(Ranks::INFINITE, move |j, x, y| {
                let n = v.apply(j, x.clone(), y.clone())?;
                repeated.apply(j, &n, x, y)
            });
        }
    };
    if n.is_boxed() && n.rank() > 0 {
        return by_gerund(j, repeated, &n);
    }
    match Powers::read(&n)? {
        Powers::One(0) => Derived::value(j.verb("]")?),
        Powers::One(1) => Derived::value(repeated.u),
        powers => Derived::ambivalent(Ranks::INFINITE, move |j, x, y| repeated.run(j, &powers, x, y)),
    }
}

/// `` x u^:(v0`v1`v2) y `` is `(x v0 y) u^:(x v1 y) (x v2 y)`. Without v0, x stays as it is.
fn by_gerund(j: &mut Interpreter, repeated: Repeated, gerund: &Noun) -> Result<Derived> {
    if !matches!(gerund.require_rank(1)?.count(), 2 | 3) {
        return Err(Class::Length.because("the gerund of a power has two or three verbs"));
    }
    with_gerund(gerund::verbs(j, gerund)?, move |j, verbs, x, y| {
        let right = verbs[verbs.len() - 1].apply(j, x.clone(), y.clone())?;
        let n = verbs[verbs.len() - 2].apply(j, x.clone(), y.clone())?;
        let left = match (x, verbs) {
            (Some(x), [v0, _, _]) => Some(v0.dyad(j, x, y)?),
            (x, _) => x,
        };
        repeated.apply(j, &n, left, right)
    })
}

/// What a noun asks for as the right operand. A negative count applies the inverse.
enum Powers {
    One(i64),
    Several(Noun),
    /// A boxed count: that many steps, starting with y itself.
    Steps(i64),
}

impl Powers {
    fn read(n: &Noun) -> Result<Self> {
        let bad = |why: &str| Err(Class::Domain.because(why));
        if n.is_boxed() && n.rank() == 0 {
            return match n.opened_atom() {
                count if count.is_empty() => Ok(Self::Steps(i64::MAX)),
                count if count.rank() > 0 || !count.kind().is_numeric() => {
                    Err(Class::Length.because("a boxed power holds one number"))
                }
                count => match count.to_saturated_integers()?[0] {
                    0 => bad("a boxed power cannot be 0"),
                    count => Ok(Self::Steps(count)),
                },
            };
        }
        if n.kind() == Kind::Float && n.rank() == 0 && n.to_float()?.is_nan() {
            return Ok(Self::One(i64::MAX));
        }
        match &n.to_saturated_integers()?[..] {
            [] => bad("the power is empty"),
            &[count] if n.rank() == 0 => Ok(Self::One(count)),
            counts => Ok(Self::Several(Noun::new(n.shape(), memory::copied(counts)?))),
        }
    }
}

/// A verb that is to be applied repeatedly.
pub struct Repeated {
    u: Verb,
    inverse: Inverse,
}

impl Repeated {
    pub fn new(u: Verb) -> Self {
        Self { inverse: Inverse::lazy(&u), u }
    }

    /// `x u^:n y`
    #[inline]
    pub fn apply(&self, j: &mut Interpreter, n: &Noun, x: Option<Noun>, y: Noun) -> Result<Noun> {
        match n.as_number() {
            Some(Number::Boolean(false) | Number::Integer(0)) => Ok(y),
            Some(Number::Boolean(true) | Number::Integer(1)) => self.u.apply(j, x, y),
            _ => self.run(j, &Powers::read(n)?, x, y),
        }
    }

    fn run(&self, j: &mut Interpreter, powers: &Powers, x: Option<Noun>, y: Noun) -> Result<Noun> {
        match *powers {
            Powers::One(count) => self.step(j, count, x)?.repeat(j, count.unsigned_abs(), y),
            Powers::Steps(count) => self.step(j, count, x)?.collect(j, count.unsigned_abs(), y),
            Powers::Several(ref counts) => self.several(j, counts, x, y),
        }
    }

    /// One step in the direction of `count`.
    fn step(&self, j: &mut Interpreter, count: i64, x: Option<Noun>) -> Result<Step> {
        Ok(match x {
            x if count >= 0 => Step { verb: self.u.clone(), x },
            None => Step { verb: self.inverse.get(j)?, x: None },
            Some(x) => {
                let bond = j.conjunction(x, "&", self.u.clone())?;
                Step { verb: Inverse::lazy(&bond).get(j)?, x: None }
            }
        })
    }

    /// Walks once in each direction, and keeps the results that are asked for.
    fn several(&self, j: &mut Interpreter, counts: &Noun, x: Option<Noun>, y: Noun) -> Result<Noun> {
        let (frame, counts) = (counts.shape(), counts.atoms::<i64>());
        let mut order = memory::collect(0..counts.len())?;
        order.sort_by_key(|&at| (counts[at] < 0, counts[at].unsigned_abs()));
        let mut results = memory::filled(counts.len(), y.clone())?;
        for run in order.chunk_by(|&a, &b| (counts[a] < 0) == (counts[b] < 0)) {
            let (step, mut done, mut current) = (self.step(j, counts[run[0]], x.clone())?, 0, y.clone());
            for &at in run {
                let count = counts[at].unsigned_abs();
                let more = if count >= FOREVER && done < FOREVER { FOREVER } else { count - done };
                (current, done) = (step.repeat(j, more, current)?, count);
                results[at] = current.clone();
            }
        }
        assemble(frame, &results, None)
    }
}

struct Step {
    verb: Verb,
    x: Option<Noun>,
}

impl Step {
    #[inline]
    fn once(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        interrupt::poll()?;
        self.verb.apply(j, self.x.clone(), y)
    }

    fn repeat(&self, j: &mut Interpreter, count: u64, mut y: Noun) -> Result<Noun> {
        if count < FOREVER {
            return (0..count).try_fold(y, |y, _| self.once(j, y));
        }
        loop {
            let next = self.once(j, y.clone())?;
            if is_unchanged(&y, &next) {
                return Ok(next);
            }
            y = next;
        }
    }

    fn collect(&self, j: &mut Interpreter, count: u64, mut y: Noun) -> Result<Noun> {
        let mut results = Assembler::new(if count < FOREVER { count as usize } else { 0 });
        results.push(y.clone())?;
        for _ in 1..count {
            let next = self.once(j, y.clone())?;
            if count >= FOREVER && is_unchanged(&y, &next) {
                break;
            }
            results.push(next.clone())?;
            y = next;
        }
        results.finish_list()
    }
}

#[inline]
fn is_unchanged(before: &Noun, after: &Noun) -> bool {
    match (before.as_number(), after.as_number()) {
        (Some(Number::Integer(before)), Some(Number::Integer(after))) => before == after,
        _ => before.matches(after, Tolerance::current()),
    }
}
