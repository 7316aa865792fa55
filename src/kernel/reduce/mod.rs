//! Insert: an operation between the items of each cell.
//!
//! - A short cell is folded from right to left, as J defines it. A list of floats is summed by [`sum`].
//! - A long one is regrouped into SIMD lanes and into chunks for the threads, if the operation
//!   allows. The grouping depends on the shape alone, so a float sum is the same on every machine.
//! - Wide items are folded a strip of columns at a time, to stay in cache.

mod loops;

use super::numbers::{Lane, Number, NumberVec, Numbers, with_numbers};
use super::operation::{Dyadic, specialise};
use super::output::{self, Output, TASK};
use super::{memory, simd, sum};
use crate::error::Result;
use loops::{count_ones, fold, row_extremes};
use std::ops::Range;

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

/// Appends the given range of the results.
type FoldLoop<T, Z> = fn(&[T], Items, Range<usize>, &mut Output<Z>);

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
            let fold = specialise!(logic, OP: Dyadic in [And, Or, Equal, NotEqual] => {
                (|atoms, items, range, out| fold::<_, _, true>(atoms, items, range, out, |x, y| OP.on_booleans(x, y))) as FoldLoop<bool, bool>
            });
            fold.map_or(Ok(None), |fold| run(logic, fold, atoms, items, &is_sure))
        }
        (Numbers::Booleans(atoms), None) if operation == Dyadic::Add => {
            run(operation, count_ones, atoms, items, &is_sure)
        }
        (Numbers::Booleans(atoms), None) => {
            reduce(operation, Numbers::Integers(&memory::collect(atoms.iter().map(|&y| y.into()))?), items)
        }
        (Numbers::Integers(atoms), _) if operation == Dyadic::Divide => {
            reduce(operation, Numbers::Floats(&memory::collect(atoms.iter().map(|&y| y as f64))?), items)
        }
        (Numbers::Integers(atoms), _) => integers(operation, atoms, items),
        (Numbers::Floats(atoms), _) => floats(operation, atoms, items),
    }
}

/// [`reduce`] for one short list, with nothing to allocate.
#[inline]
pub fn short_list(operation: Dyadic, numbers: Numbers) -> Option<Number> {
    let fold = |x, y| operation.on_atoms(y, x);
    match (operation, numbers) {
        (Dyadic::Add, Numbers::Integers(atoms)) => {
            atoms.iter().try_rfold(0i64, |sum, &atom| sum.checked_add(atom)).map(Number::Integer)
        }
        (Dyadic::Add, Numbers::Floats(atoms)) => {
            Some(sum::of_pairs(atoms, atoms, |x, _| x)).filter(|sum| !sum.is_nan()).map(Number::Float)
        }
        _ => with_numbers!(numbers, atoms => {
            let (last, rest) = atoms.split_last()?;
            rest.iter().map(|atom| atom.number()).try_rfold(last.number(), fold)
        }),
    }
}

fn integers(operation: Dyadic, atoms: &[i64], items: Items) -> Result<Option<NumberVec>> {
    /// A product that has overflowed stays at this value.
    const OVERFLOWED: i64 = i64::MIN;
    let fold = specialise!(operation, OP: Dyadic in [Add, Subtract, Multiply, Minimum, Maximum, BitAnd, BitOr, BitXor] => {
        (|atoms, items, range, out| {
            fold::<_, _, { regroups(OP) }>(atoms, items, range, out, |x: i64, y| match OP {
                Dyadic::Multiply => x.checked_mul(y).filter(|_| y != OVERFLOWED).unwrap_or(OVERFLOWED),
                _ => OP.on_integers(x, y).0,
            })
        }) as FoldLoop<i64, i64>
    });
    let Some(fold) = fold else { return Ok(None) };
    // Terms this small cannot overflow a sum in any order.
    let largest = i64::MAX as u64 / items.tally as u64;
    let is_sure =
        |atoms: &[i64]| !matches!(operation, Dyadic::Add | Dyadic::Subtract) || magnitude_bound(atoms) < largest;
    let has_overflowed = |results: &[i64]| operation == Dyadic::Multiply && results.contains(&OVERFLOWED);
    Ok(run(operation, fold, atoms, items, &is_sure)?
        .filter(|results| !matches!(results, NumberVec::Integers(all) if has_overflowed(all))))
}

fn floats(operation: Dyadic, atoms: &[f64], items: Items) -> Result<Option<NumberVec>> {
    let fold = specialise!(operation, OP: Dyadic in [Add, Subtract, Multiply, Divide, Minimum, Maximum] => {
        // Once there is a NaN it stays, so only the results need checking.
        (|atoms, items, range, out| {
            fold::<_, _, { regroups(OP) }>(atoms, items, range, out, |x: f64, y| match OP {
                Dyadic::Minimum | Dyadic::Maximum if x.is_nan() => x,
                _ => OP.on_floats(x, y).0,
            })
        }) as FoldLoop<f64, f64>
    });
    let Some(mut fold) = fold else { return Ok(None) };
    if items.width == 1 && (6..=SHORT).contains(&items.tally) {
        let extremes = specialise!(operation, OP: Dyadic in [Minimum, Maximum] => {
            (|atoms, Items { tally, .. }, rows, out| {
                row_extremes(&atoms[rows.start * tally..rows.end * tally], tally, out, |x, y| OP.on_floats(x, y).0);
            }) as FoldLoop<f64, f64>
        });
        fold = extremes.unwrap_or(fold);
    }
    if operation == Dyadic::Add && items.width == 1 {
        fold =
            |atoms, Items { tally, .. }, rows, out| sum::rows(&atoms[rows.start * tally..rows.end * tally], tally, out);
    }
    Ok(run(operation, fold, atoms, items, &|_| true)?
        .filter(|results| !matches!(results, NumberVec::Floats(all) if has_nan(all))))
}

pub fn has_nan(atoms: &[f64]) -> bool {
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
