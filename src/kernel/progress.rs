//! How far the outermost loop over cells, or over a file, has come, for the REPL's bar.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// Whether someone is watching, and no loop is reporting yet.
static IS_WANTED: AtomicBool = AtomicBool::new(false);
static DONE: AtomicUsize = AtomicUsize::new(0);
static IS_IN_MEGABYTES: AtomicBool = AtomicBool::new(false);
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

/// What the running loop counts.
pub fn unit() -> &'static str {
    if IS_IN_MEGABYTES.load(Relaxed) { "MB" } else { "cells" }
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

    pub fn over_megabytes(total: usize) -> Self {
        let running = Self::new(total);
        IS_IN_MEGABYTES.fetch_or(running.reports, Relaxed);
        running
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
            IS_IN_MEGABYTES.store(false, Relaxed);
            watch();
        }
    }
}
