//! The four operations on one pair of numbers of any type, with J's rules for zero and infinity:
//! `0 * _` and `0 % 0` are 0, and making a NaN out of numbers is an error.

use super::ladder::{Outcome, Refusal, Rung};
use super::size;
use crate::array::{Complex, Extended, Rational, big};
use crate::error::Class;
use crate::kernel::operation::{Dyadic, complex};
use dashu_base::{BitTest, DivRem, Sign};
use dashu_ratio::RBig;
use num_traits::Signed;

pub const NOT_A_NUMBER: Refusal = Refusal::Failure(Class::NaN, "the result would be indeterminate");

pub trait Scalar: Rung {
    fn plus(&self, y: &Self) -> Outcome<Self>;
    fn minus(&self, y: &Self) -> Outcome<Self>;
    fn times(&self, y: &Self) -> Outcome<Self>;
    fn divide(&self, y: &Self) -> Outcome<Self>;
}

impl Scalar for i64 {
    #[inline]
    fn plus(&self, y: &Self) -> Outcome<Self> {
        self.checked_add(*y).ok_or(Refusal::Wider)
    }

    #[inline]
    fn minus(&self, y: &Self) -> Outcome<Self> {
        self.checked_sub(*y).ok_or(Refusal::Wider)
    }

    #[inline]
    fn times(&self, y: &Self) -> Outcome<Self> {
        self.checked_mul(*y).ok_or(Refusal::Wider)
    }

    /// The quotient of two integers is a float, even when it is whole.
    #[inline]
    fn divide(&self, _: &Self) -> Outcome<Self> {
        Err(Refusal::Wider)
    }
}

impl Scalar for Extended {
    #[inline]
    fn plus(&self, y: &Self) -> Outcome<Self> {
        Ok(self + y)
    }

    #[inline]
    fn minus(&self, y: &Self) -> Outcome<Self> {
        Ok(self - y)
    }

    #[inline]
    fn times(&self, y: &Self) -> Outcome<Self> {
        if let (Some(x), Some(y)) = (size::as_word(self), size::as_word(y)) {
            return Ok((i128::from(x) * i128::from(y)).into());
        }
        let bits = [self.bit_len(), y.bit_len()];
        size::check_bits((bits[0] + bits[1]) as f64)?;
        Ok(big::interruptible(bits, [self, y], |x, y| x * y)?)
    }

    fn divide(&self, y: &Self) -> Outcome<Self> {
        if y.is_zero() {
            return if self.is_zero() { Ok(Self::ZERO) } else { Err(Refusal::Wider) };
        }
        let (quotient, remainder) = big::dividing(self, y, |x, y| x.div_rem(y))?;
        if remainder.is_zero() { Ok(quotient) } else { Err(Refusal::Wider) }
    }
}

impl Scalar for Rational {
    fn plus(&self, y: &Self) -> Outcome<Self> {
        match (short_parts(self), short_parts(y)) {
            (Some([a, b]), Some([c, d])) => Ok(in_lowest_terms(a * d + c * b, b * d)),
            _ => rational(self, y, |x, y| x + y, f64::plus),
        }
    }

    fn minus(&self, y: &Self) -> Outcome<Self> {
        match (short_parts(self), short_parts(y)) {
            (Some([a, b]), Some([c, d])) => Ok(in_lowest_terms(a * d - c * b, b * d)),
            _ => rational(self, y, |x, y| x - y, f64::minus),
        }
    }

    fn times(&self, y: &Self) -> Outcome<Self> {
        match (short_parts(self), short_parts(y)) {
            (Some([a, b]), Some([c, d])) => Ok(in_lowest_terms(a * c, b * d)),
            _ => rational(self, y, |x, y| x * y, f64::times),
        }
    }

    fn divide(&self, y: &Self) -> Outcome<Self> {
        match (short_parts(self), short_parts(y)) {
            (_, Some([0, _])) => at_the_limit(self, y, f64::divide),
            (Some([a, b]), Some([c, d])) => Ok(in_lowest_terms(a * d * c.signum(), b * c.abs())),
            _ => rational(self, y, |x, y| x / y, f64::divide),
        }
    }
}

/// The numerator and the denominator, if a sum of two products of such fits a machine integer.
#[inline]
pub fn short_parts(y: &Rational) -> Option<[i64; 2]> {
    let Rational::Finite(y) = y else { return None };
    let parts = [size::as_word(y.numerator())?, size::as_word(y.denominator().as_ibig())?];
    (parts[0].abs() | parts[1] < 1 << 31).then_some(parts)
}

/// The denominator is positive. For short numbers, this is the quickest way that the library has to reduce them.
#[inline]
pub fn in_lowest_terms(numerator: i64, denominator: i64) -> Rational {
    let sign = if numerator < 0 { Sign::Negative } else { Sign::Positive };
    Rational::Finite(RBig::from_parts_const(sign, numerator.unsigned_abs() as _, denominator as _))
}

type FloatRule = fn(&f64, &f64) -> Outcome<f64>;

