//! Insert: an operation between the items of each cell.
//!
//! - A short cell is folded from right to left, as J defines it. A list of floats is summed by [`sum`].
//! - A long one is regrouped into SIMD lanes and into chunks for the threads, if the operation
//!   allows. The grouping depends on the shape alone, so a float sum is the same on every machine.
//! - Wide items are folded a strip of columns at a time, to stay in cache.

mod list;
mod loops;

pub use list::{count_ones, first_place, in_order, list};

use super::numbers::{Lane, NumberVec, Numbers, converted};
use super::operation::Dyadic;
use super::output::{self, TASK};
use super::simd;
use crate::error::Result;
use loops::FoldLoop;

/// An array seen as cells, each of `tally` items of `width` atoms. None of the three is 0.
#[derive(Clone, Copy, Debug)]
pub struct Items {
    pub cells: usize,
    pub tally: usize,
    pub width: usize,
}

/// The most items that are always folded in J's order.
pub const SHORT: usize = 64;
const STRIP: usize = 1024;

/// The items in one chunk of a long cell.
pub fn chunk_tally(width: usize) -> usize {
    (TASK / width).max(SHORT)
}

/// Whether long cells are regrouped. A product is not, since where it overflows depends on the order.
pub const fn regroups(operation: Dyadic) -> bool {
    use Dyadic::*;
    matches!(operation, Add | Minimum | Maximum | And | Or | Equal | NotEqual | BitAnd | BitOr | BitXor)
}

/// `None` means that there is no loop for these numbers, or that its answer is in doubt.
pub fn reduce(operation: Dyadic, numbers: Numbers, items: Items) -> Result<Option<NumberVec>> {
    let is_sure = |_: &[bool]| true;
    match (numbers, operation.for_booleans()) {
        (Numbers::Booleans(atoms), Some(logic)) => {
            loops::for_booleans(logic).map_or(Ok(None), |fold| run(logic, fold, atoms, items, &is_sure))
        }
        (Numbers::Booleans(atoms), None) if operation == Dyadic::Add => {
            run(operation, loops::add_booleans, atoms, items, &is_sure)
        }
        (Numbers::Booleans(_), None) => reduce(operation, Numbers::Integers(&converted(numbers)?), items),
        (Numbers::Integers(_), _) if operation == Dyadic::Divide => {
            reduce(operation, Numbers::Floats(&converted(numbers)?), items)
        }
        (Numbers::Integers(atoms), _) => integers(operation, atoms, items),
        (Numbers::Floats(atoms), _) => floats(operation, atoms, items),
    }
}

fn integers(operation: Dyadic, atoms: &[i64], items: Items) -> Result<Option<NumberVec>> {
    let Some(fold) = loops::for_integers(operation) else { return Ok(None) };
    // Terms this small cannot overflow a sum in any order.
    let is_sure = |atoms: &[i64]| {
        !matches!(operation, Dyadic::Add | Dyadic::Subtract) || are_safe_terms(magnitude_bound(atoms), items.tally)
    };
    let has_overflowed = |results: &[i64]| operation == Dyadic::Multiply && results.contains(&loops::OVERFLOWED);
    Ok(run(operation, fold, atoms, items, &is_sure)?
        .filter(|results| !matches!(results, NumberVec::Integers(all) if has_overflowed(all))))
}

/// Whether this many integers within a bound can be summed in any order.
#[inline]
pub fn are_safe_terms(bound: u64, count: usize) -> bool {
    bound.saturating_mul(count as u64) < i64::MAX as u64
}

fn floats(operation: Dyadic, atoms: &[f64], items: Items) -> Result<Option<NumberVec>> {
    let Some(fold) = loops::for_floats(operation, items.tally, items.width) else { return Ok(None) };
    let Some(NumberVec::Floats(mut results)) = run(operation, fold, atoms, items, &|_| true)? else { return Ok(None) };
    // A product of atoms is never a negative zero.
    if operation == Dyadic::Multiply && items.width == 1 {
        results.iter_mut().for_each(|product| *product += 0.0);
    }
    Ok((!has_nan(&results)).then_some(NumberVec::Floats(results)))
}

pub fn has_nan(atoms: &[f64]) -> bool {
    if atoms.len() <= 4 {
        return atoms.iter().any(|atom| atom.is_nan());
    }
    simd::widest(
        #[inline(always)]
        || atoms.iter().fold(0u64, |found, atom| found | u64::from(atom.is_nan())) != 0,
    )
}

/// A number no smaller than any magnitude, and at most twice the largest.
pub fn magnitude_bound(atoms: &[i64]) -> u64 {
    simd::widest(
        #[inline(always)]
        || atoms.iter().fold(0, |bits, &atom| bits | (atom ^ (atom >> 63))) as u64 + 1,
    )
}

fn run<T: Lane, Z: Lane>(
    operation: Dyadic,
    fold: FoldLoop<T, Z>,
    atoms: &[T],
    items: Items,
    is_sure: &(dyn Fn(&[T]) -> bool + Sync),
) -> Result<Option<NumberVec>> {
    let Items { cells, tally, width } = items;
    if atoms.len() <= TASK {
        let results = output::build_alone(cells * width, |out| {
            fold(atoms, items, 0..cells * width, out);
            is_sure(&atoms[..cells * tally * width])
        })?;
        return Ok(results.map(Z::wrap));
    }
    let (cell_count, chunk) = (tally * width, chunk_tally(width));
    if regroups(operation) && tally > chunk {
        let chunks = tally.div_ceil(chunk);
        let partials = output::build(cells * chunks * width, width, &|range, out| {
            let (cell, first) = (range.start / width / chunks, range.start / width % chunks * chunk);
            let tally = chunk.min(tally - first);
            let atoms = &atoms[cell * cell_count + first * width..][..tally * width];
            fold(atoms, Items { cells: 1, tally, width }, 0..width, out);
            is_sure(atoms)
        })?;
        let Some(partials) = partials.map(Z::wrap) else { return Ok(None) };
        return reduce(operation, partials.as_numbers(), Items { cells, tally: chunks, width });
    }
    let is_wide = width > STRIP && cell_count > TASK;
    if is_wide && !is_sure(atoms) {
        return Ok(None);
    }
    let task = if is_wide { (TASK / tally).max(STRIP / 2) } else { (TASK / cell_count).max(1) * width };
    let results = output::build(cells * width, task, &|range, out| {
        fold(atoms, items, range.clone(), out);
        is_wide || is_sure(&atoms[range.start * tally..range.end * tally])
    })?;
    Ok(results.map(Z::wrap))
}
