//! Search among few atoms, with nothing to allocate. Each function appends an answer for each atom of y.

use super::{End, scan};
use crate::error::Result;
use crate::kernel::all_pairs::{self, Below, Equal, Items, Near};
use crate::kernel::memory::Buffer;
use crate::kernel::output::{self, Output, TASK};
use crate::kernel::tolerance::Tolerance;

pub const MOST_SOUGHT: usize = 32;

/// Whether comparing every pair costs less than making a table would.
#[inline]
pub fn are_few(items: usize, sought: usize) -> bool {
    items <= MOST_SOUGHT && sought <= MOST_SOUGHT
}

/// An atom whose position, in a short list x, is its index there or else the length of x.
pub trait Sought: Copy {
    fn positions(x: &[Self], y: &[Self], end: End, tolerance: Tolerance, out: &mut Output<i64>);
}

/// The match that is wanted is the last to be met.
#[inline(always)]
fn towards(end: End, all: &[i64]) -> Items<'_> {
    Items { all, are_reversed: end == End::First, start: all.len() as i64 }
}

impl Sought for i64 {
    #[inline(always)]
    fn positions(x: &[Self], y: &[Self], end: End, _: Tolerance, out: &mut Output<i64>) {
        all_pairs::meet(Equal, &towards(end, x), y, out);
    }
}

impl Sought for f64 {
    /// A quick test finds the first candidate, which nearly always does match.
    fn positions(x: &[Self], y: &[Self], end: End, tolerance: Tolerance, out: &mut Output<i64>) {
        #[cold]
        #[inline(never)]
        fn exactly(x: &[f64], sought: f64, end: End, tolerance: Tolerance) -> i64 {
            scan::float(x, sought, end, tolerance).unwrap_or(x.len()) as i64
        }
        all_pairs::meet(Near(2.0 * tolerance.0), &towards(end, bytemuck::cast_slice(x)), bytemuck::cast_slice(y), out);
        for (position, &sought) in out.last_mut(y.len()).iter_mut().zip(y) {
            if x.get(*position as usize).is_some_and(|&found| found != sought) {
                *position = exactly(x, sought, end, tolerance);
            }
        }
    }
}

impl Sought for u8 {
    /// A slot for each byte takes only a few stores to clear.
    fn positions(x: &[Self], y: &[Self], end: End, _: Tolerance, out: &mut Output<i64>) {
        let mut table = [u8::try_from(x.len()).expect("the list is short"); 256];
        let enter = |(index, &byte): (usize, &u8)| table[usize::from(byte)] = index as u8;
        match end {
            End::First => x.iter().enumerate().rev().for_each(enter),
            End::Last => x.iter().enumerate().for_each(enter),
        }
        out.extend(y.iter().map(|&byte| table[usize::from(byte)].into()));
    }
}

/// As [`Sought::positions`], for any number of atoms in y.
pub fn positions<T: Sought + Sync>(x: &[T], y: &[T], end: End, tolerance: Tolerance) -> Result<Buffer<i64>> {
    output::build_sure(y.len(), TASK / 2, &|range, out| T::positions(x, &y[range], end, tolerance, out))
}

/// Lends the first position of each atom of y, which are few.
#[inline(always)]
pub fn with_positions<T: Sought, R>(x: &[T], y: &[T], read: impl FnOnce(&[i64]) -> R) -> R {
    let write = |out: &mut Output<i64>| T::positions(x, y, End::First, Tolerance::current(), out);
    output::on_stack::<MOST_SOUGHT, _, _>(write, |positions| read(positions))
}

/// For each key, how many of the bounds are below it.
#[inline(always)]
pub fn counts_below(bounds: &[i64], keys: &[i64], out: &mut Output<i64>) {
    all_pairs::meet(Below, &Items { all: bounds, are_reversed: false, start: 0 }, keys, out);
}
