//! The items that a mask selects.
//!
//! The mask is packed into words, and each word gives up its set bits in a loop of known length.
//! That costs one unpredictable branch for 64 items, and nothing for an item that is left out.

use super::gather::put_items;
use super::{Movement, Sink, Source, Sources, whole_units};
use crate::error::Result;
use crate::kernel::{memory, simd};
use smallvec::SmallVec;
use std::ops::Range;

/// The words between two running totals.
const GROUP: usize = 64;

pub struct Filter {
    words: SmallVec<[u64; 4]>,
    /// The number of items selected before each group of words.
    totals: SmallVec<[usize; 1]>,
    tally: usize,
    width: usize,
}

impl Filter {
    /// `width` is the number of atoms in an item.
    #[inline]
    pub fn new(mask: &[bool], width: usize) -> Result<Self> {
        if mask.len() >= 64 {
            return Self::of_many(mask, width);
        }
        let word = pack_short(bytemuck::cast_slice(mask));
        let (words, totals) = (SmallVec::from_buf_and_len([word; 4], 1), SmallVec::from_buf([0]));
        Ok(Self { words, totals, tally: word.count_ones() as usize, width })
    }

    fn of_many(mask: &[bool], width: usize) -> Result<Self> {
        let length = mask.len().div_ceil(64);
        let words = if length <= 4 { SmallVec::new() } else { SmallVec::from_vec(memory::reserve(length)?) };
        let mut filter = Self { words, totals: SmallVec::new(), tally: 0, width };
        simd::widest(
            #[inline(always)]
            || bytemuck::cast_slice(mask).chunks(64 * GROUP).for_each(|group| filter.push(group)),
        );
        Ok(filter)
    }

    #[inline(always)]
    fn push(&mut self, group: &[u8]) {
        self.totals.push(self.tally);
        let (whole, rest) = group.as_chunks::<64>();
        let last = (!rest.is_empty()).then(|| pack_short(rest));
        for word in whole.iter().map(pack).chain(last) {
            self.tally += word.count_ones() as usize;
            self.words.push(word);
        }
    }

    /// The number of items selected.
    pub fn tally(&self) -> usize {
        self.tally
    }

    /// The word that selects this item of the result, and its bits from that item on.
    fn seek(&self, item: usize) -> (usize, u64) {
        if item == 0 {
            return (0, self.words[0]);
        }
        let group = self.totals.partition_point(|&total| total <= item) - 1;
        let (mut index, mut skipped) = (group * GROUP, item - self.totals[group]);
        while let Some(rest) = skipped.checked_sub(self.words[index].count_ones() as usize) {
            (index, skipped) = (index + 1, rest);
        }
        (index, (0..skipped).fold(self.words[index], |word, _| word & (word - 1)))
    }
}

/// One bit for each byte, which is 0 or 1.
#[inline(always)]
fn pack(bytes: &[u8; 64]) -> u64 {
    let eights = bytes.as_chunks::<8>().0.iter().map(|&eight| simd::pack_bits(eight));
    eights.enumerate().fold(0, |word, (index, bits)| word | bits << (8 * index))
}

/// As [`pack`], for fewer than 64 bytes.
#[inline(always)]
fn pack_short(bytes: &[u8]) -> u64 {
    let (eights, rest) = bytes.as_chunks::<8>();
    let last = rest.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit));
    eights.iter().rev().fold(last, |word, &eight| word << 8 | simd::pack_bits(eight))
}

impl Movement for Filter {
    fn unit(&self) -> usize {
        self.width
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let (y, width, words) = (from.of(Source::Y), self.width, &self.words[..]);
        let items = whole_units(atoms, width);
        let (mut index, mut word) = self.seek(items.start);
        let mut remaining = items.len();
        loop {
            let (items, count) = (&y[index * 64 * width..], remaining.min(word.count_ones() as usize));
            if count == 64 {
                to.put_slice(&items[..64 * width]);
            } else {
                let positions = (0..count).map(move |_| {
                    let position = word.trailing_zeros() as usize;
                    word &= word - 1;
                    position
                });
                put_items(items, width, positions, to);
            }
            remaining -= count;
            if remaining == 0 {
                return;
            }
            index += 1;
            word = words[index];
        }
    }
}
