//! A verb on many cells, as one program that runs a block of them at a time.

use super::atoms::{self, FEWEST_TO_KEEP_SMALL};
use super::tracer::{Extent, MOST_VERBS, Term, Tracer};
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Interpreter, Pairing, Verb};
use crate::kernel::fused::{Program, View};
use crate::kernel::numbers::NumberVec;
use crate::kernel::plan::Plan;

/// With fewer cells than this, a loop over them ends before a program could be made.
const FEWEST_CELLS: usize = 16;
/// The machine is quicker on single atoms.
const FEWEST_ATOMS: usize = 96;

/// The verb on every pair of cells. For the monad, `has_x` is false and x is ignored.
pub fn on_cells(j: &mut Interpreter, verb: &Verb, pairing: &Pairing, has_x: bool) -> Result<Option<Noun>> {
    let (count, are_atoms) = (pairing.plan.count(), pairing.x_cell.is_empty() && pairing.y_cell.is_empty());
    let atomic = are_atoms.then(|| verb.code_if_hot(j, has_x, count)).flatten().filter(|code| code.is_atomic);
    let fewest = match (atomic, are_atoms) {
        (Some(_), _) => FEWEST_TO_KEEP_SMALL,
        (None, true) => FEWEST_ATOMS,
        (None, false) => FEWEST_CELLS,
    };
    if let (Some(x), Some(y)) = (pairing.x.as_numbers(), pairing.y.as_numbers())
        && count >= fewest
        && !pairing.x.is_empty()
        && !pairing.y.is_empty()
    {
        let run = |program: &Program, result: &View| program.run(result, [x, y], &pairing.plan);
        let x_cell = has_x.then_some(pairing.x_cell);
        if let Some(result) = fused(j, verb, (x_cell, pairing.y_cell), &pairing.plan, &run)? {
            return Ok(Some(result));
        }
    }
    Ok(atomic.and_then(|code| atoms::on_pairs(j, code, pairing, has_x)))
}

/// The monad on tiles of y, which are not copied. The plan's second offsets are the corners of the tiles, and
/// `places` has the offset from its corner of each atom in a tile.
pub fn on_tiles(
    j: &mut Interpreter,
    verb: &Verb,
    y: &Noun,
    (tile_shape, places): (&[usize], &[usize]),
    plan: &Plan,
) -> Result<Option<Noun>> {
    let Some(numbers) = y.as_numbers().filter(|_| plan.count() >= FEWEST_ATOMS) else { return Ok(None) };
    fused(j, verb, (None, tile_shape), plan, &|program, result| program.run_on_tiles(result, numbers, places, plan))
}

fn fused(
    j: &mut Interpreter,
    verb: &Verb,
    (x_cell, y_cell): (Option<&[usize]>, &[usize]),
    plan: &Plan,
    run: &dyn Fn(&Program, &View) -> Result<Option<NumberVec>>,
) -> Result<Option<Noun>> {
    if !verb.fusion().is_due(plan.count()) {
        return Ok(None);
    }
    // No more verbs are followed than there are cells, so a trace that fails costs little beside the loop.
    let mut tracer = Tracer::new(j, Extent::Cells, plan.count().min(MOST_VERBS));
    let x = x_cell.map(|cell| Term::Traced(tracer.program.argument(0, cell)));
    let y = Term::Traced(tracer.program.argument(1, y_cell));
    let mut result = None;
    if let Some(view) = tracer.apply(verb, &[], x, y).and_then(|term| tracer.view(term, &[])) {
        let shape: Vec<usize> = plan.frame().chain(view.shape.iter().copied()).collect();
        shape::checked_count(&shape)?;
        result = run(&tracer.program, &view)?.map(|atoms| Noun::from_numbers(&shape, atoms));
    }
    Ok(verb.fusion().note(FEWEST_CELLS as u32, result))
}
