//! The process's allocator: mimalloc for small blocks, and the pool for large ones.

use super::{pool, usage};
use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};

/// The global allocator of the `minij` binary.
pub struct Allocator;

// SAFETY: a layout alone decides which allocator serves it, so a block returns to the one that made
// it. A block from the pool is page-aligned, at least as long as asked, and in the pool only while free.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is passed on unchanged.
        let start = if pool::serves(layout) { pool::take(layout.size()) } else { unsafe { MiMalloc.alloc(layout) } };
        if !start.is_null() {
            usage::add(layout.size());
        }
        start
    }

    #[inline]
    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        usage::subtract(layout.size());
        // SAFETY: the caller's contract is passed on unchanged.
        if pool::serves(layout) { pool::keep(start, layout.size()) } else { unsafe { MiMalloc.dealloc(start, layout) } }
    }
}

/// Whether there is address space for this many bytes of small blocks, as under `ulimit -v` there may not be.
pub(super) fn could_supply(bytes: usize) -> bool {
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return false };
    // SAFETY: the layout is not empty, and the block is freed at once with the same layout.
    let probe = || unsafe {
        let start = std::hint::black_box(MiMalloc.alloc(layout));
        (!start.is_null()).then(|| MiMalloc.dealloc(start, layout)).is_some()
    };
    probe() || {
        pool::release_all();
        probe()
    }
}
