//! From a noun to its binary representation.

use super::{Words, type_number};
use crate::array::{Complex, Extended, Kind, Noun, Rational, Symbol};
use crate::error::{Class, Result};
use crate::kernel::output::TASK;
use crate::kernel::{interrupt, memory, stack};
use dashu_base::{BitTest, UnsignedAbs};

pub fn write(noun: &Noun, words: Words) -> Result<Vec<u8>> {
    let mut writer = Writer { bytes: Vec::new(), words };
    writer.noun(noun)?;
    Ok(writer.bytes)
}

struct Writer {
    bytes: Vec<u8>,
    words: Words,
}

impl Writer {
    fn noun(&mut self, noun: &Noun) -> Result<()> {
        stack::check()?;
        let start = self.bytes.len();
        self.header(noun.kind(), noun.count(), noun.shape().iter().map(|&length| length as i64))?;
        match noun.kind() {
            Kind::Boolean => self.characters(noun.atoms(), |atom: bool| [atom.into()]),
            Kind::Character => self.characters(noun.atoms(), u8::to_le_bytes),
            Kind::Wide => self.characters(noun.atoms(), u16::to_le_bytes),
            Kind::Unicode => self.characters(noun.atoms(), u32::to_le_bytes),
            Kind::Integer if self.words.size == 8 => self.long_words(bytemuck::cast_slice(noun.atoms::<i64>())),
            Kind::Integer => noun.atoms().iter().try_for_each(|&atom| self.word(atom)),
            Kind::Float => self.long_words(bytemuck::cast_slice(noun.atoms::<f64>())),
            Kind::Complex => self.long_words(bytemuck::cast_slice(noun.atoms::<Complex>())),
            Kind::Boxed => self.parts(start, noun.atoms(), Self::noun),
            Kind::Extended => self.parts(start, noun.atoms(), Self::extended),
            Kind::Symbol => self.parts(start, &Symbol::names(noun.atoms())?, Self::noun),
            Kind::Rational => {
                let pairs = memory::collect(noun.atoms::<Rational>().iter().map(|atom| <[_; 2]>::from(atom.parts())))?;
                self.parts(start, pairs.as_flattened(), Self::extended)
            }
        }
    }

    fn header(&mut self, kind: Kind, count: usize, shape: impl ExactSizeIterator<Item = i64>) -> Result<()> {
        let start = self.bytes.len();
        let words = [0, type_number(kind), count as i64, shape.len() as i64];
        words.into_iter().chain(shape).try_for_each(|word| self.word(word))?;
        self.bytes[start] = self.words.flag();
        Ok(())
    }

    fn number(&mut self, little_endian: &[u8]) -> Result<()> {
        interrupt::poll()?;
        let start = self.bytes.len();
        memory::grow(&mut self.bytes, little_endian.len())?;
        self.bytes.extend_from_slice(little_endian);
        self.words.reorder(&mut self.bytes[start..]);
        Ok(())
    }

    fn word(&mut self, word: i64) -> Result<()> {
        if self.words.size == 4 && i32::try_from(word).is_err() {
            return Err(Class::Limit.because(format!("{word} does not fit in a word of 4 bytes")));
        }
        self.number(&word.to_le_bytes()[..self.words.size])
    }

    fn long_words(&mut self, words: &[u64]) -> Result<()> {
        memory::grow(&mut self.bytes, size_of_val(words))?;
        let order = self.words;
        words.chunks(TASK).try_for_each(|words| {
            self.bytes.extend(words.iter().flat_map(|word| {
                let mut bytes = word.to_le_bytes();
                order.reorder(&mut bytes);
                bytes
            }));
            interrupt::poll()
        })
    }

    fn characters<T: Copy, const N: usize>(&mut self, atoms: &[T], bytes: impl Fn(T) -> [u8; N]) -> Result<()> {
        let (start, length) = (self.bytes.len(), self.words.padded(N * atoms.len()));
        memory::grow(&mut self.bytes, length)?;
        self.bytes.extend(atoms.iter().flat_map(|&atom| bytes(atom)));
        self.bytes.resize(start + length, 0);
        Ok(())
    }

    /// A table of each part's offset from the header at `start`, and then the parts.
    fn parts<T>(&mut self, start: usize, parts: &[T], write: impl Fn(&mut Self, &T) -> Result<()>) -> Result<()> {
        let table = self.bytes.len();
        parts.iter().try_for_each(|_| self.word(0))?;
        for (index, part) in parts.iter().enumerate() {
            // The offset is written at the end, and then moved to its place in the table.
            let end = self.bytes.len();
            self.word((end - start) as i64)?;
            self.bytes.copy_within(end.., table + index * self.words.size);
            self.bytes.truncate(end);
            write(self, part)?;
        }
        Ok(())
    }

    /// The magnitude in words, lowest first. Their number stands as the shape, and carries the sign.
    fn extended(&mut self, whole: &Extended) -> Result<()> {
        memory::try_room(3 * whole.bit_len() / 8)?;
        let mut magnitude = whole.unsigned_abs().to_le_bytes().into_vec();
        let length = magnitude.len().div_ceil(self.words.size) as i64;
        magnitude.resize(magnitude.len().next_multiple_of(8), 0);
        let signed_length = if *whole < Extended::ZERO { -length } else { length };
        self.header(Kind::Character, magnitude.len(), [signed_length].into_iter())?;
        magnitude.chunks(self.words.size).try_for_each(|word| self.number(word))
    }
}
