//! J's residue, which has the sign of x. `0 | y` is y. Whole quotients are here too.
//!
//! For a run of integers, the first of these that applies:
//! - a mask, for one modulus that is a power of two;
//! - multiplication by the reciprocal, for one positive modulus: in 32 bits if all are short, or else Barrett's;
//! - division of floats, which vectorises, where they hold the numbers exactly;
//! - the processor's division.

use super::runs::{Run, each, each_pair_alike};
use super::{SMALL_BITS, magnitude_bits, to_float, to_integer};
use crate::kernel::output::Output;
use crate::kernel::tolerance::Tolerance;

#[inline(always)]
pub fn of_integers(x: i64, y: i64) -> i64 {
    if x > 0 && x & (x - 1) == 0 {
        return y & (x - 1);
    }
    let remainder = if x == 0 { return y } else { y.wrapping_rem(x) };
    if remainder != 0 && (remainder ^ x) < 0 { remainder + x } else { remainder }
}

pub fn of_integer_runs(x: Run<i64>, y: Run<i64>, out: &mut Output<i64>) -> bool {
    match x {
        Run::Repeated(modulus @ 1..) if modulus.count_ones() == 1 => {
            each(y.values(), out, move |y| (y & (modulus - 1), false))
        }
        Run::Repeated(modulus @ 1..) => {
            let y = y.values();
            if y.first().is_some_and(|&first| (modulus | first) >> 31 == 0) {
                let divisor = ShortDivisor::new(modulus as u32);
                if !each(y, out, move |y| (y.wrapping_sub(divisor.multiple_below(y)), y >> 31 != 0)) {
                    return false;
                }
                out.retract(y.len());
            }
            let reciprocal = u64::MAX / modulus as u64;
            each(y, out, move |y| (by_reciprocal(modulus as u64, reciprocal, y), false))
        }
        _ if magnitude_bits(x).max(magnitude_bits(y)) < SMALL_BITS => each_pair_alike(x, y, out, |x, y| {
            (if x == 0 { y } else { to_integer(by_division(to_float(x), to_float(y))).0 }, false)
        }),
        _ => each_pair_alike(x, y, out, |x, y| (of_integers(x, y), false)),
    }
}

/// Divides numbers from 0 to `2^31` by a multiplication of 32 bits, which vectorises.
#[derive(Clone, Copy)]
pub struct ShortDivisor {
    divisor: u32,
    multiplier: u32,
    shift: u32,
}

impl ShortDivisor {
    /// The divisor is positive, and below `2^31`.
    #[inline]
    pub fn new(divisor: u32) -> Self {
        let shift = 31 + divisor.next_power_of_two().ilog2();
        Self { divisor, multiplier: (1u64 << shift).div_ceil(divisor.into()) as u32, shift }
    }

    #[inline(always)]
    pub fn quotient(self, y: i64) -> i64 {
        ((u64::from(y as u32) * u64::from(self.multiplier)) >> self.shift) as i64
    }

    #[inline(always)]
    pub fn multiple_below(self, y: i64) -> i64 {
        (u64::from(self.quotient(y) as u32) * u64::from(self.divisor)) as i64
    }
}

/// The quotient is at most 1 too small. A negative y is reflected to `_1 - y`, and its residue back.
#[inline(always)]
fn by_reciprocal(x: u64, reciprocal: u64, y: i64) -> i64 {
    let sign = y >> 63;
    let reflected = (y ^ sign) as u64;
    let quotient = ((u128::from(reflected) * u128::from(reciprocal)) >> 64) as u64;
    let remainder = reflected - quotient * x;
    (remainder.min(remainder.wrapping_sub(x)) as i64 ^ sign) + (x as i64 & sign)
}

#[inline(always)]
fn by_division(x: f64, y: f64) -> f64 {
    y - x * (y / x).floor()
}

/// An integer modulus gives an integer for a float that is whole, and small enough to be exact.
#[inline(always)]
pub fn of_whole_float(x: f64, y: f64) -> (i64, bool) {
    const INEXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let residue = (y / x).floor().mul_add(-x, y);
    let is_exact = ((x.abs() < INEXACT) | (residue == y)) & (y.abs() < INEXACT);
    (residue as i64, !(is_exact & (x != 0.0) & (y == y.floor())))
}

impl Tolerance {
    /// For finite floats. The residue is 0 wherever the quotient is tolerantly whole.
    #[inline(always)]
    pub fn residue(self, x: f64, y: f64) -> f64 {
        let quotient = y / x;
        let residue = if self.equal(quotient, quotient.round_ties_even()) { 0.0 } else { by_division(x, y) };
        if x == 0.0 { y } else { residue }
    }
}

#[inline(always)]
pub fn of_floats(x: f64, y: f64, tolerance: Tolerance) -> (f64, bool) {
    (tolerance.residue(x, y), !(x.is_finite() & y.is_finite()))
}

/// The floor of x over y, or the ceiling if `upward`.
#[inline(always)]
pub fn quotient(x: i64, y: i64, upward: bool) -> (i64, bool) {
    let Some(truncated) = x.checked_div(y) else { return (0, true) };
    let remainder = x - truncated * y;
    let falls_short = remainder != 0 && ((remainder ^ y) >= 0) == upward;
    (truncated + i64::from(falls_short) * if upward { 1 } else { -1 }, false)
}

pub fn quotients<const UPWARD: bool>(x: Run<i64>, y: Run<i64>, out: &mut Output<i64>) -> bool {
    if magnitude_bits(x).max(magnitude_bits(y)) >= SMALL_BITS {
        return each_pair_alike(x, y, out, |x, y| quotient(x, y, UPWARD));
    }
    each_pair_alike(x, y, out, |x, y| {
        let quotient = to_float(x) / to_float(y);
        to_integer(if UPWARD { quotient.ceil() } else { quotient.floor() })
    })
}
