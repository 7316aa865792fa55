//! The memory that arrays live in. It does not go through the global allocator, so it is as quick, and as
//! well guarded, in a program that embeds minij.
//!
//! | Size | Comes from |
//! |---|---|
//! | Up to 512 bytes | A free list for each size, which is refilled from mimalloc |
//! | Up to 16 KB | A few that were lately released, by size, and otherwise mimalloc |
//! | Up to 1 MB | mimalloc |
//! | Larger | The [`pool`] of mapped pages |
//!
//! Memory is counted when it leaves or rejoins mimalloc or the pool, so the small free lists cost nothing to count.

use super::allocator::Allocator;
use super::usage;
use crate::kernel::simd::LINE;
use std::alloc::{GlobalAlloc, Layout, System, handle_alloc_error};
use std::cell::Cell;
use std::ptr::{NonNull, null_mut};

/// Sizes are multiples of this, and so are addresses.
pub const GRAIN: usize = 16;
/// The largest size that has a free list. A larger allocation starts on a line of the cache.
pub const SMALL: usize = 512;
/// The most bytes in each free list: enough for the boxes of a modest array.
/// Unit tests keep nothing and use the system's allocator, so that valgrind sees every allocation.
const MOST_KEPT: usize = if cfg!(test) { 0 } else { 1 << 18 };

/// Up to this size, an allocation is rounded up to a multiple of [`STEP`]. Aligning one costs mimalloc more than a
/// simple verb does, so a few of each size are kept. They are counted as free.
const MEDIUM: usize = 1 << 14;
const STEP: usize = 2 * LINE;
const MEDIUM_KEPT: usize = if cfg!(test) { 0 } else { 3 };

/// Free allocations of one size. The first word of each points to the next.
struct FreeList {
    first: Cell<*mut u8>,
    /// How many more it may keep. It is 0 until the thread has arranged to empty the list when it ends.
    room: Cell<usize>,
}

/// Empties the thread's lists when it is dropped.
struct Cleaner;

thread_local! {
    static FREE_LISTS: [FreeList; SMALL / GRAIN + 1] =
        const { [const { FreeList { first: Cell::new(null_mut()), room: Cell::new(0) } }; _] };
    static MEDIUM_LISTS: [FreeList; MEDIUM / STEP + 1] =
        const { [const { FreeList { first: Cell::new(null_mut()), room: Cell::new(0) } }; _] };
    static CLEANER: Cleaner = {
        MEDIUM_LISTS.with(|lists| lists.iter().for_each(|list| list.room.set(MEDIUM_KEPT)));
        FREE_LISTS.with(|lists| (1..).zip(&lists[1..]).for_each(|(grains, list)| list.room.set(MOST_KEPT / (grains * GRAIN))));
        Cleaner
    };
}

impl FreeList {
    #[inline(always)]
    fn pop(&self) -> Option<NonNull<u8>> {
        let start = NonNull::new(self.first.get())?;
        // SAFETY: `push` wrote the link, and nothing else has used the allocation since.
        self.first.set(unsafe { start.cast().read() });
        self.room.set(self.room.get() + 1);
        Some(start)
    }

    /// # Safety
    /// The allocation has this list's size, and nothing may use it afterwards if it is kept.
    #[inline(always)]
    unsafe fn push(&self, start: NonNull<u8>) -> bool {
        let Some(room) = self.room.get().checked_sub(1) else { return false };
        // SAFETY: every allocation holds a word, and is aligned for one.
        unsafe { start.cast().write(self.first.replace(start.as_ptr())) };
        self.room.set(room);
        true
    }
}

impl Drop for Cleaner {
    fn drop(&mut self) {
        for size in (STEP..=MEDIUM).step_by(STEP) {
            while let Some(start) = take_medium(size) {
                // SAFETY: it was free, and has this size.
                unsafe { deallocate(start, size) };
            }
            medium_list_for(size).room.set(0);
        }
        FREE_LISTS.with(|lists| {
            for (index, list) in lists.iter().enumerate() {
                while let Some(start) = list.pop() {
                    // SAFETY: it was free, and the list's index gives its size.
                    unsafe { give_back(start, index * GRAIN) };
                }
                list.room.set(0);
            }
        });
    }
}

