//! Counts the bytes that each thread holds. That gives `7!:2` its answer, and shows when many small
//! blocks, none of which is ever refused, add up to enough for a look at what is left.

use crate::kernel::interrupt;
use std::cell::Cell;

/// The growth between two looks.
pub(super) const STRIDE: usize = 16 << 20;

struct Counts {
    /// It may be negative, since one thread can free what another made.
    held: Cell<isize>,
    peak: Cell<isize>,
    /// The least that was held since the last look.
    low: Cell<isize>,
}

thread_local! {
    static COUNTS: Counts = const { Counts { held: Cell::new(0), peak: Cell::new(0), low: Cell::new(0) } };
}

#[inline(always)]
fn counts() -> &'static Counts {
    // SAFETY: the counts have no destructor, so they last as long as the thread, which a reference cannot leave.
    unsafe { &*COUNTS.with(std::ptr::from_ref) }
}

#[inline(always)]
pub(super) fn add(bytes: usize) {
    let Counts { held, peak, low } = counts();
    held.set(held.get().wrapping_add_unsigned(bytes));
    peak.set(peak.get().max(held.get()));
    if held.get().wrapping_sub(low.get()) > STRIDE as isize {
        low.set(held.get());
        if bytes < STRIDE {
            interrupt::ask_for_memory_check();
        }
    }
}

#[inline(always)]
pub(super) fn subtract(bytes: usize) {
    let Counts { held, low, .. } = counts();
    held.set(held.get().wrapping_sub_unsigned(bytes));
    low.set(low.get().min(held.get()));
}

/// The bytes that this thread holds.
pub fn held() -> usize {
    counts().held.get().max(0) as usize
}

/// The result of `work`, and the most bytes that it held at once. Under another global allocator, only arrays count.
pub fn peak_during<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let (before, outer_peak) = (counts().held.get(), counts().peak.replace(counts().held.get()));
    let result = work();
    let peak = counts().peak.replace(outer_peak.max(counts().peak.get()));
    (result, peak.abs_diff(before))
}
