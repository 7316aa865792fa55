//! A capped pool of large mapped blocks.
//!
//! Fresh pages cost more to fault in than a simple verb takes to fill them, so a freed block waits
//! here. A request takes the front of the smallest block that holds it, and the parts join again
//! when it is freed. If none holds it, waiting blocks go back to the system until the process is
//! no larger than it has had to be, so the pool never raises the peak and memory cannot creep.

use std::alloc::Layout;
use std::ptr::null_mut;
use std::sync::{Mutex, MutexGuard, PoisonError};

const LARGE: usize = 1 << 20;
const MOST_BLOCKS: usize = 32;
const MOST_BYTES: usize = 1 << 30;
/// How far waiting blocks may take the process past the most that it has used.
const SLACK: usize = 16 << 20;

#[derive(Clone, Copy)]
struct Block {
    address: usize,
    size: usize,
}

/// Freed blocks, oldest first. A fixed array, since the allocator must not allocate.
struct Pool {
    blocks: [Block; MOST_BLOCKS],
    count: usize,
    in_use: usize,
    most_in_use: usize,
}

static POOL: Mutex<Pool> =
    Mutex::new(Pool { blocks: [Block { address: 0, size: 0 }; MOST_BLOCKS], count: 0, in_use: 0, most_in_use: 0 });

fn pool() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps every other thread out of the pool while the result lasts.
pub fn hold() -> impl Sized {
    pool()
}

/// Rounds up to one of eight sizes per doubling, so that near sizes share blocks.
fn block_size(size: usize) -> usize {
    size.next_multiple_of(1 << (size.ilog2() - 3))
}

#[inline(always)]
pub fn serves(layout: Layout) -> bool {
    cfg!(unix) && layout.size() >= LARGE && layout.align() <= 4096
}

impl Pool {
    fn remove(&mut self, index: usize) -> Block {
        let block = self.blocks[index];
        self.blocks.copy_within(index + 1..self.count, index);
        self.count -= 1;
        block
    }

    fn waiting(&self) -> &[Block] {
        &self.blocks[..self.count]
    }

    fn waiting_bytes(&self) -> usize {
        self.waiting().iter().map(|block| block.size).sum()
    }

    fn release_oldest(&mut self) {
        pages::unmap(self.remove(0));
    }

    fn take(&mut self, size: usize) -> *mut u8 {
        let fits = (0..self.count).rev().filter(|&index| self.blocks[index].size >= size);
        let start = match fits.min_by_key(|&index| self.blocks[index].size) {
            Some(index) => {
                let Block { address, size: whole } = self.blocks[index];
                self.blocks[index] = Block { address: address + size, size: whole - size };
                if whole == size {
                    self.remove(index);
                }
                std::ptr::with_exposed_provenance_mut(address)
            }
            None => self.map(size),
        };
        self.in_use += if start.is_null() { 0 } else { size };
        self.most_in_use = self.most_in_use.max(self.in_use);
        start
    }

    fn map(&mut self, size: usize) -> *mut u8 {
        while self.waiting_bytes() > self.most_in_use.saturating_sub(self.in_use + size) + SLACK {
            self.release_oldest();
        }
        let mut start = pages::map(size);
        while start.is_null() && self.count > 0 {
            self.release_oldest();
            start = pages::map(size);
        }
        start
    }

    fn keep(&mut self, mut block: Block) {
        self.in_use -= block.size;
        let touch = |a: &Block, b: &Block| a.address + a.size == b.address || b.address + b.size == a.address;
        while let Some(index) = self.waiting().iter().position(|other| touch(other, &block)) {
            let other = self.remove(index);
            block = Block { address: block.address.min(other.address), size: block.size + other.size };
        }
        if self.count == MOST_BLOCKS {
            self.release_oldest();
        }
        self.blocks[self.count] = block;
        self.count += 1;
        while self.waiting_bytes() > MOST_BYTES {
            self.release_oldest();
        }
    }
}

/// Whether a block is waiting for a request of this size.
pub fn holds(size: usize) -> bool {
    size <= MOST_BYTES && pool().waiting().iter().any(|block| block.size >= block_size(size))
}

/// Returns every waiting block to the system.
pub fn release_all() {
    let mut pool = pool();
    while pool.count > 0 {
        pool.release_oldest();
    }
}

#[cold]
pub fn take(size: usize) -> *mut u8 {
    pool().take(block_size(size))
}

/// # Safety
/// The block must have come from [`take`] with this size, and nothing may use it afterwards.
#[cold]
pub unsafe fn keep(start: *mut u8, size: usize) {
    pool().keep(Block { address: start.expose_provenance(), size: block_size(size) });
}

#[cfg(unix)]
mod pages {
    use super::{Block, null_mut};

    const HUGE_PAGE: usize = 2 << 20;

    pub fn map(size: usize) -> *mut u8 {
        let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        let padded = size + HUGE_PAGE;
        // SAFETY: an anonymous mapping at an address of the system's choice touches nothing else.
        let mapped = unsafe { libc::mmap(null_mut(), padded, access, kind, -1, 0) };
        if mapped == libc::MAP_FAILED {
            return null_mut();
        }
        // Huge pages need alignment, so the padding on both sides is given back.
        let first = mapped.expose_provenance();
        let address = first.next_multiple_of(HUGE_PAGE);
        unmap(Block { address: first, size: address - first });
        unmap(Block { address: address + size, size: first + padded - address - size });
        let start: *mut u8 = std::ptr::with_exposed_provenance_mut(address);
        #[cfg(target_os = "linux")]
        // SAFETY: advice on our own mapping does not change its contents.
        unsafe {
            libc::madvise(start.cast(), size, libc::MADV_HUGEPAGE)
        };
        start
    }

    pub fn unmap(block: Block) {
        if block.size > 0 {
            // SAFETY: the block is part of a mapping from `map`, and nothing points into it.
            unsafe { libc::munmap(std::ptr::with_exposed_provenance_mut(block.address), block.size) };
        }
    }
}

/// Elsewhere the pool serves no layout.
#[cfg(not(unix))]
mod pages {
    pub fn map(_: usize) -> *mut u8 {
        super::null_mut()
    }

    pub fn unmap(_: super::Block) {}
}
