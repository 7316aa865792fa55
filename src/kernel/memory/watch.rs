//! The guard for a program that has a global allocator of its own.
//!
//! Arrays are counted under any allocator, but the digits of big numbers, names and derived verbs are not. So there a
//! thread looks at what is left, often enough that the margin cannot be used up between two looks.

use super::{pool, usage};
use crate::kernel::heartbeat::Heartbeat;
use crate::kernel::interrupt;
use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Duration;

static IS_ALL_COUNTED: LazyLock<bool> = LazyLock::new(|| usage::peak_during(|| drop(black_box(Box::new(0u8)))).1 > 0);

static LOOKOUT: Heartbeat = Heartbeat::new(Duration::from_millis(5), |is_running| {
    if is_running && super::check().is_err() {
        interrupt::ask_for_memory_check();
    }
});

/// Runs work whose polls must notice that memory is running out, whichever allocator takes it.
#[inline]
pub fn watched<T>(work: impl FnOnce() -> T) -> T {
    if *IS_ALL_COUNTED { work() } else { LOOKOUT.during(work) }
}

/// Whether the program's own allocator, if it has one, has address space for this many bytes.
pub(super) fn host_could_supply(bytes: usize) -> bool {
    let probe = || {
        let mut room = Vec::<u8>::new();
        let outcome = room.try_reserve_exact(bytes);
        black_box(room);
        outcome.is_ok()
    };
    *IS_ALL_COUNTED || probe() || {
        pool::release_all();
        probe()
    }
}
