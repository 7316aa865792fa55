//! The inverse of a dyad with one argument fixed.

use super::{Inverter, no_inverse, phrases};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::verb::Side;
use crate::eval::{Action, Form, Id, Interpreter, Ranks, Value, Verb};
use crate::kernel::stack;
use crate::vocabulary::verbs::numbers::inverse_base;
use crate::vocabulary::verbs::structure::expand;

impl Inverter<'_> {
    /// `side` is where the noun m goes.
    pub(super) fn bond(&mut self, whole: &Verb, side: Side, m: &Noun, dyad: &Verb) -> Result<Verb> {
        stack::check()?;
        let dyad = self.resolve(dyad)?;
        if let Some(Value::Verb(passive)) = dyad.under_adverb(Id::Reflex) {
            return self.bond(whole, side.opposite(), m, passive);
        }
        let fit =
            dyad.under_conjunction(Id::Fit).and_then(|(u, fit)| u.as_verb()?.is(Id::Tally).then(|| fit.as_noun())?);
        match (side, dyad.under_conjunction(Id::Obverse)) {
            (Side::Left, Some((_, obverse))) => self.j.conjunction(m.clone(), Id::Compose, obverse.clone()),
            (Side::Right, Some((_, obverse))) => self.j.conjunction(obverse.clone(), Id::Compose, m.clone()),
            (Side::Left, _) if dyad.is(Id::Tally) || fit.is_some() => self.expansion(m, &dyad, fit),
            (Side::Left, _) if dyad.is(Id::Base) && m.rank() == 0 => self.digits(m, whole),
            (Side::Left, _) => self.phrase(left_phrase(m, &dyad).ok_or_else(no_inverse)?, m.clone(), whole),
            (Side::Right, _) => self.phrase(right_phrase(m, &dyad).ok_or_else(no_inverse)?, m.clone(), whole),
        }
    }

    /// No other words can spell `m&#^:_1`.
    fn expansion(&mut self, mask: &Noun, copy: &Verb, fit: Option<&Noun>) -> Result<Verb> {
        let bond = self.j.conjunction(mask.clone(), Id::Compose, copy.clone())?;
        let spelled = self.j.conjunction(bond, Id::Repeat, Noun::atom(-1i64))?;
        Ok(acting_as(&spelled, Expansion { mask: mask.clone(), fit: fit.cloned() }))
    }

    fn digits(&mut self, base: &Noun, whole: &Verb) -> Result<Verb> {
        Ok(acting_as(&self.phrase(phrases::DIGITS, base.clone(), whole)?, Digits(base.clone())))
    }
}

fn left_phrase(m: &Noun, dyad: &Verb) -> Option<&'static str> {
    let code = m.to_saturated_integers().ok().filter(|_| m.rank() == 0).map(|code| code[0]);
    let spelling = dyad.action().record().map_or("", |record| record.spelling);
    let infixed = dyad.under_adverb(Id::Prefix).and_then(Value::as_verb);
    let is_infix = infixed.is_some_and(|u| matches!(u.id(), Some(Id::Left | Id::Right)));
    match dyad.id() {
        Some(Id::Append) if m.tally() == 1 => Some("}. :. v"),
        Some(Id::Drop) if m.rank() == 1 && m.to_integers().is_ok_and(|m| m.iter().all(|&count| count >= 0)) => {
            Some("({.~ -@(m&+)@((#m)&{.@$)) :. v")
        }
        Some(Id::Polynomial) if m.shape() == [2] => Some("(((-{.m) , 1) % {:m)&p."),
        _ if is_matrix_product(dyad) => Some("%.&m"),
        _ if is_infix => code.filter(|&length| length < 0).map(|_| ",/"),
        _ => {
            code.and_then(|code| phrases::for_code(spelling, code)).or_else(|| phrases::find(phrases::LEFT_BONDS, dyad))
        }
    }
}

/// `+/ .*`
fn is_matrix_product(verb: &Verb) -> bool {
    matches!(verb.under_conjunction(Id::Dot), Some((Value::Verb(u), Value::Verb(v))) if u.inserts(Id::Plus) && v.is(Id::Times))
}

fn right_phrase(m: &Noun, dyad: &Verb) -> Option<&'static str> {
    if dyad.is(Id::Append) && m.tally() == 1 {
        Some("}: :. v")
    } else if dyad.is(Id::Power) && m.rank() == 0 && m.try_atoms() == Some(&[2i64]) {
        Some("%:")
    } else if is_matrix_product(dyad) {
        Some("+/ .*&(%.m)")
    } else {
        phrases::find(phrases::RIGHT_BONDS, dyad)
    }
}

/// A verb that is written as `spelled`, which a conjunction derived, but has an action of its own.
fn acting_as(spelled: &Verb, action: impl Action + 'static) -> Verb {
    let Form::Conjunction(u, conjunction, v) = spelled.form() else { return spelled.clone() };
    Verb::new(Form::Conjunction(u.clone(), conjunction.clone(), v.clone()), Ranks::INFINITE, Box::new(action))
}

struct Expansion {
    mask: Noun,
    fit: Option<Noun>,
}

impl Action for Expansion {
    fn monad(&self, _: &mut Interpreter, y: Noun) -> Result<Noun> {
        expand(&self.mask, y, self.fit.as_ref())
    }
}

/// `m&#.^:_1` for an atom m, with the digits counted exactly.
struct Digits(Noun);

impl Action for Digits {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        inverse_base(j, self.0.clone(), y)
    }
}
