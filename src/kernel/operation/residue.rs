//! J's residue, which has the sign of x.

use crate::kernel::tolerance::Tolerance;

impl Tolerance {
    /// For finite floats, with x not 0. The residue is 0 wherever the quotient is tolerantly whole.
    #[inline(always)]
    pub fn residue(self, x: f64, y: f64) -> f64 {
        let quotient = y / x;
        let is_whole = self.equal(quotient, quotient.round_ties_even());
        if is_whole { 0.0 } else { y - x * quotient.floor() }
    }
}
