//! The exact definition of an atomic verb, as one rule for each type of number.
//!
//! The rules are listed from the narrowest type to the widest. The first that can hold the
//! arguments runs on every atom; if it refuses any as [`Refusal::Wider`], the next one starts again.
//! Extended and rational rules take only extended and rational arguments, so an integer that
//! overflows goes straight to a float.

use crate::array::{Complex, Element, Extended, Kind, Noun, Rational};
use crate::error::{Class, Error, Result};
use crate::eval::Pairing;
use crate::kernel::numbers::Number;
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::{interrupt, memory, threads};
use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

/// Why a rule has no answer. Unlike an [`Error`], it can come from any thread.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    /// The answer needs a wider type.
    Wider,
    Failure(Class, &'static str),
}

impl Refusal {
    pub const INTERRUPTED: Self = Self::Failure(Class::Attention, "");
}

pub type Outcome<T> = Result<T, Refusal>;

/// The answer of an operation in the kernel, whose doubt calls for a wider type.
#[inline]
pub fn unless_doubted<T>((answer, doubt): (T, bool)) -> Outcome<T> {
    if doubt { Err(Refusal::Wider) } else { Ok(answer) }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Wider => Class::Domain.because("no type of number holds the answer"),
            Refusal::Failure(class, reason) => class.because(reason),
        }
    }
}

/// A type that a rule can take.
pub trait Rung: Element + Send + Sync {
    /// A machine number in this type, if that is a plain widening. It saves an atom a trip to the heap.
    #[inline(always)]
    fn from_machine(_: Number) -> Option<Self> {
        None
    }
}

macro_rules! rungs {
    ($($type:ty: $($narrower:ident)|+ => $widen:expr;)+) => {$(
        impl Rung for $type {
            #[inline(always)]
            fn from_machine(number: Number) -> Option<Self> {
                matches!(number, $(Number::$narrower(_))|+).then(|| $widen(number))
            }
        }
    )+};
}

rungs! {
    bool: Boolean => |number| whole(number) != 0;
    i64: Boolean | Integer => whole;
    Extended: Boolean | Integer => |number| Extended::from(whole(number));
    Rational: Boolean | Integer => |number| Extended::from(whole(number)).into();
    f64: Boolean | Integer | Float => Number::to_float;
    Complex: Boolean | Integer | Float => |number: Number| Complex::from(number.to_float());
}

impl Rung for u8 {}
impl Rung for u32 {}
impl Rung for crate::array::Symbol {}

#[inline(always)]
fn whole(number: Number) -> i64 {
    match number {
        Number::Boolean(bit) => bit.into(),
        Number::Integer(integer) => integer,
        Number::Float(float) => float as i64,
    }
}

/// The arguments of a monad or a dyad, on their way up through its rules.
#[must_use]
pub struct Ladder<'a, Arguments> {
    arguments: &'a Arguments,
    kind: Kind,
    answer: Option<Result<Noun>>,
}

/// Begins the definition of a monad.
#[inline]
pub fn each(y: &Noun) -> Ladder<'_, Noun> {
    Ladder::new(y, &[y], y.is_empty())
}

/// Begins the definition of a dyad.
#[inline]
pub fn each_pair<'a, 'b>(pairs: &'a Pairing<'b>) -> Ladder<'a, Pairing<'b>> {
    Ladder::new(pairs, &[pairs.x, pairs.y], pairs.plan.count() == 0)
}

/// Applies the exact definition of a dyad to two whole nouns.
#[inline]
pub fn between(x: &Noun, dyad: fn(&Pairing) -> Result<Noun>, y: &Noun) -> Result<Noun> {
    let mut pairs = Pairing::whole(x, y);
    pairs.split(0, 0)?;
    dyad(&pairs)
}

impl<'a, Arguments> Ladder<'a, Arguments> {
    /// An empty result has no atom of the wrong type, so then text and boxes count as booleans.
    #[inline]
    fn new(arguments: &'a Arguments, nouns: &[&Noun], is_empty: bool) -> Self {
        let mut ladder = Self { arguments, kind: Kind::Boolean, answer: None };
        for noun in nouns {
            match noun.kind() {
                kind if kind.is_numeric() => ladder.kind = ladder.kind.max(kind),
                _ if is_empty => {}
                _ => ladder.answer = Some(Err(noun.wrong_type("a number"))),
            }
        }
        ladder
    }

    #[inline]
    fn step(mut self, rung: Kind, run: impl FnOnce(&Arguments) -> Result<Option<Noun>>) -> Self {
        let is_big = |kind| matches!(kind, Kind::Extended | Kind::Rational);
        if self.answer.is_none() && self.kind <= rung && (is_big(self.kind) || !is_big(rung)) {
            self.answer = run(self.arguments).transpose();
        }
        self
    }

    #[inline]
    fn finish(self, run: impl FnOnce(&Arguments) -> Result<Option<Noun>>) -> Result<Noun> {
        self.answer.unwrap_or_else(|| run(self.arguments)?.ok_or_else(|| Refusal::Wider.into()))
    }
}

impl Ladder<'_, Noun> {
    #[inline]
    pub fn on<T: Rung, Z: Rung>(self, rule: impl Fn(&T) -> Outcome<Z> + Sync) -> Self {
        self.step(T::KIND, |y| map(y, rule))
    }

    /// The widest rule. Arguments that are wider still must cast down to it.
    #[inline]
    pub fn last<T: Rung, Z: Rung>(self, rule: impl Fn(&T) -> Outcome<Z> + Sync) -> Result<Noun> {
        self.finish(|y| map(y, rule))
    }
}

