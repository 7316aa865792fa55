//! The inverse of a fork that is capped, or has a constant for one tine.

use super::{Inverter, no_inverse};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Form, Id, Ranks, Value, Verb};
use crate::kernel::stack;

impl Inverter<'_> {
    pub(super) fn fork(&mut self, f: &Value, g: &Verb, h: &Verb) -> Result<Verb> {
        let (outer, inner) = match self.constant(f)? {
            Some(m) => (self.j.conjunction(m, Id::Compose, g.clone())?, h),
            None if self.resolve(f.verb()?)?.is(Id::Cap) => (g.clone(), h),
            None => {
                let n = self.constant(&h.clone().into())?.ok_or_else(no_inverse)?;
                (self.j.conjunction(g.clone(), Id::Compose, n)?, f.verb()?)
            }
        };
        let (first, second) = (self.invert(&outer)?, self.invert(inner)?);
        let first = if outer.is_same(g) { first } else { self.as_fork(first)? };
        match second.form() {
            _ if second.is(Id::Right) || second.is(Id::Left) => Ok(first),
            Form::Fork(m @ Value::Noun(_), g, h) if h.is(Id::Right) => Verb::fork(self.j, m.clone(), g.clone(), first),
            _ => {
                let cap = self.j.primitive("[:")?;
                Verb::fork(self.j, cap, second, first)
            }
        }
    }

    /// A bond as `m g ]`.
    fn as_fork(&mut self, verb: Verb) -> Result<Verb> {
        let (noun, dyad) = match verb.under_conjunction(Id::Compose) {
            Some((m @ Value::Noun(_), Value::Verb(dyad))) => (m, dyad.clone()),
            Some((Value::Verb(dyad), n @ Value::Noun(_))) => (n, self.j.adverb(dyad.clone(), Id::Reflex)?),
            _ => return Ok(verb),
        };
        let same = self.j.verb(Id::Right)?;
        Verb::fork(self.j, noun.clone(), dyad, same)
    }

    /// The value of a tine that ignores the argument.
    fn constant(&mut self, tine: &Value) -> Result<Option<Noun>> {
        stack::check()?;
        let Value::Verb(verb) = tine else { return Ok(tine.as_noun().cloned()) };
        let verb = self.resolve(verb)?;
        let is_constant = match verb.form() {
            Form::Primitive(primitive) => primitive.constant.is_some(),
            Form::Conjunction(Value::Noun(_), rank, _) => rank.is(Id::Rank) && verb.cell_ranks() == Ranks::INFINITE,
            Form::Fork(f, _, h) => self.constant(f)?.is_some() && self.constant(&h.clone().into())?.is_some(),
            _ => false,
        };
        is_constant.then(|| verb.monad(self.j, Noun::empty())).transpose()
    }
}
