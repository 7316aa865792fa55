//! Phrases that J computes exactly, though their parts would not be: `<.@%:`, `<.@o.`, `m&|@^` and their kin.
//!
//! Each takes atoms or arrays. It gives `None` where the phrase means no more than its parts.

use super::antibase::floored_division;
use super::is_exact;
use crate::array::{Extended, Kind, Noun, Rational};
use crate::error::{Class, Result};
use crate::eval::Pairing;
use crate::kernel::{interrupt, memory};
use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{UBig, fast_div::ConstDivisor, modular::Reduced};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    Floor,
    Ceiling,
}

impl Rounding {
    /// Rounds a number, given its floor and a way to learn whether it is whole.
    fn apply(self, floor: Extended, is_whole: impl FnOnce(&Extended) -> bool) -> Extended {
        if self == Self::Floor || is_whole(&floor) { floor } else { floor + 1 }
    }

    fn divide(self, numerator: Extended, denominator: &Extended) -> Extended {
        let (floor, remainder) = floored_division(numerator, denominator);
        self.apply(floor, |_| remainder.is_zero())
    }
}

/// `<.@%: y`
pub fn square_root(rounding: Rounding, y: &Noun) -> Result<Option<Noun>> {
    root(rounding, &Noun::atom(2i64), y)
}

/// `x <.@%: y`
pub fn root(rounding: Rounding, x: &Noun, y: &Noun) -> Result<Option<Noun>> {
    each_pair(x, y, &|degree, y| {
        let degree = usize::try_from(degree.as_whole()?).ok().filter(|&degree| degree > 0)?;
        let (numerator, denominator) = finite_parts(y)?;
        let whole = UBig::try_from(floored_division(numerator.clone(), &denominator).0).ok()?;
        let floor = match degree {
            2 => whole.sqrt(),
            _ if degree >= whole.bit_len() => whole.min(UBig::ONE),
            _ => whole.nth_root(degree),
        };
        Some(rounding.apply(floor.into(), |floor| denominator.is_one() && floor.pow(degree) == numerator))
    })
}

/// `x <.@% y`, without the cost of lowest terms.
pub fn quotient(rounding: Rounding, x: &Noun, y: &Noun) -> Result<Option<Noun>> {
    each_pair(x, y, &|x, y| {
        let ((a, b), (c, d)) = (finite_parts(x)?, finite_parts(y)?);
        (!c.is_zero()).then(|| rounding.divide(a * d, &(b * c)))
    })
}

/// `x <.@^. y`
pub fn logarithm(rounding: Rounding, x: &Noun, y: &Noun) -> Result<Option<Noun>> {
    each_pair(x, y, &|base, y| {
        let base = UBig::try_from(base.as_whole()?.clone()).ok().filter(|base| *base > UBig::ONE)?;
        let y = UBig::try_from(y.as_whole()?.clone()).ok().filter(|y| !y.is_zero())?;
        let floor = y.ilog(&base);
        Some(rounding.apply(floor.into(), |_| base.pow(floor) == y))
    })
}

/// `<.@^. y`
pub fn natural_logarithm(rounding: Rounding, y: &Noun) -> Result<Option<Noun>> {
    each_whole(y, &|y| {
        if *y <= Extended::ONE {
            return Ok(y.is_one().then_some(Extended::ZERO));
        }
        let shift = y.bit_len().saturating_sub(64);
        let estimate = (y >> shift).to_f64().value().ln() + shift as f64 * std::f64::consts::LN_2;
        let nearest = estimate.round();
        // No power of e is whole, so only a close call needs the power itself.
        let is_close = (estimate - nearest).abs() < 1e-12 * estimate;
        let is_below = if is_close { *y <= floor_of_exponential(nearest as usize)? } else { estimate < nearest };
        Ok(Some(rounding.apply(Extended::from(nearest as i64 - i64::from(is_below)), |_| false)))
    })
}

fn floor_of_exponential(power: usize) -> Result<Extended> {
    let precision = 2 * power + 128;
    let (mut sum, mut term) = (Extended::ZERO, Extended::ONE << precision);
    for index in 1usize.. {
        if term.is_zero() {
            break;
        }
        interrupt::poll()?;
        sum += &term;
        term = term * power / index;
    }
    Ok(sum >> precision)
}

/// `<.@o. y`
pub fn pi_times(rounding: Rounding, y: &Noun) -> Result<Option<Noun>> {
    each_whole(y, &|y| {
        // Multiples of pi keep well away from whole numbers, but more digits settle any doubt.
        let mut precision = y.bit_len() + 64;
        loop {
            let pi = scaled_pi(precision)?;
            let [low, high] = [-2, 2].map(|error| ((&pi + error) * y) >> precision);
            if low == high {
                return Ok(Some(rounding.apply(low, |_| y.is_zero())));
            }
            precision *= 2;
        }
    })
}

/// Pi times 2 to the `precision`, within 2, by the Chudnovskys' series.
fn scaled_pi(precision: usize) -> Result<Extended> {
    const BITS_PER_TERM: usize = 47;
    let [_, denominator, sum] = chudnovsky_terms(0, (precision / BITS_PER_TERM) as i128 + 2)?;
    let root = (UBig::from(10_005u16) << (2 * precision)).sqrt();
    Ok(denominator * 426_880 * root / sum)
}

