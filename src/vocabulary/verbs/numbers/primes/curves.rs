//! Lenstra's elliptic-curve method, whose time depends on the size of the smallest factor.
//!
//! A point that is multiplied by the order of its curve modulo a prime factor has a z that the factor divides.
//! Stage one multiplies by every small prime power. Stage two tries one larger prime at a time.

use super::sieve::primes_below;
use crate::error::Result;
use crate::kernel::interrupt;
use dashu_base::Gcd;
use dashu_int::{UBig, fast_div::ConstDivisor, modular::Reduced};

/// A point on a Montgomery curve, without its y.
#[derive(Clone)]
struct Point<'a> {
    x: Reduced<'a>,
    z: Reduced<'a>,
}

struct Curve<'a> {
    /// (A + 2) / 4, for the curve y² = x³ + Ax² + x.
    constant: Reduced<'a>,
}

impl<'a> Point<'a> {
    /// The sum of two points whose difference is known.
    fn plus(&self, other: &Self, difference: &Self) -> Self {
        let first = (&self.x - &self.z) * (&other.x + &other.z);
        let second = (&self.x + &self.z) * (&other.x - &other.z);
        Self { x: (&first + &second).sqr() * &difference.z, z: (first - second).sqr() * &difference.x }
    }
}

impl<'a> Curve<'a> {
    fn double(&self, point: &Point<'a>) -> Point<'a> {
        let (sum, difference) = ((&point.x + &point.z).sqr(), (&point.x - &point.z).sqr());
        let gap = &sum - &difference;
        Point { x: sum * &difference, z: (&self.constant * &gap + difference) * gap }
    }

    /// Montgomery's ladder.
    fn multiple(&self, point: &Point<'a>, count: u32) -> Point<'a> {
        let (mut low, mut high) = (point.clone(), self.double(point));
        for bit in (0..count.ilog2()).rev() {
            let sum = low.plus(&high, point);
            (low, high) = if count >> bit & 1 == 1 { (sum, self.double(&high)) } else { (self.double(&low), sum) };
        }
        low
    }
}

/// A proper divisor of a composite number that is no power.
pub fn divisor(number: &UBig) -> Result<UBig> {
    const LARGEST_BOUND: u32 = 1 << 20;
    let (ring, mut bound, mut seed) = (ConstDivisor::new(number.clone()), 300, 6);
    loop {
        let divisor = try_curve(&ring, seed, bound)?.residue().gcd(number);
        if !divisor.is_one() && divisor != *number {
            return Ok(divisor);
        }
        (bound, seed) = ((bound + 100 + bound / 64).min(LARGEST_BOUND), seed + 1);
    }
}

/// A residue that may share a factor with the modulus.
fn try_curve(ring: &ConstDivisor, seed: u64, bound: u32) -> Result<Reduced<'_>> {
    // Suyama's curves have orders that 12 divides.
    let (u, v) = (ring.reduce(seed * seed - 5), ring.reduce(4 * seed));
    let mut point = Point { x: u.sqr() * &u, z: v.sqr() * &v };
    let denominator = ring.reduce(16u8) * &point.x * &v;
    let Some(inverse) = denominator.inv() else { return Ok(denominator) };
    let curve = Curve { constant: (&v - &u).pow(&3u8.into()) * (ring.reduce(3u8) * u + v) * inverse };
    let (primes, modulus) = (primes_below(u64::from(bound) * 50)?, ring.value());
    let (small, large) = primes.split_at(primes.partition_point(|&prime| prime <= bound));
    for &prime in small {
        interrupt::poll()?;
        point = curve.multiple(&point, prime.pow(bound.ilog(prime)));
        // Stopping at the first factor keeps several small ones from being found as one.
        if prime < 300 && !point.z.residue().gcd(&modulus).is_one() {
            return Ok(point.z);
        }
    }
    stage_two(&curve, point, large)
}

/// Each prime is a multiple of the stride less an odd offset. It kills the point if those two multiples have one x.
fn stage_two<'a>(curve: &Curve<'a>, point: Point<'a>, primes: &[u32]) -> Result<Reduced<'a>> {
    const STRIDE: u32 = 210;
    let twice = curve.double(&point);
    let mut offsets = vec![point.clone(), twice.plus(&point, &point)];
    for index in 2..STRIDE as usize / 2 {
        offsets.push(offsets[index - 1].plus(&twice, &offsets[index - 2]));
    }
    let (stride, mut reached) = (curve.multiple(&point, STRIDE), primes[0].next_multiple_of(STRIDE));
    let (mut behind, mut here) = (curve.multiple(&point, reached - STRIDE), curve.multiple(&point, reached));
    let mut product = point.z;
    for &prime in primes {
        while reached < prime {
            interrupt::poll()?;
            (here, behind, reached) = (here.plus(&stride, &behind), here, reached + STRIDE);
        }
        let offset = &offsets[(reached - prime) as usize / 2];
        product *= &here.x * &offset.z - &offset.x * &here.z;
    }
    Ok(product)
}
