//! Matrix products, one for each pair in a plan.
//!
//! - Large products go to the `gemm` crate, a band of rows or a panel of columns per task.
//! - A matrix times a vector is a dot product per row.
//! - Small products have loops of their own, with a result row held in registers.
//! - Integers go by way of floats when every sum is small enough to be exact.

use super::numbers::{NumberVec, Numbers};
use super::output::{self, Output, TASK};
use super::plan::{Offsets, Plan};
use super::{memory, reduce, simd, sum, threads};
use crate::error::Result;
use crate::kernel::memory::{Buffer, MaybeOwned};
use num_traits::Num;
use std::ops::Range;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// An x of `rows` by `inner` times a y of `inner` by `columns`. None of the three is 0.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub rows: usize,
    pub inner: usize,
    pub columns: usize,
}

/// `None` means that the answer is in doubt: it may overflow, or it holds a NaN.
pub fn products(x: Numbers, y: Numbers, plan: &Plan, sizes: Sizes) -> Result<Option<NumberVec>> {
    let (ref plan, sizes) = stacked(plan.merged(), sizes);
    let (Some(x_bound), Some(y_bound)) = (integer_bound(x), integer_bound(y)) else {
        return Ok(floats(&to_floats(x)?, &to_floats(y)?, plan, sizes)?.map(NumberVec::Floats));
    };
    let bound = x_bound * y_bound * sizes.inner as f64;
    let results = if bound < 2f64.powi(53) && is_large(sizes) {
        let results = floats(&to_floats(x)?, &to_floats(y)?, plan, sizes)?;
        results.map(|results| results.into_iter().map(|whole| whole as i64).collect())
    } else if bound < 2f64.powi(62) {
        let (x, y) = (to_integers(x)?, to_integers(y)?);
        each_band(&x, &y, plan, sizes, small, |_| false)?
    } else {
        None
    };
    Ok(results.map(NumberVec::Integers))
}

/// Matrices that lie end to end and meet the same y are one taller matrix.
fn stacked(mut plan: Plan, mut sizes: Sizes) -> (Plan, Sizes) {
    if let Some(&axis) = plan.axes.last().filter(|axis| axis.strides == [sizes.rows * sizes.inner, 0]) {
        plan.axes.pop();
        sizes.rows *= axis.length;
    }
    (plan, sizes)
}

fn integer_bound(numbers: Numbers) -> Option<f64> {
    match numbers {
        Numbers::Booleans(_) => Some(1.0),
        Numbers::Integers(atoms) => Some(reduce::magnitude_bound(atoms) as f64),
        Numbers::Floats(_) => None,
    }
}

