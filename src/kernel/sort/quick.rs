//! Sorting integers upwards.
//!
//! A quicksort splits the keys into pieces that fit in cache, and the cores take the pieces as they
//! appear. The keys of such a piece are usually spread evenly, so one pass deals them into buckets
//! that are short enough for a sorting network. If they are not, the quicksort carries on.

use super::portable::Portable;
use crate::error::Result;
use crate::kernel::word::Span;
use crate::kernel::{interrupt, threads};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Mutex, PoisonError};

/// The most keys in a piece.
pub const PIECE: usize = 1 << 16;

pub trait Steps: Copy + Sync {
    /// The most keys that `sort_short` takes. `partition` takes any more.
    const SHORT: usize;
    fn sort_short(self, keys: &mut [i64]);
    /// Moves the keys below the pivot to the front, and counts them.
    fn partition(self, keys: &mut [i64], pivot: i64) -> usize;
}

/// What to do to each stretch of keys once it is in place, while it is in cache.
pub type Finish<'a> = &'a (dyn Fn(&mut [i64]) + Sync);

/// Sorts at most a piece, on this core.
#[inline]
pub fn sort(keys: &mut [i64]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(steps) = super::avx512::Avx512::detect() {
        return by_partitions(steps, keys, MOST_SPLITS);
    }
    by_partitions(Portable, keys, MOST_SPLITS);
}

pub fn sort_long(keys: &mut [i64], finish: Finish) -> Result<()> {
    #[cfg(target_arch = "x86_64")]
    if let Some(steps) = super::avx512::Avx512::detect() {
        return on_all_cores(steps, keys, finish);
    }
    on_all_cores(Portable, keys, finish)
}

/// Keys that have been split this often defeat our pivots, and go to the standard library.
const MOST_SPLITS: u32 = 64;

fn by_partitions<S: Steps>(steps: S, mut keys: &mut [i64], mut splits_left: u32) {
    while keys.len() > S::SHORT {
        let Some(fewer) = splits_left.checked_sub(1) else { return keys.sort_unstable() };
        let (lows, highs, are_lows_equal) = split(steps, keys);
        if !are_lows_equal {
            by_partitions(steps, lows, fewer);
        }
        (keys, splits_left) = (highs, fewer);
    }
    steps.sort_short(keys);
}

/// The low keys, of which there are some, the high keys, and whether the low ones are all equal.
#[inline]
fn split<S: Steps>(steps: S, keys: &mut [i64]) -> (&mut [i64], &mut [i64], bool) {
    let pivot = pivot(steps, keys);
    let (count, are_equal) = match steps.partition(keys, pivot) {
        0 => (pivot.checked_add(1).map_or(keys.len(), |next| steps.partition(keys, next)), true),
        count => (count, false),
    };
    let (lows, highs) = keys.split_at_mut(count);
    (lows, highs, are_equal)
}

#[inline]
fn pivot<S: Steps>(steps: S, keys: &[i64]) -> i64 {
    const SAMPLE: usize = 63;
    if keys.len() > SAMPLE * SAMPLE {
        let mut sample: [i64; SAMPLE] = std::array::from_fn(|index| keys[keys.len() / SAMPLE * index + index]);
        steps.sort_short(&mut sample);
        return sample[SAMPLE / 2];
    }
    let median = |[x, y, z]: [i64; 3]| z.clamp(x.min(y), x.max(y));
    median([0, 1, 2].map(|first| median([0, 3, 6].map(|step| keys[keys.len() / 9 * (first + step)]))))
}

