//! Meets each of a few words with every one of a few others. That needs no table and no branch, so it is the
//! quickest way to search or to sort short lists.

use super::output::Output;
#[cfg(target_arch = "x86_64")]
use {avx2::Lanes, std::arch::x86_64::*};

/// What is gathered for a word as it meets each item.
pub trait Tally: Copy {
    fn step(self, so_far: i64, word: i64, item: i64, index: i64) -> i64;

    /// [`Self::step`] in four lanes.
    ///
    /// # Safety
    /// The processor has AVX2.
    #[cfg(target_arch = "x86_64")]
    unsafe fn steps(self, so_far: Lanes, words: Lanes, item: Lanes, index: Lanes) -> Lanes;
}

/// The index of the last item met that is equal to the word.
#[derive(Clone, Copy)]
pub struct Equal;

/// As [`Equal`], for the bits of floats that are not further apart than this fraction of the word. NaN is near all.
#[derive(Clone, Copy)]
pub struct Near(pub f64);

/// The number of items below the word.
#[derive(Clone, Copy)]
pub struct Below;

impl Tally for Equal {
    #[inline(always)]
    fn step(self, so_far: i64, word: i64, item: i64, index: i64) -> i64 {
        if item == word { index } else { so_far }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    unsafe fn steps(self, so_far: Lanes, words: Lanes, item: Lanes, index: Lanes) -> Lanes {
        // SAFETY: the caller vouches for the instructions.
        unsafe { _mm256_blendv_epi8(so_far, index, _mm256_cmpeq_epi64(item, words)) }
    }
}

impl Tally for Near {
    #[inline(always)]
    fn step(self, so_far: i64, word: i64, item: i64, index: i64) -> i64 {
        let [word, item] = [word, item].map(|bits| f64::from_bits(bits.cast_unsigned()));
        if (item - word).abs() > self.0 * word.abs() { so_far } else { index }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    unsafe fn steps(self, so_far: Lanes, words: Lanes, item: Lanes, index: Lanes) -> Lanes {
        // SAFETY: the caller vouches for the instructions.
        unsafe {
            let (words, sign) = (_mm256_castsi256_pd(words), _mm256_set1_pd(-0.0));
            let gaps = _mm256_andnot_pd(sign, _mm256_sub_pd(_mm256_castsi256_pd(item), words));
            let limits = _mm256_mul_pd(_mm256_set1_pd(self.0), _mm256_andnot_pd(sign, words));
            _mm256_blendv_epi8(index, so_far, _mm256_castpd_si256(_mm256_cmp_pd::<_CMP_GT_OQ>(gaps, limits)))
        }
    }
}

impl Tally for Below {
    #[inline(always)]
    fn step(self, so_far: i64, word: i64, item: i64, _: i64) -> i64 {
        so_far + i64::from(item < word)
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    unsafe fn steps(self, so_far: Lanes, words: Lanes, item: Lanes, _: Lanes) -> Lanes {
        // SAFETY: the caller vouches for the instructions.
        unsafe { _mm256_sub_epi64(so_far, _mm256_cmpgt_epi64(words, item)) }
    }
}

/// The items, in the order that they are met, and what each word has before it meets any.
#[derive(Clone, Copy)]
pub struct Items<'a> {
    pub all: &'a [i64],
    pub are_reversed: bool,
    pub start: i64,
}

impl Items<'_> {
    /// The first index, and the step to the next.
    #[inline(always)]
    fn order(self) -> (usize, isize) {
        if self.are_reversed { (self.all.len().wrapping_sub(1), -1) } else { (0, 1) }
    }
}

/// Appends the tally for each word.
#[inline(never)]
pub fn meet(tally: impl Tally, items: &Items, words: &[i64], out: &mut Output<i64>) {
    #[cfg(target_arch = "x86_64")]
    if words.len() >= 4 && super::simd::has(super::simd::Level::Avx2) {
        // SAFETY: the processor has the instructions, and every slot is written.
        return unsafe { out.extend_slots(words.len(), |slots| avx2::meet(tally, items, words, slots)) };
    }
    for &word in words {
        let ((mut index, step), mut so_far) = (items.order(), items.start);
        while let Some(&item) = items.all.get(index) {
            so_far = tally.step(so_far, word, item, index as i64);
            index = index.wrapping_add_signed(step);
        }
        out.push(so_far);
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::{Items, Tally};
    use std::arch::x86_64::*;
    use std::mem::MaybeUninit;

    pub type Lanes = __m256i;

    /// There are at least four words, and as many slots.
    #[target_feature(enable = "avx2")]
    pub fn meet(tally: impl Tally, items: &Items, words: &[i64], slots: &mut [MaybeUninit<i64>]) {
        assert!(words.len() >= 4 && slots.len() == words.len());
        let mut start = 0;
        while start < words.len() {
            // SAFETY: the processor has the instructions, and the lengths were just checked.
            start += unsafe {
                match words.len() - start {
                    ..=4 => group::<1>(tally, items, words, start, slots),
                    5..=8 => group::<2>(tally, items, words, start, slots),
                    9..=12 => group::<3>(tally, items, words, start, slots),
                    _ => group::<4>(tally, items, words, start, slots),
                }
            };
        }
    }

    /// Does some words from `start`, and counts them. The last vector may overlap the one before.
    ///
    /// # Safety
    /// The processor has AVX2. There are at least four words, and as many slots.
    #[inline(always)]
    unsafe fn group<const VECTORS: usize>(
        tally: impl Tally,
        items: &Items,
        words: &[i64],
        start: usize,
        slots: &mut [MaybeUninit<i64>],
    ) -> usize {
        let place = |vector: usize| (start + 4 * vector).min(words.len() - 4);
        // SAFETY: four words and four slots follow each place.
        unsafe {
            let (mut own, mut tallies) =
                ([_mm256_setzero_si256(); VECTORS], [_mm256_set1_epi64x(items.start); VECTORS]);
            for (vector, own) in own.iter_mut().enumerate() {
                *own = _mm256_loadu_si256(words.as_ptr().add(place(vector)).cast());
            }
            let (mut index, step) = items.order();
            while let Some(&item) = items.all.get(index) {
                for vector in 0..VECTORS {
                    tallies[vector] = tally.steps(
                        tallies[vector],
                        own[vector],
                        _mm256_set1_epi64x(item),
                        _mm256_set1_epi64x(index as i64),
                    );
                }
                index = index.wrapping_add_signed(step);
            }
            for (vector, tallies) in tallies.into_iter().enumerate() {
                _mm256_storeu_si256(slots.as_mut_ptr().add(place(vector)).cast(), tallies);
            }
        }
        4 * VECTORS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tallies(tally: impl Tally, items: Items, words: &[i64]) -> Vec<i64> {
        let mut tallies = vec![-1; words.len()];
        meet(tally, &items, words, &mut Output::over(&mut tallies));
        tallies
    }

    #[test]
    fn every_length_agrees_with_a_plain_search() {
        let mut random = fastrand::Rng::with_seed(3);
        for (tally, count) in (0..20).flat_map(|tally| (0..40).map(move |count| (tally, count))) {
            let [all, words] = [tally, count].map(|count| (0..count).map(|_| random.i64(-6..6)).collect::<Vec<_>>());
            let bits = |words: &[i64]| words.iter().map(|&word| (word as f64).to_bits() as i64).collect::<Vec<_>>();
            let model = |of: &dyn Fn(i64) -> Option<usize>| {
                words.iter().map(|&word| of(word).map_or(99, |found| found as i64)).collect::<Vec<_>>()
            };
            let items = Items { all: &all, are_reversed: true, start: 99 };
            let firsts = model(&|word| all.iter().position(|&item| item == word));
            assert_eq!(tallies(Equal, items, &words), firsts);
            assert_eq!(tallies(Near(1e-9), Items { all: &bits(&all), ..items }, &bits(&words)), firsts);
            let lasts = model(&|word| all.iter().rposition(|&item| item == word));
            assert_eq!(tallies(Equal, Items { are_reversed: false, ..items }, &words), lasts);
            let below = model(&|word| Some(all.iter().filter(|&&item| item < word).count()));
            assert_eq!(tallies(Below, Items { start: 0, ..items }, &words), below);
        }
    }
}
