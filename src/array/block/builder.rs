//! Writes an array from runs of other arrays' atoms. They move as bytes, so one copy of the code serves every type.

use super::{AXIS, Block, HEADER, Header, Keeper, Storage};
use crate::array::noun::Form;
use crate::array::{Element, Extended, Kind, Noun, Rational, shape};
use crate::error::Result;
use crate::kernel::memory::{self, Allocation, Buffer, heap};
use std::mem::MaybeUninit;
use std::ops::Range;
use std::ptr::NonNull;

/// Short runs move in whole chunks, which may reach past their ends. That takes no call and no branch on the length.
const CHUNK: usize = heap::GRAIN;
type Chunk = MaybeUninit<[u8; CHUNK]>;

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
            self.next(1).cast().write(atom);
            self.block.set_count(self.count() + 1);
        }
    }

    /// Appends copies of an atom of this type.
    #[inline(always)]
    pub fn repeat(&mut self, atom: &Noun, count: usize) {
        assert!(atom.kind() == self.kind && atom.count() == 1, "one atom of the builder's type is repeated");
        let word = match atom.0 {
            Form::Boolean(byte) | Form::Character(byte) => byte * 0x0101_0101_0101_0101,
            Form::Integer(bits) | Form::Float(bits) => bits,
            Form::Block(_) => return self.repeat_slowly(atom, count),
        };
        let to = self.next(count).cast::<[u64; 2]>();
        // SAFETY: there is room for the atoms and for a chunk, and the word is whole atoms of this type.
        unsafe {
            to.write_unaligned([word; 2]);
            (1..(count * self.width).div_ceil(CHUNK)).for_each(|chunk| to.add(chunk).write_unaligned([word; 2]));
            self.block.set_count(self.count() + count);
        }
    }

    #[inline(never)]
    fn repeat_slowly(&mut self, atom: &Noun, count: usize) {
        (0..count).for_each(|_| self.put_all(atom));
    }

    /// The array, in a shape that holds the atoms that were written.
    #[inline(always)]
    pub fn finish(self, shape: &[usize]) -> Noun {
        debug_assert_eq!(shape::count(shape), self.count());
        self.block.into_noun(shape)
    }
}

impl Block {
    /// A block with no atoms and no shape yet, and room for this many bytes in whole chunks.
    #[inline(always)]
    fn with_room(kind: Kind, bytes: usize) -> Result<Self> {
        let Allocation { start, size, front, values: atoms } = Buffer::<u8>::reserve(bytes)?.into_allocation();
        let (axis_room, keeper) = (((front - HEADER) / AXIS) as u8, Keeper { size });
        let header = Header { references: 1, kind, rank: 0, axis_room, storage: Storage::Own, count: 0, atoms, keeper };
        // SAFETY: the front holds the header and its axes.
        Ok(unsafe { Self::at(start, header, &[]) })
    }

    /// # Safety
    /// The block has its own atoms and one reference, and it holds just this many.
    #[inline(always)]
    unsafe fn set_count(&mut self, count: usize) {
        // SAFETY: nothing else sees the header.
        unsafe { (*self.0.as_ptr()).count = count };
    }

    #[inline(always)]
    fn into_noun(mut self, shape: &[usize]) -> Noun {
        if !shape.is_empty() && self.try_reshape(shape) { Noun(Form::Block(self)) } else { self.into_other_rank(shape) }
    }

    #[inline(never)]
    fn into_other_rank(mut self, shape: &[usize]) -> Noun {
        self.try_reshape(&[self.count()]);
        if shape.is_empty() { Noun(Form::Block(self)).atom_at(0) } else { Noun(Form::Block(self.view(0, shape))) }
    }

    /// A copy of `count` atoms from `start`, in a shape that holds them.
    #[inline(always)]
    pub fn copy(&self, start: usize, count: usize, shape: &[usize]) -> Result<Noun> {
        assert!(start <= self.count() && count <= self.count() - start, "a copy lies within its array");
        let width = self.kind().width();
        let mut copy = Self::with_room(self.kind(), count * width)?;
        // SAFETY: the atoms were just checked, and the new block has room for them in whole chunks.
        unsafe {
            self.clone_atoms(start * width, count * width, copy.header().atoms);
            copy.set_count(count);
        }
        Ok(copy.into_noun(shape))
    }

    /// # Safety
    /// The `bytes` after the first `skipped` are whole atoms of this block. They fit at `to`, even when
    /// rounded up to one or more whole chunks.
    #[inline(always)]
    unsafe fn clone_atoms(&self, skipped: usize, bytes: usize, to: NonNull<u8>) {
        let (owner, last) = (self.owner_header(), bytes.saturating_sub(1) / CHUNK * CHUNK);
        // SAFETY: the chunks that are read lie within the owner's allocation, and any bytes are a chunk.
        unsafe {
            let from = self.header().atoms.add(skipped);
            if last < 4 * CHUNK
                && self.kind().is_plain()
                && owner.storage != Storage::Foreign
                && from.byte_offset_from_unsigned(self.owner()) + last + CHUNK <= owner.keeper.size
            {
                for offset in [0, last.min(CHUNK), last.min(2 * CHUNK), last] {
                    to.add(offset).cast::<Chunk>().write(from.add(offset).cast().read());
                }
            } else {
                clone_exactly(self.kind(), from, bytes, to);
            }
        }
    }
}

/// # Safety
/// The bytes are whole atoms of this kind, and fit at `to`.
#[inline(never)]
unsafe fn clone_exactly(kind: Kind, from: NonNull<u8>, bytes: usize, to: NonNull<u8>) {
    /// # Safety
    /// As above, for atoms of type `T`.
    #[inline(always)]
    unsafe fn each<T: Clone>(from: NonNull<u8>, bytes: usize, to: NonNull<u8>) {
        for index in 0..bytes / size_of::<T>() {
            // SAFETY: the caller vouches for both places.
            unsafe { to.cast::<T>().add(index).write(from.cast::<T>().add(index).as_ref().clone()) };
        }
    }
    // SAFETY: the caller vouches for both places, and plain atoms own nothing.
    unsafe {
        match kind {
            Kind::Boxed => each::<Noun>(from, bytes, to),
            Kind::Extended => each::<Extended>(from, bytes, to),
            Kind::Rational => each::<Rational>(from, bytes, to),
            _ => {
                let mut to = to;
                memory::in_pieces(std::slice::from_raw_parts(from.as_ptr(), bytes), |piece| {
                    to.as_ptr().copy_from_nonoverlapping(piece.as_ptr(), piece.len());
                    to = to.add(piece.len());
                });
            }
        }
    }
}
