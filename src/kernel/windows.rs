//! An operation between the items of each moving window: `k u/\ y`.

use super::blocks::{self, Sink};
use super::numbers::{NumberVec, Numbers};
use super::operation::Dyadic;
use super::output::{self, TASK};
use super::plan::{Axis, Plan};
use super::reduce::{self, Items};
use super::scan::{Direction, scan};
use super::{elementwise, sum};
use crate::error::Result;
use std::ops::Range;

/// Inserts the operation in each window of `length` items, where 2 ≤ length ≤ tally, in one cell.
pub fn reduce(operation: Dyadic, numbers: Numbers, length: usize, items: Items) -> Result<Option<NumberVec>> {
    let (count, width) = ((items.tally - length + 1) * items.width, items.width);
    let combine = |x: Numbers, y: Numbers, count: usize| {
        let plan = Plan { axes: smallvec::smallvec![Axis { length: count, strides: [1, 1] }] };
        elementwise::dyad_without_retry(operation, x, y, &plan)
    };
    if length > reduce::SHORT && reduce::regroups(operation) {
        // A window is the end of one block of `length - 1` items and the start of the next.
        let blocks = Items { cells: items.tally.div_ceil(length - 1), tally: length - 1, width };
        let scanned = |direction| scan(operation, direction, numbers, blocks);
        let (Some(ends), Some(starts)) = (scanned(Direction::Suffixes)?, scanned(Direction::Prefixes)?) else {
            return Ok(None);
        };
        return combine(ends.as_numbers(), starts.as_numbers().part((length - 1) * width..), count);
    }
    if length == 2 {
        return combine(numbers, numbers.part(width..), count);
    }
    if let (Dyadic::Add, Numbers::Floats(atoms), 1) = (operation, numbers, width) {
        let sums = output::build(count, TASK / 4, &|starts, out| {
            sum::windows(atoms, length, starts.clone(), out);
            !reduce::has_nan(out.last_mut(starts.len()))
        })?;
        return Ok(sums.map(NumberVec::Floats));
    }
    // Each pass combines the results so far with the items one place further left.
    const BLOCK: usize = 2048;
    let block = |start: usize, count: usize| {
        let shifted = |places: usize| numbers.part(start + places * width..);
        let last_two = combine(shifted(length - 2), shifted(length - 1), count).ok()??;
        (0..length - 2)
            .rev()
            .try_fold(last_two, |results, places| combine(shifted(places), results.as_numbers(), count).ok()?)
    };
    let compute = |atoms: Range<usize>, sink: Sink| {
        let end = atoms.end;
        atoms
            .step_by(BLOCK)
            .all(|start| block(start, BLOCK.min(end - start)).is_some_and(|results| sink(results.as_numbers())))
    };
    let Some(precision) = blocks::first_precision(&compute) else { return Ok(None) };
    blocks::build(count, 1, (TASK / length).max(BLOCK), precision, &compute)
}
