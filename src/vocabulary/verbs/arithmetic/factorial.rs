//! Factorials and binomial coefficients.
//!
//! Whole numbers are multiplied out, big ones as a balanced tree so that the factors have like
//! sizes. Other numbers go through the gamma function.

use super::gamma::log_gamma;
use super::ladder::{Outcome, Refusal, each, each_pair, poll};
use super::power::complex_exponential;
use super::rounding::to_integer;
use super::scalar::{Inexact, NOT_A_NUMBER};
use super::size;
use crate::array::{Complex, Extended, Noun, Rational};
use crate::error::{Class, Result};
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use num_traits::{FromPrimitive, Signed};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("!")
    .monad(Monad::atomic("Factorial", None, factorial).help("The product of 1 to y, or gamma of y+1.", "! 0 5 0.5"))
    .dyad(Dyad::atomic("Out of", None, out_of).help("The number of ways to choose x things out of y.", "2 ! 4 5 6"))
    // Newton's method on the logarithm of the factorial, which is nearly straight.
    .inverse("3 : '(- (y ^.@%~ !) % 1e6 * !@(1e_6&+) ^.@% !)^:_ ] 170 <. 2 >. ^. y'\"0 :.!")
    .identity("1")];

const TOO_LARGE: Refusal = Refusal::Failure(Class::OutOfMemory, "there are too many factors");

fn factorial(y: &Noun) -> Result<Noun> {
    each(y)
        .on(|_: &bool| Ok(true))
        .on(of_extended)
        .on(|y: &Rational| match y {
            Rational::Infinity => Ok(y.clone()),
            _ => of_extended(y.as_whole().ok_or(Refusal::Wider)?).map(Rational::from),
        })
        .on(|&y| of_float(y))
        .last(|&y: &Complex| if y.im == 0.0 { of_float(y.re).map(Complex::from) } else { of_complex(y) })
}

fn of_extended(y: &Extended) -> Outcome<Extended> {
    if y.is_negative() { Err(Refusal::Wider) } else { falling(y, usize::try_from(y).map_err(|_| TOO_LARGE)?) }
}

/// The product of `count` factors that fall by 1 from `top`.
fn falling(top: &Extended, count: usize) -> Outcome<Extended> {
    const FEW: usize = 64;
    if count <= FEW {
        return Ok(match u64::try_from(top) {
            Ok(top) => packed_product((0..count as u64).map(|step| top - step)),
            Err(_) => (0..count).map(|step| top - step).product(),
        });
    }
    size::check_bits((size::log2(top) - 1.0) * count as f64)?;
    poll()?;
    let half = count / 2;
    Ok(falling(top, half)? * falling(&(top - half), count - half)?)
}

/// Multiplies as many factors as will fit in a machine word before each long multiplication.
fn packed_product(factors: impl Iterator<Item = u64>) -> Extended {
    let (mut product, mut word) = (Extended::ONE, 1u64);
    for factor in factors {
        word = word.checked_mul(factor).unwrap_or_else(|| {
            product *= word;
            factor
        });
    }
    product * word
}

/// Every factorial that a float can hold. Multiplying from the top down gives J's last digits.
static FACTORIALS: [f64; 171] = {
    let (mut table, mut index) = ([1.0; 171], 2);
    while index < table.len() {
        let mut factor = index;
        while factor > 1 {
            table[index] *= factor as f64;
            factor -= 1;
        }
        index += 1;
    }
    table
};

fn is_whole(y: f64) -> bool {
    y == y.trunc()
}

fn of_float(y: f64) -> Outcome<f64> {
    match y {
        f64::NEG_INFINITY => Err(NOT_A_NUMBER),
        _ if !is_whole(y) => Ok(libm::tgamma(y + 1.0)),
        0.0.. => Ok(*FACTORIALS.get(y as usize).unwrap_or(&f64::INFINITY)),
        _ => Ok(if y % 2.0 == 0.0 { f64::NEG_INFINITY } else { f64::INFINITY }),
    }
}

fn of_complex(y: Complex) -> Outcome<Complex> {
    complex_exponential(log_gamma(y + 1.0))?.made_from(y, y)
}

fn out_of(pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs)
        .on(|x: &bool, y| Ok(x <= y))
        .on(|&x: &i64, &y: &i64| choose_integers(x, y))
        .on(choose_extended)
        .on(|x: &Rational, y: &Rational| {
            x.as_whole().zip(y.as_whole()).map_or(Err(Refusal::Wider), |(x, y)| choose_extended(x, y))
        })
        .on(|&x, &y| choose_floats(x, y))
        .last(|&x, &y| choose_complex(x, y))
}

