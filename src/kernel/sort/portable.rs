//! Sorting a piece of keys without AVX-512. A key's place is found by counting the keys that precede
//! it, which any width of vector does well, and with no branch to mispredict.
//!
//! - A short row compares every pair.
//! - A long piece is first dealt by value into tiny buckets, so each key need only meet its neighbours.
//! - The standard library takes the lengths between those, and keys that are spread unevenly.

use super::quick::{PIECE, Steps};
use crate::kernel::all_pairs::{self, Below, Items};
use crate::kernel::word::Span;
use crate::kernel::{output, simd};

#[derive(Clone, Copy)]
pub struct Portable;

impl Steps for Portable {
    const SHORT: usize = PIECE;

    fn sort_short(self, keys: &mut [i64]) {
        if keys.len() <= FEW {
            return by_all_pairs(keys);
        }
        simd::widest(
            #[inline(always)]
            || match keys.len() {
                FEWEST_DEALT.. if let Some(dealt) = nearly_sorted(keys) => by_neighbours(&dealt, keys),
                _ => keys.sort_unstable(),
            },
        );
    }

    fn partition(self, keys: &mut [i64], pivot: i64) -> usize {
        (0..keys.len()).fold(0, |lows, index| {
            let is_low = keys[index] < pivot;
            keys.swap(lows, index);
            lows + usize::from(is_low)
        })
    }
}

const FEW: usize = 40;

fn by_all_pairs(keys: &mut [i64]) {
    let mut sorted = [i64::MIN; FEW];
    output::on_stack::<FEW, _, _>(
        |out| all_pairs::meet(Below, &Items { all: keys, are_reversed: false, start: 0 }, keys, out),
        |places| places.iter().zip(&*keys).for_each(|(&place, &key)| sorted[place as usize] = key),
    );
    // Equal keys all take the first of their places, and a running maximum fills the rest.
    keys.iter_mut().zip(&sorted).fold(i64::MIN, |greatest, (key, &placed)| {
        *key = greatest.max(placed);
        *key
    });
}

const FEWEST_DEALT: usize = 400;
/// The mean number of keys in a bucket.
const MEAN: usize = 3;
/// How far a dealt key may be from its place.
const REACH: usize = 8;
/// The keys whose places are counted together.
const BATCH: usize = 16;

/// The keys, with none out of order by more than `REACH`, between margins that never move.
#[inline(always)]
fn nearly_sorted(keys: &[i64]) -> Option<Vec<i64>> {
    let (span, count) = (Span::of(keys), keys.len() / MEAN);
    let bucket = span.buckets(count)?;
    let mut ends = vec![0u32; count];
    keys.iter().for_each(|&key| ends[bucket(key)] += 1);
    let (mut crowded, mut start) = (Vec::new(), REACH);
    for end in &mut ends {
        let size = std::mem::replace(end, start as u32) as usize;
        if size > REACH + 1 {
            crowded.push(start..start + size);
        }
        start += size;
    }
    if crowded.iter().map(|bucket| bucket.len()).sum::<usize>() > keys.len() / 2 {
        return None;
    }
    let mut dealt = vec![i64::MAX; keys.len().next_multiple_of(BATCH) + 2 * REACH];
    dealt[..REACH].fill(i64::MIN);
    for &key in keys {
        let end = &mut ends[bucket(key)];
        dealt[*end as usize] = key;
        *end += 1;
    }
    crowded.into_iter().for_each(|bucket| dealt[bucket].sort_unstable());
    Some(dealt)
}

/// Each key moves up past the lesser keys after it, and down past the greater ones before it.
#[inline(always)]
fn by_neighbours(dealt: &[i64], keys: &mut [i64]) {
    for start in (0..keys.len()).step_by(BATCH) {
        let (near, mut moves) = (&dealt[start..][..BATCH + 2 * REACH], [0; BATCH]);
        for step in 0..REACH {
            for index in 0..BATCH {
                let (before, key, after) = (near[index + step], near[index + REACH], near[index + REACH + 1 + step]);
                moves[index] += isize::from(after < key) - isize::from(before > key);
            }
        }
        for index in 0..BATCH.min(keys.len() - start) {
            keys[(start + index).wrapping_add_signed(moves[index])] = near[index + REACH];
        }
    }
}
