//! Magnitude and residue. A residue has the sign of x, and `0 | y` is y.

use super::ladder::{Outcome, Refusal, each, each_pair, map_pairs, unless_doubted};
use super::scalar::{Inexact, NOT_A_NUMBER, Scalar, in_lowest_terms, rational, short_parts};
use super::size::as_word;
use crate::array::compare::Match;
use crate::array::{Complex, Extended, Kind, Noun, Rational, big};
use crate::error::Result;
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::operation::complex::floor as complex_floor;
pub use crate::kernel::operation::complex::magnitude as norm;
use crate::kernel::operation::{Dyadic, Monadic, residue_of_whole_float};
use crate::kernel::tolerance::Tolerance;
use dashu_ratio::RBig;
use num_traits::Signed;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("|")
    .monad(Monad::atomic("Magnitude", Some(Monadic::Magnitude), magnitude).help("The distance from 0.", "| _3 4 3j4"))
    .dyad(
        Dyad::atomic("Residue", Some(Dyadic::Residue), residue)
            .help("The remainder of y divided by x, with the sign of x.", "3 | _1 0 4 5")
            .tolerant(),
    )
    .identity("0")];

fn magnitude(y: &Noun) -> Result<Noun> {
    each(y)
        .on(|&y: &bool| Ok(y))
        .on(|y: &i64| y.checked_abs().ok_or(Refusal::Wider))
        .on(|y: &Extended| Ok(y.abs()))
        .on(|y: &Rational| if *y < Rational::ZERO { Rational::ZERO.minus(y) } else { Ok(y.clone()) })
        .on(|y: &f64| Ok(y.abs()))
        .last(|y: &Complex| Ok(norm(*y)))
}

pub fn residue(pairs: &Pairing) -> Result<Noun> {
    if (pairs.x.kind(), pairs.y.kind()) == (Kind::Integer, Kind::Float)
        && let Some(integers) = map_pairs(pairs, |&x, &y| unless_doubted(residue_of_whole_float(x, y)))?
    {
        return Ok(integers);
    }
    let tolerance = Tolerance::current();
    each_pair(pairs)
        .on(|x: &bool, y| Ok(x < y))
        .on(|&x, &y| Ok(Dyadic::Residue.on_integers(x, y).0))
        .on(|x, y| match (as_word(x), as_word(y)) {
            (Some(x), Some(y)) => Ok(Dyadic::Residue.on_integers(x, y).0.into()),
            _ => Ok(big::dividing(y, x, |y, x| of_extended(x, y))?),
        })
        .on(of_rationals)
        .on(|&x, &y| of_floats(x, y, tolerance))
        .last(|x, y| of_complex(x, y, tolerance))
}

pub fn of_extended(x: &Extended, y: &Extended) -> Extended {
    if x.is_zero() {
        return y.clone();
    }
    let remainder = y % x;
    if remainder.is_zero() || remainder.sign() == x.sign() { remainder } else { remainder + x }
}

fn of_rationals(x: &Rational, y: &Rational) -> Outcome<Rational> {
    if let (Some([a, b]), Some([c, d])) = (short_parts(x), short_parts(y)) {
        return Ok(in_lowest_terms(Dyadic::Residue.on_integers(a * d, c * b).0, b * d));
    }
    match (x, y) {
        _ if *x == Rational::ZERO => Ok(y.clone()),
        (Rational::Infinity, Rational::Finite(_)) => Ok(if *y < Rational::ZERO { x } else { y }.clone()),
        (Rational::NegativeInfinity, Rational::Finite(_)) => Ok(if *y > Rational::ZERO { x } else { y }.clone()),
        _ => rational(x, y, |x, y| y - x * RBig::from((y / x).floor()), |_, _| Err(NOT_A_NUMBER)),
    }
}

/// 0 wherever the quotient is tolerantly whole.
pub fn of_floats(x: f64, y: f64, tolerance: Tolerance) -> Outcome<f64> {
    if x == 0.0 {
        Ok(y)
    } else if y.is_infinite() {
        Err(NOT_A_NUMBER)
    } else if x.is_infinite() {
        Ok(if x * y < 0.0 { x } else { y })
    } else {
        Ok(tolerance.residue(x, y))
    }
}

pub fn of_complex(x: &Complex, y: &Complex, tolerance: Tolerance) -> Outcome<Complex> {
    if *x == Complex::ZERO {
        return Ok(*y);
    }
    if x.im == 0.0 && y.im == 0.0 {
        return of_floats(x.re, y.re, tolerance).map(Complex::from);
    }
    if x.is_infinite() || y.is_infinite() {
        return Err(NOT_A_NUMBER);
    }
    let quotient = y.divide(x)?;
    if quotient.matches(&Complex::new(quotient.re.round(), quotient.im.round()), tolerance) {
        return Ok(Complex::ZERO);
    }
    (y - x * complex_floor(tolerance, quotient)).made_from(*x, *y)
}
