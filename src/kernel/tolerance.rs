//! Tolerant comparison of floats.

use std::cell::Cell;

/// Two floats are equal when they differ by at most this fraction of the larger.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance(pub f64);

thread_local! {
    static CURRENT: Cell<Tolerance> = const { Cell::new(Tolerance::DEFAULT) };
}

impl Tolerance {
    pub const DEFAULT: Self = Self(1.0 / (1u64 << 44) as f64);
    pub const EXACT: Self = Self(0.0);
    /// The largest that `!.` and `9!:19` accept.
    pub const LARGEST: Self = Self(1.0 / (1u64 << 34) as f64);

    /// The tolerance in force on the interpreter's thread. Read it before starting other threads.
    #[inline]
    pub fn current() -> Self {
        CURRENT.get()
    }

    pub fn make_current(self) {
        CURRENT.set(self);
    }

    pub fn during<T>(self, work: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(self);
        let result = work();
        CURRENT.set(outer);
        result
    }

    #[inline(always)]
    pub fn equal(self, x: f64, y: f64) -> bool {
        let larger = if x.abs() > y.abs() { x.abs() } else { y.abs() };
        // Strictly less, so that an infinite gap is never within tolerance.
        (x == y) | ((x - y).abs() < self.0 * larger)
    }

    #[inline(always)]
    pub fn less(self, x: f64, y: f64) -> bool {
        (x < y) & !self.equal(x, y)
    }

    #[inline(always)]
    pub fn floor(self, y: f64) -> f64 {
        let nearest = nearest(y);
        if self.less(y, nearest) { nearest - 1.0 } else { nearest }
    }

    #[inline(always)]
    pub fn ceiling(self, y: f64) -> f64 {
        let nearest = nearest(y);
        if self.less(nearest, y) { nearest + 1.0 } else { nearest }
    }
}

/// Halves go up, as in J. It shows above 1e13, where they are tolerantly equal to both neighbours.
#[inline(always)]
fn nearest(y: f64) -> f64 {
    let below = y.floor();
    if y - below >= 0.5 { below + 1.0 } else { below }
}
