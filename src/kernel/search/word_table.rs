//! Hash tables whose keys are integers.

use super::{VACANT, mix, prefetch};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::TASK;
use crate::kernel::{interrupt, memory};

#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Slot {
    word: i64,
    entry: u32,
}

/// Open addressing with linear probing. It is kept sparse, since a collision costs a mispredicted branch.
pub struct WordTable {
    slots: Buffer<Slot>,
    count: usize,
}

impl WordTable {
    pub fn new(expected: usize) -> Result<Self> {
        const FITS_CACHE: usize = 1 << 14;
        let length = (2 * expected + 2).max(FITS_CACHE.min(8 * expected)).next_power_of_two();
        let mut slots = Buffer::<Slot>::reserve(length)?;
        // SAFETY: there is room for the slots, and one whose bits are all set is vacant.
        unsafe {
            slots.spare_capacity_mut().as_mut_ptr().write_bytes(u8::MAX, length);
            slots.set_len(length);
        }
        Ok(Self { slots, count: 0 })
    }

    /// The high bits of the hash, so that a larger table keeps the slots in the same order.
    #[inline(always)]
    fn home(&self, word: i64) -> usize {
        ((u128::from(mix(word as u64)) * self.slots.len() as u128) >> 64) as usize
    }

    /// The slot that holds the word, or the vacant one where it belongs.
    #[inline(always)]
    fn locate(&self, word: i64) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = self.home(word);
        while (self.slots[at].entry != VACANT) & ({ self.slots[at].word } != word) {
            at = (at + 1) & mask;
        }
        at
    }

    /// The word's entry, or `VACANT`.
    #[inline(always)]
    pub fn get(&self, word: i64) -> u32 {
        self.slots[self.locate(word)].entry
    }

    /// Gives the word this entry unless it has one, which is then returned. There must be room.
    #[inline(always)]
    pub fn offer(&mut self, word: i64, entry: u32) -> Option<u32> {
        let at = self.locate(word);
        let known = self.slots[at].entry;
        if known != VACANT {
            return Some(known);
        }
        self.slots[at] = Slot { word, entry };
        self.count += 1;
        None
    }

    pub fn has_room(&self, more: usize) -> bool {
        2 * (self.count + more) <= self.slots.len()
    }

    pub fn grow(&mut self, expected: usize) -> Result<()> {
        let old = std::mem::replace(self, Self::new(expected)?);
        for slots in old.slots.chunks(TASK) {
            interrupt::poll()?;
            slots.iter().filter(|slot| slot.entry != VACANT).for_each(|slot| _ = self.offer(slot.word, slot.entry));
        }
        Ok(())
    }

    /// Starts to load the slots of these words.
    #[inline(always)]
    pub fn warm(&self, words: &[i64]) {
        const FITS_CACHE: usize = 1 << 15;
        if self.slots.len() > FITS_CACHE {
            words.iter().for_each(|&word| prefetch(&self.slots[self.home(word)]));
        }
    }
}

/// Two bits for each word of a set. It is far smaller than a table, and rules out most absent words.
pub struct BloomFilter {
    blocks: Buffer<u64>,
    shift: u32,
}

impl BloomFilter {
    pub fn new(words: &[i64]) -> Result<Self> {
        let length = (words.len() / 3).max(2).next_power_of_two();
        let mut filter = Self { blocks: memory::filled(length, 0)?, shift: 64 - length.ilog2() };
        for &word in words {
            let (block, bits) = filter.place(word);
            filter.blocks[block] |= bits;
        }
        Ok(filter)
    }

    #[inline(always)]
    fn place(&self, word: i64) -> (usize, u64) {
        let hash = (word as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((hash >> self.shift) as usize, 1 << (hash >> 26 & 63) | 1 << (hash >> 32 & 63))
    }

    #[inline(always)]
    pub fn may_hold(&self, word: i64) -> bool {
        let (block, bits) = self.place(word);
        self.blocks[block] & bits == bits
    }
}
