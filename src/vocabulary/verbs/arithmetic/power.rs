//! Powers and roots. They are exact for big numbers where they can be, and complex where they must be.

use super::basic::{plus, times};
use super::circle::check_angle;
use super::ladder::{Outcome, Refusal, between, each, each_pair};
use super::logarithm::complex_logarithm;
use super::residue::norm;
use super::scalar::{Inexact, Scalar, finite, product, zero_or_infinity};
use super::size;
use crate::array::{Complex, Extended, Kind, Noun, Rational, big};
use crate::error::{Class, Result};
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::elementary::{self, Function};
use crate::kernel::interrupt;
use crate::kernel::operation::{Dyadic, Monadic, whole_power};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_ratio::RBig;
use num_traits::Signed;
use std::f64::consts::PI;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("^")
        .monad(Monad::atomic("Exponential", Some(Monadic::Exponential), exponential).help("e to the power y.", "^ 0 1"))
        .dyad(
            Dyad::atomic("Power", Some(Dyadic::Power), power)
                .help(
                    "x to the power y. With !.n, the product of y factors that start at x and step by n.",
                    "2 ^ 0 1 10",
                )
                .fit(stope),
        )
        .inverse("^.")
        .identity("1"),
    Primitive::verb("%:")
        .monad(
            Monad::atomic("Square root", Some(Monadic::SquareRoot), square_root)
                .help("The principal square root.", "%: 4 2 _1"),
        )
        .dyad(Dyad::atomic("Root", Some(Dyadic::Root), root).help("The principal x-th root of y.", "3 %: 8 27"))
        .inverse("*:")
        .identity("1"),
];

fn exponential(y: &Noun) -> Result<Noun> {
    each(y).on(|&y| Ok(Function::Exponential.of(y))).last(|&y| complex_exponential(y))
}

pub fn complex_exponential(y: Complex) -> Outcome<Complex> {
    let length = Function::Exponential.of(y.re);
    if length == 0.0 {
        return Ok(Complex::ZERO);
    }
    let angle = check_angle(y.im)?;
    let (sine, cosine) = (Function::Sine.of(angle), Function::Cosine.of(angle));
    Ok(Complex::new(product(length, cosine), product(length, sine)))
}

/// A boolean exponent keeps the type of x, an integer one multiplies, and a lone 0.5 takes an exact root.
fn power(pairs: &Pairing) -> Result<Noun> {
    use Kind as K;
    let ladder = each_pair(pairs);
    match (pairs.x.kind(), pairs.y.kind()) {
        (K::Integer, K::Boolean) => ladder.last(|&x: &i64, &y: &bool| Ok(if y { x } else { 1 })),
        (K::Boolean | K::Integer | K::Float, K::Integer) | (K::Float, K::Boolean) => {
            ladder.last(|&x, &y| Ok(whole_power(x, y)))
        }
        (K::Extended | K::Rational | K::Complex, K::Float)
            if pairs.y.rank() == 0 && pairs.y.atoms::<f64>() == [0.5] =>
        {
            square_root(pairs.x)?.reshaped(&pairs.frame())
        }
        _ => ladder
            .on(|x: &bool, y| Ok(x >= y))
            .on(of_extended)
            .on(of_rationals)
            .on(|&x, &y| of_floats(x, y))
            .last(|&x, &y| of_complex(x, y)),
    }
}

pub fn of_extended(x: &Extended, y: &Extended) -> Outcome<Extended> {
    if y.is_zero() {
        Ok(Extended::ONE)
    } else if x.unsigned_abs().is_one() {
        Ok(if y.bit(0) { x.clone() } else { Extended::ONE })
    } else if y.is_negative() {
        Err(Refusal::Wider)
    } else if x.is_zero() {
        Ok(Extended::ZERO)
    } else {
        const TOO_LARGE: Refusal = Refusal::Failure(Class::Limit, "an extended integer has at most 2^30 bits");
        let exponent = usize::try_from(y).map_err(|_| TOO_LARGE)?;
        let bits = size::log2(x) * exponent as f64;
        size::check_bits(bits)?;
        Ok(big::interruptible([bits as usize / 2; 2], [x, y], move |x, _| x.pow(exponent))?)
    }
}

fn of_rationals(x: &Rational, y: &Rational) -> Outcome<Rational> {
    if let Some(exponent) = y.as_whole() {
        let (numerator, denominator) = x.parts();
        // The powers of a fraction are in lowest terms already, which would be slow to find out.
        if let (Rational::Finite(x), Ok(exponent), false) = (x, i32::try_from(exponent), numerator.is_zero()) {
            let bits = size::log2(&numerator).max(size::log2(&denominator)) * f64::from(exponent).abs();
            size::check_bits(bits)?;
            let power =
                big::interruptible([bits as usize / 2; 2], [x, &RBig::ONE], move |x, _| x.pow(exponent as isize))?;
            return Ok(Rational::Finite(power));
        }
        let [above, below] = [numerator, denominator].map(|part| of_extended(&part, &exponent.abs()));
        let (above, below) = (above?, below?);
        return Ok(if exponent.is_negative() { Rational::new(below, above) } else { Rational::new(above, below) });
    }
    match x.as_whole() {
        Some(whole) if whole.is_one() => Ok(x.clone()),
        Some(whole) if whole.is_zero() => Ok(if *y > Rational::ZERO { Rational::ZERO } else { Rational::Infinity }),
        _ if finite(y).is_err() => of_floats(x.to_float(), y.to_float()).map(zero_or_infinity),
        _ => Err(Refusal::Wider),
    }
}

