//! Pi, and the circle functions: trigonometric, hyperbolic and Pythagorean, and the parts of a complex number.

use super::basic::times;
use super::complex::{angle, turned, turned_back};
use super::ladder::{Outcome, Refusal, between, each_pair};
use super::logarithm::complex_logarithm;
use super::power::{complex_exponential, complex_square_root as root};
use super::residue::norm;
use super::scalar::{Inexact, Scalar, product};
use crate::array::{Complex, Noun};
use crate::error::{Class, Result};
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::elementary::LARGEST_ANGLE;
use crate::kernel::operation::{Dyadic, Monadic, circle_function};
use std::f64::consts::{FRAC_PI_2, PI};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("o.")
    .monad(Monad::atomic("Pi times", Some(Monadic::PiTimes), pi_times).help("Pi times y.", "o. 1 2"))
    .dyad(Dyad::atomic("Circle function", Some(Dyadic::Circle), circle).help(
        "Function number x of y: 1 2 3 are sine, cosine and tangent, 5 6 7 their hyperbolic kin, and -x the inverse.",
        "1 2 3 o. 1r4p1",
    ))
    .inverse("0.318309886183790691&*")];

const NO_SUCH_FUNCTION: Refusal = Refusal::Failure(Class::Domain, "the circle functions are numbered _12 to 12");

fn pi_times(y: &Noun) -> Result<Noun> {
    between(&Noun::atom(PI), times, y)
}

#[inline]
pub fn check_angle(angle: f64) -> Outcome<f64> {
    const TOO_LARGE: Refusal = Refusal::Failure(Class::Limit, "an angle must be below 2.98e8 in magnitude");
    if angle.abs() > LARGEST_ANGLE { Err(TOO_LARGE) } else { Ok(angle) }
}

/// The result is real if all its atoms are.
fn circle(pairs: &Pairing) -> Result<Noun> {
    let real = |&x: &i64, &y: &Complex| match of_complex(x, y)?.made_from(y, y)? {
        Complex { re, im: 0.0 } => Ok(re),
        _ => Err(Refusal::Wider),
    };
    each_pair(pairs).on_right(|&x, &y| of_float(x, y)).on_right(real).last(|&x, &y| of_complex(x, y)?.made_from(y, y))
}

fn of_float(x: i64, y: f64) -> Outcome<f64> {
    if let 1..=3 = x {
        check_angle(y)?;
    }
    let result = match x {
        0 => (1.0 - y * y).sqrt(),
        4 if y.abs() > 1e9 => y.abs(),
        4 => (1.0 + y * y).sqrt(),
        9 | -9 | -10 => y,
        10 => y.abs(),
        11 => 0.0,
        12 => angle(y.into()),
        -4 if y.abs() > 1e9 => y,
        -4 => ((y - 1.0) * (y + 1.0)).sqrt().copysign(y),
        -5 => libm::asinh(y),
        -6 if y < 1.0 => f64::NAN,
        -6 => libm::acosh(y),
        -7 => libm::atanh(y),
        8 | -8 | -11 | -12 => return Err(Refusal::Wider),
        _ => circle_function(x as f64).ok_or(NO_SUCH_FUNCTION)?.of(y),
    };
    if result.is_nan() && !y.is_nan() { Err(Refusal::Wider) } else { Ok(result) }
}

fn of_complex(x: i64, y: Complex) -> Outcome<Complex> {
    if y.im == 0.0
        && let Ok(real) = of_float(x, y.re)
    {
        return Ok(real.into());
    }
    Ok(match x {
        0 => root((1.0 - y).times(&(1.0 + y))?),
        1 => turned_back(hyperbolic_sine(turned(y))?),
        2 => hyperbolic_cosine(turned(y))?,
        3 => turned_back(hyperbolic_tangent(turned(y))?),
        4 => root(1.0 + y.times(&y)?),
        5 => hyperbolic_sine(y)?,
        6 => hyperbolic_cosine(y)?,
        7 => hyperbolic_tangent(y)?,
        8 => root(-1.0 - y.times(&y)?),
        9 => y.re.into(),
        10 => norm(y).into(),
        11 => y.im.into(),
        12 => angle(y).into(),
        -1 => turned_back(inverse_hyperbolic_sine(turned(y))?),
        -2 => FRAC_PI_2 - of_complex(-1, y)?,
        -3 => turned_back(inverse_hyperbolic_tangent(turned(y))),
        -4 => root(y + 1.0).times(&root(y - 1.0))?,
        -5 => inverse_hyperbolic_sine(y)?,
        -6 if y.im == 0.0 && y.re.abs() <= 1.0 => turned(of_complex(-2, y)?),
        -6 => complex_logarithm(y + of_complex(-4, y)?),
        -7 if y.im == 0.0 && y.re > 1.0 => inverse_hyperbolic_tangent(y).conj(),
        -7 => inverse_hyperbolic_tangent(y),
        -8 => Complex::ZERO - of_complex(8, y)?,
        -9 => y,
        -10 => y.conj(),
        -11 => turned(y),
        -12 => complex_exponential(turned(y))?,
        _ => return Err(NO_SUCH_FUNCTION),
    })
}

fn hyperbolic_sine(y: Complex) -> Outcome<Complex> {
    let (sine, cosine) = check_angle(y.im)?.sin_cos();
    Ok(Complex::new(product(y.re.sinh(), cosine), product(y.re.cosh(), sine)))
}

fn hyperbolic_cosine(y: Complex) -> Outcome<Complex> {
    let (sine, cosine) = check_angle(y.im)?.sin_cos();
    Ok(Complex::new(product(y.re.cosh(), cosine), product(y.re.sinh(), sine)))
}

fn hyperbolic_tangent(y: Complex) -> Outcome<Complex> {
    const SATURATED: f64 = 20.0;
    if y.re.abs() > SATURATED { Ok(y.re.signum().into()) } else { hyperbolic_sine(y)?.divide(&hyperbolic_cosine(y)?) }
}

/// The function is odd, and on the right the sum under the logarithm does not cancel.
fn inverse_hyperbolic_sine(y: Complex) -> Outcome<Complex> {
    if y.re < 0.0 || (y.re == 0.0 && y.im < 0.0) {
        return Ok(Complex::ZERO - inverse_hyperbolic_sine(Complex::ZERO - y)?);
    }
    let is_huge = norm(y) > 1e9;
    Ok(if is_huge { complex_logarithm(y) + 2f64.ln() } else { complex_logarithm(y + of_complex(4, y)?) })
}

fn inverse_hyperbolic_tangent(y: Complex) -> Complex {
    let quotient = (1.0 + y).divide(&(1.0 - y)).unwrap_or(-Complex::ONE);
    complex_logarithm(quotient).scale(0.5)
}
