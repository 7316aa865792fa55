//! The four operations.

use super::ladder::{Outcome, between, each, each_pair};
use super::scalar::{NOT_A_NUMBER, Scalar, product, sign};
use crate::array::{Complex, Extended, Kind, Noun, Rational};
use crate::error::Result;
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::tolerance::Tolerance;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("+")
        .monad(Monad::atomic("Conjugate", None, conjugate).help("Negates the imaginary part.", "+ 3j4 5"))
        .dyad(Dyad::atomic("Plus", Some(Dyadic::Add), plus).help("The sum of x and y.", "10 + 1 2 3"))
        .inverse("+")
        .identity("0"),
    Primitive::verb("-")
        .monad(Monad::atomic("Negate", Some(Monadic::Negate), negate).help("Changes the sign.", "- 2 0 _3"))
        .dyad(Dyad::atomic("Minus", Some(Dyadic::Subtract), minus).help("Subtracts y from x.", "10 - 1 2 3"))
        .inverse("-")
        .identity("0"),
    Primitive::verb("*")
        .monad(
            Monad::atomic("Signum", Some(Monadic::Signum), signum)
                .help("The sign, as _1, 0 or 1; for a complex number, its direction.", "* _7 0 2.5")
                .tolerant(),
        )
        .dyad(Dyad::atomic("Times", Some(Dyadic::Multiply), times).help("The product of x and y.", "10 * 1 2 3"))
        .identity("1"),
    Primitive::verb("%")
        .monad(Monad::atomic("Reciprocal", Some(Monadic::Reciprocal), reciprocal).help("1 divided by y.", "% 2 4 0"))
        .dyad(Dyad::atomic("Divide", Some(Dyadic::Divide), divide).help("x divided by y; 0 % 0 is 0.", "6 % 1 2 4"))
        .inverse("%")
        .identity("1"),
];

pub fn plus(pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).on(i64::plus).on(Extended::plus).on(Rational::plus).on(f64::plus).last(Complex::plus)
}

pub fn minus(pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).on(i64::minus).on(Extended::minus).on(Rational::minus).on(f64::minus).last(Complex::minus)
}

pub fn times(pairs: &Pairing) -> Result<Noun> {
    // As in J, a boolean chooses between a float and a plain zero, and only a product of arrays may be a negative zero.
    let zero = if pairs.plan.count() == 1 { 0.0 } else { -0.0 };
    let has_bits = [pairs.x, pairs.y].map(|side| side.kind() == Kind::Boolean);
    let of_floats = |&x: &f64, &y: &f64| {
        let is_masked = has_bits[0] && x == 0.0 || has_bits[1] && y == 0.0;
        Ok(if is_masked { 0.0 } else { product(x, y) + zero })
    };
    each_pair(pairs)
        .on(|x: &bool, y| Ok(x & y))
        .on(i64::times)
        .on(Extended::times)
        .on(Rational::times)
        .on(of_floats)
        .last(Complex::times)
}

pub fn divide(pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).on(Extended::divide).on(Rational::divide).on(f64::divide).last(Complex::divide)
}

fn conjugate(y: &Noun) -> Result<Noun> {
    if y.kind() < Kind::Complex {
        Ok(y.clone())
    } else {
        each(y).on(|&y: &bool| Ok(y)).last(|y: &Complex| Ok(y.conj()))
    }
}

/// Unlike `0 - y`, this gives a float zero a sign.
fn negate(y: &Noun) -> Result<Noun> {
    each(y)
        .on(|y| 0i64.minus(y))
        .on(|y: &Extended| Ok(-y))
        .on(|y| Rational::ZERO.minus(y))
        .on(|y: &f64| Ok(-y))
        .last(|y| Complex::ZERO.minus(y))
}

fn signum(y: &Noun) -> Result<Noun> {
    let Tolerance(tolerance) = Tolerance::current();
    each(y)
        .on(|&y: &bool| Ok(y))
        .on(|y: &i64| Ok(sign(y)))
        .on(|y: &Extended| Ok(y.signum()))
        .on(|y: &Rational| Ok(Extended::from(y.cmp(&Rational::ZERO) as i8)))
        .on(|&y: &f64| Ok(if y.abs() >= tolerance { sign(&y) } else { 0 }))
        .last(|y: &Complex| if y.norm() < tolerance { Ok(Complex::ZERO) } else { direction(*y) })
}

fn direction(y: Complex) -> Outcome<Complex> {
    match (y.re.is_infinite(), y.im.is_infinite()) {
        (true, true) => Err(NOT_A_NUMBER),
        (true, false) => Ok(Complex::new(y.re.signum(), 0.0)),
        (false, true) => Ok(Complex::new(0.0, y.im.signum())),
        (false, false) => y.divide(&y.norm().into()),
    }
}

pub fn reciprocal(y: &Noun) -> Result<Noun> {
    between(&Noun::atom(true), divide, y)
}
