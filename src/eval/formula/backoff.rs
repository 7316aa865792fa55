//! Keeps a formula that fails from being tried every time.
//!
//! Without it, a recursion that gives up at its deepest call would try again from every level.

use std::cell::Cell;

#[derive(Default)]
pub struct Backoff {
    turns_to_skip: Cell<u32>,
    /// The length of the last pause, or 0 after a success.
    pause: Cell<u32>,
}

impl Backoff {
    /// For work that is not worth trying until it has come up a few times.
    pub fn after(turns: u32) -> Self {
        Self { turns_to_skip: turns.into(), pause: 0.into() }
    }

    #[inline(always)]
    pub fn is_due(&self) -> bool {
        let left = self.turns_to_skip.get();
        if left > 0 {
            self.turns_to_skip.set(left - 1);
        }
        left == 0
    }

    #[inline(always)]
    pub fn note<T>(&self, outcome: Option<T>) -> Option<T> {
        const LONGEST_PAUSE: u32 = 1 << 16;
        if outcome.is_some() {
            self.pause.set(0);
        } else {
            self.pause.set((3 * self.pause.get() + 1).min(LONGEST_PAUSE));
            self.turns_to_skip.set(self.pause.get());
        }
        outcome
    }
}
