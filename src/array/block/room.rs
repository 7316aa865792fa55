//! New blocks with room for atoms, and copies of atoms into that room.

use super::chunks::{CHUNK, copy_chunks, last_chunk};
use super::{AXIS, Block, HEADER, Header, Keeper, Storage};
use crate::array::noun::Form;
use crate::array::{Element, Extended, Kind, Noun, Rational};
use crate::error::Result;
use crate::kernel::memory::{Allocation, Buffer, heap};
use crate::kernel::movement::copy_bytes;
use std::ptr::NonNull;

/// The bytes before the atoms of a small block.
pub(super) const FRONT: usize = HEADER + 2 * AXIS;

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
    pub(super) fn has_own_chunks(&self, first: NonNull<u8>, bytes: usize) -> bool {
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
    pub(super) unsafe fn clone_atoms(&self, skipped: usize, bytes: usize, to: NonNull<u8>) {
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
