//! Writes an array from runs of other arrays' atoms. They move as bytes, so one copy of the code serves every type.

use super::{AXIS, Block, HEADER, Header, Keeper, Storage};
use crate::array::noun::Form;
use crate::array::{Element, Extended, Kind, Noun, Rational, shape, with_element};
use crate::error::Result;
use crate::kernel::memory::{Allocation, Buffer, heap};
use crate::kernel::movement::copy_bytes;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::ptr::NonNull;

/// Short runs move in whole chunks, which may reach past their ends. That takes no call and no branch on the length.
pub(super) const CHUNK: usize = heap::GRAIN;
pub(super) type Chunk = MaybeUninit<[u8; CHUNK]>;

/// The bytes before the atoms of a small block.
pub(super) const FRONT: usize = HEADER + 2 * AXIS;

/// An array of one type that is being written from front to back. To write more than it has room for is a bug.
pub struct Builder {
    /// Its count is that of the atoms written so far. A chunk fits after the last that there is room for.
    block: Block,
    kind: Kind,
    width: usize,
    capacity: usize,
}

impl Builder {
    #[inline(always)]
    pub fn new(kind: Kind, capacity: usize) -> Result<Self> {
        let width = kind.width();
        let block = Block::with_room(kind, capacity.saturating_mul(width).saturating_add(CHUNK))?;
        Ok(Self { block, kind, width, capacity })
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.block.count()
    }

    /// Makes room for `more` atoms, in amortised constant time for each.
    #[inline(always)]
    pub fn grow(&mut self, more: usize) -> Result<()> {
        if more <= self.capacity - self.count() { Ok(()) } else { self.reallocate(more) }
    }

    #[cold]
    fn reallocate(&mut self, more: usize) -> Result<()> {
        let (count, needed) = (self.count(), self.count().saturating_add(more));
        let with_spare = |spare: usize| Self::new(self.kind, needed.saturating_add(spare));
        let mut larger = with_spare(count.max(4)).or_else(|_| with_spare(count / 16))?;
        // SAFETY: the larger block has room for the atoms, and the old one forgets them.
        unsafe {
            larger.next(count).copy_from_nonoverlapping(self.block.header().atoms, count * self.width);
            larger.block.set_count(count);
            self.block.set_count(0);
        }
        *self = larger;
        Ok(())
    }

    /// Where the next atoms go, of which this many must fit.
    #[inline(always)]
    fn next(&mut self, more: usize) -> NonNull<u8> {
        assert!(more <= self.capacity - self.count(), "the builder has room");
        // SAFETY: the count is within the capacity.
        unsafe { self.block.header().atoms.add(self.count() * self.width) }
    }

    /// Appends some atoms of a noun, which has this type unless there are none.
    #[inline(always)]
    pub fn put(&mut self, from: &Noun, atoms: Range<usize>) {
        assert!(atoms.start <= atoms.end && atoms.end <= from.count(), "the run lies within its noun");
        match &from.0 {
            Form::Block(block) if block.kind() == self.kind => {
                let to = self.next(atoms.len());
                // SAFETY: the atoms are the block's, and there is room for them and for a chunk.
                unsafe {
                    block.clone_atoms(atoms.start * self.width, atoms.len() * self.width, to);
                    self.block.set_count(self.count() + atoms.len());
                }
            }
            _ if atoms.is_empty() => {}
            Form::Boolean(bit) => self.push(*bit != 0),
            Form::Integer(bits) => self.push(bits.cast_signed()),
            Form::Float(bits) => self.push(f64::from_bits(*bits)),
            Form::Character(byte) => self.push(*byte as u8),
            Form::Block(_) => unreachable!("the atoms have the builder's type"),
        }
    }

