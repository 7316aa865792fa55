//! Bases, primes, polynomials, permutations, matrices and chance.

mod anagram;
mod antibase;
mod base;
mod cycle;
mod extend;
mod matrix;
mod polynomial;
mod primes;
mod random;

pub use antibase::inverse_base;
pub use matrix::{complex_product, determinant};

use crate::array::{Extended, Kind, Noun, Rational};
use crate::error::{Class, Error, Result};
use crate::eval::{Id, Interpreter};
use dashu_base::Gcd;

pub static FAMILY: crate::vocabulary::Family = &[
    base::PRIMITIVES,
    antibase::PRIMITIVES,
    matrix::PRIMITIVES,
    polynomial::PRIMITIVES,
    primes::PRIMITIVES,
    extend::PRIMITIVES,
    anagram::PRIMITIVES,
    cycle::PRIMITIVES,
    random::PRIMITIVES,
];

pub use matrix::FOREIGNS as MATRIX_FOREIGNS;
pub use random::FOREIGNS as SEED_FOREIGNS;

/// The kind of a noun that must hold numbers. An empty noun of another kind counts as boolean.
#[inline]
fn numeric_kind(y: &Noun) -> Result<Kind> {
    match y.kind() {
        kind if kind.is_numeric() => Ok(kind),
        _ if y.is_empty() => Ok(Kind::Boolean),
        _ => Err(y.wrong_type("a number")),
    }
}

#[inline]
fn is_exact(y: &Noun) -> bool {
    y.kind().is_big()
}

#[cold]
fn not_a_number() -> Error {
    Class::NaN.because("the result would be indeterminate, like _ - _")
}

/// For a dyad that is written for one list and any number of atoms: applies it to each row of x.
fn by_rows(j: &mut Interpreter, x: Noun, id: Id, y: Noun) -> Result<Noun> {
    let verb = j.verb(id)?;
    j.conjunction(verb, Id::Rank, Noun::list([1i64, 0]))?.dyad(j, x, y)
}

/// Fractions times the least common multiple of their denominators, and that multiple.
fn whole_multiples<'a>(fractions: impl Iterator<Item = &'a Rational>) -> Result<(Vec<Extended>, Extended)> {
    let fractions: Vec<_> = fractions.map(Rational::parts).collect();
    if fractions.iter().any(|(_, denominator)| denominator.is_zero()) {
        return Err(Class::Domain.because("exact work cannot take an infinity"));
    }
    let scale = fractions.iter().fold(Extended::ONE, |scale, (_, below)| below / (&scale).gcd(below) * scale);
    Ok((fractions.into_iter().map(|(above, below)| above * (&scale / below)).collect(), scale))
}
