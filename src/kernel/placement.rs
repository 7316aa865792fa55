//! Keeps the helper threads off the caller's core.
//!
//! In a virtual machine Linux often wakes a helper on the core of the thread that woke it, and moves
//! it only milliseconds later, when a short loop is long over. Other systems are left to themselves.

#[cfg(target_os = "linux")]
pub use linux::{keep_helpers_away, register_helper};

#[cfg(target_os = "linux")]
mod linux {
    use rustix::thread::{Pid, gettid, sched_getaffinity, sched_getcpu, sched_setaffinity};
    use std::sync::{Mutex, PoisonError};

    /// Each helper, and the core that it now avoids.
    static HELPERS: Mutex<Vec<(Pid, Option<usize>)>> = Mutex::new(Vec::new());

    pub fn register_helper() {
        HELPERS.lock().unwrap_or_else(PoisonError::into_inner).push((gettid(), None));
    }

    /// This is only a hint, so a refusal is ignored.
    pub fn keep_helpers_away() {
        let core = sched_getcpu();
        for (helper, avoided) in HELPERS.lock().unwrap_or_else(PoisonError::into_inner).iter_mut() {
            if avoided.replace(core) != Some(core)
                && let Ok(mut cores) = sched_getaffinity(None)
            {
                cores.unset(core);
                _ = sched_setaffinity(Some(*helper), &cores);
            }
        }
    }
}

#[cfg(not(target_os = "linux"))]
pub fn register_helper() {}

#[cfg(not(target_os = "linux"))]
pub fn keep_helpers_away() {}
