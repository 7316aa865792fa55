//! One number as text, in J's spelling.
//!
//! A float of few digits is scaled by an exact power of ten and rounded as an integer. When that
//! lands too near a tie to trust, the standard library's exact conversion decides.

use crate::array::{Complex, Extended, Kind, Noun, Rational, big};
use crate::error::Result;
use crate::kernel::{interrupt, memory};
use dashu_base::BitTest;
use std::io::Write;

/// Appends the atom at `index` of a numeric noun.
#[inline]
pub fn write_atom(text: &mut Vec<u8>, noun: &Noun, index: usize, precision: usize) -> Result<()> {
    match noun.kind() {
        Kind::Boolean => text.push(b'0' + u8::from(noun.atoms::<bool>()[index])),
        Kind::Integer => write_integer(text, noun.atoms()[index]),
        Kind::Float => write_float(text, noun.atoms()[index], precision),
        Kind::Complex => write_complex(text, noun.atoms()[index], precision),
        Kind::Extended => write_extended(text, &noun.atoms()[index])?,
        Kind::Rational => write_rational(text, &noun.atoms()[index])?,
        _ => unreachable!("the caller checked that the noun is numeric"),
    }
    Ok(())
}

/// Appends the atoms of a numeric noun with spaces between, but stops once the text passes `reach`.
pub fn write_list(text: &mut Vec<u8>, noun: &Noun, precision: usize, reach: usize) -> Result<()> {
    for index in 0..noun.count() {
        if text.len() > reach {
            break;
        }
        if index > 0 {
            interrupt::poll()?;
            memory::grow(text, 32)?;
            text.push(b' ');
        }
        write_atom(text, noun, index, precision)?;
    }
    Ok(())
}

#[inline]
pub fn integer_width(integer: i64) -> usize {
    usize::from(integer < 0) + integer.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1
}

/// Writes an integer at the right end of a field that is wide enough.
#[inline]
pub fn place_integer(field: &mut [u8], integer: i64) {
    let (mut rest, mut end) = (integer.unsigned_abs(), field.len());
    while rest >= 100 {
        field[end - 2..end].copy_from_slice(&DIGIT_PAIRS[(rest % 100) as usize]);
        (rest, end) = (rest / 100, end - 2);
    }
    if rest >= 10 {
        end -= 2;
        field[end..end + 2].copy_from_slice(&DIGIT_PAIRS[rest as usize]);
    } else {
        end -= 1;
        field[end] = b'0' + rest as u8;
    }
    if integer < 0 {
        field[end - 1] = b'_';
    }
}

static DIGIT_PAIRS: [[u8; 2]; 100] = {
    let (mut pairs, mut pair) = ([[0; 2]; 100], 0);
    while pair < 100 {
        pairs[pair as usize] = [b'0' + pair / 10, b'0' + pair % 10];
        pair += 1;
    }
    pairs
};

/// The eight decimal digits of a number below `10^8`, the first in the lowest byte. Each step halves every group.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

/// Spells an integer in pieces, each the first few of eight bytes. Its length costs no branch that could be mispredicted.
#[inline(always)]
pub fn spell_integer(integer: i64, mut put: impl FnMut([u8; 8], usize)) {
    const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
    const GROUP: u64 = 100_000_000;
    if integer < 0 {
        put([b'_'; 8], 1);
    }
    let (first, later) = match integer.unsigned_abs() {
        short @ ..GROUP => (short, [None, None]),
        long if long < GROUP * GROUP => (long / GROUP, [None, Some(long % GROUP)]),
        long => (long / GROUP / GROUP, [Some(long / GROUP % GROUP), Some(long % GROUP)]),
    };
    let digits = eight_digits(first);
    let leading_zeros = (digits | 1 << 56).trailing_zeros() / 8;
    put(((digits | ZEROS) >> (8 * leading_zeros)).to_le_bytes(), 8 - leading_zeros as usize);
    for group in later.into_iter().flatten() {
        put((eight_digits(group) | ZEROS).to_le_bytes(), 8);
    }
}

pub fn write_integer(text: &mut Vec<u8>, integer: i64) {
    spell_integer(integer, |piece, length| {
        text.extend_from_slice(&piece);
        text.truncate(text.len() - piece.len() + length);
    });
}

pub fn write_extended(text: &mut Vec<u8>, whole: &Extended) -> Result<()> {
    if let Ok(small) = i64::try_from(whole) {
        write_integer(text, small);
        return Ok(());
    }
    // The digits, and the room in which they are worked out, take less than two bytes for each bit.
    memory::try_room(2 * whole.bit_len())?;
    let digits = big::interruptible([whole.bit_len(); 2], [whole, &Extended::ZERO], |whole, _| whole.to_string())?;
    memory::grow(text, digits.len())?;
    text.extend(digits.bytes().map(|digit| if digit == b'-' { b'_' } else { digit }));
    Ok(())
}

