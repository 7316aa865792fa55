//! From a binary representation to its noun. The bytes may be corrupt, so nothing is allocated until
//! they are known to hold it, and no byte is read twice.

use super::{TYPE_NUMBERS, Words};
use crate::array::{Complex, Element, Extended, Kind, Noun, Rational, Shape, Symbol, shape};
use crate::error::{Class, Error, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::{memory, stack};
use dashu_int::UBig;

pub fn read(bytes: &[u8]) -> Result<Noun> {
    let mut reader = Reader { bytes, position: 0, words: Words::USUAL };
    let flag = bytes.first_chunk::<16>().ok_or_else(|| reader.cut_short())?[0];
    reader.words = Words::from_flag(flag).ok_or_else(|| reader.corrupt("they do not begin with a header"))?;
    reader.noun()
}

struct Reader<'a> {
    bytes: &'a [u8],
    position: usize,
    words: Words,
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
        if self.take(1, self.words.size)?[0] != self.words.flag() {
            return Err(self.corrupt("a header is missing"));
        }
        let number = self.word()?;
        let row = TYPE_NUMBERS.iter().find(|row| row.1 == number).ok_or_else(|| self.corrupt("the type is unknown"))?;
        Ok((row.0, self.count()?, self.count()?))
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
            Kind::Symbol => {
                Noun::list(self.parts(start, count, |reader| Ok(Symbol::new(&reader.noun()?.to_bytes()?)))?)
            }
            Kind::Rational => {
                let parts = self.parts(start, 2 * count, Self::extended)?;
                list(parts.chunks(2).map(|pair| Rational::new(pair[0].clone(), pair[1].clone())))?
            }
        };
        list.reshaped(&shape)
    }

    fn characters<T: Element, const N: usize>(&mut self, count: usize, atom: impl Fn([u8; N]) -> T) -> Result<Noun> {
        let bytes = self.take(self.words.padded(N * count), 1)?;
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

    fn extended(&mut self) -> Result<Extended> {
        let count = match self.header()? {
            // In words of 4 bytes, J gives a zero any shape at all.
            (Kind::Character, 0, _) => return Ok(Extended::ZERO),
            (Kind::Character, count, 1) => count,
            _ => return Err(self.corrupt("a big integer has no digits")),
        };
        let signed_length = self.word()?;
        let mut bytes = memory::copied(self.take(count, 1)?)?;
        let length = signed_length.unsigned_abs().saturating_mul(self.words.size as u64);
        let bytes = bytes.get_mut(..length as usize).ok_or_else(|| self.corrupt("a big integer lacks some digits"))?;
        bytes.chunks_mut(self.words.size).for_each(|word| self.words.reorder(word));
        Ok(Extended::from(UBig::from_le_bytes(bytes)) * signed_length.signum())
    }
}

fn list<T: Element>(atoms: impl ExactSizeIterator<Item = T>) -> Result<Noun> {
    memory::collect(atoms).map(Noun::list)
}