fn to_floats(numbers: Numbers<'_>) -> Result<MaybeOwned<'_, f64>> {
    Ok(match numbers {
        Numbers::Booleans(atoms) => MaybeOwned::Owned(memory::collect(atoms.iter().map(|&atom| f64::from(atom)))?),
        Numbers::Integers(atoms) => MaybeOwned::Owned(memory::collect(atoms.iter().map(|&atom| atom as f64))?),
        Numbers::Floats(atoms) => MaybeOwned::Borrowed(atoms),
    })
}

fn to_integers(numbers: Numbers<'_>) -> Result<MaybeOwned<'_, i64>> {
    Ok(match numbers {
        Numbers::Booleans(atoms) => MaybeOwned::Owned(memory::collect(atoms.iter().map(|&atom| i64::from(atom)))?),
        Numbers::Integers(atoms) => MaybeOwned::Borrowed(atoms),
        Numbers::Floats(_) => unreachable!("floats have no integer bound"),
    })
}

fn is_large(Sizes { rows, inner, columns }: Sizes) -> bool {
    rows > 1 && columns > 1 && rows.saturating_mul(inner).saturating_mul(columns) > 1024 && (columns > 4 || inner > 16)
}

fn floats(x: &[f64], y: &[f64], plan: &Plan, sizes: Sizes) -> Result<Option<Buffer<f64>>> {
    if plan.count() == 1 && sizes.columns >= 4 * PANEL && sizes.rows.min(sizes.inner) >= PANEL {
        return in_panels(x, y, sizes);
    }
    each_band(x, y, plan, sizes, if is_large(sizes) { large } else { small }, reduce::has_nan)
}

/// The columns in one task of a wide product.
const PANEL: usize = 64;
// These count multiplications.
const FEWEST_IN_TASK: usize = 1 << 19;
const SPLIT_ABOVE: usize = 1 << 21;
const MOST_IN_BAND: usize = u32::MAX as usize;

/// Appends the product of some rows of x with y.
type Multiply<T> = fn(&[T], &[T], Sizes, &mut Output<T>);

fn each_band<T: Copy + Send + Sync>(
    x: &[T],
    y: &[T],
    plan: &Plan,
    sizes: Sizes,
    multiply: Multiply<T>,
    doubts: fn(&[T]) -> bool,
) -> Result<Option<Buffer<T>>> {
    let Sizes { rows, inner, columns } = sizes;
    let row_work = inner * columns;
    let band = match is_large(sizes) {
        // Each band packs all of y again, so bands are few; but Ctrl-C waits for one to end.
        true if rows.saturating_mul(row_work) > SPLIT_ABOVE => {
            rows.div_ceil(4).next_multiple_of(8).min((MOST_IN_BAND / row_work).clamp(8, 2048)).min(rows)
        }
        true => (FEWEST_IN_TASK / (rows * row_work)).max(1) * rows,
        false => (2 * TASK / row_work).max(1),
    };
    output::build(plan.count() * rows * columns, band * columns, &|atoms, out| {
        let (first, end) = (atoms.start / columns, atoms.end / columns);
        let (mut row, mut remaining) = (first % rows, end - first);
        for [x_offset, y_offset] in Offsets::new(&plan.axes, first / rows..end.div_ceil(rows)) {
            let band = (rows - row).min(remaining);
            let x = &x[x_offset + row * inner..][..band * inner];
            (row, remaining) = (0, remaining - band);
            multiply(x, &y[y_offset..][..row_work], Sizes { rows: band, ..sizes }, out);
        }
        !doubts(out.last_mut(atoms.len()))
    })
}

fn large(x: &[f64], y: &[f64], sizes: Sizes, out: &mut Output<f64>) {
    // SAFETY: the result has room for every row, and all its columns are initialised.
    unsafe { out.extend_raw(sizes.rows * sizes.columns, |result| multiply(x, y, sizes, 0..sizes.columns, result)) };
}

/// One wide product. Each task packs only its own columns of y, so tasks can be many and even.
fn in_panels(x: &[f64], y: &[f64], sizes: Sizes) -> Result<Option<Buffer<f64>>> {
    let Sizes { rows, inner, columns } = sizes;
    let mut results = memory::filled(rows * columns, 0.0)?;
    let (band, panels) = ((MOST_IN_BAND / inner / PANEL).clamp(1, 1024), columns.div_ceil(PANEL));
    let start = AtomicPtr::new(results.as_mut_ptr());
    threads::for_each(0..rows.div_ceil(band) * panels, |task| {
        let (row, column) = (task / panels * band, task % panels * PANEL);
        let sizes = Sizes { rows: band.min(rows - row), ..sizes };
        let (x, panel) = (&x[row * inner..][..sizes.rows * inner], column..columns.min(column + PANEL));
        // SAFETY: the band lies within the results, and no other task has these columns of it.
        unsafe { multiply(x, &y[..inner * columns], sizes, panel, start.load(Relaxed).add(row * columns)) };
    })?;
    Ok((!reduce::has_nan(&results)).then_some(results))
}

/// Writes some columns of a product, without reading them first.
///
/// # Safety
/// `result` must have room for the whole product, and nothing else may use those columns meanwhile.
unsafe fn multiply(x: &[f64], y: &[f64], Sizes { rows, inner, columns }: Sizes, part: Range<usize>, result: *mut f64) {
    assert!(x.len() == rows * inner && y.len() == inner * columns && part.end <= columns);
    let (x, y, x_row, y_row) = (x.as_ptr(), y[part.start..].as_ptr(), inner as isize, columns as isize);
    let alone = gemm::Parallelism::None;
    // SAFETY: the three matrices are row-major with exactly these sizes.
    unsafe {
        let result = result.add(part.start);
        gemm::gemm(
            rows,
            part.len(),
            inner,
            result,
            1,
            y_row,
            false,
            x,
            1,
            x_row,
            y,
            1,
            y_row,
            0.0,
            1.0,
            false,
            false,
            false,
            alone,
        );
    }
}

fn small<T: Num + Copy>(x: &[T], y: &[T], Sizes { inner, columns, .. }: Sizes, out: &mut Output<T>) {
    simd::widest(
        #[inline(always)]
        || match columns {
            1 => sum::of_rows(x, y, inner, out, |x, y| x * y),
            2 => narrow::<T, 2>(x, y, inner, out),
            3 => narrow::<T, 3>(x, y, inner, out),
            4 => narrow::<T, 4>(x, y, inner, out),
            8 => narrow::<T, 8>(x, y, inner, out),
            _ => {
                for row in x.chunks_exact(inner) {
                    out.extend(y[..columns].iter().map(|&y| row[0] * y));
                    let sums = out.last_mut(columns);
                    for (&x, y) in row.iter().zip(y.chunks_exact(columns)).skip(1) {
                        sums.iter_mut().zip(y).for_each(|(sum, &y)| *sum = *sum + x * y);
                    }
                }
            }
        },
    );
}

#[inline(always)]
fn narrow<T: Num + Copy, const COLUMNS: usize>(x: &[T], y: &[T], inner: usize, out: &mut Output<T>) {
    let (y, mut x) = (y.as_chunks::<COLUMNS>().0, x);
    while let Some((row, rest)) = x.split_at_checked(inner) {
        let mut sums = [T::zero(); COLUMNS];
        for (&x, y) in row.iter().zip(y) {
            for column in 0..COLUMNS {
                sums[column] = sums[column] + x * y[column];
            }
        }
        out.push_all(sums);
        x = rest;
    }
}
