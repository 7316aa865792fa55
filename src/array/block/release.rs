//! Freeing blocks. Boxes nest as deeply as memory allows, so recursion gives way to a list.

use super::{Block, Header, Storage, loan, view_size};
use crate::array::noun::Form;
use crate::array::{Extended, Kind, Noun, Rational};
use crate::kernel::memory::heap;
use std::ptr::{NonNull, slice_from_raw_parts_mut};

const DEEPEST_RECURSION: usize = 64;

impl Drop for Block {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the block gives up its reference, and only the last one frees it.
        unsafe {
            if remove_reference(self.0) {
                free(self.0);
            }
        }
    }
}

/// Says whether that was the last.
///
/// # Safety
/// The caller holds a reference, and does not use it again.
#[inline(always)]
unsafe fn remove_reference(header: NonNull<Header>) -> bool {
    // SAFETY: the reference has kept the header alive.
    let references = unsafe { &mut (*header.as_ptr()).references };
    *references -= 1;
    *references == 0
}

/// # Safety
/// No reference to the block is left.
#[inline(never)]
unsafe fn free(header: NonNull<Header>) {
    // SAFETY: the caller vouches that nothing else sees the block.
    unsafe {
        if !free_if_plain(header) {
            free_with_contents(header);
        }
    }
}

/// # Safety
/// As for [`free`].
#[inline(always)]
unsafe fn free_if_plain(header: NonNull<Header>) -> bool {
    // SAFETY: a block with its own atoms keeps its size, and plain atoms need no dropping.
    unsafe {
        let is_plain = header.as_ref().storage == Storage::Own && header.as_ref().kind.is_plain();
        if is_plain {
            heap::release(header.cast(), header.as_ref().keeper.size);
        }
        is_plain
    }
}

/// # Safety
/// As for [`free`].
#[inline(never)]
unsafe fn free_with_contents(header: NonNull<Header>) {
    // SAFETY: the caller vouches for the block, and only blocks that have lost their last reference are postponed.
    unsafe {
        if free_if_lesser_view(header) {
            return;
        }
        let mut postponed = Vec::new();
        free_nested(header, 0, &mut postponed);
        while let Some(header) = postponed.pop() {
            free_nested(header, 0, &mut postponed);
        }
    }
}

/// Frees a view whose owner has its own atoms and other references too.
///
/// # Safety
/// As for [`free`].
#[inline(always)]
unsafe fn free_if_lesser_view(header: NonNull<Header>) -> bool {
    // SAFETY: a view's keeper is its owner, which outlasts it here.
    unsafe {
        let Header { storage, axis_room, keeper, .. } = header.read();
        let is_lesser = storage == Storage::View
            && keeper.owner.as_ref().references > 1
            && keeper.owner.as_ref().storage != Storage::Foreign;
        if is_lesser {
            remove_reference(keeper.owner);
            heap::release(header.cast(), view_size(axis_room.into()));
        }
        is_lesser
    }
}

/// # Safety
/// As for [`free`].
#[inline(always)]
unsafe fn free_nested(header: NonNull<Header>, depth: usize, postponed: &mut Vec<NonNull<Header>>) {
    // SAFETY: the caller vouches for the block.
    unsafe {
        match (header.as_ref().storage, header.as_ref().kind) {
            (Storage::Own | Storage::Growing, Kind::Boxed) => free_boxes(header, depth, postponed),
            _ => free_other(header, depth, postponed),
        }
    }
}

/// # Safety
/// As for [`free`], and the block has its own atoms, which are boxes.
#[inline(never)]
unsafe fn free_boxes(header: NonNull<Header>, depth: usize, postponed: &mut Vec<NonNull<Header>>) {
    if depth >= DEEPEST_RECURSION {
        return postponed.push(header);
    }
    // SAFETY: each reference that the block held is dropped once, and the block keeps its size.
    unsafe {
        let mut boxes =
            std::slice::from_raw_parts(header.as_ref().atoms.cast::<Noun>().as_ptr(), header.as_ref().count);
        while let [contents, rest @ ..] = boxes {
            if let Form::Block(inner) = &contents.0 {
                Noun::prefetch_after(rest, 0);
                if remove_reference(inner.0) && !free_if_plain(inner.0) {
                    free_nested(inner.0, depth + 1, postponed);
                }
            }
            boxes = rest;
        }
        heap::release(header.cast(), header.as_ref().keeper.size);
    }
}

/// # Safety
/// As for [`free`], and the block has no boxes of its own.
#[inline(never)]
unsafe fn free_other(header: NonNull<Header>, depth: usize, postponed: &mut Vec<NonNull<Header>>) {
    // SAFETY: the storage says which field of the keeper holds, and the kind gives the atoms' type.
    // Each atom and each reference that the block held is dropped once.
    unsafe {
        let Header { kind, storage, count, atoms, axis_room, keeper, .. } = header.read();
        match (storage, kind) {
            (Storage::View, _) => {
                loan::forget_view(keeper.owner, header);
                if remove_reference(keeper.owner) && !free_if_plain(keeper.owner) {
                    free_nested(keeper.owner, depth + 1, postponed);
                }
            }
            (Storage::Foreign, _) => drop(Box::from_raw(keeper.foreign.as_ptr())),
            (_, Kind::Extended) => slice_from_raw_parts_mut(atoms.cast::<Extended>().as_ptr(), count).drop_in_place(),
            (_, Kind::Rational) => slice_from_raw_parts_mut(atoms.cast::<Rational>().as_ptr(), count).drop_in_place(),
            _ => {}
        }
        let has_atoms = matches!(storage, Storage::Own | Storage::Growing);
        heap::release(header.cast(), if has_atoms { keeper.size } else { view_size(axis_room.into()) });
    }
}
