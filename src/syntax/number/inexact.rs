//! One number as a float or a complex number. Each function reads one letter, and hands its two sides
//! to the function for the letter that binds next tighter.

use super::{around, letter_digit, signed};
use crate::array::Complex;
use std::f64::consts::{E, PI};

/// A number is complex if it is written so, even when its imaginary part is 0.
#[derive(Clone, Copy)]
pub enum Inexact {
    Real(f64),
    Complex(Complex),
}

impl Inexact {
    pub fn real(self) -> Option<f64> {
        if let Self::Real(real) = self { Some(real) } else { None }
    }

    pub fn complex(self) -> Complex {
        match self {
            Self::Real(real) => real.into(),
            Self::Complex(complex) => complex,
        }
    }
}

/// `16bff`, or anything tighter.
pub fn based(number: &[u8]) -> Option<Inexact> {
    fn evaluate<T: num_traits::Num + From<f64> + Copy>(base: T, text: &[u8]) -> Option<T> {
        let (is_negative, text) = signed(text);
        let (whole, _, fraction) = around(text, b".").unwrap_or((text, 0, b""));
        let digit = |&byte| Some(T::from(letter_digit(byte)?.into()));
        let sum = whole.iter().try_fold(T::zero(), |sum, byte| Some(sum * base + digit(byte)?))?
            + fraction.iter().try_rfold(T::zero(), |sum, byte| Some((sum + digit(byte)?) / base))?;
        (whole.len() + fraction.len() > 0).then(|| if is_negative { T::zero() - sum } else { sum })
    }
    let Some((base, _, digits)) = around(number, b"b") else { return scaled(number) };
    match scaled(base)? {
        Inexact::Real(base) => evaluate(base, digits).map(Inexact::Real),
        Inexact::Complex(base) => evaluate(base, digits).map(Inexact::Complex),
    }
}

/// `2p1` and `2x1`, which multiply by a power of pi or of e, or anything tighter.
fn scaled(number: &[u8]) -> Option<Inexact> {
    let Some((factor, letter, exponent)) = around(number, b"px") else { return complex(number) };
    let power = |exponent: f64| if letter == b'p' { PI.powf(exponent) } else { exponent.exp() };
    Some(match (complex(factor)?, complex(exponent)?) {
        (zero @ Inexact::Real(0.0), _) => zero,
        (Inexact::Real(factor), Inexact::Real(exponent)) => Inexact::Real(factor * power(exponent)),
        (Inexact::Complex(factor), Inexact::Real(exponent)) => Inexact::Complex(factor * power(exponent)),
        (factor, Inexact::Complex(exponent)) => {
            Inexact::Complex(factor.complex() * exponent.expf(if letter == b'p' { PI } else { E }))
        }
    })
}

/// `3j4`, `2ad90` and `2ar1`, or anything tighter.
fn complex(number: &[u8]) -> Option<Inexact> {
    let magnitude = |text| ratio(text).filter(|&magnitude| magnitude >= 0.0);
    Some(Inexact::Complex(match around(number, b"ja") {
        None => return ratio(number).map(Inexact::Real),
        Some((real, b'j', imaginary)) => Complex::new(ratio(real)?, ratio(imaginary)?),
        Some((length, _, [b'r', radians @ ..])) => Complex::from_polar(magnitude(length)?, ratio(radians)?),
        Some((length, _, [b'd', degrees @ ..])) => direction(ratio(degrees)?) * magnitude(length)?,
        Some(_) => return None,
    }))
}

/// The point on the unit circle, which is exact on the axes.
fn direction(degrees: f64) -> Complex {
    match degrees.rem_euclid(360.0) {
        90.0 => Complex::I,
        180.0 => Complex::new(-1.0, 0.0),
        270.0 => Complex::new(0.0, -1.0),
        degrees => Complex::cis(degrees.to_radians()),
    }
}

/// `1.5r2`, or a decimal.
fn ratio(number: &[u8]) -> Option<f64> {
    let Some((above, _, below)) = around(number, b"r") else { return decimal(number) };
    match (decimal(above)?, decimal(below)?) {
        (0.0, 0.0) => Some(0.0),
        (above, below) => Some(above / below).filter(|_| !(above.is_infinite() && below.is_infinite())),
    }
}

/// `_1.5e_3`, an infinity or `_.`.
pub fn decimal(number: &[u8]) -> Option<f64> {
    match number {
        b"_" => Some(f64::INFINITY),
        b"__" => Some(f64::NEG_INFINITY),
        b"_." => Some(f64::NAN),
        _ => {
            let respell = |&byte| match byte {
                b'_' => b'-',
                b'0'..=b'9' | b'.' | b'e' | b'E' => byte,
                _ => b'?',
            };
            let text: smallvec::SmallVec<[u8; 32]> = number.iter().map(respell).collect();
            str::from_utf8(&text).ok()?.parse().ok()
        }
    }
}
