//! The dyad `".`: reading numbers as other programs write them.
//!
//! The text is read as integers, and as floats only if that meets a fraction. Both go straight into
//! the result. Only J's rarer forms, such as `1r2` and `3j4`, make a noun for each word.

use crate::array::assemble::assemble;
use crate::array::{Complex, Element, Kind, Noun, shape};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::Number;
use crate::kernel::{interrupt, memory, tuning};
use crate::syntax::number;

pub fn read(x: Noun, y: Noun) -> Result<Noun> {
    if !x.require_rank(0)?.kind().is_numeric() {
        return Err(x.wrong_type("a number"));
    }
    let text = y.to_atoms::<u8>()?;
    if let Some(integers) = short_list(&x, &y, &text)? {
        return Ok(integers);
    }
    let (length, frame) = y.shape().split_last().map_or((1, &[][..]), |(&length, frame)| (length, frame));
    let widest = text.chunks(length.max(1)).map(count_words).max().unwrap_or(0);
    let shape = shape::joined(frame, &[widest][usize::from(widest == 1)..]);
    if widest == 0 {
        return Noun::fills(x.kind(), &shape);
    }
    let table = Table { text: &text, length, widest, shape: &shape };
    let numbers = match table.only_integers(&x)? {
        Some(integers) => integers,
        None => table.plain_numbers(&x)?.map_or_else(|| table.any_numbers(&x), Ok)?,
    };
    Ok(if x.kind() == Kind::Boolean { narrowed(numbers, Kind::Boolean) } else { numbers })
}

/// A short line of integers is read at once, without being measured first.
fn short_list(x: &Noun, y: &Noun, text: &[u8]) -> Result<Option<Noun>> {
    const SHORT: usize = 112;
    if y.rank() > 1 || text.len() > SHORT || x.as_number().is_none() || !tuning::fast_paths() {
        return Ok(None);
    }
    let mut integers = Buffer::with_capacity(text.len().div_ceil(2));
    if !append_integers(text, b'-', &mut integers)? || integers.is_empty() {
        return Ok(None);
    }
    let integers = if let [only] = integers[..] { Noun::atom(only) } else { Noun::list(integers) };
    Ok(Some(if x.kind() == Kind::Boolean { narrowed(integers, Kind::Boolean) } else { integers }))
}

/// Only spaces and tabs separate numbers.
#[inline(always)]
fn is_blank(byte: u8) -> bool {
    (byte == b' ') | (byte == b'\t')
}

/// Counts in blocks whose totals fit a byte, so that the loop compiles to SIMD.
pub fn count_words(row: &[u8]) -> usize {
    const BLOCK: usize = 256;
    let starts = |(before, bytes): (&[u8], &[u8])| {
        let is_start = |(&before, &byte)| u8::from(is_blank(before) & !is_blank(byte));
        usize::from(before.iter().zip(bytes).map(is_start).sum::<u8>())
    };
    usize::from(!is_blank(row[0])) + row.chunks(BLOCK).zip(row[1..].chunks(BLOCK)).map(starts).sum::<usize>()
}

/// Rows of text, and the shape of the numbers in them.
struct Table<'a> {
    text: &'a [u8],
    length: usize,
    /// The most words in any row.
    widest: usize,
    shape: &'a [usize],
}

