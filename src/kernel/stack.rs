//! The native stack: a large one to evaluate on, and guards for recursion.

use crate::error::{Class, Result};
use std::cell::Cell;

/// Address space only: pages are mapped as recursion reaches them.
const SIZE: usize = 512 << 20;
/// Left for the work between two checks.
const MARGIN: usize = 64 << 20;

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
    stacker::grow(SIZE, || {
        FLOOR.set(position().saturating_sub(SIZE - MARGIN).max(1));
        let result = work();
        FLOOR.set(0);
        result
    })
}

/// Gives `stack error` when recursion has gone too deep. Every fallible recursive walk calls it.
#[inline(always)]
pub fn check() -> Result<()> {
    if position() < FLOOR.get() { Err(exhausted()) } else { Ok(()) }
}

#[cold]
fn exhausted() -> crate::error::Error {
    Class::Stack.because(format!("recursion passed the limit of {} MB of stack", (SIZE - MARGIN) >> 20))
}

/// Runs one level of a recursive walk that cannot fail, on a fresh piece of stack if need be.
#[inline]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}