    /// Appends an atom that lives inline, if it has this type or a narrower one, and there is room. Says whether it did.
    #[inline(always)]
    pub fn try_push(&mut self, atom: &Noun) -> bool {
        match (&atom.0, self.kind) {
            _ if self.count() == self.capacity => return false,
            (Form::Boolean(bit), Kind::Boolean) => self.push(*bit != 0),
            (Form::Integer(bits) | Form::Boolean(bits), Kind::Integer) => self.push(bits.cast_signed()),
            (Form::Float(bits), Kind::Float) => self.push(f64::from_bits(*bits)),
            (Form::Integer(bits) | Form::Boolean(bits), Kind::Float) => self.push(bits.cast_signed() as f64),
            (Form::Character(byte), Kind::Character) => self.push(*byte as u8),
            _ => return false,
        }
        true
    }

    /// Appends the atoms of each noun, all of which can be cast to this type. With a width and a fill, each is
    /// padded to that many atoms.
    pub fn put_each(&mut self, nouns: &[Noun], padding: Option<(usize, &Noun)>) -> Result<()> {
        let mut done = 0;
        while done < nouns.len() {
            done += match (self.width, padding.map(|(width, fill)| (width, repeated_word(fill, self.kind)))) {
                (1, None) => self.put_short_ones::<1>(&nouns[done..], None),
                (8, None) => self.put_short_ones::<8>(&nouns[done..], None),
                (1, Some((width, Some(word)))) => self.put_short_ones::<1>(&nouns[done..], Some((width, word))),
                (8, Some((width, Some(word)))) => self.put_short_ones::<8>(&nouns[done..], Some((width, word))),
                _ => 0,
            };
            let Some(noun) = nouns.get(done) else { break };
            self.put_cast(noun)?;
            if let Some((width, fill)) = padding {
                self.repeat(fill, width - noun.count());
            }
            done += 1;
        }
        Ok(())
    }

    /// Appends nouns while they are short arrays of this type, which is plain and this wide, and counts them.
    #[inline(always)]
    fn put_short_ones<const WIDTH: usize>(&mut self, nouns: &[Noun], padding: Option<(usize, u64)>) -> usize {
        let (kind, first, capacity) = (self.kind, self.block.header().atoms, self.capacity);
        let (mut count, mut done) = (self.count(), 0);
        while let Some(Noun(Form::Block(block))) = nouns.get(done) {
            Noun::prefetch_after(nouns, done);
            let Header { atoms, count: length, .. } = *block.header();
            let (bytes, room) = (length * WIDTH, padding.map_or(length, |(width, _)| width));
            if block.kind() != kind || !block.has_own_chunks(atoms, bytes) || length > room || room > capacity - count {
                break;
            }
            // SAFETY: the chunks lie within the block, and there is room for the atoms, their padding and a chunk.
            unsafe {
                let to = first.add(count * WIDTH);
                if WIDTH == 1 && bytes <= CHUNK {
                    copy_chunks(atoms, to, 0)
                } else {
                    copy_chunks(atoms, to, bytes)
                }
                if let Some((_, word)) = padding {
                    fill_chunks(word, to.add(bytes), (room - length) * WIDTH);
                }
            }
            (count, done) = (count + room, done + 1);
        }
        // SAFETY: that many atoms have been written.
        unsafe { self.block.set_count(count) };
        done
    }

    /// Appends all the atoms of a noun that has this type, or is empty.
    #[inline(always)]
    pub fn put_all(&mut self, from: &Noun) {
        self.put(from, 0..from.count());
    }

    /// Appends all the atoms of a noun that can be cast to this type.
    #[inline(always)]
    pub fn put_cast(&mut self, from: &Noun) -> Result<()> {
        if from.kind() != self.kind {
            return self.put_converted(from);
        }
        self.put_all(from);
        Ok(())
    }

