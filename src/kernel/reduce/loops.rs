//! The loops that fold rows and columns, for any operation.

use super::{Items, SHORT, STRIP, has_nan};
use crate::kernel::numbers::{Lane, Precision};
use crate::kernel::output::{Output, TASK};
use crate::kernel::simd;
use std::ops::Range;

const LANES: usize = 32;

pub fn count_ones(atoms: &[bool], items: Items, range: Range<usize>, out: &mut Output<i64>) {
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
pub fn fold<T: Copy, Z: Lane + From<T>, const REGROUPS: bool>(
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
    // The compiler regroups integers and booleans by itself, and better.
    if Z::PRECISION != Precision::Float {
        return row[1..].iter().fold(row[0].into(), |result, &atom| combine(result, atom.into()));
    }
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

/// An atom may count twice in an extreme, so the last vector of a row overlaps the one before.
/// A NaN anywhere shows in the last result.
#[inline(always)]
pub fn row_extremes(rows: &[f64], tally: usize, out: &mut Output<f64>, pick: impl Fn(f64, f64) -> f64) {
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
