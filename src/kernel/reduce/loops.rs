//! The loops that fold rows and columns, for any operation.

use super::{Items, SHORT, STRIP, count_ones, regroups};
use crate::kernel::numbers::{Lane, Precision};
use crate::kernel::operation::{Dyadic, specialise};
use crate::kernel::output::Output;
use crate::kernel::{simd, sum};
use std::ops::Range;

const LANES: usize = 32;
/// A product that has overflowed stays at this value.
pub const OVERFLOWED: i64 = i64::MIN;

/// Appends the given range of the results.
pub type FoldLoop<T, Z> = fn(&[T], Items, Range<usize>, &mut Output<Z>);

/// For an operation that [`Dyadic::for_booleans`] gives.
pub fn for_booleans(logic: Dyadic) -> Option<FoldLoop<bool, bool>> {
    let common = specialise!(logic, OP: Dyadic in [And, Or] => {
        (|atoms, items, range, out| {
            fold::<_, _, true>(atoms, items, range, out, |x, y| OP.on_booleans(x, y))
        }) as FoldLoop<bool, bool>
    });
    common.or(specialise!(logic, OP: Dyadic in [Equal, NotEqual] => {
        (|atoms, items, range, out| fold_simply(atoms, items, range, out, |x, y| OP.on_booleans(x, y))) as FoldLoop<bool, bool>
    }))
}

/// Sums and differences wrap.
pub fn for_integers(operation: Dyadic) -> Option<FoldLoop<i64, i64>> {
    let common = specialise!(operation, OP: Dyadic in [Add, Minimum, Maximum] => {
        (|atoms, items, range, out| {
            fold::<_, _, true>(atoms, items, range, out, |x: i64, y| OP.on_integers(x, y).0)
        }) as FoldLoop<i64, i64>
    });
    common.or(specialise!(operation, OP: Dyadic in [Subtract, Multiply, BitAnd, BitOr, BitXor] => {
        (|atoms, items, range, out| {
            fold_simply(atoms, items, range, out, |x: i64, y| match OP {
                Dyadic::Multiply => x.checked_mul(y).filter(|_| y != OVERFLOWED).unwrap_or(OVERFLOWED),
                _ => OP.on_integers(x, y).0,
            })
        }) as FoldLoop<i64, i64>
    }))
}

/// Once there is a NaN it stays, so only the results need checking.
pub fn for_floats(operation: Dyadic, tally: usize, width: usize) -> Option<FoldLoop<f64, f64>> {
    fn rows(atoms: &[f64], items: Items, rows: Range<usize>) -> &[f64] {
        &atoms[rows.start * items.tally..rows.end * items.tally]
    }
    match (operation, tally, width) {
        (Dyadic::Add, _, 1) => Some(|atoms, items, range, out| sum::rows(rows(atoms, items, range), items.tally, out)),
        (Dyadic::Minimum | Dyadic::Maximum, 6.., 1) => specialise!(operation, OP: Dyadic in [Minimum, Maximum] => {
            (|atoms, items, range, out| {
                row_extremes(rows(atoms, items, range), items.tally, out, |x, y| OP.on_floats(x, y).0);
            }) as FoldLoop<f64, f64>
        }),
        (Dyadic::Subtract | Dyadic::Divide, ..) => specialise!(operation, OP: Dyadic in [Subtract, Divide] => {
            (|atoms, items, range, out| fold_simply(atoms, items, range, out, |x, y| OP.on_floats(x, y).0)) as FoldLoop<f64, f64>
        }),
        _ => specialise!(operation, OP: Dyadic in [Add, Multiply, Minimum, Maximum] => {
            (|atoms, items, range, out| {
                fold::<_, _, { regroups(OP) }>(atoms, items, range, out, |x: f64, y| match OP {
                    Dyadic::Minimum | Dyadic::Maximum if x.is_nan() => x,
                    _ => OP.on_floats(x, y).0,
                })
            }) as FoldLoop<f64, f64>
        }),
    }
}

