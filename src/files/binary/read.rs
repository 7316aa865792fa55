//! From a binary representation to its noun. The bytes may be corrupt, so nothing is allocated until
//! they are known to hold it, and no byte is read twice.

use super::{TYPE_NUMBERS, Words};
use crate::array::{Complex, Element, Extended, Kind, Noun, Rational, Shape, Symbol, shape};
use crate::error::{Class, Error, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory, stack};
use dashu_int::UBig;
use std::cmp::Ordering;

pub fn read(bytes: &[u8]) -> Result<Noun> {
    let mut reader = Reader { bytes, position: 0, words: Words::USUAL, has_flags: true };
    let first = bytes.first_chunk::<16>().ok_or_else(|| reader.cut_short())?;
    let first_word = [first[0], first[1], first[2], first[3]];
    reader.has_flags = Words::from_flag(first[0]).is_some();
    reader.words = Words::from_flag(first[0])
        .or_else(|| words_of_type(first_word))
        .ok_or_else(|| reader.corrupt("they do not begin with a header"))?;
    reader.noun()
}

/// The oldest headers have no flag and begin with the type, which then shows the byte order.
fn words_of_type(word: [u8; 4]) -> Option<Words> {
    let is_type = |number: i32| kind_of(number.into()).is_some();
    let is_little_endian = is_type(i32::from_le_bytes(word));
    (is_little_endian || is_type(i32::from_be_bytes(word))).then_some(Words { size: 4, is_little_endian })
}

fn kind_of(number: i64) -> Option<Kind> {
    TYPE_NUMBERS.iter().find(|row| row.1 == number).map(|row| row.0)
}

struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    words: Words,
    /// Whether each header begins with the flag of its words.
    has_flags: bool,
}

impl<'a> Reader<'a> {
    fn corrupt(&self, why: &str) -> Error {
        Class::Domain.because(format!("these bytes are not a noun from 3!:1: {why}, near byte {}", self.position))
    }

    fn cut_short(&self) -> Error {
        Class::Length.because(format!("the noun does not end within these {} bytes", self.bytes.len()))
    }

