//! Making complex numbers from their parts.

use super::ladder::{each, each_pair};
use super::power::complex_exponential;
use super::scalar::Scalar;
use crate::array::{Complex, Noun};
use crate::error::Result;
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::operation::Monadic;
use crate::kernel::{complex as loops, elementary, tuning};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("j.")
        .monad(Monad::atomic("Imaginary", None, imaginary).help("y times the square root of _1.", "j. 1 2j3"))
        .dyad(Dyad::atomic("Complex", None, complex).help("x plus y times the square root of _1.", "3 j. 4 _4"))
        .inverse("0j_1&*")
        .identity("0"),
    Primitive::verb("r.")
        .monad(Monad::atomic("Angle", None, unit).help("The point at angle y on the unit circle.", "r. 0 1"))
        .dyad(Dyad::atomic("Polar", None, polar).help("The complex number with magnitude x and angle y.", "2 r. 1"))
        .inverse("%&0j1@^.")
        .identity("0"),
];

/// y times `0j1`.
#[inline]
pub fn turned(y: Complex) -> Complex {
    Complex::new(0.0 - y.im, y.re)
}

/// y times `0j_1`.
#[inline]
pub fn turned_back(y: Complex) -> Complex {
    Complex::new(y.im, 0.0 - y.re)
}

/// The angle, above `_1p1` and up to `1p1`. The sign of a zero does not count.
pub fn angle(y: Complex) -> f64 {
    elementary::angle(y.re, y.im)
}

fn imaginary(y: &Noun) -> Result<Noun> {
    each(y).on(|&y: &f64| Ok(Complex::new(0.0, y))).last(|&y| Ok(turned(y)))
}

fn complex(pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).on(|&x: &f64, &y| Ok(Complex::new(x, y))).last(|x: &Complex, &y| x.plus(&turned(y)))
}

fn unit(y: &Noun) -> Result<Noun> {
    if y.count() > 1
        && tuning::fast_paths()
        && let Some(results) = loops::monad(Monadic::Exponential, imaginary(y)?.atoms())?
    {
        return Ok(Noun::from_results(y.shape(), results));
    }
    each(y).last(|&y| complex_exponential(turned(y)))
}

fn polar(pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).last(|x: &Complex, &y| x.times(&complex_exponential(turned(y))?))
}