pub fn add_booleans(atoms: &[bool], items: Items, range: Range<usize>, out: &mut Output<i64>) {
    if items.width > 1 || items.tally < 16 {
        return fold::<_, _, true>(atoms, items, range, out, i64::wrapping_add);
    }
    let rows = atoms[range.start * items.tally..].chunks_exact(items.tally).take(range.len());
    out.extend(rows.map(|row| count_ones(row).iter().sum()));
}

/// The least code that folds in J's order, for the operations that are seldom inserted in large tables.
#[inline(always)]
fn fold_simply<T: Copy>(
    atoms: &[T],
    Items { tally, width, .. }: Items,
    range: Range<usize>,
    out: &mut Output<T>,
    combine: impl Fn(T, T) -> T,
) {
    if width == 1 {
        let rows = atoms[range.start * tally..range.end * tally].chunks_exact(tally);
        return rows.for_each(|row| out.push(in_order(row, &combine)));
    }
    let mut first = range.start;
    while first < range.end {
        let (cell, column) = (first / width, first % width);
        let columns = (width - column).min(range.end - first).min(STRIP);
        let item = |index: usize| &atoms[(cell * tally + index) * width + column..][..columns];
        out.extend_from_slice(item(tally - 1));
        let results = out.last_mut(columns);
        for index in (0..tally - 1).rev() {
            results.iter_mut().zip(item(index)).for_each(|(result, &x)| *result = combine(x, *result));
        }
        first += columns;
    }
}

#[inline(always)]
fn fold<T: Copy, Z: Lane + From<T>, const REGROUPS: bool>(
    atoms: &[T],
    items: Items,
    range: Range<usize>,
    out: &mut Output<Z>,
    combine: impl Fn(Z, Z) -> Z + Copy,
) {
    #[cold]
    #[inline(never)]
    fn plainly<T: Copy, Z: Lane + From<T>>(
        atoms: &[T],
        items: Items,
        regroups: bool,
        (range, out): (Range<usize>, &mut Output<Z>),
        combine: &dyn Fn(Z, Z) -> Z,
    ) {
        if items.width > 1 {
            return fold_columns(atoms, items, regroups, range, out, combine);
        }
        let rows = atoms[range.start * items.tally..range.end * items.tally].chunks_exact(items.tally);
        rows.for_each(|row| out.push(in_order(row, combine)));
    }
    if items.width > 1 && atoms.len() <= SHORT && range == (0..items.cells * items.width) {
        return few_columns(&atoms[..range.len() * items.tally], items, out, combine);
    }
    simd::widest_or(
        (range, out),
        #[inline(always)]
        move |(range, out)| {
            let Items { tally, width, .. } = items;
            if width > 1 {
                return fold_columns(atoms, items, REGROUPS, range, out, combine);
            }
            // With a constant length, the compiler runs SIMD across the rows.
            let rows = &atoms[range.start * tally..range.end * tally];
            match tally {
                2 => out.extend(rows.as_chunks::<2>().0.iter().map(|row| in_order(row, combine))),
                3 => out.extend(rows.as_chunks::<3>().0.iter().map(|row| in_order(row, combine))),
                4 if REGROUPS => out.extend(rows.as_chunks::<4>().0.iter().map(|row| in_order(row, combine))),
                // The compiler regroups integers and booleans by itself. Floats have loops of their own.
                _ if REGROUPS && Z::PRECISION != Precision::Float && tally >= LANES => {
                    for row in rows.chunks_exact(tally) {
                        out.push(row[1..].iter().fold(row[0].into(), |result, &atom| combine(result, atom.into())));
                    }
                }
                _ => side_by_side(rows, tally, out, combine),
            }
        },
        move |results| plainly(atoms, items, REGROUPS, results, &combine),
    );
}

