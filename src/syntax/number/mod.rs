//! Number literals.
//!
//! From the loosest to the tightest, the letters in a number bind in this order: `b`; `p` and `x`;
//! `j`, `ad` and `ar`; `r`; `e`. A list takes its type from all its numbers together:
//! - plain integers are read in one pass, and are boolean if each is a lone 0 or 1;
//! - integers, `12x`, `1r2` and the infinities make an exact list;
//! - anything else is inexact, but is integer after all if it is whole and written with no point.

mod inexact;
mod long;

use crate::array::{Extended, Noun, Rational};
use crate::error::{Class, Error, Result};
use crate::kernel::{interrupt, memory};
use inexact::{Inexact, based, decimal};

/// The atom or list that a word of numbers stands for.
pub fn parse(word: &[u8]) -> Result<Noun> {
    require_room(word)?;
    let count = numbers(word).count();
    if count == 1 { parse_one(word.trim_ascii()) } else { parse_as(&[count], word) }
}

/// Reading one number takes a few times its length, from libraries that cannot refuse. So a giant is refused here.
pub fn require_room(text: &[u8]) -> Result<()> {
    const HARMLESS_LENGTH: usize = 1 << 22;
    const BYTES_PER_DIGIT: usize = 4;
    // Any longer number would cover a whole piece.
    let is_unbroken = |piece: &[u8]| memchr::memchr2(b' ', b'\t', piece).is_none();
    let unbroken = text.chunks_exact(HARMLESS_LENGTH).filter(|piece| is_unbroken(piece)).count();
    if unbroken == 0 { Ok(()) } else { memory::try_room(BYTES_PER_DIGIT * HARMLESS_LENGTH * (unbroken + 2)) }
}

/// The atom that one number stands for.
pub fn parse_one(number: &[u8]) -> Result<Noun> {
    match integer(number) {
        Some(bit @ 0..=1) if is_bit(number) || number == b"_0" => Ok(Noun::atom(bit == 1)),
        Some(whole) => Ok(Noun::atom(whole)),
        None if number.is_empty() || number.iter().any(u8::is_ascii_whitespace) => Err(ill_formed(number)),
        None => parse_as(&[], number),
    }
}

fn numbers(word: &[u8]) -> impl Iterator<Item = &[u8]> {
    word.split(u8::is_ascii_whitespace).filter(|number| !number.is_empty())
}

fn is_bit(number: &[u8]) -> bool {
    matches!(number, b"0" | b"1")
}

fn parse_as(shape: &[usize], word: &[u8]) -> Result<Noun> {
    /// Every number as `read` has it, unless it refuses one.
    fn all<T>(word: &[u8], count: usize, read: impl Fn(&[u8]) -> Option<T>) -> Result<Option<Vec<T>>> {
        let mut atoms = Vec::new();
        for number in numbers(word) {
            interrupt::poll()?;
            let Some(atom) = read(number) else { return Ok(None) };
            if atoms.is_empty() {
                atoms = memory::reserve(count)?;
            }
            atoms.push(atom);
        }
        Ok(Some(atoms))
    }

    /// As `all`, for numbers that may be so long that reading one is slow.
    fn all_big<T: Send + 'static>(word: &[u8], count: usize, read: fn(&[u8]) -> Option<T>) -> Result<Option<Vec<T>>> {
        const SLOW_LENGTH: usize = 1 << 17;
        if word.len() < SLOW_LENGTH {
            return all(word, count, read);
        }
        let word = memory::copied(word)?;
        interrupt::abandonable(move || all(&word, count, read))?
    }

    let count = shape.iter().product();
    if let Some(bits) = all(word, count, |number| is_bit(number).then(|| number == b"1"))? {
        return Ok(Noun::new(shape, bits));
    }
    if let Some(integers) = all(word, count, integer)? {
        return Ok(Noun::new(shape, integers));
    }
    if memchr::memchr2(b'x', b'r', word).is_some() {
        if let Some(integers) = all_big(word, count, extended)? {
            return Ok(Noun::new(shape, integers));
        }
        if let Some(rationals) = all_big(word, count, rational)? {
            return Ok(Noun::new(shape, rationals));
        }
    }
    if memchr::memchr2(b'.', b'E', word).is_none()
        && let Some(integers) = all(word, count, whole)?
    {
        return Ok(Noun::new(shape, integers));
    }
    if let Some(floats) = all(word, count, |number| decimal(number).or_else(|| based(number)?.real()))? {
        return Ok(Noun::new(shape, floats));
    }
    match all(word, count, |number| based(number).map(Inexact::complex))? {
        Some(atoms) => Ok(Noun::new(shape, atoms)),
        None => Err(ill_formed(numbers(word).find(|number| based(number).is_none()).unwrap_or(word))),
    }
}