impl Ladder<'_, Pairing<'_>> {
    #[inline]
    pub fn on<T: Rung, Z: Rung>(self, rule: impl Fn(&T, &T) -> Outcome<Z> + Sync) -> Self {
        self.step(T::KIND, |pairs| map_pairs(pairs, rule))
    }

    /// A rule that casts x to a type of its own, whatever y is.
    #[inline]
    pub fn on_right<X: Rung, Y: Rung, Z: Rung>(self, rule: impl Fn(&X, &Y) -> Outcome<Z> + Sync) -> Self {
        self.step(Y::KIND, |pairs| map_pairs(pairs, rule))
    }

    /// The widest rule. Arguments that are wider still must cast down to it.
    #[inline]
    pub fn last<X: Rung, Y: Rung, Z: Rung>(self, rule: impl Fn(&X, &Y) -> Outcome<Z> + Sync) -> Result<Noun> {
        self.finish(|pairs| map_pairs(pairs, rule))
    }
}

/// Applies one rule to each atom. `None` asks for a wider type.
fn map<T: Rung, Z: Rung>(y: &Noun, rule: impl Fn(&T) -> Outcome<Z> + Sync) -> Result<Option<Noun>> {
    if y.rank() == 0 {
        return settle(rule(&*only_atom(y)?).map(Noun::atom));
    }
    let (atoms, axis) = (y.to_atoms::<T>()?, Axis { length: y.count(), strides: [0, 1] });
    build(y.shape(), &Plan { axes: [axis].into_iter().collect() }, &|[_, start], _, results| {
        fill(results, |index| rule(&atoms[start + index]))
    })
}

/// Applies one rule to each pair of atoms. `None` asks for a wider type.
pub fn map_pairs<X: Rung, Y: Rung, Z: Rung>(
    pairs: &Pairing,
    rule: impl Fn(&X, &Y) -> Outcome<Z> + Sync,
) -> Result<Option<Noun>> {
    if pairs.plan.axes.is_empty() {
        return settle(rule(&*only_atom(pairs.x)?, &*only_atom(pairs.y)?).map(Noun::atom));
    }
    if pairs.plan.count() == 0 {
        return Noun::fills(Z::KIND, &pairs.frame()).map(Some);
    }
    let (x, y) = (pairs.x.to_atoms::<X>()?, pairs.y.to_atoms::<Y>()?);
    build(&pairs.frame(), &pairs.plan.merged(), &|[x_start, y_start], [x_stride, y_stride], results| {
        fill(results, |index| rule(&x[x_start + index * x_stride], &y[y_start + index * y_stride]))
    })
}

#[inline]
fn only_atom<T: Rung>(noun: &Noun) -> Result<Cow<'_, T>> {
    if let Some([atom]) = noun.try_atoms() {
        return Ok(Cow::Borrowed(atom));
    }
    match noun.as_number().and_then(T::from_machine) {
        Some(atom) => Ok(Cow::Owned(atom)),
        None => Ok(Cow::Owned(noun.to_atoms::<T>()?.into_owned().swap_remove(0))),
    }
}

#[inline]
fn settle(outcome: Outcome<Noun>) -> Result<Option<Noun>> {
    match outcome {
        Ok(noun) => Ok(Some(noun)),
        Err(Refusal::Wider) => Ok(None),
        Err(failure) => interrupt::poll().and(Err(failure.into())),
    }
}

#[inline(always)]
fn fill<Z>(results: &mut [Z], rule: impl Fn(usize) -> Outcome<Z>) -> Outcome<()> {
    for (index, result) in results.iter_mut().enumerate() {
        if interrupt::is_requested() {
            return Err(Refusal::INTERRUPTED);
        }
        *result = rule(index)?;
    }
    Ok(())
}

/// Fills part of a row of results, given the offsets of its first pair and the strides along it.
type Row<'a, Z> = &'a (dyn Fn([usize; 2], [usize; 2], &mut [Z]) -> Outcome<()> + Sync);

/// Runs a plan row by row, on all cores when it is long. The earliest refusal is the one that counts.
fn build<Z: Rung>(shape: &[usize], plan: &Plan, fill_row: Row<Z>) -> Result<Option<Noun>> {
    const TASK: usize = 1 << 12;
    let (row, outer) = plan.axes.split_last().unwrap_or((&Axis { length: 1, strides: [0; 2] }, &[]));
    let run = |start: usize, mut results: &mut [Z]| {
        let mut column = start % row.length;
        for offsets in Offsets::new(outer, start / row.length..(start + results.len()).div_ceil(row.length)) {
            let (part, rest) = results.split_at_mut(results.len().min(row.length - column));
            fill_row([0, 1].map(|side| offsets[side] + column * row.strides[side]), row.strides, part)?;
            (results, column) = (rest, 0);
        }
        Ok(())
    };
    let mut results = memory::filled(plan.count(), Z::fill())?;
    let outcome = match results.len() {
        0 => Ok(()),
        1..=TASK => run(0, &mut results),
        _ => {
            let earliest = Mutex::new((usize::MAX, Ok(())));
            let earliest_so_far = || earliest.lock().unwrap_or_else(PoisonError::into_inner);
            threads::for_each(results.chunks_mut(TASK).enumerate(), |(task, results)| {
                let is_needed = task < earliest_so_far().0;
                if is_needed && let Err(refusal) = run(task * TASK, results) {
                    let mut earliest = earliest_so_far();
                    *earliest = std::cmp::min_by_key(*earliest, (task, Err(refusal)), |(task, _)| *task);
                }
            })?;
            earliest_so_far().1
        }
    };
    settle(outcome.map(|()| Noun::new(shape, results)))
}
