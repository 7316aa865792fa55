//! Insert: an operation between the items of each cell.
//!
//! - A short cell is folded from right to left, as J defines it. A list of floats is summed by [`sum`].
//! - A long one is regrouped into SIMD lanes and into chunks for the threads, if the operation
//!   allows. The grouping depends on the shape alone, so a float sum is the same on every machine.
//! - Wide items are folded a strip of columns at a time, to stay in cache.

use super::numbers::{Lane, Number, NumberVec, Numbers, with_numbers};
use super::operation::{Dyadic, specialise};
use super::output::{self, Output, TASK};
use super::{memory, simd, sum};
use crate::error::Result;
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
const LANES: usize = 32;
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

/// An atom may count twice in an extreme, so the last vector of a row overlaps the one before.
/// A NaN anywhere shows in the last result.
#[inline(always)]
fn row_extremes(rows: &[f64], tally: usize, out: &mut Output<f64>, pick: impl Fn(f64, f64) -> f64) {
    simd::widest(
        #[inline(always)]
        || {
            for row in rows.chunks_exact(tally) {
                let (blocks, mut lanes) = (row[..tally - 1].as_chunks::<4>().0, [0.0; 4]);
                lanes.copy_from_slice(&row[tally - 4..]);
                for block in blocks {
                    lanes = [0, 1, 2, 3].map(|lane| pick(lanes[lane], block[lane]));
                }
                out.push(pick(pick(lanes[0], lanes[2]), pick(lanes[1], lanes[3])));
            }
        },
    );
    if has_nan(rows) {
        out.last_mut(1)[0] = f64::NAN;
    }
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

fn count_ones(atoms: &[bool], items: Items, range: Range<usize>, out: &mut Output<i64>) {
    if items.width > 1 || items.tally <= SHORT {
        return fold::<_, _, true>(atoms, items, range, out, i64::wrapping_add);
    }
    let in_block = |block: &[bool]| i64::from(block.iter().fold(0u16, |count, &bit| count + u16::from(bit)));
    let rows = atoms[range.start * items.tally..].chunks_exact(items.tally).take(range.len());
    simd::widest(
        #[inline(always)]
        || out.extend(rows.map(|row| row.chunks(TASK).map(in_block).sum())),
    );
}

#[inline(always)]
fn fold<T: Copy, Z: Lane + From<T>, const REGROUPS: bool>(
    atoms: &[T],
    Items { tally, width, .. }: Items,
    range: Range<usize>,
    out: &mut Output<Z>,
    combine: impl Fn(Z, Z) -> Z + Copy,
) {
    simd::widest(
        #[inline(always)]
        move || {
            if width > 1 {
                return fold_columns::<T, Z, REGROUPS>(atoms, tally, width, range, out, combine);
            }
            // With a constant length, the compiler runs SIMD across the rows.
            let rows = &atoms[range.start * tally..range.end * tally];
            match tally {
                2 => out.extend(rows.as_chunks::<2>().0.iter().map(|row| in_order(row, combine))),
                3 => out.extend(rows.as_chunks::<3>().0.iter().map(|row| in_order(row, combine))),
                4 => out.extend(rows.as_chunks::<4>().0.iter().map(|row| in_order(row, combine))),
                _ if REGROUPS && tally > SHORT => {
                    for row in rows.chunks_exact(tally) {
                        out.push(in_lanes(row, combine));
                    }
                }
                _ => side_by_side(rows, tally, out, combine),
            }
        },
    );
}

#[inline(always)]
fn in_order<T: Copy, Z: From<T>>(row: &[T], combine: impl Fn(Z, Z) -> Z) -> Z {
    let last = row.len() - 1;
    row[..last].iter().rfold(row[last].into(), |result, &x| combine(x.into(), result))
}

/// Folds four rows at once, since each step of one row must wait for the step before.
#[inline(always)]
fn side_by_side<T: Copy, Z: Lane + From<T>>(
    rows: &[T],
    tally: usize,
    out: &mut Output<Z>,
    combine: impl Fn(Z, Z) -> Z,
) {
    let mut groups = rows.chunks_exact(4 * tally);
    for group in &mut groups {
        let (front, back) = group.split_at(2 * tally);
        let rows = [&front[..tally], &front[tally..][..tally], &back[..tally], &back[tally..][..tally]];
        let mut results = [0, 1, 2, 3].map(|row| Z::from(rows[row][tally - 1]));
        for at in (0..tally - 1).rev() {
            for row in 0..4 {
                results[row] = combine(rows[row][at].into(), results[row]);
            }
        }
        out.extend_from_slice(&results);
    }
    for row in groups.remainder().chunks_exact(tally) {
        out.push(in_order(row, &combine));
    }
}

#[inline(always)]
fn in_lanes<T: Copy, Z: Lane + From<T>>(row: &[T], combine: impl Fn(Z, Z) -> Z) -> Z {
    let (blocks, rest) = row.as_chunks::<LANES>();
    let mut lanes = [Z::default(); LANES];
    for lane in 0..LANES {
        lanes[lane] = blocks[0][lane].into();
    }
    for block in &blocks[1..] {
        for lane in 0..LANES {
            lanes[lane] = combine(block[lane].into(), lanes[lane]);
        }
    }
    for half in [16, 8, 4, 2, 1] {
        for lane in 0..half {
            lanes[lane] = combine(lanes[lane], lanes[lane + half]);
        }
    }
    if rest.is_empty() { lanes[0] } else { combine(lanes[0], in_order(rest, &combine)) }
}

#[inline(always)]
fn fold_columns<T: Copy, Z: Lane + From<T>, const REGROUPS: bool>(
    atoms: &[T],
    tally: usize,
    width: usize,
    range: Range<usize>,
    out: &mut Output<Z>,
    combine: impl Fn(Z, Z) -> Z,
) {
    // Several narrow items side by side make a row that fills the SIMD lanes.
    let group = if REGROUPS && tally > SHORT { (2 * LANES / width).max(1) } else { 1 };
    let mut strip = vec![Z::default(); (group * width).min(STRIP)];
    let (mut cell, mut column, mut remaining) = (range.start / width, range.start % width, range.len());
    while remaining > 0 {
        let columns = (width - column).min(remaining).min(STRIP);
        let (atoms, strip) = (&atoms[cell * tally * width + column..], &mut strip[..group * columns]);
        let mut item = tally - group;
        strip.iter_mut().zip(&atoms[item * width..]).for_each(|(result, &x)| *result = x.into());
        // Four rows at once keep the memory busier, and visit the strip less often.
        while item >= 4 * group {
            item -= 4 * group;
            let row = |below: usize| &atoms[(item + below * group) * width..][..strip.len()];
            let rows = row(0).iter().zip(row(1)).zip(row(2).iter().zip(row(3)));
            for (result, ((&a, &b), (&c, &d))) in strip.iter_mut().zip(rows) {
                *result = combine(a.into(), combine(b.into(), combine(c.into(), combine(d.into(), *result))));
            }
        }
        while item > 0 {
            let step = group.min(item);
            item -= step;
            let row = &atoms[item * width..][..step * columns];
            strip.iter_mut().zip(row).for_each(|(result, &x)| *result = combine(x.into(), *result));
        }
        for at in (columns..strip.len()).rev() {
            strip[at - columns] = combine(strip[at - columns], strip[at]);
        }
        out.extend_from_slice(&strip[..columns]);
        remaining -= columns;
        (cell, column) = if column + columns == width { (cell + 1, 0) } else { (cell, column + columns) };
    }
}
