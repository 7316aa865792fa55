//! The process's allocator: mimalloc for small blocks, and the pool for large ones.

use super::{pool, usage};
use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned};
use std::alloc::{GlobalAlloc, Layout};

/// The global allocator of the `minij` binary.
pub struct Allocator;

// SAFETY: a layout alone decides which allocator serves it, so a block returns to the one that made
// it. A block from the pool is page-aligned, at least as long as asked, and in the pool only while free.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let start = if pool::serves(layout) { pool::take(layout.size()) } else { small_block(layout) };
        if !start.is_null() {
            usage::add(layout.size());
        }
        start
    }

    #[inline]
    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        usage::subtract(layout.size());
        // SAFETY: the layout chooses the allocator that made the block, and the caller has finished with it.
        unsafe { if pool::serves(layout) { pool::keep(start, layout.size()) } else { mi_free(start.cast()) } }
    }
}

#[inline]
fn small_block(layout: Layout) -> *mut u8 {
    let is_whole_pairs = layout.align() == 16 && layout.size().is_multiple_of(16);
    // SAFETY: both calls take any size. Every block of mimalloc's is aligned to a word, and to two
    // words if its size is a multiple of that.
    unsafe {
        if layout.align() <= align_of::<usize>() || is_whole_pairs {
            mi_malloc(layout.size())
        } else {
            mi_malloc_aligned(layout.size(), layout.align())
        }
        .cast()
    }
}

/// Whether there is address space for this many bytes of small blocks, as under `ulimit -v` there may not be.
pub(super) fn could_supply(bytes: usize) -> bool {
    // SAFETY: the block is freed at once, and freeing null does nothing.
    let probe = || unsafe {
        let start = std::hint::black_box(mi_malloc(bytes));
        mi_free(start);
        !start.is_null()
    };
    probe() || {
        pool::release_all();
        probe()
    }
}
