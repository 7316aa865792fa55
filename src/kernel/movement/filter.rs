//! The items that a mask selects.
//!
//! The mask is packed into words, and each word gives up its set bits in a loop of known length.
//! That costs one unpredictable branch for 64 items, and nothing for an item that is left out.

use super::gather::put_items;
use super::{Movement, Sink, Source, Sources};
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
    pub fn new(mask: &[bool], width: usize) -> Result<Self> {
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
        let last = (!rest.is_empty()).then(|| rest.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit)));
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

impl Movement for Filter {
    fn unit(&self) -> usize {
        self.width
    }

    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let (y, width, words) = (from.of(Source::Y), self.width, &self.words[..]);
        let (mut index, mut word) = self.seek(atoms.start / width);
        let mut remaining = atoms.len() / width;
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
