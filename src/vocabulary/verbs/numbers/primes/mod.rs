//! `p:` and `q:` Primes and prime factors.

mod curves;
mod factor;
mod factoring;
mod sieve;

use super::numeric_kind;
use crate::array::{Complex, Extended, Kind, Noun, assemble::assemble};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::output::{self, TASK};
use crate::kernel::{interrupt, memory, tuning};
use crate::vocabulary::verbs::structure::as_exact_as;
use dashu_int::UBig;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("p:")
        .monad(Monad::new("Primes", 0, primes).any_rank().help("The y-th prime, counting from 0.", "p: i. 8"))
        .dyad(Dyad::interpreted("Prime functions", [INFINITE; 2], prime_function).help(
            "By x: _4 previous prime, _1 count below, 0 not prime, 1 prime, 2 exponents, 3 factors, 4 next, 5 totient.",
            "1 p: 7 8 9",
        ))
        .inverse("_1&p:"),
    Primitive::verb("q:")
        .monad(Monad::new("Prime factors", INFINITE, factoring::factors).help("The prime factors of y.", "q: 360"))
        .dyad(Dyad::new("Prime exponents", [0, 0], factoring::exponents).help(
            "The exponents in y of the first x primes. A negative x gives a table of the last primes and exponents.",
            "__ q: 360",
        ))
        .inverse("*/\"1"),
];

fn prime_function(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    numeric_kind(&y)?;
    match x.to_integer()? {
        -4 => neighbours(j, y, -1),
        -1 => count_below(j, y),
        0 => are_prime(&y).and_then(|are_prime| j.monad(Id::Not, are_prime)),
        1 => are_prime(&y),
        2 if y.is_empty() => y.cast(Kind::Boolean),
        2 => {
            let atoms =
                (0..y.count()).map(|index| factoring::exponents(Noun::atom(f64::NEG_INFINITY), y.atom_at(index)));
            assemble(y.shape(), &memory::try_collect(atoms)?, None)
        }
        3 => factoring::factors(y),
        4 => neighbours(j, y, 1),
        5 => factoring::totients(&y),
        _ => Err(Class::Domain.because("x must be _4, _1, 0, 1, 2, 3, 4 or 5")),
    }
}

fn primes(y: Noun) -> Result<Noun> {
    let indices = y.to_saturated_integers()?;
    if indices.iter().any(|&index| index < 0) {
        return Err(Class::Domain.because("the primes are counted from 0"));
    }
    as_exact_as(&y, Noun::new(y.shape(), sieve::primes_at(&indices)?))
}

fn count_below(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let ends = if y.is_empty() { y.clone() } else { j.monad(Id::Greater, y.clone())? };
    as_exact_as(&y, Noun::new(y.shape(), sieve::counts_below(&ends.to_saturated_integers()?)?))
}

fn are_prime(y: &Noun) -> Result<Noun> {
    if let Ok(numbers) = y.to_integers() {
        return machine_primality(&numbers).map(|flags| Noun::new(y.shape(), flags));
    }
    let is_prime = |atom: Noun| match atom.to_atoms::<Extended>() {
        Ok(whole) => UBig::try_from(whole[0].clone()).map_or(Ok(false), |whole| factor::is_prime(&whole)),
        Err(_) if atom.to_atoms::<Complex>()?[0].is_finite() => Ok(false),
        Err(error) => Err(error),
    };
    Ok(Noun::new(y.shape(), memory::try_collect((0..y.count()).map(|index| is_prime(y.atom_at(index))))?))
}

/// Numbers that fill much of their range are looked up in a sieve.
fn machine_primality(numbers: &[i64]) -> Result<Buffer<bool>> {
    let end = numbers.iter().copied().max().unwrap_or(0).max(0) as u64 + 1;
    if tuning::fast_paths() && end / 8 < numbers.len() as u64 && end < 1 << 32 {
        let mut is_prime = memory::filled(end as usize, false)?;
        sieve::primes_below(end)?.iter().for_each(|&prime| is_prime[prime as usize] = true);
        return memory::collect(numbers.iter().map(|&number| is_prime[number.max(0) as usize]));
    }
    output::build_sure(numbers.len(), TASK / 32, &|range, output| {
        output.extend(numbers[range].iter().map(|&number| number > 1 && machine_prime::is_prime(number as u64)));
    })
}

/// The nearest prime beyond each number, in the direction of `step`.
fn neighbours(j: &mut Interpreter, y: Noun, step: i64) -> Result<Noun> {
    if y.is_empty() {
        return y.cast(Kind::Integer);
    }
    let starts = j.monad(if step > 0 { Id::Lesser } else { Id::Greater }, y.clone())?;
    let neighbour = |start: &Extended| {
        let mut candidate = (start + step).max(Extended::from(step.min(0) + 1));
        loop {
            interrupt::poll()?;
            let number = UBig::try_from(candidate.clone());
            if factor::is_prime(&number.map_err(|_| Class::Domain.because("there is no prime below 2"))?)? {
                return Ok(candidate);
            }
            candidate += step;
        }
    };
    let primes = Noun::new(y.shape(), memory::try_collect(starts.to_atoms()?.iter().map(neighbour))?);
    Ok(if y.kind() <= Kind::Integer { primes.cast(Kind::Integer).unwrap_or(primes) } else { primes })
}
