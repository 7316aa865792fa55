//! Products of integers, common divisors and multiples, and powers with whole exponents.

use super::runs::{Run, each, each_pair, each_pair_alike};
use super::to_integer;
use crate::kernel::output::Output;
use crate::kernel::simd;

/// Factors of 32 bits, which most are, have a vector instruction and cannot overflow.
pub fn multiply(x: Run<i64>, y: Run<i64>, out: &mut Output<i64>) -> bool {
    let is_long = |y: i64| y.wrapping_add(1 << 31) as u64 >> 32;
    let count = x.count_with(y);
    let short = |x: i64, y: i64| (i64::from(x as i32) * i64::from(y as i32), is_long(x) | is_long(y) != 0);
    if count == 0 || is_long(x.at(0)) | is_long(y.at(0)) == 0 {
        if !each_pair(x, y, out, short) {
            return false;
        }
        out.retract(count);
    }
    each_pair_alike(x, y, out, i64::overflowing_mul)
}

/// y where the bit is 1, and otherwise 0.
#[inline(never)]
pub fn masked(bits: Run<f64>, y: Run<f64>, out: &mut Output<f64>) -> bool {
    each_pair(bits, y, out, |bit, y| (if bit == 0.0 { 0.0 } else { y }, false))
}

/// Stein's binary method, after one division that brings the two to a like size.
pub fn greatest_common_divisor(x: i64, y: i64) -> (i64, bool) {
    let (x, y) = (x.unsigned_abs(), y.unsigned_abs());
    let (mut x, mut y) = (x.min(y), x.max(y).checked_rem(x.min(y)).unwrap_or(x | y));
    let divisor = if x == 0 || y == 0 {
        x | y
    } else {
        let twos = (x | y).trailing_zeros();
        (x, y) = (x >> x.trailing_zeros(), y >> y.trailing_zeros());
        while x != y {
            let gap = x.abs_diff(y);
            (x, y) = (x.min(y), gap >> gap.trailing_zeros());
        }
        x << twos
    };
    (divisor as i64, divisor > i64::MAX as u64)
}

pub fn least_common_multiple(x: i64, y: i64) -> (i64, bool) {
    match greatest_common_divisor(x, y) {
        (divisor @ 1.., _) => x.overflowing_mul(y / divisor),
        zero_or_doubt => zero_or_doubt,
    }
}

/// Whether every integer is 0 or 1, so that divisors and multiples are plain logic.
pub fn are_bits(x: Run<i64>, y: Run<i64>) -> bool {
    x.union(i64::cast_unsigned) | y.union(i64::cast_unsigned) <= 1
}

/// By repeated squaring, in the order that gives J's digits.
#[inline]
pub fn whole_power(x: f64, y: i64) -> f64 {
    let (mut power, mut square, mut bits) = (1.0, if y < 0 { 1.0 / x } else { x }, y.unsigned_abs());
    while bits > 0 {
        power *= if bits & 1 == 1 { square } else { 1.0 };
        (square, bits) = (square * square, bits >> 1);
    }
    power
}

/// As [`whole_power`], for exponents that have been widened to floats. Each bit is one pass over a block.
pub fn whole_powers(x: Run<f64>, y: Run<f64>, out: &mut Output<f64>) -> bool {
    const BLOCK: usize = 256;
    const FEW: usize = 16;
    let bits = |y: f64| to_integer(y.abs()).0 as u64;
    match y {
        Run::Repeated(2.0) => return each(x.values(), out, |x| (x * x, false)),
        Run::Repeated(3.0) => return each(x.values(), out, |x| (x * (x * x), false)),
        _ if x.count_with(y) <= FEW => {
            let power = |at: usize| (whole_power(x.at(at), to_integer(y.at(at)).0), to_integer(y.at(at)).1);
            return out.extend_doubting(0..x.count_with(y), power);
        }
        _ if each_pair_alike(x, y, out, |x, y| (if y < 0.0 { 1.0 / x } else { x }, to_integer(y).1)) => return true,
        _ => {}
    }
    let passes = u64::BITS - y.union(bits).leading_zeros();
    simd::widest(
        #[inline(always)]
        || {
            let (mut squares, mut exponents) = ([0.0; BLOCK], [bits(y.at(0)); BLOCK]);
            for (block, powers) in out.last_mut(x.count_with(y)).chunks_mut(BLOCK).enumerate() {
                if let Run::Each(y) = y {
                    exponents.iter_mut().zip(&y[block * BLOCK..]).for_each(|(exponent, &y)| *exponent = bits(y));
                }
                squares[..powers.len()].copy_from_slice(powers);
                powers.fill(1.0);
                for pass in 0..passes {
                    for ((power, square), exponent) in powers.iter_mut().zip(&mut squares).zip(&exponents) {
                        *power *= if exponent >> pass & 1 == 1 { *square } else { 1.0 };
                        *square *= *square;
                    }
                }
            }
        },
    );
    false
}
