//! Floor and ceiling, and the lesser and larger of two numbers.

use super::ladder::{Outcome, Refusal, each, each_pair};
use super::scalar::finite;
use crate::array::{Complex, Extended, Kind, Noun, Rational, Symbol};
use crate::error::Result;
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::operation::complex::floor as complex_floor;
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::tolerance::Tolerance;
use dashu_ratio::RBig;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("<.")
        .monad(
            Monad::atomic("Floor", Some(Monadic::Floor), floor)
                .help("The largest whole number that is tolerantly at most y.", "<. 2.7 _2.7 3")
                .tolerant(),
        )
        .dyad(
            Dyad::atomic("Lesser of", Some(Dyadic::Minimum), |pairs| choose(Dyadic::Less, pairs))
                .help("The smaller of x and y.", "2 <. 1 2 3"),
        )
        .identity("_"),
    Primitive::verb(">.")
        .monad(
            Monad::atomic("Ceiling", Some(Monadic::Ceiling), ceiling)
                .help("The smallest whole number that is tolerantly at least y.", ">. 2.1 _2.1 3")
                .tolerant(),
        )
        .dyad(
            Dyad::atomic("Larger of", Some(Dyadic::Maximum), |pairs| choose(Dyadic::Greater, pairs))
                .help("The larger of x and y.", "2 >. 1 2 3"),
        )
        .identity("__"),
];

pub fn floor(y: &Noun) -> Result<Noun> {
    round(y, RBig::floor, Tolerance::floor, complex_floor)
}

pub fn ceiling(y: &Noun) -> Result<Noun> {
    round(y, RBig::ceil, Tolerance::ceiling, |tolerance, y| Complex::ZERO - complex_floor(tolerance, -y))
}

/// Floats become integers if they all fit, and rationals become extended if they are all finite.
fn round(
    y: &Noun,
    fraction: fn(&RBig) -> Extended,
    float: fn(Tolerance, f64) -> f64,
    complex: fn(Tolerance, Complex) -> Complex,
) -> Result<Noun> {
    if y.kind() <= Kind::Extended {
        return Ok(y.clone());
    }
    let tolerance = Tolerance::current();
    each(y)
        .on(|&y: &bool| Ok(y))
        .on(|y| finite(y).map(fraction))
        .on(|y: &Rational| Ok(finite(y).map_or_else(|_| y.clone(), |y| fraction(y).into())))
        .on(|&y| to_integer(float(tolerance, y)))
        .on(|&y| Ok(float(tolerance, y)))
        .last(|&y| Ok(complex(tolerance, y)))
}

/// The integer that a whole float stands for.
#[inline]
pub fn to_integer(whole: f64) -> Outcome<i64> {
    if (i64::MIN as f64..i64::MAX as f64).contains(&whole) { Ok(whole as i64) } else { Err(Refusal::Wider) }
}

/// x where it is strictly `better` than y, and otherwise y.
fn choose(better: Dyadic, pairs: &Pairing) -> Result<Noun> {
    fn pick<T: PartialOrd + Clone>(better: Dyadic) -> impl Fn(&T, &T) -> Outcome<T> {
        move |x, y| Ok(if better.compare_exactly(x, y) { x } else { y }.clone())
    }
    if pairs.x.kind() == Kind::Symbol && pairs.y.kind() == Kind::Symbol {
        return pairs.map_atoms(|x: &Symbol, y| Ok(pick(better)(x, y)?));
    }
    each_pair(pairs)
        .on(pick::<bool>(better))
        .on(pick::<i64>(better))
        .on(pick::<Extended>(better))
        .on(pick::<Rational>(better))
        .last(pick::<f64>(better))
}
