//! Logarithms. Those of big numbers are floats, but are found even where the numbers are beyond floats.

use super::basic::{divide, minus};
use super::complex::angle;
use super::ladder::{Outcome, Refusal, between, each};
use super::residue::norm;
use super::scalar::finite;
use super::size;
use crate::array::{Complex, Extended, Kind, Noun, Rational};
use crate::error::Result;
use crate::eval::primitive::{AtomicDyad, AtomicMonad};
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::elementary::Function;
use crate::kernel::operation::{Dyadic, Monadic};
use num_traits::Signed;
use std::f64::consts::LN_2;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("^.")
    .monad(Monad::atomic("Natural log", Some(Monadic::Logarithm), natural).help("The logarithm to base e.", "^. 1 10"))
    .dyad(
        Dyad::atomic("Logarithm", Some(Dyadic::Logarithm), to_base)
            .help("The logarithm of y to base x.", "2 ^. 8 1024"),
    )
    .inverse("^")];

fn natural(y: &Noun) -> Result<Noun> {
    if y.kind() == Kind::Extended && y.atoms().iter().all(Extended::is_one) {
        return between(y, minus, y);
    }
    inexact(y)
}

fn inexact(y: &Noun) -> Result<Noun> {
    each(y).on(of_extended).on(of_rational).on(|&y| of_float(y)).last(|&y| Ok(complex_logarithm(y)))
}

fn of_float(y: f64) -> Outcome<f64> {
    if y < 0.0 { Err(Refusal::Wider) } else { Ok(Function::Logarithm.of(y)) }
}

fn of_extended(y: &Extended) -> Outcome<f64> {
    let (leading, dropped) = size::leading_bits(y);
    if y.is_negative() { Err(Refusal::Wider) } else { Ok(Function::Logarithm.of(leading) + dropped as f64 * LN_2) }
}

fn of_rational(y: &Rational) -> Outcome<f64> {
    match (y.to_float(), finite(y)) {
        (float, Ok(y)) if !float.is_normal() => {
            Ok(of_extended(y.numerator())? - of_extended(y.denominator().as_ibig())?)
        }
        (float, _) => of_float(float),
    }
}

pub fn complex_logarithm(y: Complex) -> Complex {
    Complex::new(Function::Logarithm.of(norm(y)), angle(y))
}

/// The logarithms are taken before they are paired, so a repeated base costs one.
fn to_base(pairs: &Pairing) -> Result<Noun> {
    if pairs.plan.count() == 0 {
        return Noun::fills(Kind::Float, &pairs.frame());
    }
    let logarithms = AtomicMonad { operation: Some(Monadic::Logarithm), exact: inexact };
    let (x, y) = (logarithms.apply(pairs.x.clone())?, logarithms.apply(pairs.y.clone())?);
    let mut quotients = pairs.clone();
    (quotients.x, quotients.y) = (&x, &y);
    quotients.swap_arguments();
    AtomicDyad { operation: Some(Dyadic::Divide), exact: divide }.apply(&mut quotients)
}
