//! The exact definition of an atomic verb, as one rule for each type of number.
//!
//! The rules are listed from the narrowest type to the widest. The first that can hold the
//! arguments runs on every atom; if it refuses any as [`Refusal::Wider`], the next one starts again.
//! Extended and rational rules take only extended and rational arguments, so an integer that
//! overflows goes straight to a float.

pub use super::rules::{Rung, map, map_pairs};
use crate::array::{Kind, Noun};
use crate::error::{Class, Error, Result};
use crate::eval::Pairing;
use crate::kernel::interrupt;

/// Why a rule has no answer. Unlike an [`Error`], it can come from any thread.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refusal {
    /// The answer needs a wider type.
    Wider,
    Failure(Class, &'static str),
}

pub type Outcome<T> = Result<T, Refusal>;

/// Heeds Ctrl-C, and memory that is running out, within a rule.
#[inline]
pub fn poll() -> Outcome<()> {
    Ok(interrupt::poll()?)
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Failure(error.class(), "the work on big numbers could not go on")
    }
}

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
        if self.answer.is_none() && self.kind <= rung && (self.kind.is_big() || !rung.is_big()) {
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
