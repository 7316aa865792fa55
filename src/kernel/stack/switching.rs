//! Moves a thread between its own stack and a large one. It keeps the large one between calls, since to map a stack
//! takes far longer than a small sentence does.

use super::{FLOOR, affordable_size, floor_below, on_fresh, position};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::{null_mut, with_exposed_provenance_mut};

/// The part of a stack that is not in use.
#[derive(Clone, Copy)]
struct Room {
    top: usize,
    /// It is 0 for the thread's own stack.
    floor: usize,
}

thread_local! {
    /// The room on the stack that the thread last left, and will return to.
    static LEFT: Cell<Option<Room>> = const { Cell::new(None) };
    static SPARE: Cell<Option<Mapping>> = const { Cell::new(None) };
}

/// The thread is on its own stack.
pub fn on_large<T>(work: impl FnOnce() -> T) -> T {
    const LAST_RESORT: usize = 1 << 20;
    if let Some(room) = LEFT.get() {
        return in_room(room, work);
    }
    let Some(mapping) = SPARE.try_with(Cell::take).ok().flatten().or_else(Mapping::new) else {
        return on_fresh(LAST_RESORT, work);
    };
    let top = mapping.start + mapping.size;
    let result = in_room(Room { top, floor: floor_below(top, mapping.size) }, work);
    // Dropping it gives back the pages that deep recursion touched.
    if !mapping.seems_deeply_used() {
        _ = SPARE.try_with(|spare| spare.set(Some(mapping)));
    }
    result
}

#[cfg(feature = "python")]
pub fn on_own<T>(work: impl FnOnce() -> T) -> T {
    match LEFT.get() {
        Some(room) if room.floor == 0 => in_room(room, work),
        _ => work(),
    }
}

#[inline(always)]
fn in_room<T>(room: Room, work: impl FnOnce() -> T) -> T {
    let mut work = Some(work);
    let mut outcome = None;
    switch(room, &mut || outcome = work.take().map(|work| catch_unwind(AssertUnwindSafe(work))));
    outcome.expect("the work ran").unwrap_or_else(|panic| resume_unwind(panic))
}

/// `work` does not unwind.
#[inline(never)]
fn switch(room: Room, work: &mut dyn FnMut()) {
    /// Far more than this function and the switch itself put on the stack that they leave.
    const GAP: usize = 1 << 10;
    const ALIGNMENT: usize = 64;
    let here = Room { top: (position() - GAP) & !(ALIGNMENT - 1), floor: FLOOR.replace(room.floor) };
    let outer = LEFT.replace(Some(here));
    let base = with_exposed_provenance_mut(room.top - GAP);
    // SAFETY: the room is aligned, and lies below every live frame of a stack that has a guard page and outlasts
    // the work.
    unsafe { psm::on_stack(base, GAP, work) };
    LEFT.set(outer);
    FLOOR.set(here.floor);
}

struct Mapping {
    start: usize,
    size: usize,
}

impl Mapping {
    /// A whole number of pages on any system.
    const GUARD: usize = 1 << 16;
    /// The depth to which a stack's pages are worth keeping.
    const SHALLOW: usize = 1 << 20;

    fn new() -> Option<Self> {
        let size = affordable_size().max(2 * Self::SHALLOW).next_multiple_of(Self::GUARD);
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: an anonymous mapping at an address of the system's choice touches nothing else.
        let start = unsafe { libc::mmap(null_mut(), size, access, libc::MAP_PRIVATE | libc::MAP_ANON, -1, 0) };
        let mapping = (start != libc::MAP_FAILED).then(|| Self { start: start.expose_provenance(), size })?;
        // SAFETY: the pages are ours, and not yet in use.
        (unsafe { libc::mprotect(start, Self::GUARD, libc::PROT_NONE) } == 0).then_some(mapping)
    }

    /// Pages start as zeros, and frames that pass some point seldom leave all zeros there.
    #[inline]
    fn seems_deeply_used(&self) -> bool {
        let sample = with_exposed_provenance_mut::<[usize; 64]>(self.start + self.size - Self::SHALLOW);
        // SAFETY: the words lie within the mapping, which no frame is using.
        unsafe { &*sample }.iter().fold(0, |bits, word| bits | word) != 0
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the thread has left this stack.
        unsafe { libc::munmap(with_exposed_provenance_mut(self.start), self.size) };
    }
}
