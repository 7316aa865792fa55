//! The gamma function of a complex number: Stirling's series, far enough to the right that it has converged.

use super::logarithm::complex_logarithm;
use crate::array::Complex;
use std::f64::consts::{LN_2, PI, TAU};

/// The Bernoulli numbers B(2k), each over 2k(2k - 1).
const STIRLING: [f64; 7] =
    [1.0 / 12.0, -1.0 / 360.0, 1.0 / 1260.0, -1.0 / 1680.0, 1.0 / 1188.0, -691.0 / 360360.0, 1.0 / 156.0];

/// A logarithm of the gamma function, on no particular branch.
pub fn log_gamma(mut y: Complex) -> Complex {
    const FAR_ENOUGH: f64 = 12.0;
    if y.re < 0.0 {
        return PI.ln() - log_sine(PI * Complex::new(y.re % 2.0, y.im)) - log_gamma(1.0 - y);
    }
    let mut skipped = Complex::ONE;
    while y.norm() < FAR_ENOUGH {
        skipped *= y;
        y += 1.0;
    }
    let step = y.finv();
    let series = STIRLING.iter().rev().fold(Complex::ZERO, |sum, term| sum * step * step + term) * step;
    (y - 0.5) * complex_logarithm(y) - y + 0.5 * TAU.ln() + series - complex_logarithm(skipped)
}

/// Far from the real axis the sine overflows, and one of its two exponentials is all that counts.
fn log_sine(y: Complex) -> Complex {
    if y.im.abs() < 100.0 {
        return complex_logarithm(y.sin());
    }
    Complex::new(y.im.abs() - LN_2, (PI / 2.0 - y.re) * y.im.signum())
}
