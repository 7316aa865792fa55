//! The guard for a program that has a global allocator of its own.
//!
//! Arrays are counted under any allocator, but the digits of big numbers, names and derived verbs are not. So there a
//! thread calls for a look at what is left, often enough that the margin cannot be used up between two looks.

use super::{pool, usage};
use crate::kernel::heartbeat::Heartbeat;
use crate::kernel::interrupt;
use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Duration;

static IS_ALL_COUNTED: LazyLock<bool> = LazyLock::new(|| usage::peak_during(|| drop(black_box(Box::new(0u8)))).1 > 0);

static LOOKOUT: Heartbeat = Heartbeat::new(Duration::from_millis(5), |is_running| {
    if is_running && may_have_grown() {
        interrupt::ask_for_memory_check();
    }
});

/// Whether the process has touched any new page since this was last asked.
fn may_have_grown() -> bool {
    #[cfg(unix)]
    {
        use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
        static FAULTS: AtomicU64 = AtomicU64::new(0);
        // SAFETY: all zeros is a valid `rusage`, and the call only writes to it.
        let faults = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::getrusage(libc::RUSAGE_SELF, &raw mut usage);
            usage.ru_minflt as u64
        };
        FAULTS.swap(faults, Relaxed) != faults
    }
    #[cfg(not(unix))]
    true
}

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
