//! Builds a result from blocks that are computed apart, so that their intermediates stay in cache.

use super::numbers::{Lane, NumberVec, Numbers, Precision, with_lane};
use super::output;
use super::stream::Stream;
use super::tolerance::Tolerance;
use crate::error::Result;
use std::ops::Range;

/// Takes the next block of the result, and says whether to go on.
pub type Sink<'a> = &'a mut dyn FnMut(Numbers) -> bool;
/// Gives the atoms of a range of cells to the sink, and says whether it was sure of them all.
pub type Compute<'a> = &'a (dyn Fn(Range<usize>, Sink) -> bool + Sync);

/// Joins the results for `cells` cells of `width` atoms, in tasks of `task` cells.
/// There is no result if a block is in doubt, or if blocks differ in type.
pub fn build(
    cells: usize,
    width: usize,
    task: usize,
    precision: Precision,
    compute: Compute,
) -> Result<Option<NumberVec>> {
    with_lane!(precision, T => join::<T>(cells, width, task, compute))
}

/// The type of the result for the first cell.
pub fn first_precision(compute: Compute) -> Option<Precision> {
    let mut precision = None;
    compute(0..1, &mut |numbers| precision.replace(numbers.precision()).is_none());
    precision
}

fn join<T: Lane>(cells: usize, width: usize, task: usize, compute: Compute) -> Result<Option<NumberVec>> {
    let tolerance = Tolerance::current();
    let joined = output::build(cells * width, task * width, &|atoms, out| {
        let mut out = Stream::new(out, cells * width);
        let mut sink = |numbers: Numbers| T::borrow(numbers).map(|atoms| out.extend_from_slice(atoms)).is_some();
        tolerance.during(|| compute(atoms.start / width..atoms.end / width, &mut sink))
    })?;
    Ok(joined.map(T::wrap))
}