/// Any whole `x ! y` as `sign * count ! top`, with the smallest count that is not negative; or else 0.
fn reflected<T: Signed + PartialOrd + FromPrimitive + Clone>(x: T, y: T) -> Option<(T, T, T)> {
    let (zero, two) = (T::zero(), T::from_u8(2)?);
    let rest = y.clone() - x.clone();
    let (count, other) = match (x < zero, y < zero, rest < zero) {
        (false, false, false) => return Some((T::one(), if x < rest { x } else { rest }, y)),
        (false, true, _) => (x, -y - T::one()),
        (true, true, false) => (rest, -y - T::one()),
        _ => return None,
    };
    let sign = if (count.clone() % two).is_zero() { T::one() } else { -T::one() };
    let top = count.clone() + other.clone();
    Some((sign, if count < other { count } else { other }, top))
}

/// `count ! top`, exactly, unless it overflows.
fn choose_small(count: u64, top: u64) -> Option<u64> {
    (1..=count).try_fold(1u64, |ways, step| match ways.checked_mul(top - count + step) {
        Some(product) => Some(product / step),
        None => u64::try_from(u128::from(ways) * u128::from(top - count + step) / u128::from(step)).ok(),
    })
}

/// As in J, the result is an integer only while a float would hold it exactly.
fn choose_integers(x: i64, y: i64) -> Outcome<i64> {
    let Some((sign, count, top)) = reflected(i128::from(x), i128::from(y)) else { return Ok(0) };
    let ways = choose_small(count as u64, top as u64).filter(|&ways| ways < 1 << 52 || count <= 1);
    i64::try_from(sign * i128::from(ways.ok_or(Refusal::Wider)?)).map_err(|_| Refusal::Wider)
}

fn choose_extended(x: &Extended, y: &Extended) -> Outcome<Extended> {
    let Some((sign, count, top)) = reflected(x.clone(), y.clone()) else { return Ok(Extended::ZERO) };
    Ok(sign * falling(&top, usize::try_from(&count).map_err(|_| TOO_LARGE)?)? / of_extended(&count)?)
}

fn choose_whole_floats(x: f64, y: f64) -> f64 {
    let Some((sign, count, top)) = reflected(x, y) else { return 0.0 };
    if let Some(ways) = to_integer(top).ok().and_then(|top| choose_small(count as u64, top as u64)) {
        return sign * ways as f64;
    }
    // Each factor is at least 2, so more than this many are sure to overflow.
    let steps = (1..=count.min(f64::MAX_EXP.into()) as u32).map(f64::from);
    sign * steps.fold(1.0, |ways, step| ways * ((top - count + step) / step))
}

/// For a whole x up to this, `x ! y` is a product of x factors, which rounds less than the gamma function does.
const MOST_MULTIPLIED: f64 = 100.0;

fn choose_floats(x: f64, y: f64) -> Outcome<f64> {
    let is_pole = |y: f64| y < 0.0 && is_whole(y);
    match (x, y) {
        _ if x.is_nan() || y.is_nan() => Ok(f64::NAN),
        _ if x.is_infinite() => {
            if y.is_infinite() {
                Err(NOT_A_NUMBER)
            } else {
                Ok(0.0)
            }
        }
        (0.0, _) => Ok(1.0),
        (_, f64::INFINITY) => Ok(if x > 0.0 { y } else { 0.0 }),
        _ if is_whole(x) && is_whole(y) => Ok(choose_whole_floats(x, y)),
        _ if is_pole(x) || is_pole(y - x) => Ok(0.0),
        (..=MOST_MULTIPLIED, _) if is_whole(x) && y.is_finite() => {
            Ok((0..x as u32).map(f64::from).fold(1.0, |ways, step| ways * (y - step) / (step + 1.0)))
        }
        _ => {
            let [above, left, right] = [of_float(y)?, of_float(x)?, of_float(y - x)?];
            if (above.is_normal() || is_pole(y)) && left.is_normal() && right.is_normal() {
                return Ok(above / left / right);
            }
            let [above, left, right] = [y, x, y - x].map(|y| libm::lgamma_r(y + 1.0));
            (f64::from(above.1 * left.1 * right.1) * (above.0 - left.0 - right.0).exp()).made_from(x, y)
        }
    }
}

fn choose_complex(x: Complex, y: Complex) -> Outcome<Complex> {
    let is_pole = |y: Complex| y.im == 0.0 && y.re < 0.0 && is_whole(y.re);
    if x.im == 0.0 && y.im == 0.0 {
        choose_floats(x.re, y.re).map(Complex::from)
    } else if is_pole(x) || is_pole(y - x) {
        Ok(Complex::ZERO)
    } else if is_pole(y) {
        Ok(f64::INFINITY.into())
    } else if let Some(count) =
        [x, y - x].iter().find(|count| count.im == 0.0 && is_whole(count.re) && count.re <= MOST_MULTIPLIED)
    {
        let steps = (0..count.re as u32).map(f64::from);
        steps.fold(Complex::ONE, |ways, step| ways * (y - step) / (step + 1.0)).made_from(x, y)
    } else {
        complex_exponential(log_gamma(y + 1.0) - log_gamma(x + 1.0) - log_gamma(y - x + 1.0))?.made_from(x, y)
    }
}
