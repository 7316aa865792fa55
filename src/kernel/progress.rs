//! How far the outermost loop over cells has come, for the REPL's bar.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Whether someone is watching, and no loop is reporting yet.
static IS_WANTED: AtomicBool = AtomicBool::new(false);
static DONE: AtomicUsize = AtomicUsize::new(0);
static TOTAL: AtomicUsize = AtomicUsize::new(0);

/// Asks loops to report from now on.
pub fn watch() {
    IS_WANTED.store(true, Relaxed);
}

/// The cells done and the cells in all, while a loop is running.
pub fn cells() -> Option<(usize, usize)> {
    let total = TOTAL.load(Relaxed);
    (total > 0).then(|| (DONE.load(Relaxed).min(total), total))
}

/// A running loop. Those inside it stay silent.
pub struct Loop {
    reports: bool,
}

impl Loop {
    #[inline]
    pub fn new(total: usize) -> Self {
        let reports = total > 1 && IS_WANTED.load(Relaxed);
        if reports {
            IS_WANTED.store(false, Relaxed);
            DONE.store(0, Relaxed);
            TOTAL.store(total, Relaxed);
        }
        Self { reports }
    }

    #[inline]
    pub fn step(&self) {
        if self.reports {
            DONE.store(DONE.load(Relaxed) + 1, Relaxed);
        }
    }
}

impl Drop for Loop {
    #[inline]
    fn drop(&mut self) {
        if self.reports {
            TOTAL.store(0, Relaxed);
            watch();
        }
    }
}
