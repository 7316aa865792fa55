//! A chore that a thread of its own does at intervals, but only while some work is running.
//!
//! The thread outlives the work by a moment, so a run of short calls starts just one, and an idle process has none.

use super::fork;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed, Ordering::SeqCst};
use std::time::Duration;

const LINGER: Duration = Duration::from_millis(500);
const NO_THREAD: usize = 0;

pub struct Heartbeat {
    interval: Duration,
    /// It is told whether any work is running.
    chore: fn(bool),
    running: AtomicUsize,
    has_run_lately: AtomicBool,
    /// The generation of the process in which the thread lives.
    thread: AtomicUsize,
}

impl Heartbeat {
    pub const fn new(interval: Duration, chore: fn(bool)) -> Self {
        Self {
            interval,
            chore,
            running: AtomicUsize::new(0),
            has_run_lately: AtomicBool::new(false),
            thread: AtomicUsize::new(NO_THREAD),
        }
    }

    /// `work` does not unwind.
    #[inline]
    pub fn during<T>(&'static self, work: impl FnOnce() -> T) -> T {
        self.running.fetch_add(1, SeqCst);
        self.has_run_lately.store(true, Relaxed);
        if self.thread.load(SeqCst) != fork::generation() {
            self.start();
        }
        let result = work();
        self.running.fetch_sub(1, SeqCst);
        result
    }

    /// Whether the caller has become the one who must supply the thread.
    fn claim(&self) -> bool {
        self.thread.swap(fork::generation(), SeqCst) != fork::generation()
    }

    /// If there is no room for a thread, the work goes on without, and the next call tries again.
    #[cold]
    fn start(&'static self) {
        const STACK_SIZE: usize = 1 << 17;
        if self.claim() && std::thread::Builder::new().stack_size(STACK_SIZE).spawn(|| self.beat()).is_err() {
            self.thread.store(NO_THREAD, SeqCst);
        }
    }

    fn beat(&self) {
        let mut idle = Duration::ZERO;
        loop {
            std::thread::sleep(self.interval);
            let is_running = self.running.load(SeqCst) > 0;
            (self.chore)(is_running);
            let is_wanted = self.has_run_lately.swap(false, Relaxed) || is_running;
            idle = if is_wanted { Duration::ZERO } else { idle + self.interval };
            if idle >= LINGER {
                self.thread.store(NO_THREAD, SeqCst);
                // Work that began just now may have counted on this thread.
                if self.running.load(SeqCst) == 0 || !self.claim() {
                    return;
                }
            }
        }
    }
}