    #[inline(never)]
    fn put_converted(&mut self, from: &Noun) -> Result<()> {
        match (from.try_atoms::<bool>(), self.kind) {
            _ if from.is_empty() => {}
            // The literals 0 and 1 are boolean, and often meet other numbers.
            (Some(bits), Kind::Integer) => bits.iter().for_each(|&bit| self.push(i64::from(bit))),
            (Some(bits), Kind::Float) => bits.iter().for_each(|&bit| self.push(f64::from(bit))),
            _ => self.put_all(&from.cast(self.kind)?),
        }
        Ok(())
    }

    #[inline(always)]
    pub fn push<T: Element>(&mut self, atom: T) {
        assert!(T::KIND == self.kind, "the atom has the builder's type");
        // SAFETY: there is room for an atom of this type.
        unsafe {
            assert!(self.count() < self.capacity, "the builder has room");
            self.block.header().atoms.cast().add(self.count()).write(atom);
            self.block.set_count(self.count() + 1);
        }
    }

    /// Appends copies of an atom of this type.
    #[inline(always)]
    pub fn repeat(&mut self, atom: &Noun, count: usize) {
        let Some(word) = repeated_word(atom, self.kind) else { return self.repeat_slowly(atom, count) };
        // SAFETY: there is room for the atoms and for a chunk, and the word is whole atoms of this type.
        unsafe {
            fill_chunks(word, self.next(count), count * self.width);
            self.block.set_count(self.count() + count);
        }
    }

    #[inline(never)]
    fn repeat_slowly(&mut self, atom: &Noun, count: usize) {
        assert!(atom.count() == 1, "one atom is repeated");
        with_element!(self.kind, T => {
            let atom = &atom.atoms::<T>()[0];
            (0..count).for_each(|_| self.push(T::clone(atom)));
        });
    }

    /// The array, in a shape that holds the atoms that were written.
    #[inline(always)]
    pub fn finish(self, shape: &[usize]) -> Noun {
        debug_assert_eq!(shape::count(shape), self.count());
        self.block.into_noun(shape)
    }
}

impl Block {
    /// As [`Self::new`], for one axis or two and a buffer that has an allocation. All passes in registers.
    #[inline(always)]
    pub fn of_list_or_table<T: Element>(shape: &[usize], atoms: Buffer<T>) -> Self {
        /// # Safety
        /// The block takes the buffer's allocation, which holds `count` atoms of this kind.
        #[inline(never)]
        unsafe fn around(values: NonNull<u8>, bytes: usize, count: usize, kind: Kind, shape: &[usize]) -> Block {
            // SAFETY: the caller vouches for the allocation, whose front has room for two axes.
            unsafe {
                std::hint::assert_unchecked(matches!(shape.len(), 1 | 2));
                let Allocation { start, size, front, .. } = Allocation::around(values, bytes);
                let mut block = Block::unfilled(kind, start, front, size);
                block.set_count(count);
                block.write_shape(shape);
                block
            }
        }
        assert!(matches!(shape.len(), 1 | 2) && atoms.has_allocation());
        let count = atoms.len();
        let (values, bytes) = atoms.into_values();
        // SAFETY: the buffer has given up its atoms, and the rank was just checked.
        unsafe { around(values.cast(), bytes, count, T::KIND, shape) }
    }

    /// A block with no atoms and no shape yet, and room for this many bytes in one or more whole chunks.
    #[inline(always)]
    pub(super) fn with_room(kind: Kind, bytes: usize) -> Result<Self> {
        if bytes > heap::SMALL - FRONT {
            Self::with_much_room(kind, bytes)
        } else {
            Ok(Self::with_little_room(kind, bytes))
        }
    }

