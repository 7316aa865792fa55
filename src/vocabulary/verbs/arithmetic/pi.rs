//! Pi to any precision, by the Chudnovskys' series, summed by binary splitting.

use super::ladder::{Outcome, poll};
use super::scalar::Scalar;
use super::size;
use crate::array::{Extended, big};
use dashu_base::{BitTest, SquareRoot};
use std::ops::Range;

/// The floor of pi times y. Bits are added until the error in pi cannot change it.
pub fn floor_of_multiple(y: &Extended) -> Outcome<Extended> {
    let mut bits = y.bit_len() + 64;
    loop {
        let pi = scaled(bits)?;
        let product = pi.times(y)?;
        let [below, above] = [-2, 2].map(|error| (&product + y * error) >> bits);
        if below == above {
            return Ok(below);
        }
        bits *= 2;
    }
}

/// Pi times 2 to this power, within 2.
fn scaled(bits: usize) -> Outcome<Extended> {
    const BITS_PER_TERM: usize = 47;
    const GROWTH_OF_INTERMEDIATES: f64 = 4.0;
    size::check_bits(GROWTH_OF_INTERMEDIATES * bits as f64)?;
    let Terms { below, sum, .. } = terms(0..bits / BITS_PER_TERM + 2)?;
    let last_step =
        move |below: &Extended, sum: &Extended| (Extended::from(10005) << (2 * bits)).sqrt() * 426880u32 * below / sum;
    Ok(big::interruptible([bits; 2], [&below, &sum], last_step)?)
}

/// The ratio across a stretch of the series is `above / below`, and its sum is `sum / below`.
struct Terms {
    above: Extended,
    below: Extended,
    sum: Extended,
}

fn terms(range: Range<usize>) -> Outcome<Terms> {
    if range.len() == 1 {
        let k = Extended::from(range.start);
        let (above, below) = match range.start {
            0 => (Extended::ONE, Extended::ONE),
            _ => ((5 - 6 * &k) * (2 * &k - 1) * (6 * &k - 1), k.pow(3) * (640320u64.pow(3) / 24)),
        };
        return Ok(Terms { sum: &above * (13591409 + 545140134 * k), above, below });
    }
    let middle = range.start + range.len() / 2;
    let (first, second) = (terms(range.start..middle)?, terms(middle..range.end)?);
    poll()?;
    let sum = first.sum.times(&second.below)? + first.above.times(&second.sum)?;
    Ok(Terms { above: first.above.times(&second.above)?, below: first.below.times(&second.below)?, sum })
}
