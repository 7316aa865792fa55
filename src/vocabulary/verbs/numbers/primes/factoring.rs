//! The verbs that factor: `q:` in both valences, and the totient.

use super::{factor, sieve};
use crate::array::{Element, Extended, Kind, Noun, shape};
use crate::error::{Class, Error, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::output::{self, TASK};
use crate::kernel::{interrupt, memory};
use crate::vocabulary::verbs::numbers::is_exact;
use crate::vocabulary::verbs::structure::as_exact_as;
use dashu_int::UBig;

pub fn factors(y: Noun) -> Result<Noun> {
    if y.is_empty() {
        return Noun::fills(Kind::Boolean, &shape::joined(y.shape(), &[0]));
    }
    let Ok(numbers) = y.to_integers() else {
        return narrowed(&y, extended_table(y.shape(), &y.to_atoms()?)?);
    };
    let factors = match *numbers {
        [number @ (1..)] if y.rank() == 0 => {
            Noun::collect(factor::of_machine(number as u64).iter().map(|&factor| factor as i64))
        }
        _ => machine_table(y.shape(), &numbers)?,
    };
    as_exact_as(&y, factors)
}

/// As [`extended_table`], for machine integers.
fn machine_table(frame: &[usize], numbers: &[i64]) -> Result<Noun> {
    let (mut ends, mut all) = (Buffer::reserve(numbers.len())?, Buffer::reserve(3 * numbers.len())?);
    let mut width = 0;
    for &number in numbers {
        interrupt::poll()?;
        all.grow(i64::BITS as usize)?;
        let start = all.len();
        let positive = u64::try_from(number).ok().filter(|&number| number > 0).ok_or_else(not_positive)?;
        factor::each_of_machine(positive, |factor| all.push(factor as i64));
        width = width.max(all.len() - start);
        ends.push(all.len());
    }
    let shape = shape::joined(frame, &[width]);
    let (mut padded, mut start) = (memory::filled(shape::checked_count(&shape)?, 1)?, 0);
    for (row, &end) in padded.chunks_mut(width.max(1)).zip(&ends) {
        row.iter_mut().zip(&all[start..end]).for_each(|(slot, &factor)| *slot = factor);
        start = end;
    }
    Ok(Noun::new(&shape, padded))
}

fn extended_factors(number: &Extended) -> Result<impl ExactSizeIterator<Item = Extended> + use<>> {
    Ok(factor::of_extended(positive(number)?)?.into_iter().map(Extended::from))
}

fn positive(number: &Extended) -> Result<UBig> {
    UBig::try_from(number.clone()).ok().filter(|number| !number.is_zero()).ok_or_else(not_positive)
}

#[cold]
fn not_positive() -> Error {
    Class::Domain.because("only a positive whole number has prime factors")
}

/// Extended results become integers, where they fit, unless the argument was extended too.
fn narrowed(y: &Noun, results: Noun) -> Result<Noun> {
    Ok(if is_exact(y) { results } else { results.cast(Kind::Integer).unwrap_or(results) })
}

/// Short rows are filled with 1, which keeps their products.
fn extended_table(frame: &[usize], numbers: &[Extended]) -> Result<Noun> {
    let rows = memory::try_collect(numbers.iter().map(extended_factors))?;
    let width = rows.iter().map(ExactSizeIterator::len).max().unwrap_or(0);
    let shape = shape::joined(frame, &[width]);
    let mut padded = memory::filled(shape::checked_count(&shape)?, Extended::ONE)?;
    for (row, factors) in padded.chunks_mut(width.max(1)).zip(rows) {
        row.iter_mut().zip(factors).for_each(|(slot, factor)| *slot = factor);
    }
    Ok(Noun::new(&shape, padded))
}

pub fn exponents(x: Noun, y: Noun) -> Result<Noun> {
    match x.to_saturated_integers()?[0] {
        i64::MAX => all_exponents(y),
        count @ 0.. => first_exponents(count as u64, y),
        count => {
            let (count, factors) = (count.unsigned_abs() as usize, factors(y)?);
            match factors.kind() {
                Kind::Integer => last_powers::<i64>(count, factors.atoms()),
                _ => last_powers::<Extended>(count, factors.atoms()),
            }
        }
    }
}

/// A table of the last few different factors, above their exponents.
fn last_powers<T: Element + PartialEq + From<i64>>(count: usize, factors: &[T]) -> Result<Noun> {
    let runs = || factors.chunk_by(T::eq);
    let skipped = runs().count().saturating_sub(count);
    let primes = runs().skip(skipped).map(|run| run[0].clone());
    let atoms: Vec<T> = primes.chain(runs().skip(skipped).map(|run| T::from(run.len() as i64))).collect();
    Ok(Noun::new(&[2, atoms.len() / 2], atoms))
}

/// The exponent of every prime up to the largest factor.
fn all_exponents(y: Noun) -> Result<Noun> {
    let places = sieve::counts_below(&factors(y.clone())?.to_saturated_integers()?)?;
    let mut exponents = memory::filled(places.last().map_or(0, |&place| place as usize + 1), 0i64)?;
    places.iter().for_each(|&place| exponents[place as usize] += 1);
    as_exact_as(&y, Noun::list(exponents))
}

/// Division by these few primes is enough, however hard the rest of y would be to factor.
fn first_exponents(count: u64, y: Noun) -> Result<Noun> {
    let mut rest = positive(&y.to_atoms()?[0])?;
    let exponents = sieve::with_primes(sieve::bound_on_prime(count), |primes| {
        memory::try_collect(primes[..count as usize].iter().map(|&prime| {
            interrupt::poll()?;
            Ok(if &rest % prime == 0 { rest.remove(&prime.into()).unwrap_or(0) as i64 } else { 0 })
        }))
    })?;
    as_exact_as(&y, Noun::list(exponents))
}

/// How many numbers below each have no factor in common with it.
pub fn totients(y: &Noun) -> Result<Noun> {
    let Ok(numbers) = y.to_integers() else {
        let totient = |number: &Extended| match number.is_zero() {
            true => Ok(Extended::ZERO),
            false => Ok(totient(&extended_factors(number)?.collect::<Vec<_>>())),
        };
        return narrowed(y, Noun::new(y.shape(), memory::try_collect(y.to_atoms()?.iter().map(totient))?));
    };
    let numbers = &*numbers;
    let totients = output::build(numbers.len(), TASK / 64, &|range, output| {
        let of = |number| if number < 1 { 0 } else { totient(&factor::of_machine(number as u64)) as i64 };
        output.extend(numbers[range.clone()].iter().map(|&number| of(number)));
        numbers[range].iter().all(|&number| number >= 0)
    })?;
    as_exact_as(y, Noun::new(y.shape(), totients.ok_or_else(not_positive)?))
}

fn totient<T: num_traits::Num + Clone>(factors: &[T]) -> T {
    factors.iter().enumerate().fold(T::one(), |product, (place, factor)| {
        let is_repeat = place > 0 && factors[place - 1] == *factor;
        product * if is_repeat { factor.clone() } else { factor.clone() - T::one() }
    })
}
