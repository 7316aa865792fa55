//! Search by comparing every pair, several at a time. It needs no table and no branch, so it wins among few atoms.

use super::End;
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::{Output, TASK, build_sure};
use crate::kernel::simd;

const LANES: usize = 8;

/// Whether comparing every pair costs less than making a table would.
#[inline]
pub fn are_few(items: usize, sought: usize) -> bool {
    items <= 32 && sought <= 32
}

/// Where each atom of y is in x, or the length of x. `matches` compares their keys.
#[inline(always)]
pub fn positions<T: Copy + Sync, K: Copy>(
    x: &[T],
    y: &[T],
    end: End,
    key: impl Fn(T) -> K + Sync + Copy,
    matches: impl Fn(K, K) -> bool + Sync + Copy,
) -> Result<Buffer<i64>> {
    build_sure(y.len(), TASK / 2, &|range, output: &mut Output<i64>| {
        simd::widest(
            #[inline(always)]
            || {
                let (groups, rest) = y[range].as_chunks::<LANES>();
                for group in groups {
                    output.push_all(of_group(x, std::array::from_fn(|lane| key(group[lane])), end, key, matches));
                }
                if let Some(last) = rest.len().checked_sub(1) {
                    let found = of_group(x, std::array::from_fn(|lane| key(rest[lane.min(last)])), end, key, matches);
                    (0..LANES).filter(|&lane| lane <= last).for_each(|lane| output.push(found[lane]));
                }
            },
        )
    })
}

/// The match that is wanted is the last to be tried.
#[inline(always)]
fn of_group<T: Copy, K: Copy>(
    x: &[T],
    sought: [K; LANES],
    end: End,
    key: impl Fn(T) -> K,
    matches: impl Fn(K, K) -> bool,
) -> [i64; LANES] {
    let mut found = [x.len() as i64; LANES];
    for step in 0..x.len() {
        let index = if end == End::First { x.len() - 1 - step } else { step };
        let item = key(x[index]);
        for lane in 0..LANES {
            found[lane] = if matches(item, sought[lane]) { index as i64 } else { found[lane] };
        }
    }
    found
}
