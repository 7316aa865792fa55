//! The guards on a walk over nested values, which may hold themselves, or share parts so as to stand for billions.

use crate::kernel::memory;
use pyo3::exceptions::PyRecursionError;
use pyo3::prelude::*;

/// Room for a small object, and for its place in a list.
pub const BYTES_PER_OBJECT: usize = 64;

#[derive(Default)]
pub struct Walk {
    steps: usize,
}

impl Walk {
    /// Notes one more value, at this depth.
    #[inline]
    pub fn step(&mut self, py: Python, depth: usize) -> PyResult<()> {
        /// The walk is on the thread's own stack, which may be small.
        const DEEPEST: usize = 200;
        const BETWEEN_CHECKS: usize = 1 << 14;
        if depth > DEEPEST {
            return Err(PyRecursionError::new_err(format!("lists and boxes may nest at most {DEEPEST} deep")));
        }
        self.steps += 1;
        if self.steps.is_multiple_of(BETWEEN_CHECKS) {
            // Other threads get a turn with the GIL meanwhile.
            py.detach(memory::check)?;
            py.check_signals()?;
        }
        Ok(())
    }
}