#[cold]
fn ill_formed(number: &[u8]) -> Error {
    const LONGEST_QUOTED: usize = 1000;
    let text = String::from_utf8_lossy(&number[..number.len().min(LONGEST_QUOTED)]);
    match number {
        [.., b'f', b'h' | b's' | b'q'] if decimal(&number[..number.len() - 2]).is_some() => {
            Error::nonce("half, single and quadruple precision")
        }
        _ if extended(number).is_some() => {
            Class::IllFormedNumber.because(format!("{text} is exact, and cannot share a list with inexact numbers"))
        }
        _ => Class::IllFormedNumber.because(format!("{text} is not a number")),
    }
}

/// Whether the number is negative, and the rest of it.
fn signed(number: &[u8]) -> (bool, &[u8]) {
    number.strip_prefix(b"_").map_or((false, number), |rest| (true, rest))
}

/// The two sides of the first of these letters, and the letter itself.
fn around<'a>(number: &'a [u8], letters: &[u8]) -> Option<(&'a [u8], u8, &'a [u8])> {
    let at = number.iter().position(|byte| letters.contains(byte))?;
    Some((&number[..at], number[at], &number[at + 1..]))
}

fn integer(number: &[u8]) -> Option<i64> {
    in_base(10, number, |byte| byte.is_ascii_digit().then(|| byte - b'0'))
}

#[inline]
fn in_base(base: i64, number: &[u8], digit: impl Fn(u8) -> Option<u8>) -> Option<i64> {
    let (is_negative, digits) = signed(number);
    // Negative integers reach one further than positive ones.
    let negated = digits.iter().try_fold(0i64, |sum, &byte| sum.checked_mul(base)?.checked_sub(digit(byte)?.into()))?;
    if digits.is_empty() {
        None
    } else if is_negative {
        Some(negated)
    } else {
        negated.checked_neg()
    }
}

fn letter_digit(byte: u8) -> Option<u8> {
    char::from(byte).to_digit(36).filter(|_| !byte.is_ascii_uppercase()).map(|digit| digit as u8)
}

/// A number of any form that fits an integer. No digit is lost to a float on the way.
fn whole(number: &[u8]) -> Option<i64> {
    let exact = || around(number, b"b").and_then(|(base, _, digits)| in_base(integer(base)?, digits, letter_digit));
    integer(number).or_else(exact).or_else(|| {
        let float = based(number)?.real()?;
        (float.fract() == 0.0 && float.abs() < i64::MAX as f64).then_some(float as i64)
    })
}

fn big_integer(number: &[u8]) -> Option<Extended> {
    let (is_negative, digits) = signed(number);
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let magnitude = long::value(digits);
    Some(if is_negative { -magnitude } else { magnitude })
}

fn extended(number: &[u8]) -> Option<Extended> {
    big_integer(number.strip_suffix(b"x").unwrap_or(number))
}

fn rational(number: &[u8]) -> Option<Rational> {
    let infinite =
        |text: &[u8]| matches!(text, b"_" | b"__").then(|| Extended::from(if text == b"_" { 1 } else { -1 }));
    let Some((above, _, below)) = around(number, b"r") else {
        return infinite(number)
            .map(|sign| Rational::new(sign, Extended::ZERO))
            .or_else(|| Some(extended(number)?.into()));
    };
    match (infinite(above), infinite(below)) {
        (None, None) => Some(Rational::new(big_integer(above)?, big_integer(below)?)),
        (Some(sign), None) => Some(Rational::new(sign * big_integer(below)?.sign(), Extended::ZERO)),
        (None, Some(_)) => big_integer(above).map(|_| Rational::ZERO),
        (Some(_), Some(_)) => None,
    }
}
