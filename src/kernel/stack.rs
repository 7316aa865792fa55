//! The native stack: a large one to evaluate on, and guards for recursion.

use crate::error::{Class, Result};
use std::cell::Cell;

/// Address space only: pages are mapped as recursion reaches them.
const SIZE: usize = 256 << 20;

thread_local! {
    /// The lowest address that recursion may reach, or 0 outside [`with_large`].
    static FLOOR: Cell<usize> = const { Cell::new(0) };
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

/// Runs `work` on a stack deep enough for J's recursion, unless the thread is already on one.
pub fn with_large<T>(work: impl FnOnce() -> T) -> T {
    if FLOOR.get() != 0 {
        return work();
    }
    let size = affordable_size();
    stacker::grow(size, || {
        // An eighth is left for the work between two checks.
        FLOOR.set(position().saturating_sub(size - size / 8).max(1));
        let result = work();
        FLOOR.set(0);
        result
    })
}

/// Under `ulimit -v`, the stack takes at most an eighth of the address space.
fn affordable_size() -> usize {
    #[cfg(unix)]
    {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the call only writes to the structure that it is given.
        unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
        SIZE.min((limit.rlim_cur / 8).try_into().unwrap_or(SIZE))
    }
    #[cfg(not(unix))]
    SIZE
}

/// Gives `stack error` when recursion has gone too deep. Every fallible recursive walk calls it.
#[inline(always)]
pub fn check() -> Result<()> {
    if is_exhausted() { Err(exhausted()) } else { Ok(()) }
}

#[inline(always)]
pub fn is_exhausted() -> bool {
    position() < FLOOR.get()
}

#[cold]
fn exhausted() -> crate::error::Error {
    Class::Stack.because(format!("recursion passed the limit of {} MB of stack", affordable_size() >> 20))
}

/// Runs one level of a recursive walk that cannot fail, on a fresh piece of stack if need be.
#[inline]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}
