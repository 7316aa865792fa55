//! Suffix and outfix. `u/\.` is linear for every u, since J inserts from the right.

use super::running::{Runs, each_piece, inserted_verb, scan_in_kernel, scans_nothing};
use crate::array::Noun;
use crate::array::assemble::Assembler;
use crate::error::Result;
use crate::eval::{Action, Cells, Derived, INFINITE, Interpreter, Primitive, Ranks, Value, Verb};
use crate::kernel::scan::Direction;
use crate::kernel::tuning;
use crate::vocabulary::modifiers::cyclic::Cyclic;

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("\\.", "Suffix, Outfix", suffix).help(
    "Applies u to each suffix of y. With an x, to what is left when each run of x items is left out.",
    "+/\\. 1 2 3 4",
)];

fn suffix(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    Derived::verb(Ranks::new(INFINITE, 0, INFINITE), Suffix(Cyclic::new(j, u)?))
}

struct Suffix(Cyclic);

impl Action for Suffix {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if tuning::fast_paths()
            && let Some(result) = self.monad_framed(j, &Cells::whole(&y))?
        {
            return Ok(result);
        }
        match inserted_verb(j, &self.0) {
            Some(u) if scans_nothing(&u, &y) => Ok(y),
            Some(u) if y.tally() > 0 => accumulate(j, &u, &y),
            _ => each_piece(j, &self.0, &y, [y.tally(), 0], &|index| y.slice_items(index..y.tally())),
        }
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        inserted_verb(j, &self.0).map_or(Ok(None), |u| scan_in_kernel(&u, Direction::Suffixes, cells))
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let runs = Runs::new(&x, y.tally())?;
        each_piece(j, &self.0, &y, [runs.count, 0], &|index| {
            let gap = runs.range(index);
            y.select_items(
                (0..y.tally() - gap.len()).map(|item| if item < gap.start { item } else { item + gap.len() }),
            )
        })
    }

    fn mentions_self(&self) -> bool {
        self.0.mentions_self()
    }
}

fn accumulate(j: &mut Interpreter, u: &Verb, y: &Noun) -> Result<Noun> {
    let (mut results, mut result) = (Assembler::new(y.tally()), y.item(y.tally() - 1)?);
    for index in (0..y.tally() - 1).rev() {
        results.push(result.clone())?;
        result = u.dyad(j, y.item(index)?, result)?;
    }
    results.push(result)?;
    results.finish_list()?.select_items((0..y.tally()).rev())
}
