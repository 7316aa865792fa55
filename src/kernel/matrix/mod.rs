//! Matrix products, one for each pair in a plan.
//!
//! - Large products of floats are [`blocked`] for the caches. One that must be symmetric is half copied.
//! - A matrix times a vector is a dot product per row, and other [`small`] products go row by row.
//! - Integers go by way of floats when every sum is small enough to be exact.
//! - The [`logic`] of booleans is done on bits.

mod blocked;
pub mod logic;
mod registers;
mod small;
#[cfg(test)]
mod tests;

pub use blocked::{Factor, Symmetry, product, subtract_product};

use super::numbers::{Lane, NumberVec, Numbers, SMALL_BITS, to_integer};
use super::output::{self, Output, TASK};
use super::plan::{Offsets, Plan};
use super::reduce;
use crate::error::Result;
use crate::kernel::memory::Buffer;

/// An x of `rows` by `inner` times a y of `inner` by `columns`. None of the three is 0.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub rows: usize,
    pub inner: usize,
    pub columns: usize,
}

/// A sum of integers that is bounded by this cannot overflow.
const SAFE_INTEGER: f64 = (1u64 << 62) as f64;
/// A long vector times a matrix is shared among threads by stretches of the vector.
const SHORTEST_SPLIT: usize = 256;
/// From this many rows, a symmetric product saves more than it costs to recognise.
const FEWEST_MIRRORED: usize = 96;

/// `None` means that the answer is in doubt: it may overflow, or it holds a NaN.
pub fn products(x: Numbers, y: Numbers, plan: &Plan, sizes: Sizes) -> Result<Option<NumberVec>> {
    let (ref plan, sizes) = stacked(plan.merged(), sizes);
    let dot = match (x, y) {
        _ if plan.count() * sizes.rows * sizes.columns > 1 => None,
        (Numbers::Booleans(x), Numbers::Booleans(y)) => Some(logic::dot(x, y)),
        (Numbers::Integers(x), Numbers::Integers(y)) => small::integer_dot(x, y),
        _ => None,
    };
    if let Some(dot) = dot {
        return Ok(Some(NumberVec::Integers(Buffer::repeating(dot, 1))));
    }
    let by_floats = || floats(&f64::all_widened(x)?, &f64::all_widened(y)?, plan, sizes);
    let Some(bound) = integer_bound(x, y, sizes.inner) else { return Ok(by_floats()?.map(NumberVec::Floats)) };
    let results = if is_exact_in_floats(bound) && is_large(sizes) && sizes.columns > 4 {
        by_floats()?.map(into_integers)
    } else if bound < SAFE_INTEGER {
        each_band(&i64::all_widened(x)?, &i64::all_widened(y)?, plan, sizes, small::integers, |_| false)?
    } else {
        None
    };
    Ok(results.map(NumberVec::Integers))
}

/// As [`products`], for one large product, with x given as its transpose. The sums are grouped alike.
pub fn product_of_transpose(x: Numbers, y: Numbers, sizes: Sizes) -> Result<Option<NumberVec>> {
    if !is_large(sizes) {
        return Ok(None);
    }
    let bound = integer_bound(x, y, sizes.inner);
    if !bound.is_none_or(is_exact_in_floats) {
        return Ok(None);
    }
    let left = f64::all_widened(x)?;
    let right = if x.is_same_slice(y) { None } else { Some(f64::all_widened(y)?) };
    let symmetry = if right.is_none() { Symmetry::Symmetric } else { Symmetry::None };
    let right = Factor::new(right.as_ref().unwrap_or(&left), sizes.columns);
    let results = product(Factor::new(&left, sizes.rows).transposed(), right, symmetry)?;
    Ok(match bound {
        Some(_) => Some(NumberVec::Integers(into_integers(results))),
        None => (!reduce::has_nan(&results)).then_some(NumberVec::Floats(results)),
    })
}

/// Matrices that lie end to end and meet the same y are one taller matrix.
fn stacked(mut plan: Plan, mut sizes: Sizes) -> (Plan, Sizes) {
    if let Some(&axis) = plan.axes.last().filter(|axis| axis.strides == [sizes.rows * sizes.inner, 0]) {
        plan.axes.pop();
        sizes.rows *= axis.length;
    }
    (plan, sizes)
}

/// A bound on the magnitude of every sum, unless there are floats.
fn integer_bound(x: Numbers, y: Numbers, inner: usize) -> Option<f64> {
    let bound = |numbers| match numbers {
        Numbers::Booleans(_) => Some(1.0),
        Numbers::Integers(atoms) => Some(reduce::magnitude_bound(atoms) as f64),
        Numbers::Floats(_) => None,
    };
    Some(bound(x)? * bound(y)? * inner as f64)
}

fn is_exact_in_floats(bound: f64) -> bool {
    bound < (1u64 << SMALL_BITS) as f64
}

fn into_integers(wholes: Buffer<f64>) -> Buffer<i64> {
    let mut integers = wholes.cast::<i64>();
    integers.iter_mut().for_each(|atom| *atom = to_integer(f64::from_bits(atom.cast_unsigned())).0);
    integers
}

fn is_large(Sizes { rows, inner, columns }: Sizes) -> bool {
    let fills_a_tile = rows > 1 && columns > 4 || rows > 4 && columns > 1 && inner > 16;
    fills_a_tile && rows.saturating_mul(inner).saturating_mul(columns) > 1024
}

fn floats(x: &[f64], y: &[f64], plan: &Plan, sizes: Sizes) -> Result<Option<Buffer<f64>>> {
    let Sizes { rows, inner, columns } = sizes;
    if plan.count() * rows == 1 && inner * columns > 4 * TASK && inner >= SHORTEST_SPLIT && columns <= TASK {
        let results = blocked::in_stretches(inner, columns, &|stretch, out| {
            let sizes = Sizes { inner: stretch.len(), ..sizes };
            small::floats(&x[stretch.clone()], &y[stretch.start * columns..stretch.end * columns], sizes, out);
        })?;
        return Ok((!reduce::has_nan(&results)).then_some(results));
    }
    if !is_large(sizes) {
        return each_band(x, y, plan, sizes, small::floats, reduce::has_nan);
    }
    if plan.count() > 1 {
        let large: Multiply<f64> = |x, y, Sizes { inner, columns, .. }, out| {
            blocked::append_product(Factor::new(x, inner), Factor::new(y, columns), Symmetry::None, out);
        };
        return each_band(x, y, plan, sizes, large, reduce::has_nan);
    }
    let (x, y) = (Factor::new(x, inner), Factor::new(y, columns));
    let symmetry = if rows >= FEWEST_MIRRORED && x.mirrors(y) { Symmetry::Symmetric } else { Symmetry::None };
    Ok(Some(product(x, y, symmetry)?).filter(|results| !reduce::has_nan(results)))
}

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
    // These count multiplications.
    const FEWEST_IN_TASK: usize = 1 << 19;
    const SPLIT_ABOVE: usize = 1 << 22;
    let Sizes { rows, inner, columns } = sizes;
    let row_work = inner * columns;
    let band = match is_large(sizes) {
        // Each band packs all of y again, so bands are few.
        true if rows.saturating_mul(row_work) > SPLIT_ABOVE => {
            let longest = (blocked::MOST_IN_TASK / row_work).clamp(registers::ROWS, 2048);
            rows.div_ceil(4).next_multiple_of(registers::ROWS).min(longest).min(rows)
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