impl Table<'_> {
    /// Reads each word, padding short rows with `missing`. `None` if either is wanted and has no value.
    fn read<T: Element>(&self, missing: Option<T>, read: impl Fn(&[u8]) -> Option<T>) -> Result<Option<Vec<T>>> {
        let mut numbers = memory::reserve(shape::checked_count(self.shape)?)?;
        for row in self.text.chunks(self.length) {
            let end = numbers.len() + self.widest;
            for word in row.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty()) {
                interrupt::poll()?;
                let Some(number) = read(word) else { return Ok(None) };
                numbers.push(number);
            }
            match &missing {
                Some(missing) => numbers.resize(end, missing.clone()),
                None if numbers.len() < end => return Ok(None),
                None => {}
            }
        }
        Ok(Some(numbers))
    }

    /// The commonest text has nothing but integers.
    fn only_integers(&self, x: &Noun) -> Result<Option<Noun>> {
        let Some(missing) = x.as_number().filter(|_| tuning::fast_paths()) else { return Ok(None) };
        let mut integers = Buffer::reserve(shape::checked_count(self.shape)?)?;
        for row in self.text.chunks(self.length) {
            let end = integers.len() + self.widest;
            if !append_integers(row, b'-', &mut integers)? {
                return Ok(None);
            }
            match missing.as_integer() {
                _ if integers.len() == end => {}
                Some(missing) => integers.resize(end, missing),
                None => return Ok(None),
            }
        }
        Ok(Some(Noun::new(self.shape, integers)))
    }

    fn plain_numbers(&self, x: &Noun) -> Result<Option<Noun>> {
        let (whole, missing) = match x.as_number() {
            Some(Number::Boolean(bit)) => (Some(bit.into()), bit.into()),
            Some(Number::Integer(integer)) => (Some(integer), integer as f64),
            Some(Number::Float(float)) => (None, float),
            None => return Ok(None),
        };
        let integer = |word: &[u8]| plain_integer(word).or_else(|| whole.filter(|_| is_plainly_no_number(word)));
        if let Some(integers) = self.read(whole, integer)? {
            return Ok(Some(Noun::new(self.shape, integers)));
        }
        if !tuning::fast_paths() {
            return Ok(None);
        }
        let float = |word: &[u8]| plain_float(word).or_else(|| is_plainly_no_number(word).then_some(missing));
        let floats = self.read(Some(missing), float)?.map(|floats| Noun::new(self.shape, floats));
        // A large whole number may have lost digits that an integer would keep.
        let is_safe = |floats: &Noun| {
            let atoms = floats.atoms::<f64>();
            atoms.iter().all(|atom| atom.abs() < 1e15) || atoms.iter().any(|atom| atom.fract() != 0.0)
        };
        Ok(floats.filter(is_safe).map(|floats| narrowed(floats, Kind::Integer)))
    }

    fn any_numbers(&self, x: &Noun) -> Result<Noun> {
        number::require_room(self.text)?;
        let unread = Noun::empty();
        let words = self.read(Some(x.clone()), |word| Some(any_number(word).unwrap_or_else(|| unread.clone())))?;
        let mut words = words.unwrap_or_default();
        let stays_exact = !words.iter().any(Noun::is_empty)
            && !words.iter().any(|word| word.kind() > Kind::Rational)
            && x.kind() != Kind::Complex;
        for word in &mut words {
            let number = if word.is_empty() { x } else { &*word };
            *word = match number.kind() {
                Kind::Extended | Kind::Rational if !stays_exact => number.cast(Kind::Float)?,
                _ => number.clone(),
            };
        }
        if x.kind() == Kind::Complex {
            return assemble(self.shape, &words, None)?.cast(Kind::Complex);
        }
        let whole = |word: &Noun| match word.kind() {
            Kind::Extended | Kind::Rational => word.clone(),
            _ => narrowed(narrowed(word.clone(), Kind::Float), Kind::Integer),
        };
        let numbers = assemble(self.shape, &memory::collect(words.iter().map(whole))?, None)?;
        numbers.cast(numbers.kind().max(Kind::Integer))
    }
}

/// The numbers as a narrower kind, if it holds them all exactly.
fn narrowed(numbers: Noun, kind: Kind) -> Noun {
    let is_exact = match numbers.kind() {
        from if from <= kind => false,
        Kind::Float => kind == Kind::Integer && numbers.atoms::<f64>().iter().all(|atom| atom.fract() == 0.0),
        Kind::Integer => numbers.atoms::<i64>().iter().all(|&atom| atom >> 1 == 0),
        Kind::Complex => kind == Kind::Float && numbers.atoms::<Complex>().iter().all(|z| z.im == 0.0),
        _ => false,
    };
    if is_exact { numbers.cast(kind).unwrap_or(numbers) } else { numbers }
}

