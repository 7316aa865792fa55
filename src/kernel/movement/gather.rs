//! Whole items of y, in another order.

use super::{Movement, Run, Sink, Source, Sources, whole_units};
use crate::kernel::{memory, simd};
use std::hint::select_unpredictable;
use std::ops::Range;

/// The items at some indices, of which a negative one counts from the end.
pub struct Gather<'a> {
    pub indices: &'a [i64],
    /// The atoms in an item.
    pub width: usize,
}

impl Movement for Gather<'_> {
    fn unit(&self) -> usize {
        self.width
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        /// Indices are checked a block at a time, which leaves the loads free of branches.
        const BLOCK: usize = 1024;
        let (y, width) = (from.of(Source::Y), self.width);
        if width == 1 && atoms.len() <= FEW {
            return put_few(y, &self.indices[atoms], to);
        }
        let tally = whole_units(0..y.len(), width).end;
        let mut blocks = self.indices[whole_units(atoms, width)].chunks(BLOCK);
        blocks.all(|block| put_indexed(y, tally, width, block, to));
    }
}

/// Whether every index is in range, and counts from the front.
#[inline]
pub fn are_positions(indices: &[i64], tally: usize) -> bool {
    #[inline(always)]
    fn test(indices: &[i64], last: i64) -> bool {
        indices.iter().fold(0, |signs, &index| signs | index | last.wrapping_sub(index)) >= 0
    }
    #[inline(never)]
    fn test_many(indices: &[i64], last: i64) -> bool {
        simd::widest(
            #[inline(always)]
            move || test(indices, last),
        )
    }
    if indices.len() <= FEW { test(indices, tally as i64 - 1) } else { test_many(indices, tally as i64 - 1) }
}

/// Puts each new atom at its position. It does nothing, and says so, unless all are in range and count from the front.
pub fn put_at<T: Clone>(atoms: &mut [T], positions: &[i64], new: &[T]) -> bool {
    let are_sound = are_positions(positions, atoms.len());
    if are_sound {
        for (&position, atom) in positions.iter().zip(new) {
            // SAFETY: the positions were just checked.
            unsafe { atoms.get_unchecked_mut(position as usize) }.clone_from(atom);
        }
    }
    are_sound
}

/// With so few indices, each is checked as it is used.
const FEW: usize = 32;

/// Writes the atoms at some indices, as far as the first that is out of range.
#[inline(always)]
fn put_few<T: Clone>(y: &[T], indices: &[i64], to: &mut impl Sink<T>) {
    to.put_while(indices.iter().map(|&index| {
        y.get(index as usize).or_else(|| {
            std::hint::cold_path();
            y.get(y.len().checked_add_signed(index as isize)?)
        })
    }));
}

/// Writes the items at some indices among the first `tally`, or nothing if any is out of range.
#[inline(always)]
pub(super) fn put_indexed<T: Clone>(
    y: &[T],
    tally: usize,
    width: usize,
    indices: &[i64],
    to: &mut impl Sink<T>,
) -> bool {
    let (y, tally) = (&y[..tally * width], tally as i64);
    if width == 1 && are_positions(indices, tally as usize) {
        // SAFETY: no index is negative, and none is above the last.
        to.put(indices.iter().map(|&index| unsafe { y.get_unchecked(index as usize) }.clone()));
        return true;
    }
    // A sign bit is set by an index that is too low or too high.
    let signs = |&index: &i64| index.wrapping_add(tally) | (tally - 1).wrapping_sub(index);
    let are_in_range = indices.iter().map(signs).fold(0, |all, signs| all | signs) >= 0;
    if are_in_range {
        put_items(y, width, indices.iter().map(|&index| (index + ((index >> 63) & tally)) as usize), to);
    }
    are_in_range
}

/// Writes the items at some positions. Atoms and pairs have loops of their own.
#[inline(always)]
pub(super) fn put_items<T: Clone>(
    y: &[T],
    width: usize,
    positions: impl ExactSizeIterator<Item = usize>,
    to: &mut impl Sink<T>,
) {
    match width {
        1 => to.put(positions.map(|position| y[position].clone())),
        2 if !std::mem::needs_drop::<T>() && !y.is_empty() => {
            let pairs = y.as_chunks::<2>().0;
            // SAFETY: there is a pair for each position.
            let slots = unsafe { to.put_slots(2 * positions.len(), &y[0]) }.as_chunks_mut::<2>().0;
            slots.iter_mut().zip(positions).for_each(|(slot, position)| slot.clone_from(&pairs[position]));
        }
        _ => positions.for_each(|position| to.put_slice(&y[position * width..][..width])),
    }
}

