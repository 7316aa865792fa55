//! Greatest common divisor and least common multiple, which on booleans are or and and.
//! Their monads take a complex number apart.

use super::complex::{angle, turned};
use super::ladder::{Outcome, each_pair, unless_doubted};
use super::residue::{self, norm};
use super::scalar::{NOT_A_NUMBER, Scalar, rational};
use crate::array::{Complex, Element, Extended, Kind, Noun, Rational, big, shape, with_element};
use crate::error::Result;
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::memory::{self, Buffer};
use crate::kernel::operation::Dyadic;
use crate::kernel::tolerance::Tolerance;
use dashu_base::{BitTest, Gcd};
use dashu_ratio::RBig;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("+.")
        .monad(
            Monad::new("Real and imaginary", 0, rectangular)
                .any_rank()
                .help("The real and imaginary parts, as a pair.", "+. 3j4"),
        )
        .dyad(
            Dyad::atomic("GCD (or)", Some(Dyadic::Or), greatest_common_divisor)
                .help("The greatest common divisor, which for booleans is or.", "12 +. 8 9 10")
                .tolerant(),
        )
        .inverse("j./\"1\"_ :.+.")
        .identity("0"),
    Primitive::verb("*.")
        .monad(
            Monad::new("Length and angle", 0, polar).any_rank().help("The magnitude and angle, as a pair.", "*. 3j4"),
        )
        .dyad(
            Dyad::atomic("LCM (and)", Some(Dyadic::And), least_common_multiple)
                .help("The least common multiple, which for booleans is and.", "4 *. 2 3 6")
                .tolerant(),
        )
        .inverse("r./\"1\"_ :.*.")
        .identity("1"),
];

fn rectangular(y: Noun) -> Result<Noun> {
    match y.kind() {
        kind if kind < Kind::Complex => with_element!(kind, T => split(&y, |y: &T| [T::clone(y), T::fill()])),
        kind if y.is_empty() && !kind.is_numeric() => split(&y, |&y: &bool| [y, false]),
        _ => {
            let parts = memory::copied::<f64>(bytemuck::cast_slice(&y.to_atoms::<Complex>()?))?;
            let shape = shape::joined(y.shape(), &[2]);
            shape::checked_count(&shape).map(|_| Noun::new(&shape, parts))
        }
    }
}

fn polar(y: Noun) -> Result<Noun> {
    split(&y, |&y: &Complex| [norm(y), angle(y)])
}

/// Two atoms for each one, along a new last axis.
fn split<T: Element, Z: Element>(y: &Noun, parts: fn(&T) -> [Z; 2]) -> Result<Noun> {
    let shape = shape::joined(y.shape(), &[2]);
    let mut atoms = Buffer::reserve(shape::checked_count(&shape)?)?;
    atoms.extend(y.to_atoms()?.iter().flat_map(parts));
    Ok(Noun::new(&shape, atoms))
}

fn greatest_common_divisor(pairs: &Pairing) -> Result<Noun> {
    let tolerance = Tolerance::current();
    each_pair(pairs)
        .on(|x: &bool, y| Ok(x | y))
        .on(|&x, &y| unless_doubted(Dyadic::Or.on_integers(x, y)))
        .on(|x: &Extended, y| x.divisor(y, tolerance))
        .on(|x: &Rational, y| x.divisor(y, tolerance))
        .on(|x: &f64, y| x.divisor(y, tolerance))
        .last(|x: &Complex, y| x.divisor(y, tolerance))
}

fn least_common_multiple(pairs: &Pairing) -> Result<Noun> {
    let tolerance = Tolerance::current();
    each_pair(pairs)
        .on(|x: &bool, y| Ok(x & y))
        .on(|&x, &y| unless_doubted(Dyadic::And.on_integers(x, y)))
        .on(|x: &Extended, y| x.multiple(y, tolerance))
        .on(|x: &Rational, y| x.multiple(y, tolerance))
        .on(|x: &f64, y| x.multiple(y, tolerance))
        .last(|x: &Complex, y| x.multiple(y, tolerance))
}

/// Numbers that have common divisors.
trait Euclidean: Scalar + PartialEq {
    fn divisor(&self, y: &Self, tolerance: Tolerance) -> Outcome<Self>;

