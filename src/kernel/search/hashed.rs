//! Search and classification of items that are known only by a hash and a test for a match.
//!
//! Matching may be tolerant, and so not transitive: an item may match several in the table, under
//! its own hash or under those that its detours lead to.

use super::{AHEAD, Classes, Detours, End, VACANT, expected_classes, prefetch};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};

/// Beyond this many detours, their combinations cost more than trying every item.
const MOST_DETOURS: usize = 10;

/// The hashes of some items. Hashing them all first lets the table's cache misses overlap.
pub struct Hashes {
    pub hashes: Buffer<u64>,
    /// For the few items that have any, in order of index.
    pub detours: Buffer<(usize, Detours)>,
}

impl Hashes {
    fn iter(&self) -> impl Iterator<Item = (usize, u64, &[u64])> {
        let mut detours = self.detours.iter().peekable();
        self.hashes.iter().enumerate().map(move |(index, &hash)| {
            (index, hash, detours.next_if(|(owner, _)| *owner == index).map_or(&[][..], |(_, detours)| detours))
        })
    }
}

#[derive(Clone, Copy)]
struct Slot {
    /// The high half of the hash. It places the slot, and spares most tests for a match.
    tag: u32,
    entry: u32,
}

/// Open addressing with linear probing, at most half full.
struct Table {
    slots: Buffer<Slot>,
    count: usize,
}

impl Table {
    fn new(expected: usize) -> Result<Self> {
        let length = (2 * expected + 2).next_power_of_two();
        Ok(Self { slots: memory::filled(length, Slot { tag: 0, entry: VACANT })?, count: 0 })
    }

    #[inline(always)]
    fn home(&self, tag: u32) -> usize {
        ((u128::from(tag) * self.slots.len() as u128) >> 32) as usize
    }

    /// The entries that were inserted with this hash, and rarely some others.
    #[inline(always)]
    fn entries(&self, hash: u64) -> impl Iterator<Item = u32> {
        let tag = (hash >> 32) as u32;
        let run = (self.home(tag)..).map(|at| self.slots[at & (self.slots.len() - 1)]);
        run.take_while(|slot| slot.entry != VACANT).filter(move |slot| slot.tag == tag).map(|slot| slot.entry)
    }

    #[inline(always)]
    fn warm(&self, hash: Option<&u64>) {
        if let Some(hash) = hash {
            prefetch(&self.slots[self.home((hash >> 32) as u32)]);
        }
    }

    /// There must be room.
    #[inline(always)]
    fn insert(&mut self, hash: u64, entry: u32) {
        self.place(Slot { tag: (hash >> 32) as u32, entry });
    }

    #[inline(always)]
    fn place(&mut self, slot: Slot) {
        let mut at = self.home(slot.tag);
        while self.slots[at].entry != VACANT {
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.slots[at] = slot;
        self.count += 1;
    }

    #[cold]
    fn grow(&mut self, expected: usize) -> Result<()> {
        let old = std::mem::replace(self, Self::new(expected)?);
        old.slots.into_iter().filter(|slot| slot.entry != VACANT).for_each(|slot| self.place(slot));
        Ok(())
    }

    /// The least entry that matches. All entries are below `bound`.
    #[inline(always)]
    fn least(&self, hash: u64, detours: &[u64], bound: usize, matches: impl Fn(u32) -> bool) -> Option<u32> {
        if detours.len() > MOST_DETOURS {
            return (0..bound as u32).find(|&entry| matches(entry));
        }
        let mut least = VACANT;
        for taken in 0..1usize << detours.len() {
            let chosen = detours.iter().enumerate().filter(|(bit, _)| taken >> bit & 1 == 1);
            for entry in self.entries(chosen.fold(hash, |hash, (_, &detour)| hash.wrapping_add(detour))) {
                if entry < least && matches(entry) {
                    least = entry;
                }
            }
        }
        (least != VACANT).then_some(least)
    }
}

/// Compares the items at two indices.
pub type Test<'a> = &'a dyn Fn(usize, usize) -> bool;

/// Where each item of y is in x, or the tally of x.
///
/// `repeats` says that two items of x are exactly equal, and `matches` compares one of x with one of y.
pub fn positions(x: &Hashes, y: &Hashes, end: End, repeats: Test, matches: Test) -> Result<Buffer<i64>> {
    let tally = x.hashes.len();
    // An entry counts from the chosen end, so that the least is always the one wanted.
    let index_of = |entry: u32| if end == End::First { entry as usize } else { tally - 1 - entry as usize };
    let mut table = Table::new(tally)?;
    for entry in 0..tally as u32 {
        interrupt::poll()?;
        let (index, hash) = (index_of(entry), x.hashes[index_of(entry)]);
        table.warm(x.hashes.get(if end == End::First { index + AHEAD } else { index.wrapping_sub(AHEAD) }));
        if !table.entries(hash).any(|earlier| repeats(index_of(earlier), index)) {
            table.insert(hash, entry);
        }
    }
    let mut positions = Buffer::reserve(y.hashes.len())?;
    for (index, hash, detours) in y.iter() {
        interrupt::poll()?;
        table.warm(y.hashes.get(index + AHEAD));
        let found = table.least(hash, detours, tally, |entry| matches(index_of(entry), index));
        positions.push(found.map_or(tally, index_of) as i64);
    }
    Ok(positions)
}

/// Each item joins the earliest class whose first item it matches.
pub fn classes(items: &Hashes, matches: Test) -> Result<Classes> {
    const FITS_CACHE: usize = 1 << 14;
    let mut classes = Classes::with_room(items.hashes.len())?;
    let mut table = Table::new(items.hashes.len().min(FITS_CACHE))?;
    for (index, hash, detours) in items.iter() {
        interrupt::poll()?;
        if 2 * table.count >= table.slots.len() {
            table.grow(expected_classes(table.count, index, items.hashes.len()))?;
        }
        table.warm(items.hashes.get(index + AHEAD));
        let firsts = &classes.firsts;
        let known = table.least(hash, detours, firsts.len(), |class| matches(firsts[class as usize] as usize, index));
        let class = classes.push(known);
        if known.is_none() {
            table.insert(hash, class);
        }
    }
    Ok(classes)
}