pub fn write_rational(text: &mut Vec<u8>, rational: &Rational) -> Result<()> {
    match (rational, rational.as_whole()) {
        (_, Some(whole)) => write_extended(text, whole)?,
        (Rational::Infinity, _) => text.push(b'_'),
        (Rational::NegativeInfinity, _) => text.extend(b"__"),
        _ => {
            let (numerator, denominator) = rational.parts();
            write_extended(text, &numerator)?;
            text.push(b'r');
            write_extended(text, &denominator)?;
        }
    }
    Ok(())
}

fn write_complex(text: &mut Vec<u8>, complex: Complex, precision: usize) {
    write_float(text, complex.re, precision);
    if complex.im != 0.0 {
        text.push(b'j');
        write_float(text, complex.im, precision);
    }
}

/// J's spelling of an infinity or of the indeterminate.
pub fn non_finite(float: f64) -> Option<&'static str> {
    match float {
        f64::INFINITY => Some("_"),
        f64::NEG_INFINITY => Some("__"),
        _ => float.is_nan().then_some("_."),
    }
}

/// At most `precision` significant digits, with an exponent where C's `%g` would have one.
pub fn write_float(text: &mut Vec<u8>, float: f64, precision: usize) {
    if let Some(word) = non_finite(float) {
        return text.extend(word.bytes());
    }
    let whole = float as i64;
    if whole as f64 == float && float.abs() < POWERS_OF_TEN[precision.min(18)] {
        return write_integer(text, whole);
    }
    if float < 0.0 {
        text.push(b'_');
    }
    let start = text.len();
    let exponent = write_digits(text, float.abs(), precision);
    while text.len() > start + 1 && text.ends_with(b"0") {
        text.pop();
    }
    let digits = text.len() - start;
    if exponent < -4 || exponent >= precision as i32 {
        if digits > 1 {
            text.insert(start + 1, b'.');
        }
        text.push(b'e');
        write_integer(text, exponent.into());
    } else if exponent < 0 {
        let lead = &b"0.000"[..(1 - exponent) as usize];
        text.extend_from_slice(lead);
        text[start..].rotate_right(lead.len());
    } else if digits > exponent as usize + 1 {
        text.insert(start + exponent as usize + 1, b'.');
    } else {
        text.resize(start + exponent as usize + 1, b'0');
    }
}

/// Every power of ten that a float holds exactly.
static POWERS_OF_TEN: [f64; 23] = {
    let (mut powers, mut exponent) = ([1.0; 23], 1);
    while exponent < 23 {
        powers[exponent] = powers[exponent - 1] * 10.0;
        exponent += 1;
    }
    powers
};

/// The integer nearest to `magnitude * 10^places`, if one rounded product is enough to be sure of it.
#[inline]
pub fn scaled(magnitude: f64, places: i32) -> Option<i64> {
    let power = POWERS_OF_TEN.get(places.unsigned_abs() as usize)?;
    let product = if places < 0 { magnitude / power } else { magnitude * power };
    let fraction = product - product as i64 as f64;
    (product < 1e12 && (fraction - 0.5).abs() > 1e-3).then(|| product as i64 + i64::from(fraction > 0.5))
}

/// Appends the first `count` digits of a finite magnitude, rounded, and gives the power of ten of the first.
pub fn write_digits(text: &mut Vec<u8>, magnitude: f64, count: usize) -> i32 {
    let binary_exponent = (magnitude.to_bits() >> 52) as i32 - 1023;
    let lower_bound = (binary_exponent * 78913) >> 18;
    for exponent in [lower_bound, lower_bound + 1] {
        match scaled(magnitude, count as i32 - 1 - exponent) {
            Some(digits) if digits > 0 && integer_width(digits) == count => {
                write_integer(text, digits);
                return exponent;
            }
            Some(_) => {}
            None => break,
        }
    }
    let start = text.len();
    write!(text, "{magnitude:.*e}", count - 1).expect("a vector takes any text");
    let mark = text.iter().rposition(|&byte| byte == b'e').expect("the format has an exponent");
    let exponent = str::from_utf8(&text[mark + 1..]).ok().and_then(|digits| digits.parse().ok()).unwrap_or(0);
    text.truncate(mark);
    if count > 1 {
        text.remove(start + 1);
    }
    exponent
}
