//! Finding items among others, and sorting them into classes.
//!
//! - [`scan`]: one item at a time. It wins when few are sought.
//! - [`few`]: every pair at once. It wins when there are few to search.
//! - [`words`]: items that are integers or bytes, by table or by hash. `index_table` hashes those that fit in cache.
//! - [`floats`]: floats, by the words for the cells of a grid that they fall in.
//! - [`hashed`]: items of any other kind, known only by a hash and a test for a match.
//! - [`interval`]: binary search among items in order.
//! - [`pattern`]: a run of atoms within a list.
//! - [`indices()`]: the ones in a list of booleans.

pub mod few;
pub mod floats;
pub mod hashed;
mod index_table;
mod indices;
pub mod interval;
pub mod pattern;
pub mod scan;
mod word_table;
pub mod words;

pub use indices::indices;

use super::simd::prefetch;
use crate::error::{Class, Result};
use crate::kernel::memory::Buffer;

/// Which of several matches a search reports.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    First,
    Last,
}

/// Amounts to add to a hash, in any combination, to reach all the items that may match.
pub type Detours = smallvec::SmallVec<[u64; 4]>;

/// Items sorted into classes, which are numbered in order of appearance.
#[derive(Default)]
pub struct Classes {
    /// The class of each item.
    pub of_items: Buffer<u32>,
    /// The index of the first item of each class.
    pub firsts: Buffer<u32>,
}

impl Classes {
    pub fn with_room(tally: usize) -> Result<Self> {
        Ok(Self { of_items: Buffer::reserve(tally)?, firsts: Buffer::reserve(tally)? })
    }

    /// The classes, given where each item first matches. There are none if it matches one that is not itself a first.
    pub fn of_positions(positions: &[i64]) -> Result<Option<Self>> {
        let mut classes = Self::with_room(positions.len())?;
        let (of_items, firsts) = (classes.of_items.spare_capacity_mut(), classes.firsts.spare_capacity_mut());
        let mut count = 0;
        for (index, &position) in positions.iter().enumerate() {
            let first = position as usize;
            if first > index || positions[first] != position {
                return Ok(None);
            }
            // SAFETY: both have room for each item, and neither `first` nor `count` is above the index.
            unsafe {
                of_items.get_unchecked_mut(index).write(count as u32);
                firsts.get_unchecked_mut(count).write(index as u32);
                *of_items.get_unchecked_mut(index) = *of_items.get_unchecked(first);
            }
            count += usize::from(first == index);
        }
        // SAFETY: those slots were written.
        unsafe {
            classes.of_items.set_len(positions.len());
            classes.firsts.set_len(count);
        }
        Ok(Some(classes))
    }

    /// Where each item first occurs.
    pub fn positions(&self) -> Result<Buffer<i64>> {
        let firsts = &self.firsts[..];
        super::output::map(&self.of_items, move |class| firsts[class as usize].into())
    }

    /// Adds the next item, to a known class or as the first of a new one. Returns its class.
    #[inline(always)]
    pub fn push(&mut self, known: Option<u32>) -> u32 {
        let class = known.unwrap_or_else(|| {
            self.firsts.push(self.of_items.len() as u32);
            self.firsts.len() as u32 - 1
        });
        self.of_items.push(class);
        class
    }
}

/// Marks a free slot in a table of indices.
const VACANT: u32 = u32::MAX;

/// Tables hold 32-bit indices, which keeps twice as much of them in cache.
pub fn check_tally(tally: usize) -> Result<()> {
    if tally < VACANT as usize { Ok(()) } else { Err(Class::Limit.because("a search takes fewer than 2^32 items")) }
}

/// How many items ahead a loop asks for the slot that it will need.
const AHEAD: usize = 24;

/// How many distinct items to make room for, when a table fills up partway through a list.
fn expected_classes(found: usize, read: usize, tally: usize) -> usize {
    // If there have been next to no repeats, few are to come, and growing by steps would be wasted.
    if read - found < read / 64 { tally } else { tally.min(3 * found) }
}

/// Spreads every bit of a word over the whole result.
#[inline(always)]
pub fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x2d35_8dcc_aa6c_78a5) * u128::from(word.rotate_left(32) ^ 0x8bb8_4b93_962e_acc9);
    product as u64 ^ (product >> 64) as u64
}
