//! A number with a chosen count of decimal places, in fixed or exponential notation.

use super::number;
use crate::array::{Complex, Extended, Kind, Noun, Rational, big};
use crate::error::Result;
use dashu_base::{Abs, BitTest, DivRem, DivRemEuclid, EstimatedLog2};
use std::io::Write;

/// One real number, borrowed from a noun.
#[derive(Clone, Copy)]
pub enum Real<'a> {
    Integer(i64),
    Float(f64),
    Extended(&'a Extended),
    Rational(&'a Rational),
}

/// No float has a digit other than 0 after this many.
const MOST_FLOAT_DIGITS: usize = 1100;

impl<'a> Real<'a> {
    /// The atom at `index` of a numeric noun. Of a complex number, only the real part.
    #[inline]
    pub fn at(noun: &'a Noun, index: usize) -> Self {
        match noun.kind() {
            Kind::Boolean => Self::Integer(noun.atoms::<bool>()[index].into()),
            Kind::Integer => Self::Integer(noun.atoms()[index]),
            Kind::Float => Self::Float(noun.atoms()[index]),
            Kind::Extended => Self::Extended(&noun.atoms()[index]),
            Kind::Rational => match &noun.atoms::<Rational>()[index] {
                finite @ Rational::Finite(_) => Self::Rational(finite),
                infinite => Self::Float(infinite.to_float()),
            },
            _ => Self::Float(noun.atoms::<Complex>()[index].re),
        }
    }

    pub fn non_finite(self) -> Option<&'static str> {
        if let Self::Float(float) = self { number::non_finite(float) } else { None }
    }

    /// Appends the number with `places` digits after the point. What rounds to zero has no sign.
    pub fn write_fixed(self, text: &mut Vec<u8>, places: usize) -> Result<()> {
        let start = text.len();
        match self {
            Self::Integer(integer) => number::write_integer(text, integer),
            Self::Extended(whole) => number::write_extended(text, whole)?,
            Self::Float(float) => write_fixed_float(text, float, places),
            Self::Rational(rational) => {
                let rounded = scaling(rational.parts(), places, |numerator, denominator, places| {
                    (numerator * Extended::from(10).pow(places) * 2u8 + denominator).div_rem_euclid(denominator * 2u8).0
                })?;
                number::write_extended(text, &rounded)?;
                insert_point(text, start, places);
            }
        }
        if places > 0 && matches!(self, Self::Integer(_) | Self::Extended(_)) {
            text.push(b'.');
            text.resize(text.len() + places, b'0');
        }
        Ok(())
    }

    /// Appends the number with one digit before the point, `places` after it, and an exponent.
    pub fn write_exponential(self, text: &mut Vec<u8>, places: usize) -> Result<()> {
        let start = text.len();
        let exponent = match self {
            Self::Float(float) if !float.is_finite() => {
                number::write_float(text, float, 1);
                return Ok(());
            }
            Self::Float(float) => {
                text.extend((float < 0.0).then_some(b'_'));
                let count = places.min(MOST_FLOAT_DIGITS) + 1;
                let exponent = number::write_digits(text, float.abs(), count);
                text.resize(text.len() + places + 1 - count, b'0');
                exponent.into()
            }
            Self::Integer(integer) => write_exact_digits(text, (integer.into(), Extended::ONE), places)?,
            Self::Extended(whole) => write_exact_digits(text, (whole.clone(), Extended::ONE), places)?,
            Self::Rational(rational) => write_exact_digits(text, rational.parts(), places)?,
        };
        insert_point(text, start, places);
        text.push(b'e');
        number::write_integer(text, exponent);
        Ok(())
    }
}

fn write_fixed_float(text: &mut Vec<u8>, float: f64, places: usize) {
    let start = text.len();
    if !float.is_finite() {
        return number::write_float(text, float, 1);
    }
    let known = places.min(MOST_FLOAT_DIGITS);
    if let Some(scaled) = number::scaled(float.abs(), known as i32) {
        number::write_integer(text, if float < 0.0 { -scaled } else { scaled });
        return insert_point(text, start, places);
    }
    write!(text, "{:.known$}", float.abs()).expect("a vector takes any text");
    if float < 0.0 && text[start..].iter().any(|digit| matches!(digit, b'1'..=b'9')) {
        text.insert(start, b'_');
    }
    text.resize(text.len() + places - known, b'0');
}

/// Divides the integer that was written from `start` by `10^places`.
fn insert_point(text: &mut Vec<u8>, start: usize, places: usize) {
    if places == 0 {
        return;
    }
    let first = start + usize::from(text[start] == b'_');
    let missing = (first + places + 1).saturating_sub(text.len());
    if missing > 0 {
        text.splice(first..first, std::iter::repeat_n(b'0', missing));
    }
    text.insert(text.len() - places, b'.');
}

/// Runs work that scales a fraction by about `10^places`, and so may be slow.
fn scaling<Z: Send + 'static>(
    (numerator, denominator): (Extended, Extended),
    places: usize,
    work: fn(&Extended, &Extended, usize) -> Z,
) -> Result<Z> {
    const BITS_PER_DIGIT: usize = 4;
    let bits = numerator.bit_len().max(denominator.bit_len()) + BITS_PER_DIGIT * places;
    big::interruptible([bits; 2], [&numerator, &denominator], move |numerator, denominator| {
        work(numerator, denominator, places)
    })
}

/// Appends the sign and the first `places + 1` digits of a fraction. Gives the power of ten of the first digit.
fn write_exact_digits(text: &mut Vec<u8>, fraction: (Extended, Extended), places: usize) -> Result<i64> {
    text.extend((fraction.0 < Extended::ZERO).then_some(b'_'));
    let (digits, exponent) = scaling(fraction, places, leading_digits)?;
    number::write_extended(text, &digits).map(|()| exponent)
}

/// The first `places + 1` digits of a fraction, with a tie rounded to even, and the power of ten of the first.
fn leading_digits(numerator: &Extended, denominator: &Extended, places: usize) -> (Extended, i64) {
    if numerator.is_zero() {
        return (Extended::ZERO, 0);
    }
    let (numerator, power) = (numerator.abs(), |exponent: i64| Extended::from(10).pow(exponent.max(0) as usize));
    let bits = numerator.log2_bounds().0 - denominator.log2_bounds().1;
    let (mut exponent, too_long) = ((f64::from(bits) * 2f64.log10()).floor() as i64 - 1, power(places as i64 + 1));
    loop {
        let shift = places as i64 - exponent;
        let divisor = denominator * power(-shift);
        let (mut digits, remainder) = (&numerator * power(shift)).div_rem(&divisor);
        if remainder * 2u8 + (&digits & 1u8) > divisor {
            digits += 1u8;
        }
        if digits < too_long {
            return (digits, exponent);
        }
        exponent += 1;
    }
}
