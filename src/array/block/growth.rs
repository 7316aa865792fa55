//! Appending in amortised constant time, whoever else holds the array.
//!
//! An array with one reference grows where it lies. A shared one becomes a view of a *growing* block.
//! New atoms go after the last that any view sees, so the older views keep their values.

use super::{Block, Header, Storage};
use crate::array::noun::Form;
use crate::array::{Element, Kind, Noun, Shape};
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};
use std::mem::MaybeUninit;
use std::ptr::{NonNull, slice_from_raw_parts_mut};

impl Block {
    /// Appends `tally` items to an array of this type that has axes. On failure it is unchanged.
    #[inline(always)]
    pub fn append<T: Element>(&mut self, tally: usize, atoms: &[T]) -> Result<()> {
        let Header { kind, rank, references, storage, .. } = *self.header();
        assert!(kind == T::KIND && rank > 0, "items are appended to an array of their type");
        // SAFETY: the block holds its own atoms, of this type, and this is its only reference.
        unsafe {
            if references == 1 && storage == Storage::Own && put_after_last(self.0, atoms) {
                *self.0.add(1).cast::<usize>().as_ptr() += tally;
                return Ok(());
            }
        }
        self.append_elsewhere(tally, atoms)
    }

    #[inline(never)]
    fn append_elsewhere<T: Element>(&mut self, tally: usize, atoms: &[T]) -> Result<()> {
        let mut shape = Shape::from_slice(self.shape());
        shape[0] += tally;
        let count = self.count() + atoms.len();
        if self.is_view_of_end::<T>() && (self.is_unshared() || !self.may_be_held_by(atoms)) {
            // SAFETY: the owner is growing, so only views see it, and none of them sees the new slots.
            unsafe {
                if put_after_last(self.owner(), atoms) {
                    *self = self.view_unchecked(0, count, &shape);
                    return Ok(());
                }
            }
        }
        let is_shared = self.header().references > 1;
        let mut all = Buffer::reserve_with_spare(count, self.count() / 2 + 4)?;
        memory::append(&mut all, self.atoms().unwrap_or_default())?;
        memory::append(&mut all, atoms)?;
        *self = if is_shared { Self::new(&[count], all).view(0, &shape) } else { Self::new(&shape, all) };
        Ok(())
    }

    /// Whether this is a view that ends where the atoms of a growing block do. An owner that only this
    /// view keeps is first made such a block.
    fn is_view_of_end<T: Element>(&mut self) -> bool {
        if self.header().storage != Storage::View || self.owner_header().storage == Storage::Foreign {
            return false;
        }
        let owner = self.owner().as_ptr();
        // SAFETY: the view's atoms lie among the owner's. If it is the only reference, nothing sees the rest.
        unsafe {
            let first = (*owner).atoms.cast::<T>();
            let seen = self.header().atoms.cast::<T>().offset_from_unsigned(first) + self.count();
            if (*owner).references == 1 {
                let unseen = std::mem::replace(&mut (*owner).count, seen) - seen;
                (*owner).storage = Storage::Growing;
                slice_from_raw_parts_mut(first.add(seen).as_ptr(), unseen).drop_in_place();
            }
            (*owner).storage == Storage::Growing && (*owner).count == seen
        }
    }

    /// A block that came to hold itself would never be freed. The search costs at most what a copy would.
    fn may_be_held_by<T: Element>(&self, atoms: &[T]) -> bool {
        let mut budget = self.count();
        T::as_boxes(atoms).is_some_and(|boxes| may_reach(boxes, self.owner(), &mut budget, 0))
    }
}

fn may_reach(boxes: &[Noun], sought: NonNull<Header>, budget: &mut usize, depth: usize) -> bool {
    const DEEPEST: usize = 32;
    if depth == DEEPEST || boxes.len() > *budget {
        return true;
    }
    *budget -= boxes.len();
    boxes.iter().any(|contents| match &contents.0 {
        Form::Block(block) if block.kind() == Kind::Boxed => {
            let Header { atoms, count, .. } = *block.owner_header();
            // SAFETY: the block keeps its owner, whose atoms are boxes.
            let kept = unsafe { std::slice::from_raw_parts(atoms.cast().as_ptr(), count) };
            block.owner() == sought || may_reach(kept, sought, budget, depth + 1)
        }
        _ => false,
    })
}

/// Says whether there was room.
///
/// # Safety
/// The block holds its own atoms, of type `T`, and no noun but the caller's sees its count.
#[inline(always)]
unsafe fn put_after_last<T: Clone>(block: NonNull<Header>, atoms: &[T]) -> bool {
    let header = block.as_ptr();
    // SAFETY: the slots are within the allocation, and hold no atoms.
    unsafe {
        let next = (*header).atoms.cast::<T>().add((*header).count);
        let has_room = next.byte_offset_from_unsigned(block) + size_of_val(atoms) <= (*header).keeper.size;
        if has_room {
            match atoms {
                [atom] => next.write(atom.clone()),
                _ => {
                    let slots = std::slice::from_raw_parts_mut(next.cast::<MaybeUninit<T>>().as_ptr(), atoms.len());
                    slots.write_clone_of_slice(atoms);
                }
            }
            (*header).count += atoms.len();
        }
        has_room
    }
}