fn on_all_cores<S: Steps>(steps: S, keys: &mut [i64], finish: Finish) -> Result<()> {
    if keys.is_sorted() {
        finish(keys);
        return Ok(());
    }
    let (workers, unsorted) = ((4 * keys.len()).div_ceil(PIECE), AtomicUsize::new(keys.len()));
    let waiting = Mutex::new(vec![(keys, MOST_SPLITS)]);
    let waiting = || waiting.lock().unwrap_or_else(PoisonError::into_inner);
    let place = |sorted: &mut [i64]| {
        finish(sorted);
        unsorted.fetch_sub(sorted.len(), SeqCst);
    };
    threads::for_each(0..workers, |_| {
        let mut buckets = Vec::new();
        while unsorted.load(SeqCst) > 0 && !interrupt::is_requested() {
            let next = waiting().pop();
            match next {
                None => std::thread::yield_now(),
                Some((keys, splits_left)) if keys.len() <= PIECE || splits_left == 0 => {
                    if !by_buckets(steps, keys, &mut buckets) {
                        by_partitions(steps, keys, splits_left);
                    }
                    place(keys);
                }
                Some((keys, splits_left)) => match split(steps, keys) {
                    (lows, highs, false) => waiting().extend([(highs, splits_left - 1), (lows, splits_left - 1)]),
                    (lows, highs, true) => {
                        waiting().push((highs, splits_left - 1));
                        place(lows);
                    }
                },
            }
        }
    })
}

/// Deals the keys by value into buckets, and sorts each. If one overflows, the keys are left as they were.
fn by_buckets<S: Steps>(steps: S, keys: &mut [i64], buckets: &mut Vec<i64>) -> bool {
    /// Nearly fills the largest network.
    const MEAN: usize = 100;
    /// Not a power of two, so that the buckets do not compete for the same lines of the cache.
    const ROOM: usize = 264;
    const MOST_BUCKETS: usize = (PIECE / MEAN).next_power_of_two();
    if !(S::SHORT * 32..=PIECE).contains(&keys.len()) {
        return false;
    }
    let (span, count) = (Span::of_many(keys), keys.len() / MEAN);
    let Some(bucket) = span.buckets(count).filter(|_| span.greatest_offset() >= keys.len() as u64 / 16) else {
        return false;
    };
    // One size for all pieces spares the allocator.
    buckets.reserve_exact(PIECE / MEAN * ROOM - buckets.len());
    buckets.resize(buckets.len().max(count * ROOM), 0);
    let (buckets, mut ends) = (&mut buckets[..], std::array::from_fn::<_, MOST_BUCKETS, _>(|bucket| bucket * ROOM));
    for &key in &*keys {
        let end = &mut ends[bucket(key) % MOST_BUCKETS];
        let Some(slot) = buckets.get_mut(*end) else { return false };
        (*slot, *end) = (key, *end + 1);
    }
    let filled = (0..count).map(|bucket| bucket * ROOM..ends[bucket]);
    if filled.clone().any(|bucket| bucket.len() > ROOM) {
        return false;
    }
    filled.clone().for_each(|bucket| by_partitions(steps, &mut buckets[bucket], MOST_SPLITS));
    filled.fold(0, |start, bucket| {
        keys[start..][..bucket.len()].copy_from_slice(&buckets[bucket.clone()]);
        start + bucket.len()
    });
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(keys: Vec<i64>) {
        let (mut expected, mut widest, mut portable) = (keys.clone(), keys.clone(), keys);
        expected.sort_unstable();
        sort_long(&mut widest, &|_| ()).unwrap();
        on_all_cores(Portable, &mut portable, &|_| ()).unwrap();
        assert!(widest == expected && portable == expected, "{} keys", expected.len());
    }

    #[test]
    fn sorts_every_length_and_spread() {
        let spreads: [fn(i64) -> i64; 7] = [
            |bits| bits,
            |bits| bits % 3,
            |bits| bits % 1000,
            |bits| if bits % 5 == 0 { bits | i64::MAX } else { bits },
            |bits| bits >> (bits & 63),
            |bits| if bits % 2 == 0 { i64::MAX } else { i64::MIN },
            |bits| if bits % 8 == 0 { 0 } else { bits },
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for length in (0..270).chain([399, 400, 401, 4095, 4096, PIECE + 1]) {
            spreads.iter().for_each(|spread| check((0..length).map(|_| spread(random.i64(..))).collect()));
        }
    }
}
