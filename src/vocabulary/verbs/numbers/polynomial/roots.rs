//! `p. y` The roots of a polynomial, largest first.
//!
//! Each approximate root suggests some fractions. Those that are roots exactly are divided out, and
//! the search begins again on what is left, so repeated and crowded rational roots lose no accuracy.

use super::approximate;
use crate::array::{Complex, Extended, Kind, Noun, Rational};
use crate::error::{Class, Result};
use crate::eval::{Id, Interpreter};
use crate::kernel::interrupt;
use crate::vocabulary::verbs::numbers::{extend::extend, whole_multiples};
use dashu_base::Abs;
use dashu_ratio::RBig;
use std::cmp::Reverse;

/// Above this degree, no root is sought exactly.
const HIGHEST_EXACT: usize = 200;

pub fn multiplier_and_roots(j: &mut Interpreter, y: &Noun) -> Result<Noun> {
    let is_zero = |place: usize| y.atom_at(place).cast(Kind::Boolean).is_ok_and(|atom| atom.atoms::<bool>() == [false]);
    let Some(degree) = (0..y.count()).rfind(|&place| !is_zero(place)) else {
        return Ok(Noun::list([Noun::atom(false), Noun::empty()]));
    };
    let (multiplier, coefficients) = (y.atom_at(degree), y.part(0, &[degree + 1])?);
    let roots = match degree {
        0 => return Err(Class::Domain.because("a constant other than 0 has no roots")),
        1 => {
            let negated = j.monad(Id::Minus, y.part(0, &[1])?)?;
            j.dyad(negated, Id::Divide, multiplier.clone())?
        }
        _ => roots(coefficients)?,
    };
    Ok(Noun::list([multiplier, roots]))
}

fn roots(coefficients: Noun) -> Result<Noun> {
    let mut inexact = coefficients.to_atoms::<Complex>()?.to_vec();
    let is_finite = |atom: &Complex| atom.is_finite();
    if !inexact.iter().all(is_finite) {
        return Err(Class::Domain.because("the coefficients must be finite as floats"));
    }
    let (mut exact, mut roots) = (Vec::new(), approximate::roots(&inexact)?);
    if roots.len() <= HIGHEST_EXACT && inexact.iter().all(|atom| atom.im == 0.0) {
        let (mut wholes, scale) = whole_multiples(extend(coefficients)?.to_atoms()?.iter())?;
        while divide_out(&mut wholes, &roots, &mut exact)? {
            let leading = &wholes[wholes.len() - 1];
            inexact =
                wholes.iter().map(|whole| Rational::new(whole.clone(), leading.clone()).to_float().into()).collect();
            roots = approximate::roots(&inexact)?;
        }
        // J gives fractions only if the coefficients' own denominators account for theirs.
        if roots.is_empty() && exact.iter().all(|root| (&scale % root.denominator()).is_zero()) {
            exact.sort_unstable_by_key(|root| Reverse((root.clone().abs(), root.clone())));
            return Ok(Noun::collect(exact.into_iter().map(Rational::Finite)));
        }
    }
    roots.extend(exact.iter().map(|root| Complex::from(root.to_f64().value())));
    // Dropping the last bits lets sizes that differ only by rounding tie.
    let key = |root: &Complex| {
        [root.norm(), root.re, root.im].map(|part| f64::from_bits((part.to_bits() + (1 << 19)) >> 20 << 20))
    };
    roots.sort_by(|x, y| key(y).partial_cmp(&key(x)).unwrap_or(std::cmp::Ordering::Equal));
    let roots = Noun::list(roots);
    Ok(roots.cast(Kind::Float).unwrap_or(roots))
}

/// Moves the rational roots near these estimates from the polynomial to `found`, and says whether there were any.
fn divide_out(wholes: &mut Vec<Extended>, estimates: &[Complex], found: &mut Vec<RBig>) -> Result<bool> {
    let before = found.len();
    for estimate in estimates {
        interrupt::poll()?;
        for (numerator, denominator) in convergents(estimate.re) {
            while let Some(quotient) = divided(wholes, &numerator, &denominator) {
                *wholes = quotient;
                found.push(RBig::from_parts_signed(numerator.clone(), denominator.clone()));
            }
        }
    }
    Ok(found.len() > before)
}

/// The best fractions for a number, in lowest terms, from its continued fraction.
fn convergents(number: f64) -> impl Iterator<Item = (Extended, Extended)> {
    let (mut rest, mut earlier, mut latest) =
        (number, (Extended::ZERO, Extended::ONE), (Extended::ONE, Extended::ZERO));
    let next = move || {
        let term = Extended::try_from(rest.floor()).ok()?;
        rest = 1.0 / (rest - rest.floor());
        let next = (&term * &latest.0 + &earlier.0, term * &latest.1 + &earlier.1);
        earlier = std::mem::replace(&mut latest, next);
        Some(latest.clone())
    };
    std::iter::from_fn(next).take_while(|(_, denominator)| *denominator < Extended::from(1u64 << 32))
}

/// The quotient by `denominator * x - numerator`, if there is no remainder. By Gauss's lemma it is whole.
fn divided(wholes: &[Extended], numerator: &Extended, denominator: &Extended) -> Option<Vec<Extended>> {
    let (mut quotient, mut carry) = (Vec::new(), Extended::ZERO);
    for coefficient in wholes[1..].iter().rev() {
        let term = Some(coefficient + carry).filter(|sum| (sum % denominator).is_zero())? / denominator;
        carry = &term * numerator;
        quotient.push(term);
    }
    quotient.reverse();
    (carry + &wholes[0]).is_zero().then_some(quotient)
}
