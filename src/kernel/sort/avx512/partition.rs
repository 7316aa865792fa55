//! Partitioning in place. Keys from both ends are set aside, which leaves room to write whole vectors.

use super::{LANES, Vector, first_lanes};
use std::arch::x86_64::*;

/// The vectors that are read between two choices of an end.
const BATCH: usize = 8;
const BATCH_KEYS: usize = BATCH * LANES;
/// How far ahead keys are fetched. The processor does not foresee reads that alternate between two ends.
const AHEAD: isize = 6 * BATCH_KEYS as isize;

/// For each mask, the lanes that it picks and then the others.
static ORDERS: [[u8; LANES]; 256] = {
    let (mut orders, mut mask) = ([[0; LANES]; 256], 0);
    while mask < 256 {
        let (mut picked, mut other, mut lane) = (0, (mask as u8).count_ones() as usize, 0);
        while lane < LANES {
            let place = if mask >> lane & 1 == 1 { &mut picked } else { &mut other };
            orders[mask][*place] = lane as u8;
            *place += 1;
            lane += 1;
        }
        mask += 1;
    }
    orders
};

/// Low keys have been written before `low`, and high ones from `high`.
struct Ends {
    low: *mut i64,
    high: *mut i64,
    pivot: Vector,
}

impl Ends {
    /// Writes the first `count` keys, each at its own end.
    ///
    /// # Safety
    /// A vector's worth after `low` and before `high` must be free: both apart, or the very same.
    #[inline]
    #[target_feature(enable = "avx512f,popcnt")]
    unsafe fn put(&mut self, keys: Vector, count: usize) {
        let is_low = _mm512_cmplt_epi64_mask(keys, self.pivot) & first_lanes(count);
        let order = _mm_cvtsi64_si128(i64::from_le_bytes(ORDERS[usize::from(is_low | !first_lanes(count))]));
        let (keys, lows) = (_mm512_permutexvar_epi64(_mm512_cvtepu8_epi64(order), keys), is_low.count_ones() as usize);
        // SAFETY: the caller vouches for the room.
        unsafe {
            _mm512_storeu_epi64(self.low, keys);
            _mm512_storeu_epi64(self.high.sub(LANES), keys);
            (self.low, self.high) = (self.low.add(lows), self.high.sub(count - lows));
        }
    }
}

/// Moves the keys below the pivot to the front, and counts them. There are at least two batches.
#[target_feature(enable = "avx512f,popcnt")]
pub fn partition(keys: &mut [i64], pivot: i64) -> usize {
    assert!(keys.len() >= 2 * BATCH_KEYS);
    let (length, all) = (keys.len(), keys.as_mut_ptr_range());
    let mut ends = Ends { low: all.start, high: all.end, pivot: _mm512_set1_epi64(pivot) };
    // SAFETY: all reads are of `unread`, which shrinks within the slice. The two batches set aside
    // leave that much room in all, and reading from the tighter end leaves a batch's worth at each.
    unsafe {
        let load = |at: *mut i64| -> [Vector; BATCH] { at.cast::<[Vector; BATCH]>().read_unaligned() };
        let aside = [load(all.start), load(all.end.sub(BATCH_KEYS))];
        let mut unread = all.start.add(BATCH_KEYS)..all.end.sub(BATCH_KEYS);
        // The odd keys take less than the room at either end.
        let odd = length % LANES;
        ends.put(_mm512_loadu_epi64(unread.start), odd);
        unread.start = unread.start.add(odd);
        for _ in 0..length % BATCH_KEYS / LANES {
            ends.put(_mm512_loadu_epi64(unread.start), LANES);
            unread.start = unread.start.add(LANES);
        }
        while unread.start < unread.end {
            let is_front = unread.start.offset_from(ends.low) <= BATCH_KEYS as isize;
            let (front, back) = (unread.start.add(BATCH_KEYS), unread.end.sub(BATCH_KEYS));
            let at;
            (at, unread) = std::hint::select_unpredictable(
                is_front,
                (unread.start, front..unread.end),
                (back, unread.start..back),
            );
            let ahead = at.wrapping_offset(if is_front { AHEAD } else { -AHEAD });
            for (index, keys) in load(at).into_iter().enumerate() {
                _mm_prefetch::<_MM_HINT_T0>(ahead.wrapping_add(index * LANES).cast());
                ends.put(keys, LANES);
            }
        }
        for &keys in aside.as_flattened() {
            ends.put(keys, LANES);
        }
        ends.low.offset_from_unsigned(all.start)
    }
}