/// Appends the integers in a text, and says whether it has nothing else but spaces. `minus` serves as well as `_`.
pub fn append_integers(mut text: &[u8], minus: u8, integers: &mut Buffer<i64>) -> Result<bool> {
    loop {
        interrupt::poll()?;
        let is_negative = match text {
            [] => return Ok(true),
            [b' ', rest @ ..] => {
                text = rest;
                continue;
            }
            &[first, ..] => first == b'_' || first == minus,
        };
        if is_negative {
            text = &text[1..];
        }
        let Some((magnitude, length)) = leading_integer(text) else { return Ok(false) };
        // The type of a negative zero has rules of its own.
        if text.get(length).is_some_and(|&next| next != b' ') || (is_negative && magnitude == 0) {
            return Ok(false);
        }
        integers.push(if is_negative { -magnitude } else { magnitude });
        text = text.get(length + 1..).unwrap_or_default();
    }
}

/// The value and the number of the digits that begin a text, if there are from 1 to 18.
/// Up to seven are found and converted within one word, with no branch on their number.
#[inline(always)]
fn leading_integer(text: &[u8]) -> Option<(i64, usize)> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    if let Some(&bytes) = text.first_chunk() {
        let digits = u64::from_le_bytes(bytes) ^ (ONES * u64::from(b'0'));
        let others = (digits.wrapping_add(ONES * (0x80 - 10)) | digits) & (ONES * 0x80);
        if let length @ 1..8 = others.trailing_zeros() / 8 {
            let digits = digits << (64 - 8 * length);
            let twos = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
            let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
            return Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i64, length as usize));
        }
    }
    let length = text.iter().take(19).take_while(|byte| byte.is_ascii_digit()).count();
    Some((digits_value(&text[..length])?, length))
}

/// The value of from 1 to 18 decimal digits.
#[inline]
fn digits_value(digits: &[u8]) -> Option<i64> {
    let append = |value: i64, digit: &u8| digit.is_ascii_digit().then(|| 10 * value + i64::from(digit - b'0'));
    if (1..=18).contains(&digits.len()) { digits.iter().try_fold(0, append) } else { None }
}

/// Among integers J reads a lone point as 0, which shows when a puzzle's grid is read atom by atom.
#[inline]
fn plain_integer(word: &[u8]) -> Option<i64> {
    match word {
        b"." => Some(0),
        [b'-' | b'_', digits @ ..] => digits_value(digits).map(|value| -value),
        [b'+', digits @ ..] | digits => digits_value(digits),
    }
}

/// A float as C would read it, or with J's minus sign in front.
fn plain_float(word: &[u8]) -> Option<f64> {
    match word {
        [b'_', rest @ ..] if rest.first()?.is_ascii_digit() => plain_float(rest).map(|magnitude| -magnitude),
        _ => str::from_utf8(word).ok()?.parse().ok(),
    }
}

/// Most words of prose show by their first letter that they are not numbers.
fn is_plainly_no_number(word: &[u8]) -> bool {
    !matches!(word[0], b'0'..=b'9' | b'_' | b'-' | b'+' | b'.' | b'\n' | b'\r') && plain_float(word).is_none()
}

/// Any of J's numbers, also with `-` and `+` as signs, a bare leading point, `E`, and commas inside.
fn any_number(word: &[u8]) -> Option<Noun> {
    let word = word.trim_ascii_start();
    if word.first()? == &b',' || word.ends_with(b",") {
        return None;
    }
    let mut spelled = Vec::with_capacity(word.len() + 2);
    for (at, &byte) in word.iter().enumerate() {
        let starts_part = matches!(spelled.last(), None | Some(b'e' | b'j' | b'p' | b'x' | b'_'));
        let is_before = |wanted: fn(&u8) -> bool| word.get(at + 1).is_some_and(wanted);
        match byte {
            b',' if is_before(|next| matches!(next, b'0'..=b'9' | b',' | b'.')) && !starts_part => {}
            b'+' if starts_part && !spelled.ends_with(b"_") && is_before(|next| matches!(next, b'0'..=b'9' | b'.')) => {
            }
            b'.' if starts_part && is_before(u8::is_ascii_digit) => spelled.extend(b"0."),
            b'-' => spelled.push(b'_'),
            b'E' => spelled.push(b'e'),
            b'0'..=b'9' | b'a'..=b'z' | b'_' | b'.' => spelled.push(byte),
            _ => return plain_float(word).map(Noun::atom),
        }
    }
    number::parse_one(&spelled).ok().or_else(|| plain_float(word).map(Noun::atom))
}
