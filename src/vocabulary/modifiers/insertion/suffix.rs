//! Suffix. `u/\.` is linear for every u, since J inserts from the right.

use super::outfix;
use super::pieces::{all_at_once, inserted_operation, inserted_verb, no_pieces, scan_cells, scan_list, scans_nothing};
use super::runs::Runs;
use crate::array::Noun;
use crate::array::assemble::Assembler;
use crate::error::Result;
use crate::eval::{Action, Cells, Derived, INFINITE, Id, Interpreter, Primitive, Ranks, Value, Verb};
use crate::kernel::operation::Dyadic;
use crate::kernel::scan::Direction;
use crate::kernel::tuning;
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::modifiers::partition::pieces;

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("\\.", "Suffix, Outfix", suffix).help(
    "Applies u to each suffix of y. With an x, to what is left when each run of x items is left out.",
    "+/\\. 1 2 3 4",
)];

fn suffix(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    Derived::verb(
        Ranks::new(INFINITE, 0, INFINITE),
        Suffix { verbs: Cyclic::new(j, u)?, operation: inserted_operation(u) },
    )
}

struct Suffix {
    verbs: Cyclic,
    operation: Option<Dyadic>,
}

impl Action for Suffix {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if let Some(results) = scan_list(self.operation, Direction::Suffixes, &y)? {
            return Ok(results);
        }
        if tuning::fast_paths()
            && let Some(result) = self.monad_framed(j, &Cells::whole(&y))?
        {
            return Ok(result);
        }
        match inserted_verb(j, &self.verbs) {
            Some(u) if scans_nothing(&u, &y) => Ok(y),
            _ if y.tally() == 0 => no_pieces(j, &self.verbs, &y, 0, Noun::atom(false)),
            Some(u) => accumulate(j, &u, &y),
            None => each_suffix(j, &self.verbs, y),
        }
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        if cells.frame_rank == 0 && self.verbs.single().is_some_and(|u| u.is(Id::Tally)) {
            let indices = j.monad(Id::IndexOf, Noun::atom(-(cells.noun.tally() as i64)))?;
            return j.monad(Id::MoreOrEqual, indices).map(Some);
        }
        inserted_verb(j, &self.verbs).map_or(Ok(None), |u| scan_cells(&u, Direction::Suffixes, cells))
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        outfix::apply(j, &self.verbs, Runs::new(&x, y.tally())?, &y)
    }

    fn mentions_self(&self) -> bool {
        self.verbs.mentions_self()
    }
}

/// Only a large part of a noun shares its buffer, so each suffix is cut from the one before.
fn each_suffix(j: &mut Interpreter, verbs: &Cyclic, mut rest: Noun) -> Result<Noun> {
    if let Some(results) = all_at_once(j, verbs, &rest, Direction::Suffixes)? {
        return Ok(results);
    }
    pieces::each(j, verbs, rest.rank(), rest.tally(), &mut |index| {
        rest = rest.slice_items(index.min(1)..rest.tally())?;
        Ok(rest.clone())
    })
}

fn accumulate(j: &mut Interpreter, u: &Verb, y: &Noun) -> Result<Noun> {
    let (mut results, mut result) = (Assembler::new(y.tally()), y.item(y.tally() - 1)?);
    for index in (0..y.tally() - 1).rev() {
        results.push(result.clone())?;
        result = u.dyad(j, y.item(index)?, result)?;
    }
    results.push(result)?;
    j.monad(Id::Reverse, results.finish_list()?)
}
