//! Inverses, found from how a verb is written, and `:.`, which declares one.
//!
//! A primitive's record spells its inverse. Bonds, scans and reflexes have tables of phrases, and a
//! composition is undone part by part, in the opposite order.

mod bonds;
mod cache;
mod forks;
mod phrases;

pub use cache::Inverse;

use super::template::instantiate;
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::verb::Side;
use crate::eval::{Form, Id, Interpreter, Primitive, Value, Verb};
use crate::kernel::stack;
use crate::vocabulary::modifiers::delegate::Delegate;
use crate::vocabulary::modifiers::meanings::Meanings;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction(":.", "Obverse", |_, u, v| {
    v.verb()?;
    Delegate::derive(u.verb()?, u.verb()?)
})
.help("Applies u, and declares v to be its inverse.", "(+: :. *:)^:_1 ] 5")];

/// The verb that undoes the monad, or `domain error`.
pub fn inverse_of(j: &mut Interpreter, verb: &Verb) -> Result<Verb> {
    Inverter::new(j).invert(verb)
}

struct Inverter<'a> {
    j: &'a mut Interpreter,
    meanings: Meanings,
}

#[cold]
fn no_inverse() -> Error {
    Class::Domain.because("this verb has no known inverse; u :. v gives it one")
}

impl<'a> Inverter<'a> {
    fn new(j: &'a mut Interpreter) -> Self {
        Self { j, meanings: Meanings::default() }
    }

    /// The verb behind any names.
    fn resolve(&mut self, verb: &Verb) -> Result<Verb> {
        match self.j.implicit_operand(&verb.clone().into()) {
            Some(operand) => {
                self.meanings.make_fleeting();
                self.j.in_caller(|j| Meanings::default().resolve(j, operand.verb()?))
            }
            None => self.meanings.resolve(self.j, verb),
        }
    }

    fn invert(&mut self, verb: &Verb) -> Result<Verb> {
        stack::check()?;
        let verb = self.resolve(verb)?;
        if let Some(phrase) = verb.action().record().and_then(|record| record.inverse) {
            return self.phrase(phrase, verb.clone(), &verb);
        }
        match verb.form() {
            Form::Adverb(Value::Verb(u), adverb) => self.adverb(&verb, u, adverb.id().ok_or_else(no_inverse)?),
            Form::Conjunction(u, conjunction, v) => {
                self.conjunction(&verb, u, conjunction.id().ok_or_else(no_inverse)?, v)
            }
            Form::Fork(f, g, h) => self.fork(f, g, h),
            _ => Err(no_inverse()),
        }
    }

    fn adverb(&mut self, whole: &Verb, u: &Verb, adverb: Id) -> Result<Verb> {
        let u = self.resolve(u)?;
        let (table, dyad) = match (adverb, u.under_adverb(Id::Insert)) {
            (Id::Reflex, _) => (phrases::REFLEXES, u),
            (Id::Insert, _) => (phrases::INSERTS, u),
            (Id::Prefix, Some(Value::Verb(dyad))) => (phrases::PREFIX_SCANS, self.resolve(dyad)?),
            (Id::Suffix, Some(Value::Verb(dyad))) => (phrases::SUFFIX_SCANS, self.resolve(dyad)?),
            _ => return Err(no_inverse()),
        };
        self.phrase(phrases::find(table, &dyad).ok_or_else(no_inverse)?, dyad.clone(), whole)
    }

    fn conjunction(&mut self, whole: &Verb, u: &Value, conjunction: Id, v: &Value) -> Result<Verb> {
        use Value::{Noun as N, Verb as V};
        match (u, conjunction, v) {
            (V(u), Id::Obverse, V(v)) => self.j.conjunction(v.clone(), Id::Obverse, u.clone()),
            (N(m), Id::Compose, V(dyad)) => self.bond(whole, Side::Left, m, dyad),
            (V(dyad), Id::Compose, N(n)) => self.bond(whole, Side::Right, n, dyad),
            (V(u), Id::Atop | Id::Compose | Id::At | Id::Appose, V(v)) => {
                let (first, second) = (self.invert(u)?, self.invert(v)?);
                self.j.conjunction(
                    second,
                    if matches!(conjunction, Id::At | Id::Appose) { Id::At } else { Id::Atop },
                    first,
                )
            }
            (V(u), Id::Rank | Id::Under | Id::UnderWhole, _) => {
                let inverse = self.invert(u)?;
                self.j.conjunction(inverse, conjunction, v.clone())
            }
            (V(u), Id::Repeat, N(n)) if !n.is_boxed() => self.power(u, n),
            (V(u), Id::Fit, N(_)) if u.is(Id::Format) => self.invert(u),
            _ => Err(no_inverse()),
        }
    }

    fn power(&mut self, u: &Verb, n: &Noun) -> Result<Verb> {
        let count = n.require_rank(0)?.to_saturated_integers()?[0];
        let step = if count < 0 { u.clone() } else { self.invert(u)? };
        self.j.conjunction(step, Id::Repeat, Noun::atom(count.saturating_abs()))
    }

    /// In the phrase, v is the whole verb that is being inverted.
    fn phrase(&mut self, phrase: &'static str, operand: impl Into<Value>, whole: &Verb) -> Result<Verb> {
        instantiate(self.j, phrase, operand, whole.clone())
    }
}
