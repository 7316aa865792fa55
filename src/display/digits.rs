//! The decimal digits of whole numbers, of any length.
//!
//! - A machine integer is converted eight digits at a time, within one word.
//! - A number of a few words is divided by `10^19` over and over.
//! - A longer one is halved. Since `10^k` is `5^k` and a shift, each divisor is a third shorter than the half.

use crate::kernel::threads;
use dashu_base::{BitTest, DivRem};
use dashu_int::{UBig, Word};
use num_modular::Normalized2by1Divisor;

pub const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
const GROUP: u64 = 100_000_000;

/// The values of the eight digits of a number below `10^8`, the first in the lowest byte. Each step halves every group.
#[inline(always)]
pub fn eight(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

/// Spells an integer in pieces, each the first few of eight bytes. Its length costs no branch to mispredict.
#[inline(always)]
pub fn spell_integer(integer: i64, mut put: impl FnMut([u8; 8], usize)) {
    if integer < 0 {
        put([b'_'; 8], 1);
    }
    let (first, middle, last) = match integer.unsigned_abs() {
        short @ ..GROUP => (short, None, None),
        long if long < GROUP * GROUP => (long / GROUP, None, Some(long % GROUP)),
        long => (long / GROUP / GROUP, Some(long / GROUP % GROUP), Some(long % GROUP)),
    };
    let digits = eight(first);
    let leading_zeros = (digits | 1 << 56).trailing_zeros() / 8;
    put(((digits | ZEROS) >> (8 * leading_zeros)).to_le_bytes(), 8 - leading_zeros as usize);
    if let Some(last) = last {
        middle.into_iter().chain([last]).for_each(|group| put((eight(group) | ZEROS).to_le_bytes(), 8));
    }
}

/// The digits in a word, and the words in a number that is not worth halving.
const IN_WORD: usize = 19;
const FEW_WORDS: usize = 24;
/// Halves of this many digits are worth a thread each.
const FEWEST_SHARED: usize = 4000;

/// The digits of a positive number, after a few zeros.
pub fn of_long(number: UBig) -> Vec<u8> {
    let length = (number.bit_len() as f64 * std::f64::consts::LOG10_2) as usize + 2;
    let halvings = length.div_ceil(IN_WORD * FEW_WORDS).next_power_of_two().ilog2() as usize;
    let shortest = length.div_ceil(1 << halvings);
    let mut fives: Vec<UBig> = Vec::with_capacity(halvings);
    for _ in 0..halvings {
        fives.push(fives.last().map_or_else(|| UBig::from(5u8).pow(shortest), UBig::sqr));
    }
    let mut field = vec![b'0'; length];
    write_halves(number, &fives, shortest, &mut field);
    field
}

/// `fives` are 5 to the power of `shortest`, of twice that, and so on. The field is long enough, and all zeros.
fn write_halves(number: UBig, fives: &[UBig], shortest: usize, field: &mut [u8]) {
    let Some((divisor, smaller)) = fives.split_last() else { return write_words(number.as_words(), field) };
    let places = shortest << smaller.len();
    let (high_field, low_field) = field.split_at_mut(field.len().saturating_sub(places));
    let (low_bits, high_bits) = number.split_bits(places);
    let (high, remainder) = high_bits.div_rem(divisor);
    let halves = [(high, high_field), ((remainder << places) | low_bits, low_field)];
    let write = |(half, field)| write_halves(half, smaller, shortest, field);
    if places >= FEWEST_SHARED { threads::both(halves, &write) } else { halves.into_iter().for_each(write) }
}

fn write_words(number: &[Word], field: &mut [u8]) {
    const DIVISOR: Normalized2by1Divisor<u64> = Normalized2by1Divisor::<u64>::new(10u64.pow(IN_WORD as u32));
    let mut room = [0u64; FEW_WORDS + 1];
    for (word, parts) in room.iter_mut().zip(number.chunks(size_of::<u64>() / size_of::<Word>())) {
        *word = parts.iter().rfold(0u128, |word, &part| word << Word::BITS | u128::from(part)) as u64;
    }
    let mut words = &mut room[..];
    for part in field.rchunks_mut(IN_WORD) {
        let Some(highest) = words.iter().rposition(|&word| word != 0) else { return };
        words = &mut words[..=highest];
        let mut rest = 0;
        for word in words.iter_mut().rev() {
            (*word, rest) = DIVISOR.div_rem_2by1(u128::from(rest) << 64 | u128::from(*word));
        }
        let digits = [rest / GROUP / GROUP, rest / GROUP % GROUP, rest % GROUP]
            .map(|group| (eight(group) | ZEROS).to_le_bytes());
        part.copy_from_slice(&digits.as_flattened()[24 - part.len()..]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_numbers_have_the_digits_that_their_library_gives() {
        for places in (1..40).chain([455, 456, 457, 911, 912, 913, 3000, 20_011]) {
            let power = UBig::from(10u8).pow(places);
            for number in [&power - 1u8, &power + 1u8, UBig::from(3u8).pow(2 * places), power] {
                assert_eq!(
                    str::from_utf8(&of_long(number.clone())).unwrap().trim_start_matches('0'),
                    number.to_string()
                );
            }
        }
    }
}
