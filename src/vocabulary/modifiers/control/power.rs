//! `^:`: a verb applied some number of times, until nothing changes, or backwards.

use super::gerund::with_gerund;
use crate::array::Noun;
use crate::array::assemble::{Assembler, assemble};
use crate::array::compare::Match;
use crate::error::{Class, Result};
use crate::eval::{Action, Builder, Derived, Handle, Id, Interpreter, Primitive, Ranks, Value, Verb, gerund};
use crate::kernel::numbers::Number;
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, memory, stack};
use crate::vocabulary::modifiers::composition::inverse::Inverse;
use std::rc::Rc;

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
        _ => return Derived::verb(Ranks::INFINITE, ByVerb { repeated: repeated.into(), v: n.verb()?.clone() }),
    };
    if is_gerund(&n) {
        return with_gerund(gerund_verbs(j, &n)?, move |j, verbs, x, y| repeated.by_gerund(j, verbs, x, y));
    }
    if n.rank() == 0 && n.try_atoms::<f64>().is_some_and(|n| n[0].is_nan()) {
        return do_while(&repeated.u);
    }
    match Powers::read(&n)? {
        Powers::One(0) => Derived::value(j.verb(Id::Right)?),
        Powers::One(1) => Derived::value(repeated.u),
        powers => Derived::ambivalent(Ranks::INFINITE, move |j, x, y| repeated.run(j, &powers, x, y)),
    }
}

/// `u^:v`, where v most often gives 0 or 1.
struct ByVerb {
    repeated: Rc<Repeated>,
    v: Verb,
}

impl Action for ByVerb {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let count = self.v.monad(j, y.clone())?;
        self.repeated.apply(j, &count, None, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let count = self.v.dyad(j, x.clone(), y.clone())?;
        self.repeated.apply(j, &count, Some(x), y)
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let (cases, repeated) = ([code.j.verb(Id::Right).ok()?, self.repeated.u.clone()], self.repeated.clone());
        let count = code.apply(&self.v, x.clone(), y.clone());
        Some(code.switch(count, &cases, (x, y), move |j, count, x, y| repeated.apply(j, &count, x, y)))
    }
}

fn is_gerund(n: &Noun) -> bool {
    n.is_boxed() && n.rank() > 0
}

fn gerund_verbs(j: &mut Interpreter, gerund: &Noun) -> Result<Vec<Verb>> {
    if gerund.rank() != 1 || !matches!(gerund.count(), 2 | 3) {
        return Err(Class::Length.because("the gerund of a power has two or three verbs"));
    }
    gerund::verbs(j, gerund)
}

/// `u^:v^:_.` goes on for as long as v gives 1, even when nothing changes.
fn do_while(conditional: &Verb) -> Result<Derived> {
    let Some((Value::Verb(u), Value::Verb(v))) = conditional.under_conjunction(Id::Repeat) else {
        return Err(Class::Domain.because("the power _. is only for u^:v^:_."));
    };
    let (u, v) = (u.clone(), v.clone());
    Derived::ambivalent(Ranks::INFINITE, move |j, x, mut y| {
        loop {
            interrupt::poll()?;
            match v.apply(j, x.clone(), y.clone())?.to_integer()? {
                0 => return Ok(y),
                1 => y = u.apply(j, x.clone(), y)?,
                _ => return Err(Class::Domain.because("in u^:v^:_. the result of v is 0 or 1")),
            }
        }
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
            _ if is_gerund(n) => gerund_verbs(j, n).and_then(|verbs| self.by_gerund(j, &verbs, x, y)),
            _ => self.run(j, &Powers::read(n)?, x, y),
        }
    }

    /// `` x u^:(v0`v1`v2) y `` is `(x v0 y) u^:(x v1 y) (x v2 y)`. Without v0, x stays as it is.
    fn by_gerund(&self, j: &mut Interpreter, verbs: &[Verb], x: Option<Noun>, y: Noun) -> Result<Noun> {
        let right = verbs[verbs.len() - 1].apply(j, x.clone(), y.clone())?;
        let n = verbs[verbs.len() - 2].apply(j, x.clone(), y.clone())?;
        let left = match (x, verbs) {
            (Some(x), [v0, _, _]) => Some(v0.dyad(j, x, y)?),
            (x, _) => x,
        };
        stack::check()?;
        self.apply(j, &n, left, right)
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
        Ok(match count {
            0.. => Step { verb: self.u.clone(), x },
            _ => Step { verb: self.inverse.bonded(j, x)?, x: None },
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
    #[inline(always)]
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
        let expected = if count < FOREVER { usize::try_from(count).unwrap_or(usize::MAX) } else { 0 };
        memory::require(expected.saturating_mul(y.count()).saturating_mul(size_of::<i64>()))?;
        let mut results = Assembler::new(expected);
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
        (Some(before), Some(after)) if !before.to_float().is_nan() => {
            Tolerance::current().equal(before.to_float(), after.to_float())
        }
        _ => before.shape() == after.shape() && before.matches(after, Tolerance::current()),
    }
}
