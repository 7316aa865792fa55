//! Testing and factoring one number.
//!
//! - Every number first meets trial division by the primes below 1024.
//! - Machine integers: the `machine-prime` crate's test, and Pollard's rho with Brent's cycle search.
//! - Longer numbers: the Miller-Rabin test, and elliptic curves.

use super::curves;
use crate::error::Result;
use crate::kernel::interrupt;
use dashu_base::{BitTest, Gcd};
use dashu_int::{UBig, fast_div::ConstDivisor, modular::Reduced};
use num_modular::{Montgomery, Reducer};
use smallvec::SmallVec;
use std::sync::LazyLock;

pub type Factors = SmallVec<[u64; 16]>;

const TRIAL_END: u64 = 1 << 10;

/// A number is a multiple of an odd prime if its wrapped product with the inverse is a possible quotient.
struct Trial {
    prime: u64,
    inverse: u64,
    largest_quotient: u64,
}

static TRIALS: LazyLock<Vec<Trial>> = LazyLock::new(|| {
    let trial = |prime: u64| {
        // Each of Newton's steps doubles the bits that are right.
        let inverse = (0..5).fold(prime, |guess, _| guess.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(guess))));
        Trial { prime, inverse, largest_quotient: u64::MAX / prime }
    };
    (3..TRIAL_END).filter(|&number| machine_prime::is_prime(number)).map(trial).collect()
});

/// The prime factors of a positive number, ascending.
pub fn of_machine(number: u64) -> Factors {
    let mut factors = Factors::new();
    each_of_machine(number, |factor| factors.push(factor));
    factors
}

/// As [`of_machine`], with no list of its own.
#[inline]
pub fn each_of_machine(number: u64, mut found: impl FnMut(u64)) {
    let mut rest = number >> number.trailing_zeros();
    (0..number.trailing_zeros()).for_each(|_| found(2));
    for trial in TRIALS.iter() {
        if trial.prime * trial.prime > rest {
            break;
        }
        while rest.wrapping_mul(trial.inverse) <= trial.largest_quotient {
            rest = rest.wrapping_mul(trial.inverse);
            found(trial.prime);
        }
    }
    if rest >= TRIAL_END * TRIAL_END {
        let mut large = Factors::new();
        split(rest, &mut large);
        large.sort_unstable();
        large.into_iter().for_each(found);
    } else if rest > 1 {
        found(rest);
    }
}

/// The number has no small factor but itself.
fn split(number: u64, factors: &mut Factors) {
    if number < TRIAL_END * TRIAL_END || machine_prime::is_prime(number) {
        return factors.push(number);
    }
    let divisor = (1..).find_map(|increment| rho(number, increment)).expect("the search has no end");
    split(divisor, factors);
    split(number / divisor, factors);
}

/// A proper divisor, unless this walk closes its cycle for every factor at once.
fn rho(number: u64, increment: u64) -> Option<u64> {
    const STEPS_PER_GCD: u64 = 64;
    let ring = Montgomery::<u64>::new(number);
    let step = |value: u64| ring.add(&ring.sqr(value), &increment);
    let (mut hare, mut lap) = (2, STEPS_PER_GCD);
    loop {
        let tortoise = hare;
        for _ in 0..lap / STEPS_PER_GCD {
            let (mut before, mut product) = (hare, 1);
            for _ in 0..STEPS_PER_GCD {
                hare = step(hare);
                product = ring.mul(&product, &hare.abs_diff(tortoise));
            }
            if product.gcd(number) > 1 {
                let divisors = std::iter::repeat_with(|| {
                    before = step(before);
                    before.abs_diff(tortoise).gcd(number)
                });
                return divisors.take(STEPS_PER_GCD as usize).find(|&divisor| divisor > 1).filter(|&d| d < number);
            }
        }
        lap *= 2;
    }
}

fn small_primes() -> impl Iterator<Item = u64> {
    std::iter::once(2).chain(TRIALS.iter().map(|trial| trial.prime))
}

pub fn is_prime(number: &UBig) -> Result<bool> {
    const RANDOM_WITNESSES: usize = 12;
    if let Ok(number) = u64::try_from(number) {
        return Ok(machine_prime::is_prime(number));
    }
    if small_primes().any(|prime| number % prime == 0) {
        return Ok(false);
    }
    let (ring, last) = (ConstDivisor::new(number.clone()), number - 1u8);
    let twos = last.trailing_zeros().unwrap_or(0);
    let (one, minus_one, odd_part) = (ring.reduce(1u8), ring.reduce(last.clone()), last >> twos);
    // The first 13 primes settle every number below 3e24. The others depend on the number, so none is built to pass.
    let mut chance = fastrand::Rng::with_seed(number % (u64::MAX - 58));
    for witness in small_primes().take(13).chain((0..RANDOM_WITNESSES).map(|_| chance.u64(2..))) {
        let mut power = power(&ring, witness, &odd_part)?;
        if power != one
            && !(0..twos).any(|_| {
                let square = power.sqr();
                std::mem::replace(&mut power, square) == minus_one
            })
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A long exponent is taken bit by bit, so that Ctrl-C is heard.
fn power<'a>(ring: &'a ConstDivisor, base: u64, exponent: &UBig) -> Result<Reduced<'a>> {
    const SHORT: usize = 1 << 12;
    let base = ring.reduce(base);
    if exponent.bit_len() <= SHORT {
        return interrupt::poll().map(|()| base.pow(exponent));
    }
    (0..exponent.bit_len()).rev().try_fold(ring.reduce(1u8), |power, bit| {
        interrupt::poll().map(|()| if exponent.bit(bit) { power.sqr() * &base } else { power.sqr() })
    })
}

/// The prime factors of a positive number, ascending.
pub fn of_extended(mut number: UBig) -> Result<Vec<UBig>> {
    let mut factors = Vec::new();
    if u64::try_from(&number).is_err() {
        for prime in small_primes().map(UBig::from) {
            interrupt::poll()?;
            factors.extend(std::iter::repeat_n(prime.clone(), number.remove(&prime).unwrap_or(0)));
        }
    }
    let mut parts = vec![number];
    while let Some(part) = parts.pop() {
        if let Ok(part) = u64::try_from(&part) {
            factors.extend(of_machine(part).into_iter().map(UBig::from));
        } else if is_prime(&part)? {
            factors.push(part);
        } else {
            let divisor = exact_root(&part).map_or_else(|| curves::divisor(&part), Ok)?;
            parts.extend([part / &divisor, divisor]);
        }
    }
    factors.sort_unstable();
    Ok(factors)
}

/// Curves cannot split a power of a prime.
fn exact_root(number: &UBig) -> Option<UBig> {
    let highest = number.bit_len() / TRIAL_END.ilog2() as usize;
    let mut degrees = small_primes().map(|prime| prime as usize).take_while(|&degree| degree <= highest);
    degrees.find_map(|degree| Some(number.nth_root(degree)).filter(|root| root.pow(degree) == *number))
}