    /// As [`Self::with_room`], with room for a shape of up to four axes if it is to have more than two.
    #[inline(always)]
    pub(super) fn with_room_for_rank(kind: Kind, bytes: usize, rank: usize) -> Result<Self> {
        #[inline(never)]
        fn with_more_axes(kind: Kind, bytes: usize) -> Result<Block> {
            if bytes > heap::SMALL - FRONT - 2 * AXIS {
                return Block::with_much_room(kind, bytes.max(heap::SMALL));
            }
            let size = FRONT + 2 * AXIS + last_chunk(bytes) + CHUNK;
            // SAFETY: the allocation is new, and has that size.
            Ok(unsafe { Block::unfilled(kind, heap::allocate(size), FRONT + 2 * AXIS, size) })
        }
        if rank <= 2 { Self::with_room(kind, bytes) } else { with_more_axes(kind, bytes) }
    }

    #[inline(always)]
    pub(super) fn with_little_room(kind: Kind, bytes: usize) -> Self {
        let size = FRONT + last_chunk(bytes) + CHUNK;
        // SAFETY: the allocation is new, and has that size.
        unsafe { Self::unfilled(kind, heap::allocate(size), FRONT, size) }
    }

    #[inline(never)]
    fn with_much_room(kind: Kind, bytes: usize) -> Result<Self> {
        let Allocation { start, size, front, .. } = Buffer::<u8>::reserve(bytes)?.into_allocation();
        // SAFETY: the buffer has given up its allocation.
        Ok(unsafe { Self::unfilled(kind, start, front, size) })
    }

    /// # Safety
    /// The block takes the allocation, whose front holds a header and two axes or more.
    #[inline(always)]
    unsafe fn unfilled(kind: Kind, start: NonNull<u8>, front: usize, size: usize) -> Self {
        // SAFETY: the caller vouches for the allocation.
        unsafe {
            let (atoms, axis_room, keeper) = (start.add(front), ((front - HEADER) / AXIS) as u8, Keeper { size });
            let storage = Storage::Own;
            Self::at(start, Header { references: 1, kind, rank: 0, axis_room, storage, count: 0, atoms, keeper }, &[])
        }
    }

    /// # Safety
    /// The block has its own atoms and one reference, and it holds just this many.
    #[inline(always)]
    pub(super) unsafe fn set_count(&mut self, count: usize) {
        // SAFETY: nothing else sees the header.
        unsafe { (*self.0.as_ptr()).count = count };
    }

    /// Gives a block from [`Self::with_room`] its shape.
    #[inline(always)]
    pub(super) fn into_noun(mut self, shape: &[usize]) -> Noun {
        if !matches!(shape.len(), 1 | 2) {
            return self.into_other_rank(shape);
        }
        // SAFETY: the block is new, and has room for two axes.
        unsafe { self.write_shape(shape) };
        Noun(Form::Block(self))
    }

    #[inline(never)]
    fn into_other_rank(mut self, shape: &[usize]) -> Noun {
        if !shape.is_empty() && self.try_reshape(shape) {
            return Noun(Form::Block(self));
        }
        self.try_reshape(&[self.count()]);
        if shape.is_empty() { Noun(Form::Block(self)).atom_at(0) } else { Noun(Form::Block(self.view(0, shape))) }
    }

    /// A copy of `count` atoms from `start`, in a shape that holds them.
    #[inline(never)]
    pub fn copy(&self, start: usize, count: usize, shape: &[usize]) -> Result<Noun> {
        assert!(start <= self.count() && count <= self.count() - start, "a copy lies within its array");
        let width = self.kind().width();
        let mut copy = Self::with_room_for_rank(self.kind(), count * width, shape.len())?;
        // SAFETY: the atoms were just checked, and the new block has room for them in whole chunks.
        unsafe {
            self.clone_atoms(start * width, count * width, copy.header().atoms);
            copy.set_count(count);
        }
        Ok(copy.into_noun(shape))
    }

    /// Whether these bytes are few enough for [`copy_chunks`], and their chunks lie within this block's allocation.
    #[inline(always)]
    fn has_own_chunks(&self, first: NonNull<u8>, bytes: usize) -> bool {
        // SAFETY: a block with its own atoms keeps its size.
        bytes <= 4 * CHUNK
            && self.header().storage == Storage::Own
            && first.addr().get() + last_chunk(bytes) + CHUNK
                <= self.0.addr().get() + unsafe { self.header().keeper.size }
    }

