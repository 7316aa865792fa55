//! Estimates of exponentials, logarithms, powers and the hyperbolic functions. Each is NaN outside its range.

use super::pair::{Pair, SHIFT, over_factorials, over_odd_numbers, polynomial};
use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// What the float `LN_2` lacks.
const LN_2_REST: f64 = 2.3190468138462996e-17;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// Within this, an exponential and its reciprocal are normal floats.
const LARGEST_EXPONENT: f64 = 708.0;

/// The exponential as a number near 1 and a power of two, from `y = k ln 2 + r` and the series in r.
#[inline(always)]
fn split_exponential(y: Pair) -> (Pair, f64) {
    const SERIES: [f64; 13] = over_factorials(1.0, 1.0, 2, 1);
    let shifted = y.high.mul_add(LOG2_E, SHIFT);
    let k = shifted - SHIFT;
    let (r, r_low) = (k.mul_add(-LN_2, y.high), k.mul_add(-LN_2_REST, y.low));
    let Pair { high, low } = Pair::sum(1.0, r);
    let low = (r * r).mul_add(polynomial(&SERIES, r), low);
    let scale = f64::from_bits((shifted.to_bits() << FRACTION_BITS).wrapping_add(1f64.to_bits()));
    let scale = if y.high.abs() < LARGEST_EXPONENT { scale } else { f64::NAN };
    (Pair { high, low: r_low.mul_add(high + low, low) }, scale)
}

#[inline(always)]
pub fn exponential(y: Pair) -> f64 {
    const VANISHING: f64 = -746.0;
    let (near_one, scale) = split_exponential(y);
    if y.high < VANISHING { 0.0 } else { near_one.rounded() * scale }
}

/// From `y = 2^k m` with m near 1, and the series of `ln m = 2 atanh(u / 2)`, where `u = 2 (m - 1) / (m + 1)`.
#[inline(always)]
pub fn logarithm(y: f64) -> Pair {
    const SERIES: [f64; 10] = over_odd_numbers(0.25);
    /// It has so few bits that its product with any k is exact.
    const LN_2_HIGH: f64 = f64::from_bits(LN_2.to_bits() >> 12 << 12);
    const LN_2_LOW: f64 = LN_2 - LN_2_HIGH + LN_2_REST;
    const BIAS: f64 = (f64::MAX_EXP - 1) as f64;
    let bits = y.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let k = f64::from_bits(SHIFT.to_bits() + (bits >> FRACTION_BITS)) - (SHIFT + BIAS);
    #[expect(clippy::manual_range_contains, reason = "`&` has no branch, so the loop vectorises")]
    let k = if (y >= f64::MIN_POSITIVE) & (y <= f64::MAX) { k } else { f64::NAN };
    let m = f64::from_bits(bits % (1 << FRACTION_BITS) + FRAC_1_SQRT_2.to_bits());
    let (excess, reciprocal) = (m - 1.0, 2.0 / (m + 1.0));
    let u = excess * reciprocal;
    let (u_low, square) = (u.mul_add(-0.5 * excess, excess - u) * reciprocal, u * u);
    let Pair { high, low } = Pair::sum(k * LN_2_HIGH, u);
    let low = u_low.mul_add(square.mul_add(0.25, 1.0), k.mul_add(LN_2_LOW, low));
    Pair { high, low: (u * square).mul_add(polynomial(&SERIES, square), low) }
}

/// The logarithm of the power. The rounding of the series grows with y, which bounds the range.
#[inline(always)]
pub fn logarithm_of_power(x: f64, y: f64) -> Pair {
    const LARGEST_SERIES: f64 = 0.125;
    let logarithm = logarithm(x);
    let is_in_range = ((y * logarithm.low).abs() < LARGEST_SERIES) & (y != 0.5);
    let logarithm = logarithm.normalised();
    let Pair { high, low } = Pair::product(if is_in_range { y } else { f64::NAN }, logarithm.high);
    Pair { high, low: y.mul_add(logarithm.low, low) }
}

#[inline(always)]
fn precise_exponential(y: f64) -> Pair {
    let (near_one, scale) = split_exponential(Pair::exactly(y));
    near_one.normalised().scaled(scale)
}

#[inline(always)]
pub fn hyperbolic_sine(y: f64) -> f64 {
    let growing = precise_exponential(y.abs());
    (0.5 * (growing - Pair::ONE / growing).high).copysign(y)
}

#[inline(always)]
pub fn hyperbolic_cosine(y: f64) -> f64 {
    let growing = precise_exponential(y.abs());
    0.5 * (growing + Pair::ONE / growing).high
}

#[inline(always)]
pub fn hyperbolic_tangent(y: f64) -> f64 {
    const SATURATED: f64 = 20.0;
    let growing = precise_exponential(2.0 * if y.abs() > SATURATED { SATURATED } else { y.abs() });
    ((growing - Pair::ONE) / (growing + Pair::ONE)).rounded().copysign(y)
}
