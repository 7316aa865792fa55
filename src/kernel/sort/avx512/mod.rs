//! The two steps of a quicksort, on vectors of eight integers. Together they are several times as
//! fast as the standard library's sort, and no compiler finds them by itself.

mod network;
mod partition;

use crate::kernel::simd;
use std::arch::x86_64::__m512i as Vector;

const LANES: usize = 8;

/// Proof that the processor has the instructions.
#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        simd::has(simd::Level::Avx512).then_some(Self(()))
    }
}

impl super::quick::Steps for Avx512 {
    const SHORT: usize = network::MOST_KEYS;

    #[inline]
    fn sort_short(self, keys: &mut [i64]) {
        // SAFETY: `self` shows that the processor has the instructions.
        unsafe { network::sort(keys) }
    }

    #[inline]
    fn partition(self, keys: &mut [i64], pivot: i64) -> usize {
        // SAFETY: as above.
        unsafe { partition::partition(keys, pivot) }
    }
}

/// A mask of the first `count` lanes, or of all.
#[inline(always)]
fn first_lanes(count: usize) -> u8 {
    ((1u32 << count.min(LANES)) - 1) as u8
}