/// Binary splitting: the products of the ratios' numerators and denominators, and the scaled sum.
fn chudnovsky_terms(start: i128, end: i128) -> Result<[Extended; 3]> {
    if end - start == 1 {
        let k = start;
        let numerator = Extended::from(if k == 0 { 1 } else { -(6 * k - 5) * (2 * k - 1) * (6 * k - 1) });
        let denominator = if k == 0 { Extended::ONE } else { Extended::from(k * k * k) * 10_939_058_860_032_000i64 };
        let term = &numerator * (13_591_409 + 545_140_134 * k);
        return Ok([numerator, denominator, term]);
    }
    interrupt::poll()?;
    let middle = start.midpoint(end);
    let ([p, q, t], [later_p, later_q, later_t]) = (chudnovsky_terms(start, middle)?, chudnovsky_terms(middle, end)?);
    Ok([&p * later_p, q * &later_q, t * later_q + p * later_t])
}

/// `x m&|@^ y`, for a whole atom m other than 0, whole x, and whole y that are not negative.
pub fn modular_power(m: &Noun, x: &Noun, y: &Noun) -> Result<Option<Noun>> {
    let is_whole = |noun: &Noun| match noun.try_atoms::<f64>() {
        Some(floats) => floats.iter().all(|&float| float == float as i64 as f64),
        None => noun.kind() <= Kind::Extended,
    };
    if m.rank() > 0 || x.is_empty() || y.is_empty() || ![m, x, y].into_iter().all(is_whole) {
        return Ok(None);
    }
    let kind = if [m, x, y].into_iter().any(is_exact) { Kind::Extended } else { Kind::Integer };
    let mut pairing = Pairing::whole(x, y);
    pairing.split(0, 0)?;
    let powers = match (m.to_integer(), x.to_integers(), y.to_integers()) {
        (Ok(0), ..) => return Ok(None),
        (Ok(modulus), Ok(_), Ok(exponents)) if exponents.iter().all(|&exponent| exponent >= 0) => {
            pairing.map_atoms(|&base, &exponent| Ok(machine_power(modulus, base, exponent)))?
        }
        _ if y.to_atoms::<Extended>()?.iter().any(|exponent| *exponent < Extended::ZERO) => return Ok(None),
        _ => {
            let modulus = m.to_atoms::<Extended>()?[0].clone();
            let ring = ConstDivisor::new((&modulus).unsigned_abs());
            pairing.map_atoms(|base: &Extended, exponent: &Extended| {
                let power = power_in(&ring, base.clone(), &exponent.unsigned_abs())?.residue();
                Ok(floored_division(power.into(), &modulus).1)
            })?
        }
    };
    Ok(Some(powers.cast(kind).unwrap_or(powers)))
}

/// A long exponent is taken bit by bit, so that Ctrl-C is heard.
pub(super) fn power_in<'a>(ring: &'a ConstDivisor, base: Extended, exponent: &UBig) -> Result<Reduced<'a>> {
    const SHORT: usize = 1 << 12;
    let base = ring.reduce(base);
    if exponent.bit_len() <= SHORT {
        return interrupt::poll().map(|()| base.pow(exponent));
    }
    (0..exponent.bit_len()).rev().try_fold(ring.reduce(1u8), |power, bit| {
        interrupt::poll().map(|()| if exponent.bit(bit) { power.sqr() * &base } else { power.sqr() })
    })
}

fn machine_power(modulus: i64, base: i64, exponent: i64) -> i64 {
    use num_modular::{ModularPow, Montgomery, Reducer};
    let size = modulus.unsigned_abs();
    let (base, exponent) = (i128::from(base).rem_euclid(size.into()) as u64, exponent as u64);
    let power = if size % 2 == 1 && size > 1 {
        let ring = Montgomery::<u64>::new(size);
        ring.residue(ring.pow(ring.transform(base), &exponent))
    } else {
        base.powm(exponent, &size) % size
    };
    if modulus < 0 && power > 0 { power as i64 + modulus } else { power as i64 }
}

fn finite_parts(y: &Rational) -> Option<(Extended, Extended)> {
    Some(y.parts()).filter(|(_, denominator)| !denominator.is_zero())
}

fn each_whole(y: &Noun, apply: &dyn Fn(&Extended) -> Result<Option<Extended>>) -> Result<Option<Noun>> {
    let Some(wholes) = y.try_atoms::<Extended>() else { return Ok(None) };
    let results = memory::try_collect(wholes.iter().map(|y| interrupt::poll().and_then(|()| apply(y))))?;
    Ok(results.into_iter().collect::<Option<Vec<_>>>().map(|results| Noun::new(y.shape(), results)))
}

/// Applies to pairs of atoms, when one argument is exact and the other is no float.
fn each_pair(x: &Noun, y: &Noun, apply: &dyn Fn(&Rational, &Rational) -> Option<Extended>) -> Result<Option<Noun>> {
    if !matches!(x.kind().max(y.kind()), Kind::Extended | Kind::Rational) {
        return Ok(None);
    }
    let mut pairing = Pairing::whole(x, y);
    pairing.split(0, 0)?;
    match pairing.map_atoms(|x, y| apply(x, y).ok_or_else(|| Class::Domain.into())) {
        Err(error) if error.class() == Class::Domain => Ok(None),
        results => results.map(Some),
    }
}
