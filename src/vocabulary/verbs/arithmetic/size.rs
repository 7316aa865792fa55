//! The limit on the size of a big number. Work that would pass it is refused before it starts.

use super::ladder::{Outcome, Refusal};
use crate::array::Extended;
use crate::error::Class;
use crate::kernel::memory;
use dashu_base::{BitTest, Sign};

/// The most bits in an extended integer: 128 MB, or about 323 million digits.
const MOST_BITS: usize = 1 << 30;

/// Refuses a result that will have about this many bits, if they are too many.
#[inline]
pub fn check_bits(bits: f64) -> Outcome<()> {
    const TOO_LARGE: Refusal = Refusal::Failure(Class::OutOfMemory, "an extended integer has at most 2^30 bits");
    const NO_ROOM: Refusal = Refusal::Failure(Class::OutOfMemory, "there is no room for so large a number");
    /// Multiplying takes several times the room of its result.
    const BYTES_PER_BIT: f64 = 1.0;
    if bits > MOST_BITS as f64 {
        Err(TOO_LARGE)
    } else {
        memory::try_room((bits * BYTES_PER_BIT) as usize).map_err(|_| NO_ROOM)
    }
}

/// The binary logarithm of the magnitude, however far that is beyond the range of floats.
pub fn log2(y: &Extended) -> f64 {
    let (leading, dropped) = leading_bits(y);
    leading.log2() + dropped as f64
}

/// A float and a power of two whose product is the magnitude.
pub fn leading_bits(y: &Extended) -> (f64, usize) {
    let dropped = y.bit_len().saturating_sub(1000);
    ((y >> dropped).to_f64().value().abs(), dropped)
}

/// The number as a machine integer, if it fits one. Most do, and their arithmetic needs none of the library's.
#[inline(always)]
pub fn as_word(y: &Extended) -> Option<i64> {
    match y.as_sign_words() {
        (_, []) => Some(0),
        (sign, &[word]) => i64::try_from(word).ok().map(|word| if sign == Sign::Negative { -word } else { word }),
        _ => None,
    }
}
