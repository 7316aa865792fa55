//! `x:` To and from exact numbers.

use super::{is_exact, numeric_kind};
use crate::array::{Extended, Kind, Noun, Rational, shape};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::memory::{self, Buffer};
use crate::kernel::tolerance::Tolerance;
use dashu_ratio::RBig;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("x:")
    .monad(
        Monad::new("Extend precision", INFINITE, extend)
            .tolerant()
            .help("The same numbers as extended integers or rationals.", "x: 0.75 _0.1 2"),
    )
    .dyad(
        Dyad::interpreted("Convert precision", [INFINITE; 2], convert)
            .tolerant()
            .help("1 extends and 2 gives numerator and denominator; _1 and _2 undo them.", "2 x: 3r8"),
    )
    .inverse("_1&x:")];

pub(super) fn extend(y: Noun) -> Result<Noun> {
    match y.kind() {
        Kind::Boolean | Kind::Integer => y.cast(Kind::Extended),
        Kind::Extended | Kind::Rational => Ok(y),
        _ => {
            numeric_kind(&y)?;
            Ok(Noun::new(y.shape(), memory::try_collect(y.to_atoms()?.iter().map(|&y| rational(y)))?))
        }
    }
}

fn convert(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    match x.to_integer()? {
        1 => extend(y),
        2 => {
            let shape = shape::joined(y.shape(), &[2]);
            let mut parts = Buffer::reserve(shape::checked_count(&shape)?)?;
            let fractions = extend(y)?;
            parts.extend(fractions.to_atoms()?.iter().flat_map(|y: &Rational| <[Extended; 2]>::from(y.parts())));
            Ok(Noun::new(&shape, parts))
        }
        -1 if y.is_empty() => y.cast(Kind::Boolean),
        -1 if is_exact(&y) => y.cast(Kind::Integer).or_else(|_| y.cast(Kind::Float)),
        -1 if y.kind() == Kind::Float => Ok(y.cast(Kind::Integer).unwrap_or(y)),
        -1 => Ok(y),
        -2 => j.phrase("%/\"1")?.verb()?.monad(j, y),
        _ => Err(Class::Domain.because("x must be 1, 2, _1 or _2")),
    }
}

/// A fraction that is tolerantly equal to y.
fn rational(y: f64) -> Result<Rational> {
    let Ok(exact) = RBig::try_from(y) else {
        return match y {
            f64::INFINITY => Ok(Rational::Infinity),
            f64::NEG_INFINITY => Ok(Rational::NegativeInfinity),
            _ => Err(Class::NaN.because("_. has no exact value")),
        };
    };
    let tolerance = Tolerance::current();
    if tolerance == Tolerance::EXACT || y == y.trunc() {
        return Ok(Rational::Finite(exact));
    }
    let denominator = (1.0 / common_measure(y.abs(), tolerance)).round();
    let numerator = (y * denominator).round();
    // Euclid's algorithm in floats can drift far from a tiny number.
    let is_close = Tolerance(tolerance.0.max(1e-10)).equal(numerator / denominator, y);
    if let (true, Ok(numerator), Ok(denominator)) = (is_close, numerator.try_into(), denominator.try_into()) {
        return Ok(Rational::new(numerator, denominator));
    }
    let margin = &exact * RBig::try_from(tolerance.0).unwrap_or_default();
    Ok(Rational::Finite(RBig::simplest_in(&exact - &margin, exact + margin)))
}

/// A number of which both 1 and y are tolerantly multiples, by Euclid's algorithm.
fn common_measure(y: f64, tolerance: Tolerance) -> f64 {
    let divides = |divisor: f64, number: f64| tolerance.equal(number / divisor, (number / divisor).round());
    let (smaller, larger) = (y.min(1.0), y.max(1.0));
    let (mut divisor, mut number) = (smaller, larger);
    loop {
        let remainder = number - divisor * (number / divisor).floor();
        let is_done = divides(smaller / (smaller / divisor).round(), larger) || divides(divisor, number);
        if is_done || !(remainder > 0.0 && remainder < divisor) {
            return divisor;
        }
        (divisor, number) = (remainder, divisor);
    }
}