    fn multiple(&self, y: &Self, tolerance: Tolerance) -> Outcome<Self> {
        let divisor = self.divisor(y, tolerance)?;
        if divisor == Self::fill() { Ok(divisor) } else { self.times(&y.divide(&divisor)?) }
    }
}

impl Euclidean for Extended {
    fn divisor(&self, y: &Self, _: Tolerance) -> Outcome<Self> {
        Ok(big::interruptible([self.bit_len(), y.bit_len()], [self, y], of_extended)?)
    }

    /// It is the shorter that is divided.
    fn multiple(&self, y: &Self, tolerance: Tolerance) -> Outcome<Self> {
        let (divisor, (long, short)) =
            (self.divisor(y, tolerance)?, if self.bit_len() > y.bit_len() { (self, y) } else { (y, self) });
        if divisor.is_zero() { Ok(divisor) } else { long.times(&short.divide(&divisor)?) }
    }
}

fn of_extended(x: &Extended, y: &Extended) -> Extended {
    if x.is_zero() && y.is_zero() { Extended::ZERO } else { x.gcd(y).into() }
}

impl Euclidean for Rational {
    fn divisor(&self, y: &Self, _: Tolerance) -> Outcome<Self> {
        let of_fractions = |x: &RBig, y: &RBig| {
            let denominator = x.denominator() / x.denominator().gcd(y.denominator()) * y.denominator();
            RBig::from_parts(of_extended(x.numerator(), y.numerator()), denominator)
        };
        rational(self, y, of_fractions, |_, _| Err(NOT_A_NUMBER))
    }
}

/// Euclid's method on inexact numbers, given the one of smaller magnitude first.
///
/// Rounding errors grow at each step, so the remainders may never reach 0. Instead each is corrected
/// to divide the smaller number, and is the answer if it then tolerantly divides the larger.
fn approximate_divisor<T: Scalar + Copy + PartialEq>(
    [smaller, larger]: [T; 2],
    round: fn(T) -> T,
    residue: impl Fn(T, T) -> Outcome<T>,
) -> Outcome<T> {
    /// The method ends well within this many steps, unless rounding has made it cycle.
    const MOST_STEPS: usize = 4096;
    let (mut remainder, mut previous) = (smaller, larger);
    for _ in 0..MOST_STEPS {
        if remainder == T::fill() {
            break;
        }
        let corrected = smaller.divide(&round(smaller.divide(&remainder)?))?;
        if residue(corrected, larger)? == T::fill() {
            return Ok(corrected);
        }
        (remainder, previous) = (residue(remainder, previous)?, remainder);
    }
    Ok(previous)
}

impl Euclidean for f64 {
    fn divisor(&self, y: &Self, tolerance: Tolerance) -> Outcome<Self> {
        if !self.is_finite() || !y.is_finite() {
            return Err(NOT_A_NUMBER);
        }
        let (x, y) = (self.abs(), y.abs());
        if x.fract() == 0.0 && y.fract() == 0.0 && x.max(y) < (1u64 << f64::MANTISSA_DIGITS) as f64 {
            return Ok(Dyadic::Or.on_integers(x as i64, y as i64).0 as f64);
        }
        approximate_divisor([x.min(y), x.max(y)], f64::round, |x, y| Ok(tolerance.residue(x, y)))
    }
}

impl Euclidean for Complex {
    /// Of the four associates, the one in the first quadrant.
    fn divisor(&self, y: &Self, tolerance: Tolerance) -> Outcome<Self> {
        if !self.is_finite() || !y.is_finite() {
            return Err(NOT_A_NUMBER);
        }
        let round = |y: Self| Self::new(y.re.round(), y.im.round());
        let ordered = if norm(*self) <= norm(*y) { [*self, *y] } else { [*y, *self] };
        let divisor = approximate_divisor(ordered, round, |x, y| residue::of_complex(&x, &y, tolerance))?;
        // Correcting a divisor of Gaussian integers may have blurred it, or turned it off an axis.
        let sharpen =
            |part: f64| if (part - part.round()).abs() < tolerance.0 * norm(divisor) { part.round() } else { part };
        let turns =
            std::iter::successors(Some(Self::new(sharpen(divisor.re), sharpen(divisor.im))), |&y| Some(turned(y)));
        Ok(turns.take(4).find(|y| y.re > 0.0 && y.im >= 0.0).unwrap_or(divisor))
    }
}