/// Each column of a small array is folded by itself, with no vectors to set up.
#[inline(always)]
fn few_columns<T: Copy, Z: Copy + From<T>>(
    atoms: &[T],
    Items { tally, width, .. }: Items,
    out: &mut Output<Z>,
    combine: impl Fn(Z, Z) -> Z,
) {
    let mut rest = atoms;
    while let Some((cell, later)) = rest.split_at_checked(tally * width) {
        for last in cell.len() - width..cell.len() {
            let (mut result, mut at) = (cell[last].into(), last.wrapping_sub(width));
            while let Some(&atom) = cell.get(at) {
                (result, at) = (combine(atom.into(), result), at.wrapping_sub(width));
            }
            out.push(result);
        }
        rest = later;
    }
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
        out.push_all(results);
    }
    for row in groups.remainder().chunks_exact(tally) {
        out.push(in_order(row, &combine));
    }
}

#[inline(always)]
fn fold_columns<T: Copy, Z: Lane + From<T>>(
    atoms: &[T],
    Items { tally, width, .. }: Items,
    regroups: bool,
    range: Range<usize>,
    out: &mut Output<Z>,
    combine: impl Fn(Z, Z) -> Z,
) {
    // Several narrow items side by side make a row that fills the SIMD lanes.
    let group = if regroups && tally > SHORT { (2 * LANES / width).max(1) } else { 1 };
    let mut lanes = (group > 1).then(|| [Z::default(); 2 * LANES]);
    let (mut cell, mut column) = if range.start == 0 { (0, 0) } else { (range.start / width, range.start % width) };
    let mut remaining = range.len();
    while remaining > 0 {
        let columns = (width - column).min(remaining).min(STRIP);
        let atoms = &atoms[cell * tally * width + column..];
        let mut item = tally - group;
        let last = atoms[item * width..][..group * columns].iter().map(|&x| x.into());
        let strip = match &mut lanes {
            Some(lanes) => {
                Output::over(lanes).extend(last);
                &mut lanes[..group * columns]
            }
            None => {
                out.extend(last);
                out.last_mut(columns)
            }
        };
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
        if let Some(lanes) = &lanes {
            out.extend_from_slice(&lanes[..columns]);
        }
        remaining -= columns;
        (cell, column) = if column + columns == width { (cell + 1, 0) } else { (cell, column + columns) };
    }
}

/// An atom may count twice in an extreme, so the last vector of a row overlaps the one before.
/// A NaN anywhere shows in the last result.
#[inline(always)]
fn row_extremes(rows: &[f64], tally: usize, out: &mut Output<f64>, pick: impl Fn(f64, f64) -> f64) {
    /// Gives whether there was a NaN.
    #[inline(always)]
    fn in_lanes<const LANES: usize>(
        rows: &[f64],
        tally: usize,
        out: &mut Output<f64>,
        pick: impl Fn(f64, f64) -> f64,
    ) -> bool {
        let mut nans = [0u64; LANES];
        for row in rows.chunks_exact(tally) {
            let mut lanes = *row.last_chunk::<LANES>().expect("the row fills the lanes");
            for block in row[..tally - 1].as_chunks::<LANES>().0 {
                for lane in 0..LANES {
                    nans[lane] |= u64::from(lanes[lane].is_nan() | block[lane].is_nan()).wrapping_neg();
                    lanes[lane] = pick(lanes[lane], block[lane]);
                }
            }
            for half in [8, 4, 2, 1] {
                for lane in 0..if half < LANES { half } else { 0 } {
                    lanes[lane] = pick(lanes[lane], lanes[lane + half]);
                }
            }
            out.push(lanes[0]);
        }
        nans.iter().fold(0, |any, nan| any | nan) != 0
    }
    let has_nan = simd::widest(
        #[inline(always)]
        || if tally > SHORT { in_lanes::<16>(rows, tally, out, pick) } else { in_lanes::<4>(rows, tally, out, pick) },
    );
    if has_nan {
        out.last_mut(1)[0] = f64::NAN;
    }
}