    /// # Safety
    /// The `bytes` after the first `skipped` are whole atoms of this block. They fit at `to`, even when
    /// rounded up to one or more whole chunks.
    #[inline(always)]
    unsafe fn clone_atoms(&self, skipped: usize, bytes: usize, to: NonNull<u8>) {
        // SAFETY: the caller vouches for both places.
        unsafe {
            let from = self.header().atoms.add(skipped);
            if !self.kind().is_plain() {
                clone_owners(self.kind(), from, bytes, to);
            } else if self.has_own_chunks(from, bytes) {
                copy_chunks(from, to, bytes);
            } else {
                copy_bytes(from.as_ptr(), to.as_ptr(), bytes);
            }
        }
    }
}

/// Where the last of the chunks that cover some bytes begins. There is always one.
#[inline(always)]
fn last_chunk(bytes: usize) -> usize {
    bytes.saturating_sub(1) / CHUNK * CHUNK
}

/// # Safety
/// The chunks that cover the bytes, which are at most four, lie within both allocations.
#[inline(always)]
unsafe fn copy_chunks(from: NonNull<u8>, to: NonNull<u8>, bytes: usize) {
    let last = last_chunk(bytes);
    for offset in [0, last.min(CHUNK), last.min(2 * CHUNK), last] {
        // SAFETY: the caller vouches for the chunks, and any bytes are one.
        unsafe { to.add(offset).cast::<Chunk>().write(from.add(offset).cast().read()) };
    }
}

/// A word of copies of an atom, if it lives inline and has this type.
#[inline(always)]
fn repeated_word(atom: &Noun, kind: Kind) -> Option<u64> {
    match (&atom.0, kind) {
        (Form::Boolean(byte), Kind::Boolean) | (Form::Character(byte), Kind::Character) => {
            Some(byte * (u64::MAX / 255))
        }
        (Form::Integer(bits), Kind::Integer) | (Form::Float(bits), Kind::Float) => Some(*bits),
        _ => None,
    }
}

/// # Safety
/// The chunks that cover the bytes lie within the allocation.
#[inline(always)]
unsafe fn fill_chunks(word: u64, to: NonNull<u8>, bytes: usize) {
    let last = last_chunk(bytes);
    // SAFETY: the caller vouches for the chunks.
    let fill = |offset: usize| unsafe { to.add(offset).cast::<[u64; 2]>().write_unaligned([word; 2]) };
    if last < 4 * CHUNK {
        [0, last.min(CHUNK), last.min(2 * CHUNK), last].into_iter().for_each(fill);
    } else {
        (0..=last / CHUNK).for_each(|chunk| fill(chunk * CHUNK));
    }
}

/// # Safety
/// The bytes are whole atoms of this kind, which is not plain, and fit at `to`.
#[inline(never)]
unsafe fn clone_owners(kind: Kind, from: NonNull<u8>, bytes: usize, to: NonNull<u8>) {
    /// # Safety
    /// As above, for atoms of type `T`.
    #[inline(always)]
    unsafe fn each<T: Clone>(from: NonNull<u8>, bytes: usize, to: NonNull<u8>) {
        for index in 0..bytes / size_of::<T>() {
            // SAFETY: the caller vouches for both places.
            unsafe { to.cast::<T>().add(index).write(from.cast::<T>().add(index).as_ref().clone()) };
        }
    }
    // SAFETY: the caller vouches for both places.
    unsafe {
        match kind {
            Kind::Boxed => each::<Noun>(from, bytes, to),
            Kind::Extended => each::<Extended>(from, bytes, to),
            Kind::Rational => each::<Rational>(from, bytes, to),
            _ => unreachable!("plain atoms are copied as bytes"),
        }
    }
}
