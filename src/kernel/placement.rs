//! Keeps the helper threads off the caller's core.
//!
//! In a virtual machine Linux often wakes a helper on the core of the thread that woke it, and moves
//! it only milliseconds later, when a short loop is long over. Other systems are left to themselves.

#[cfg(target_os = "linux")]
pub use linux::Placement;

#[cfg(target_os = "linux")]
mod linux {
    use rustix::thread::{Pid, gettid, sched_getaffinity, sched_getcpu, sched_setaffinity};
    use std::sync::{Mutex, PoisonError};

    /// Each helper, and the core that it now avoids.
    #[derive(Default)]
    pub struct Placement(Mutex<Vec<(Pid, Option<usize>)>>);

    impl Placement {
        pub fn add_this_thread(&self) {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).push((gettid(), None));
        }

        /// This is only a hint, so a refusal is ignored.
        pub fn keep_helpers_away(&self) {
            let core = sched_getcpu();
            for (helper, avoided) in self.0.lock().unwrap_or_else(PoisonError::into_inner).iter_mut() {
                if avoided.replace(core) != Some(core)
                    && let Ok(mut cores) = sched_getaffinity(None)
                {
                    cores.unset(core);
                    _ = sched_setaffinity(Some(*helper), &cores);
                }
            }
        }
    }
}

#[cfg(not(target_os = "linux"))]
#[derive(Default)]
pub struct Placement;

#[cfg(not(target_os = "linux"))]
impl Placement {
    pub fn add_this_thread(&self) {}

    pub fn keep_helpers_away(&self) {}
}
