//! A hash table for words that fit in cache. A slot holds only an index, so the table is quick to clear and
//! can be very sparse.

use super::{Classes, End};
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};

pub const MOST_WORDS: usize = 1 << 13;
const VACANT: u16 = u16::MAX;

/// Their number is a power of two, and at least 2.
fn vacant_slots(words: &[i64]) -> Result<Buffer<u16>> {
    assert!(words.len() <= MOST_WORDS, "an index fits in a slot");
    memory::filled((8 * words.len()).max(2).next_power_of_two(), VACANT)
}

/// The slot that holds the word's index among the words, or the vacant one where it belongs.
#[inline(always)]
fn slot<'a>(slots: &'a mut [u16], words: &[i64], word: i64) -> &'a mut u16 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let (spread, mask) = (word.cast_unsigned().wrapping_mul(GOLDEN), slots.len() - 1);
    let mut at = ((spread ^ spread >> 32).wrapping_mul(GOLDEN) >> 48) as usize & mask;
    while words.get(usize::from(slots[at])).is_some_and(|&other| other != word) {
        at = (at + 1) & mask;
    }
    &mut slots[at]
}

/// Where each word of y is in x, or the length of x.
pub fn positions(x: &[i64], y: &[i64], end: End) -> Result<Buffer<i64>> {
    let (mut slots, mut positions) = (vacant_slots(x)?, memory::copied(y)?);
    let slots = &mut slots[..];
    let (mut index, step) = if end == End::First { (x.len().wrapping_sub(1), -1) } else { (0, 1) };
    while let Some(&word) = x.get(index) {
        *slot(slots, x, word) = index as u16;
        index = index.wrapping_add_signed(step);
    }
    for word in &mut positions {
        *word = i64::from(*slot(slots, x, *word)).min(x.len() as i64);
    }
    Ok(positions)
}

pub fn classes(words: &[i64]) -> Result<Classes> {
    let (mut slots, mut classes) = (vacant_slots(words)?, Classes::with_room(words.len())?);
    let (slots, mut count) = (&mut slots[..], 0);
    let (of_items, firsts) = (classes.of_items.spare_capacity_mut(), classes.firsts.spare_capacity_mut());
    for (index, &word) in words.iter().enumerate() {
        let slot = slot(slots, words, word);
        let first = usize::from(*slot).min(index);
        *slot = first as u16;
        // SAFETY: both have room for each word, and neither `first` nor `count` is above the index.
        unsafe {
            of_items.get_unchecked_mut(index).write(count as u32);
            firsts.get_unchecked_mut(count).write(index as u32);
            *of_items.get_unchecked_mut(index) = *of_items.get_unchecked(first);
        }
        count += usize::from(first == index);
    }
    // SAFETY: those slots were written.
    unsafe {
        classes.of_items.set_len(words.len());
        classes.firsts.set_len(count);
    }
    Ok(classes)
}
