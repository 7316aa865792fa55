//! A dyad with one argument fixed.

use super::idiom::Lookup;
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::verb::Side;
use crate::eval::{
    Action, Builder, Cells, Derived, Handle, INFINITE, Id, Interpreter, Pairing, Rank, Ranks, Value, Verb,
};
use crate::vocabulary::modifiers::control::power;

pub(super) fn bond(u: &Value, v: &Value) -> Result<Derived> {
    let (noun, verb, side) = match (u, v) {
        (Value::Noun(m), Value::Verb(v)) => (m, v, Side::Left),
        (Value::Verb(u), Value::Noun(n)) => (n, u, Side::Right),
        _ => return Err(Class::Domain.because("one operand of & must be a verb")),
    };
    Derived::verb(
        Ranks::INFINITE,
        Bond { noun: noun.clone(), verb: verb.clone(), side, lookup: Lookup::new(noun, side, verb) },
    )
}

struct Bond {
    noun: Noun,
    verb: Verb,
    /// Where the noun goes.
    side: Side,
    lookup: Option<Lookup>,
}

impl Action for Bond {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if let Some(lookup) = &self.lookup
            && let Some(found) = lookup.apply(&y)?
        {
            return Ok(found);
        }
        match self.side {
            Side::Left => self.verb.dyad(j, self.noun.clone(), y),
            Side::Right => self.verb.dyad(j, y, self.noun.clone()),
        }
    }

    /// `x m&v y` is `m&v^:x y`.
    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let bond = match self.side {
            Side::Left => j.conjunction(self.noun.clone(), Id::Compose, self.verb.clone())?,
            Side::Right => j.conjunction(self.verb.clone(), Id::Compose, self.noun.clone())?,
        };
        power::Repeated::new(bond).apply(j, &x, None, y)
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let noun = (x.is_none() && self.lookup.is_none()).then(|| code.constant(self.noun.clone()))?;
        Some(if self.side == Side::Left {
            code.apply(&self.verb, Some(noun), y)
        } else {
            code.apply(&self.verb, Some(y), noun)
        })
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        let mut pairing = Pairing::whole(&self.noun, cells.noun);
        pairing.split(INFINITE, cells.cell_shape().len() as Rank)?;
        if self.side == Side::Right {
            pairing.swap_arguments();
        }
        pairing.apply(j, &self.verb).map(Some)
    }
}
