//! Search by comparing every pair, several at a time. It needs no table and no branch, so it wins among few atoms.

use super::End;
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::{Output, TASK, build_sure};
use crate::kernel::simd;

/// Whether comparing every pair costs less than making a table would.
#[inline]
pub fn are_few(items: usize, sought: usize) -> bool {
    items <= 24 && sought <= 32
}

/// Where each atom of y is in x, or the length of x. A `P` holds that length, and is as wide as an atom.
#[inline(always)]
pub fn positions<T: Copy + Sync, P: Position, const LANES: usize>(
    x: &[T],
    y: &[T],
    end: End,
    matches: impl Fn(T, T) -> bool + Sync + Copy,
) -> Result<Buffer<i64>> {
    build_sure(y.len(), TASK / 2, &|range, output: &mut Output<i64>| {
        simd::widest(
            #[inline(always)]
            || {
                let (groups, rest) = y[range].as_chunks::<LANES>();
                for &group in groups {
                    output.push_all(of_group::<T, P, LANES>(x, group, end, matches).map(P::into));
                }
                if let Some(&first) = rest.first() {
                    let mut group = [first; LANES];
                    (0..LANES).filter(|&lane| lane < rest.len()).for_each(|lane| group[lane] = rest[lane]);
                    output.extend(
                        of_group::<T, P, LANES>(x, group, end, matches)[..rest.len()].iter().map(|&at| at.into()),
                    );
                }
            },
        )
    })
}

pub trait Position: Copy + Into<i64> {
    fn of(index: usize) -> Self;
}

impl Position for u8 {
    #[inline(always)]
    fn of(index: usize) -> Self {
        index as Self
    }
}

impl Position for i64 {
    #[inline(always)]
    fn of(index: usize) -> Self {
        index as Self
    }
}

/// The match that is wanted is the last to be tried.
#[inline(always)]
fn of_group<T: Copy, P: Position, const LANES: usize>(
    x: &[T],
    sought: [T; LANES],
    end: End,
    matches: impl Fn(T, T) -> bool,
) -> [P; LANES] {
    let mut found = [P::of(x.len()); LANES];
    let (mut index, step) = if end == End::First { (x.len().wrapping_sub(1), -1) } else { (0, 1) };
    while let Some(&item) = x.get(index) {
        for lane in 0..LANES {
            found[lane] = if matches(item, sought[lane]) { P::of(index) } else { found[lane] };
        }
        index = index.wrapping_add_signed(step);
    }
    found
}
