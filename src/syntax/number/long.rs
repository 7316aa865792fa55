//! The value of many decimal digits, by halves.

use crate::array::Extended;
use crate::kernel::threads;

/// The digits in a machine word, and in a number that is not worth halving.
const WORD_DIGITS: usize = 19;
const SHORT_DIGITS: usize = 32 * WORD_DIGITS;
/// Halves of this many digits are worth a thread each.
const FEWEST_SHARED: usize = 4000;

/// The digits are decimal.
pub fn value(digits: &[u8]) -> Extended {
    // Equal parts keep the two factors of each product alike.
    let halvings = digits.len().div_ceil(SHORT_DIGITS).next_power_of_two().ilog2();
    let shortest = digits.len().div_ceil(1 << halvings);
    let mut fives: Vec<Extended> = Vec::new();
    for _ in 0..halvings {
        fives.push(fives.last().map_or_else(|| Extended::from(5).pow(shortest), |last| last.sqr().into()));
    }
    decimal_value(digits, &fives, shortest)
}

/// `fives` are 5 to the power of `shortest`, of twice that, and so on. With a shift, they serve as powers of ten.
fn decimal_value(digits: &[u8], fives: &[Extended], shortest: usize) -> Extended {
    let Some((five, smaller)) = fives.split_last() else {
        let word = |digits: &[u8]| digits.iter().fold(0u64, |word, digit| 10 * word + u64::from(digit - b'0'));
        let (first, later) = digits.as_rchunks::<WORD_DIGITS>();
        return later.iter().fold(word(first).into(), |value, next| value * 10u64.pow(WORD_DIGITS as u32) + word(next));
    };
    let places = shortest << smaller.len();
    let (high, low) = digits.split_at(digits.len().saturating_sub(places));
    let [mut high_value, mut low_value] = [Extended::ZERO; 2];
    let halves = [(high, &mut high_value), (low, &mut low_value)];
    let read = |(half, value): (&[u8], &mut Extended)| *value = decimal_value(half, smaller, shortest);
    if high.len() >= FEWEST_SHARED {
        threads::both(halves, &read)
    } else {
        halves.into_iter().for_each(read)
    }
    ((high_value * five) << places) + low_value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_have_the_value_that_their_library_gives() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in (1..42).chain([607, 608, 609, 1217, 2500, 20_011]) {
            let digits: String = (0..length).map(|_| random.digit(10)).collect();
            assert_eq!(value(digits.as_bytes()), digits.parse::<Extended>().unwrap());
        }
    }
}
