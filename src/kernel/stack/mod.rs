//! The native stack: a large one to evaluate on, and guards for recursion.

#[cfg(unix)]
mod switching;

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
    #[cfg(unix)]
    return switching::on_large(work);
    #[cfg(not(unix))]
    on_fresh(SIZE, work)
}

/// Runs a host's code back on the thread's own stack, whose bounds the host may know and check.
#[cfg(feature = "python")]
pub fn with_own<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    return switching::on_own(work);
    #[cfg(not(unix))]
    work()
}

/// The bytes that are left of the thread's own stack, if it is on that one and the system says.
pub fn own_room() -> Option<usize> {
    stacker::remaining_stack().filter(|_| FLOOR.get() == 0)
}

/// An eighth of a stack is left for the work between two checks.
fn floor_below(top: usize, size: usize) -> usize {
    top.saturating_sub(size - size / 8).max(1)
}

#[cold]
fn on_fresh<T>(size: usize, work: impl FnOnce() -> T) -> T {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            FLOOR.set(self.0);
        }
    }
    stacker::grow(size, || {
        let _outer = Restore(FLOOR.replace(floor_below(position(), size)));
        work()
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
    const PIECE: usize = 4 << 20;
    const RED_ZONE: usize = 128 << 10;
    let has_room = match FLOOR.get() {
        0 => own_room().is_some_and(|room| room > RED_ZONE),
        floor => position() >= floor,
    };
    if has_room { work() } else { on_fresh(PIECE, work) }
}