    fn take(&mut self, count: usize, size: usize) -> Result<&'a [u8]> {
        let taken = self.bytes[self.position..].get(..count.saturating_mul(size)).ok_or_else(|| self.cut_short())?;
        self.position += taken.len();
        Ok(taken)
    }

    fn integers(&mut self, count: usize, size: usize) -> Result<impl ExactSizeIterator<Item = i64> + use<'a>> {
        let words = self.words;
        Ok(self.take(count, size)?.chunks_exact(size).map(move |number| {
            let mut high_bytes = [0; 8];
            high_bytes[8 - size..].copy_from_slice(number);
            words.reorder(&mut high_bytes[8 - size..]);
            i64::from_le_bytes(high_bytes) >> (64 - 8 * size)
        }))
    }

    fn word(&mut self) -> Result<i64> {
        Ok(self.integers(1, self.words.size)?.sum())
    }

    fn count(&mut self) -> Result<usize> {
        usize::try_from(self.word()?).map_err(|_| self.corrupt("a length is negative"))
    }

    /// The type, the number of atoms and the rank.
    fn header(&mut self) -> Result<(Kind, usize, usize)> {
        if self.has_flags && self.take(1, self.words.size)?[0] != self.words.flag() {
            return Err(self.corrupt("a header is missing"));
        }
        let number = self.word()?;
        if !self.has_flags {
            self.word()?;
        }
        let kind = kind_of(number).ok_or_else(|| match number {
            1024 | 2048 | 4096 | 8192 | 16384 | 32768 => Error::nonce("sparse arrays"),
            6 | 7 | 11 => Error::nonce("the 2-byte, 4-byte and quad number types"),
            _ => self.corrupt("the type is unknown"),
        })?;
        Ok((kind, self.count()?, self.count()?))
    }

    fn noun(&mut self) -> Result<Noun> {
        stack::check()?;
        let start = self.position;
        let (kind, count, rank) = self.header()?;
        let shape = (0..rank.min(shape::MOST_AXES + 1)).map(|_| self.count()).collect::<Result<Shape>>()?;
        if shape::checked_count(&shape).ok() != Some(count) {
            return Err(self.corrupt("the shape does not hold the number of atoms"));
        }
        let list = match kind {
            Kind::Boolean => self.characters(count, u8::from_le_bytes).and_then(|bytes| self.booleans(&bytes))?,
            Kind::Character => self.characters(count, u8::from_le_bytes)?,
            Kind::Wide => self.characters(count, u16::from_le_bytes)?,
            Kind::Unicode => self.characters(count, u32::from_le_bytes)?,
            Kind::Integer => list(self.integers(count, self.words.size)?)?,
            Kind::Float => Noun::list(self.floats(count)?),
            Kind::Complex => list(self.floats(2 * count)?.chunks(2).map(|parts| Complex::new(parts[0], parts[1])))?,
            Kind::Boxed => Noun::list(self.parts(start, count, Self::noun)?),
            Kind::Extended => Noun::list(self.parts(start, count, Self::extended)?),
            Kind::Symbol => self.symbols(start, count)?,
            Kind::Rational => {
                let parts = self.parts(start, 2 * count, Self::extended)?;
                list(parts.chunks(2).map(|pair| Rational::new(pair[0].clone(), pair[1].clone())))?
            }
        };
        list.reshaped(&shape)
    }

    fn characters<T: Element, const N: usize>(&mut self, count: usize, atom: impl Fn([u8; N]) -> T) -> Result<Noun> {
        let bytes = self.take((N * count).next_multiple_of(self.words.size), 1)?;
        list(bytes.as_chunks().0[..count].iter().copied().map(atom))
    }

    fn booleans(&self, bytes: &Noun) -> Result<Noun> {
        if bytes.atoms::<u8>().iter().any(|&byte| byte > 1) {
            return Err(self.corrupt("a boolean is neither 0 nor 1"));
        }
        list(bytes.atoms::<u8>().iter().map(|&byte| byte == 1))
    }

    fn floats(&mut self, count: usize) -> Result<Buffer<f64>> {
        memory::collect(self.integers(count, 8)?.map(|bits| f64::from_bits(bits as u64)))
    }

    /// The parts that a table of offsets points to. Each must lie after the one before it.
    fn parts<T>(&mut self, start: usize, count: usize, read: impl Fn(&mut Self) -> Result<T>) -> Result<Buffer<T>> {
        memory::try_collect(self.integers(count, self.words.size)?.map(|offset| {
            let position = usize::try_from(offset).map_or(0, |offset| start.saturating_add(offset));
            let gap = position.checked_sub(self.position).ok_or_else(|| self.corrupt("an offset points backwards"))?;
            self.take(gap, 1)?;
            read(self)
        }))
    }

    /// Where minij writes an offset to a symbol's text, J writes a number that only its own session understands.
    fn symbols(&mut self, start: usize, count: usize) -> Result<Noun> {
        let table = self.position;
        let first_offset = self.integers(count, self.words.size)?.next();
        let has_text = first_offset.is_none_or(|offset| offset == (self.position - start) as i64);
        if !has_text || (count > 0 && self.position == self.bytes.len()) {
            return Err(Class::Domain.because("J stores symbols without their text; store 5 s: y in their place"));
        }
        self.position = table;
        self.parts(start, count, |reader| Symbol::from_name(&reader.noun()?)).map(Noun::list)
    }

    fn extended(&mut self) -> Result<Extended> {
        match self.header()? {
            // In words of 4 bytes, J gives a zero any shape at all.
            (Kind::Character, 0, _) => Ok(Extended::ZERO),
            (Kind::Character, count, 1) => self.binary_digits(count),
            (Kind::Integer, count, 1) if self.count()? == count => {
                from_myriads(&memory::collect(self.integers(count, self.words.size)?)?)
            }
            _ => Err(self.corrupt("a big integer has no digits")),
        }
    }

    /// A big integer's signed length, and then `count` bytes that hold its digits of 8 bytes, lowest first.
    ///
    /// J writes some numbers exactly, with the length in words. It writes others just as they lie in memory: the
    /// length is in digits, each digit is little-endian, spare room may follow, and then comes a word of zeros.
    /// Either way, the digits are as many as both the length and the count allow.
    fn binary_digits(&mut self, count: usize) -> Result<Extended> {
        let signed_length = self.word()?;
        let stored = self.take(count, 1)?;
        let length = usize::try_from(signed_length.unsigned_abs()).unwrap_or(usize::MAX);
        // In words of 4 bytes, J may overstate a negative length by one.
        let excess = usize::from(signed_length < 0 && self.words.size == 4);
        if (length - excess).saturating_mul(self.words.size) > count {
            return Err(self.corrupt("a big integer lacks some digits"));
        }
        let mut digits = memory::copied(&stored[..length.saturating_mul(8).min(count)])?;
        let is_memory_image = digits.len() < count || self.is_at_padding();
        if !is_memory_image {
            digits.chunks_mut(self.words.size).for_each(|word| self.words.reorder(word));
        }
        memory::try_room(digits.len())?;
        let magnitude = Extended::from(UBig::from_le_bytes(&digits));
        Ok(match signed_length.cmp(&0) {
            Ordering::Less => -magnitude,
            Ordering::Equal => Extended::ZERO,
            Ordering::Greater => magnitude,
        })
    }

    /// Whether just one word of zeros lies before the next header, or before the end.
    fn is_at_padding(&self) -> bool {
        self.bytes[self.position..].split_at_checked(self.words.size).is_some_and(|(word, rest)| {
            word.iter().all(|&byte| byte == 0) && rest.first().is_none_or(|&byte| byte == self.words.flag())
        })
    }
}

/// Older versions of J stored a big integer in base 10,000, lowest digit first, with the sign on each digit.
fn from_myriads(digits: &[i64]) -> Result<Extended> {
    interrupt::poll()?;
    if digits.len() < 2 {
        return Ok(digits.first().map_or(Extended::ZERO, |&digit| digit.into()));
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    Ok(from_myriads(high)? * Extended::from(10_000).pow(low.len()) + from_myriads(low)?)
}

fn list<T: Element>(atoms: impl ExactSizeIterator<Item = T>) -> Result<Noun> {
    memory::collect(atoms).map(Noun::list)
}