/// Work that is done inside `with` is not always inlined, so only the address is taken there.
#[inline(always)]
fn list_for(size: usize) -> &'static FreeList {
    // SAFETY: the lists have no destructor, so they last as long as the thread, which a reference cannot leave.
    unsafe { &(*FREE_LISTS.with(std::ptr::from_ref))[size / GRAIN] }
}

#[inline(always)]
fn medium_list_for(size: usize) -> &'static FreeList {
    // SAFETY: as for the small lists.
    unsafe { &(*MEDIUM_LISTS.with(std::ptr::from_ref))[size / STEP] }
}

#[inline(always)]
fn medium_size(size: usize) -> Option<usize> {
    (SMALL < size && size <= MEDIUM).then(|| size.next_multiple_of(STEP))
}

#[inline(always)]
fn take_medium(size: usize) -> Option<NonNull<u8>> {
    medium_list_for(size).pop().inspect(|_| usage::add(size))
}

#[inline(always)]
fn layout(size: usize) -> Option<Layout> {
    Layout::from_size_align(size, if size <= SMALL { GRAIN } else { LINE }).ok()
}

/// `size` is a multiple of [`GRAIN`], and not 0.
#[inline(always)]
pub fn try_allocate(size: usize) -> Option<NonNull<u8>> {
    take_kept(size).or_else(|| fresh(size))
}

/// As [`try_allocate`], from the free lists alone.
#[inline(always)]
pub fn take_kept(size: usize) -> Option<NonNull<u8>> {
    if size <= SMALL { list_for(size).pop() } else { None }
}

/// For a size so modest that the margin of memory always holds it.
#[inline(always)]
pub fn allocate(size: usize) -> NonNull<u8> {
    try_allocate(size).unwrap_or_else(|| handle_alloc_error(Layout::new::<u8>()))
}

#[inline(never)]
fn fresh(size: usize) -> Option<NonNull<u8>> {
    match medium_size(size) {
        Some(size) => take_medium(size).or_else(|| from_allocator(size)),
        None => from_allocator(size),
    }
}

#[inline(never)]
fn from_allocator(size: usize) -> Option<NonNull<u8>> {
    // The smallest list is never used, so it has no room only until the cleaner is in place.
    if list_for(GRAIN).room.get() == 0 {
        _ = CLEANER.try_with(|_| {});
    }
    let layout = layout(size).filter(|_| size > 0)?;
    // SAFETY: the size is not 0.
    NonNull::new(unsafe { if cfg!(test) { System.alloc(layout) } else { Allocator.alloc(layout) } })
}

/// # Safety
/// The allocation came from this module with this size, on any thread, and nothing may use it afterwards.
#[inline(always)]
pub unsafe fn release(start: NonNull<u8>, size: usize) {
    // SAFETY: the caller vouches for the allocation and its size.
    unsafe {
        if size > SMALL || !list_for(size).push(start) {
            give_back(start, size);
        }
    }
}

/// # Safety
/// As for [`release`].
#[inline(never)]
unsafe fn give_back(start: NonNull<u8>, size: usize) {
    // SAFETY: the caller vouches for the allocation, whose size was rounded alike when it was made.
    unsafe {
        match medium_size(size) {
            Some(size) if medium_list_for(size).push(start) => usage::subtract(size),
            rounded => deallocate(start, rounded.unwrap_or(size)),
        }
    }
}

/// # Safety
/// The allocation came from [`from_allocator`] with this size, and nothing may use it afterwards.
#[inline(never)]
unsafe fn deallocate(start: NonNull<u8>, size: usize) {
    let Some(layout) = layout(size) else { return };
    // SAFETY: the same allocator made it, with the same layout.
    unsafe {
        if cfg!(test) { System.dealloc(start.as_ptr(), layout) } else { Allocator.dealloc(start.as_ptr(), layout) }
    }
}
