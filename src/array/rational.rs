//! J's rationals, which include the two infinities.

use super::Extended;
use dashu_ratio::RBig;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rational {
    NegativeInfinity,
    Finite(RBig),
    Infinity,
}

impl Rational {
    pub const ZERO: Self = Self::Finite(RBig::ZERO);

    /// A zero denominator gives an infinity, and `0r0` is 0.
    pub fn new(numerator: Extended, denominator: Extended) -> Self {
        match numerator.cmp(&Extended::ZERO) {
            _ if !denominator.is_zero() => Self::Finite(RBig::from_parts_signed(numerator, denominator)),
            std::cmp::Ordering::Less => Self::NegativeInfinity,
            std::cmp::Ordering::Equal => Self::ZERO,
            std::cmp::Ordering::Greater => Self::Infinity,
        }
    }

    /// The numerator and denominator in lowest terms. An infinity is 1 or _1 over 0.
    pub fn parts(&self) -> (Extended, Extended) {
        match self {
            Self::NegativeInfinity => (Extended::NEG_ONE, Extended::ZERO),
            Self::Finite(value) => (value.numerator().clone(), value.denominator().clone().into()),
            Self::Infinity => (Extended::ONE, Extended::ZERO),
        }
    }

    pub fn as_whole(&self) -> Option<&Extended> {
        match self {
            Self::Finite(value) if value.denominator().is_one() => Some(value.numerator()),
            _ => None,
        }
    }

    pub fn to_float(&self) -> f64 {
        match self {
            Self::NegativeInfinity => f64::NEG_INFINITY,
            Self::Finite(value) => value.to_f64().value(),
            Self::Infinity => f64::INFINITY,
        }
    }
}

impl From<Extended> for Rational {
    fn from(whole: Extended) -> Self {
        Self::Finite(whole.into())
    }
}