/// Applies `finite` to two fractions, and follows the rule for floats if either is infinite.
pub fn rational(x: &Rational, y: &Rational, finite: fn(&RBig, &RBig) -> RBig, float: FloatRule) -> Outcome<Rational> {
    let bits = |y: &RBig| y.numerator().bit_len().max(y.denominator().bit_len());
    match (x, y) {
        (Rational::Finite(x), Rational::Finite(y)) => {
            size::check_bits((bits(x) + bits(y)) as f64)?;
            Ok(Rational::Finite(big::interruptible([bits(x), bits(y)], [x, y], finite)?))
        }
        _ => at_the_limit(x, y, float),
    }
}

/// Where the answer is 0 or infinite, only the signs of the finite arguments matter.
fn at_the_limit(x: &Rational, y: &Rational, float: FloatRule) -> Outcome<Rational> {
    let stand_in = |y: &Rational| match y {
        Rational::Finite(y) => y.numerator().signum().to_f64().value(),
        _ => y.to_float(),
    };
    float(&stand_in(x), &stand_in(y)).map(zero_or_infinity)
}

pub fn zero_or_infinity(y: f64) -> Rational {
    match y {
        f64::INFINITY => Rational::Infinity,
        f64::NEG_INFINITY => Rational::NegativeInfinity,
        _ => Rational::ZERO,
    }
}

/// A rational that stays among the finite ones, or else moves on to floats.
pub fn finite(y: &Rational) -> Outcome<&RBig> {
    if let Rational::Finite(y) = y { Ok(y) } else { Err(Refusal::Wider) }
}

/// `-1`, `0` or `1`.
pub fn sign<T: Signed>(y: &T) -> i64 {
    if y.is_zero() { 0 } else { i64::from(y.is_positive()) - i64::from(y.is_negative()) }
}

/// Floats, real or complex.
pub trait Inexact: Copy {
    fn has_nan(self) -> bool;

    /// This result, unless it is a NaN that was not passed down from an argument.
    #[inline]
    fn made_from(self, x: Self, y: Self) -> Outcome<Self> {
        if self.has_nan() && !x.has_nan() && !y.has_nan() { Err(NOT_A_NUMBER) } else { Ok(self) }
    }
}

impl Inexact for f64 {
    #[inline]
    fn has_nan(self) -> bool {
        self.is_nan()
    }
}

impl Inexact for Complex {
    #[inline]
    fn has_nan(self) -> bool {
        self.is_nan()
    }
}

/// A product in which zero overrules infinity and NaN.
#[inline]
pub fn product(x: f64, y: f64) -> f64 {
    let product = x * y;
    if product.is_nan() && (x == 0.0 || y == 0.0) { 0.0 } else { product }
}

#[inline]
fn quotient(x: f64, y: f64) -> f64 {
    Dyadic::Divide.on_floats(x, y).0
}

impl Scalar for f64 {
    #[inline]
    fn plus(&self, y: &Self) -> Outcome<Self> {
        (self + y).made_from(*self, *y)
    }

    #[inline]
    fn minus(&self, y: &Self) -> Outcome<Self> {
        (self - y).made_from(*self, *y)
    }

    #[inline]
    fn times(&self, y: &Self) -> Outcome<Self> {
        Ok(product(*self, *y) + 0.0)
    }

    #[inline]
    fn divide(&self, y: &Self) -> Outcome<Self> {
        quotient(*self, *y).made_from(*self, *y)
    }
}

impl Scalar for Complex {
    #[inline]
    fn plus(&self, y: &Self) -> Outcome<Self> {
        (self + y).made_from(*self, *y)
    }

    #[inline]
    fn minus(&self, y: &Self) -> Outcome<Self> {
        (self - y).made_from(*self, *y)
    }

    #[inline]
    fn times(&self, y: &Self) -> Outcome<Self> {
        let (x, plain) = (self, complex::product(*self, *y));
        if !plain.is_nan() {
            return Ok(plain);
        }
        let (re, im) = (product(x.re, y.re) - product(x.im, y.im), product(x.re, y.im) + product(x.im, y.re));
        Self::new(re + 0.0, im + 0.0).made_from(*x, *y)
    }

    /// Smith's method, which scales by the larger part of y so that no square overflows.
    fn divide(&self, y: &Self) -> Outcome<Self> {
        let x = self;
        let result = if y.im == 0.0 {
            Self::new(quotient(x.re, y.re), quotient(x.im, y.re))
        } else if y.is_infinite() && x.is_finite() {
            Self::ZERO
        } else if y.re.abs() >= y.im.abs() {
            let ratio = y.im / y.re;
            Self::new(x.re + product(x.im, ratio), x.im - product(x.re, ratio)) / (y.re + y.im * ratio)
        } else {
            let ratio = y.re / y.im;
            Self::new(product(x.re, ratio) + x.im, product(x.im, ratio) - x.re) / (y.re * ratio + y.im)
        };
        result.made_from(*x, *y)
    }
}
