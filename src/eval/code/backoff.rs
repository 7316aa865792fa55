//! Remembers refusals, so that an attempt which keeps failing is made ever more seldom.

use std::cell::Cell;

#[derive(Clone, Default)]
pub struct Backoff {
    /// The work to be done in the ordinary way before the next attempt.
    wait: Cell<u32>,
    period: Cell<u32>,
}

impl Backoff {
    /// Counts some work against the wait, and says whether the wait is over.
    #[inline]
    pub fn is_due(&self, work: usize) -> bool {
        self.wait.set(self.wait.get().saturating_sub(work.try_into().unwrap_or(u32::MAX)));
        self.wait.get() == 0
    }

    /// `cost` is the work that would take as long as an attempt.
    pub fn note<T>(&self, cost: u32, outcome: Option<T>) -> Option<T> {
        const MOST_ATTEMPTS_SKIPPED: u32 = 1024;
        self.period.set(if outcome.is_some() { 0 } else { (2 * self.period.get()).clamp(1, MOST_ATTEMPTS_SKIPPED) });
        self.wait.set(self.period.get() * cost);
        outcome
    }
}
