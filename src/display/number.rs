//! One number as text, in J's spelling.
//!
//! A float of few digits is scaled by an exact power of ten and rounded as an integer. When that
//! lands too near a tie to trust, the standard library's exact conversion decides.

use super::digits;
use crate::array::{Complex, Extended, Kind, Noun, Rational, big};
use crate::error::Result;
use crate::kernel::{interrupt, memory};
use dashu_base::{BitTest, Sign, UnsignedAbs};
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

/// Appends the first few of eight bytes.
#[inline(always)]
fn put(text: &mut Vec<u8>, piece: [u8; 8], length: usize) {
    text.extend_from_slice(&piece);
    text.truncate(text.len() - piece.len() + length);
}

pub fn write_integer(text: &mut Vec<u8>, integer: i64) {
    digits::spell_integer(integer, |piece, length| put(text, piece, length));
}

pub fn write_extended(text: &mut Vec<u8>, whole: &Extended) -> Result<()> {
    if let Ok(small) = i64::try_from(whole) {
        write_integer(text, small);
        return Ok(());
    }
    // The digits, and the room in which they are worked out, take less than two bytes for each bit.
    memory::try_room(2 * whole.bit_len())?;
    let digits = big::interruptible([whole.bit_len(); 2], [whole, &Extended::ZERO], |whole, _| {
        digits::of_long(whole.unsigned_abs())
    })?;
    memory::grow(text, 1 + digits.len())?;
    text.extend((whole.sign() == Sign::Negative).then_some(b'_'));
    text.extend_from_slice(&digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]);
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
    if precision <= 8
        && let Some((leading, exponent @ -4..)) = leading_digits(float.abs(), precision)
        && exponent < precision as i32
    {
        return write_short(text, digits::eight(leading as u64) >> (8 * (8 - precision)), exponent);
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

/// Appends up to eight digits, the first in the lowest byte, with the point where the exponent puts it.
fn write_short(text: &mut Vec<u8>, values: u64, exponent: i32) {
    let (significant, spelled) = (8 - values.leading_zeros() as usize / 8, values | digits::ZEROS);
    if exponent < 0 {
        put(text, *b"0.000000", (1 - exponent) as usize);
        return put(text, spelled.to_le_bytes(), significant);
    }
    let whole = exponent as usize + 1;
    put(text, spelled.to_le_bytes(), whole);
    if significant > whole {
        put(text, (spelled >> (8 * whole) << 8 | u64::from(b'.')).to_le_bytes(), 1 + significant - whole);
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

/// The first `count` digits of a finite magnitude and the power of ten of the first, if [`scaled`] is sure of them.
#[inline]
fn leading_digits(magnitude: f64, count: usize) -> Option<(i64, i32)> {
    let binary_exponent = (magnitude.to_bits() >> 52) as i32 - 1023;
    let lower_bound = (binary_exponent * 78913) >> 18;
    for exponent in [lower_bound, lower_bound + 1] {
        let digits = scaled(magnitude, count as i32 - 1 - exponent)?;
        if digits > 0 && integer_width(digits) == count {
            return Some((digits, exponent));
        }
    }
    None
}

/// Appends the first `count` digits of a finite magnitude, rounded, and gives the power of ten of the first.
pub fn write_digits(text: &mut Vec<u8>, magnitude: f64, count: usize) -> i32 {
    if let Some((digits, exponent)) = leading_digits(magnitude, count) {
        write_integer(text, digits);
        return exponent;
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