fn of_floats(x: f64, y: f64) -> Outcome<f64> {
    if x < 0.0 && y.is_infinite() {
        let vanishes = x != -1.0 && (x > -1.0) == (y > 0.0);
        return if vanishes { Ok(0.0) } else { Err(Refusal::Failure(Class::Domain, "the power has no limit")) };
    }
    // As in J, even a whole exponent gives a complex type, unless it is an integer.
    if x < 0.0 && y.abs() > 0.0 { Err(Refusal::Wider) } else { Ok(elementary::power(x, y)) }
}

fn of_complex(x: Complex, y: Complex) -> Outcome<Complex> {
    const MOST_FACTORS: f64 = (1u64 << 31) as f64;
    if x.im == 0.0 && y.im == 0.0 {
        return match of_floats(x.re, y.re) {
            Err(Refusal::Wider) if y.re.fract() == 0.0 && y.re.abs() < MOST_FACTORS => {
                Ok(whole_power(x.re, y.re as i64).into())
            }
            Err(Refusal::Wider) => Ok(half_turns(y.re).times(&elementary::power(-x.re, y.re).into())?),
            real => real.map(Complex::from),
        };
    }
    if x == Complex::ZERO {
        Ok(x)
    } else if y.im == 0.0 && y.re.fract() == 0.0 && y.re.abs() < MOST_FACTORS {
        let base = if y.re < 0.0 { Complex::ONE.divide(&x)? } else { x };
        by_squaring(base, y.re.abs() as u64)
    } else {
        complex_exponential(y.times(&complex_logarithm(x))?)?.made_from(x, y)
    }
}

/// `_1 ^ y`, which is exact on the axes.
fn half_turns(y: f64) -> Complex {
    match y.rem_euclid(2.0) {
        0.0 => Complex::ONE,
        0.5 => Complex::I,
        1.0 => (-1.0).into(),
        1.5 => Complex::new(0.0, -1.0),
        _ => Complex::cis(PI * (y % 2.0)),
    }
}

fn by_squaring(mut base: Complex, mut exponent: u64) -> Outcome<Complex> {
    let mut result = Complex::ONE;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = result.times(&base)?;
        }
        exponent /= 2;
        if exponent > 0 {
            base = base.times(&base)?;
        }
    }
    Ok(result)
}

/// `x ^!.step y`: the product of the y factors x, x + step, x + 2 * step…
fn stope(step: &Noun, x: Noun, y: Noun) -> Result<Noun> {
    let [count] = y.to_counts()?[..] else { return Err(Class::Rank.into()) };
    let mut result = if y.kind() == Kind::Extended { Noun::atom(Extended::ONE) } else { Noun::atom(true) };
    for index in 0..count {
        interrupt::poll()?;
        let factor = between(&x, plus, &between(step, times, &Noun::from_count(index))?)?;
        result = between(&result, times, &factor)?;
    }
    Ok(result)
}

fn square_root(y: &Noun) -> Result<Noun> {
    let two = Extended::from(2);
    each(y)
        .on(|&y: &bool| Ok(y))
        .on(|y| exact_root(&two, y))
        .on(|y: &Rational| {
            let (numerator, denominator) = y.parts();
            Ok(Rational::new(exact_root(&two, &numerator)?, exact_root(&two, &denominator)?))
        })
        .on(|&y: &f64| if y < 0.0 { Err(Refusal::Wider) } else { Ok(y.sqrt()) })
        .last(|&y| Ok(complex_square_root(y)))
}

/// The root whose real part is not negative. The sign of a zero does not count.
pub fn complex_square_root(y: Complex) -> Complex {
    if y.im == 0.0 {
        return if y.re < 0.0 { Complex::new(0.0, (-y.re).sqrt()) } else { y.re.sqrt().into() };
    }
    let larger = (0.5 * norm(y) + 0.5 * y.re.abs()).sqrt();
    let smaller = if y.im.is_infinite() { larger } else { 0.5 * y.im.abs() / larger };
    let (re, im) = if y.re < 0.0 { (smaller, larger) } else { (larger, smaller) };
    Complex::new(re, im.copysign(y.im))
}

fn root(pairs: &Pairing) -> Result<Noun> {
    let one = Rational::Finite(RBig::ONE);
    each_pair(pairs)
        .on(exact_root)
        .on(|x, y| if *x != Rational::ZERO { of_rationals(y, &one.divide(x)?) } else { Err(Refusal::Wider) })
        .on(|&x: &f64, &y: &f64| of_floats(y, 1.0 / x))
        .last(|x, &y| of_complex(y, Complex::ONE.divide(x)?))
}

/// The floor of the x-th root of y, for a positive x and a y that is not negative.
pub fn whole_root(x: &Extended, y: &Extended) -> Outcome<Extended> {
    match usize::try_from(x) {
        _ if y.is_negative() || x.is_negative() || x.is_zero() => Err(Refusal::Wider),
        Ok(degree) if degree < y.bit_len() => {
            Ok(big::interruptible([y.bit_len(); 2], [x, y], move |_, y| y.nth_root(degree))?)
        }
        _ => Ok(y.signum()),
    }
}

fn exact_root(x: &Extended, y: &Extended) -> Outcome<Extended> {
    whole_root(x, y).and_then(|root| if of_extended(&root, x)? == *y { Ok(root) } else { Err(Refusal::Wider) })
}