/// One item, each of whose atoms comes from the same place in the item that is named for it.
pub enum Composite<'a> {
    Bits(&'a [bool]),
    /// The indices are in range. A negative one counts from the end.
    Items {
        items: &'a [i64],
        tally: usize,
    },
}

impl Movement for Composite<'_> {
    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let y = from.of(Source::Y);
        let pairs = |width: usize| y[atoms.clone()].iter().zip(&y[width..][atoms.clone()]);
        let choose =
            |is_second: bool, (first, second): (&T, &T)| select_unpredictable(is_second, second.clone(), first.clone());
        match *self {
            Self::Bits(bits) => {
                to.put(pairs(bits.len()).zip(&bits[atoms.clone()]).map(|(pair, &bit)| choose(bit, pair)))
            }
            Self::Items { items, tally: 2 } => {
                to.put(pairs(items.len()).zip(&items[atoms.clone()]).map(|(pair, &item)| choose(item & 1 == 1, pair)));
            }
            Self::Items { items, tally } => to.put(items[atoms.clone()].iter().zip(atoms).map(|(&item, place)| {
                y[(item + ((item >> 63) & tally as i64)) as usize * items.len() + place].clone()
            })),
        }
    }
}

/// The items of each class in turn. It reads y once, from front to back.
pub struct Scatter<'a> {
    /// The class of each item.
    pub classes: &'a [u32],
    /// Where the items of each class begin in the result.
    pub starts: &'a [u32],
    pub width: usize,
}

impl Movement for Scatter<'_> {
    fn unit(&self) -> usize {
        self.classes.len() * self.width
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let (y, width) = (from.of(Source::Y), self.width);
        let Ok(mut next) = memory::copied(self.starts) else { return };
        let slots = to.put_blanks(atoms.len(), &y[0]);
        let places = self.classes.iter().map(|&class| {
            let place = &mut next[class as usize];
            std::mem::replace(place, *place + 1) as usize
        });
        match width {
            1 => places.zip(y).for_each(|(place, atom)| slots[place].clone_from(atom)),
            2 => places
                .zip(y.as_chunks::<2>().0)
                .for_each(|(place, item)| slots[2 * place..][..2].clone_from_slice(item)),
            _ => places
                .zip(y.chunks_exact(width))
                .for_each(|(place, item)| slots[place * width..][..width].clone_from_slice(item)),
        }
    }
}

/// Each atom of a list of mere bytes, as many times as its count says. No count is negative.
pub struct Repeat<'a> {
    pub counts: &'a [i64],
    pub total: usize,
}

impl Movement for Repeat<'_> {
    fn unit(&self) -> usize {
        self.total
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        /// An atom is written this often and then partly overwritten, so that a small count needs no branch.
        const SURPLUS: usize = 8;
        let y = from.of(Source::Y);
        let mut slots = to.put_blanks(atoms.len(), &y[0]);
        for (atom, &count) in y.iter().zip(self.counts) {
            match slots.first_chunk_mut::<SURPLUS>() {
                Some(first) if count as usize <= SURPLUS => first.fill(atom.clone()),
                _ => slots[..count as usize].fill(atom.clone()),
            }
            slots = &mut slots[count as usize..];
        }
    }
}

/// The items from last to first.
pub struct Backwards {
    pub width: usize,
}

impl Movement for Backwards {
    fn unit(&self) -> usize {
        self.width
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let y = from.of(Source::Y);
        let part = &y[y.len() - atoms.end..y.len() - atoms.start];
        match self.width {
            1 if size_of_val(part) < 256 => to.put(part.iter().rev().cloned()),
            1 => simd::widest(
                #[inline(always)]
                || to.put(part.iter().rev().cloned()),
            ),
            width => put_items(part, width, (0..part.len() / width).rev(), to),
        }
    }
}

/// The atoms over and over.
pub struct Cycle;

impl Movement for Cycle {
    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        /// A shorter cycle is repeated to this length first, so that each copy is worth its call.
        const TILE: usize = 512;
        let mut y = from.of(Source::Y);
        if y.len() == 1 {
            return Run { source: Source::Y, start: 0, length: atoms.len(), step: 0 }.write(from, to);
        }
        let tile: Vec<T>;
        if y.len() < TILE / 2 && atoms.len() > 4 * TILE {
            tile = y.iter().cycle().take(TILE.next_multiple_of(y.len())).cloned().collect();
            y = &tile;
        }
        let (mut start, mut remaining) = (atoms.start % y.len(), atoms.len());
        while remaining > 0 {
            let part = &y[start..y.len().min(start + remaining)];
            to.put_slice(part);
            (start, remaining) = (0, remaining - part.len());
        }
    }
}
