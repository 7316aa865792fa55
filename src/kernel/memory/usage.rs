//! Counts the bytes that each thread holds. That gives `7!:2` its answer, and shows when many small
//! blocks, none of which is ever refused, add up to enough for a look at what is left.

use crate::kernel::interrupt;
use std::cell::Cell;

/// The growth between two looks.
pub(super) const STRIDE: usize = 16 << 20;

thread_local! {
    /// It may be negative, since one thread can free what another made.
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
    /// The least that was held since the last look.
    static LOW: Cell<isize> = const { Cell::new(0) };
}

#[inline(always)]
pub(super) fn add(bytes: usize) {
    let held = HELD.get().wrapping_add_unsigned(bytes);
    HELD.set(held);
    PEAK.set(PEAK.get().max(held));
    if held.wrapping_sub(LOW.get()) > STRIDE as isize {
        LOW.set(held);
        if bytes < STRIDE {
            interrupt::ask_for_memory_check();
        }
    }
}

#[inline(always)]
pub(super) fn subtract(bytes: usize) {
    let held = HELD.get().wrapping_sub_unsigned(bytes);
    HELD.set(held);
    LOW.set(LOW.get().min(held));
}

/// The bytes that this thread holds.
pub fn held() -> usize {
    HELD.get().max(0) as usize
}

/// The result of `work`, and the most bytes that it held at once. Under another global allocator, only arrays count.
pub fn peak_during<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let (before, outer_peak) = (HELD.get(), PEAK.replace(HELD.get()));
    let result = work();
    let peak = PEAK.replace(outer_peak.max(PEAK.get()));
    (result, peak.abs_diff(before))
}
