//! J's binary representation of a noun, as `3!:1` writes it. `docs/stored-nouns.md` states the format.
//!
//! People store these bytes, so every later release must read them.

mod read;
mod write;

pub use read::read;
pub use write::write;

use crate::array::Kind;

/// The number that `3!:0` and the header give to each type.
const TYPE_NUMBERS: [(Kind, i64); 11] = [
    (Kind::Boolean, 1),
    (Kind::Character, 2),
    (Kind::Integer, 4),
    (Kind::Float, 8),
    (Kind::Complex, 16),
    (Kind::Boxed, 32),
    (Kind::Extended, 64),
    (Kind::Rational, 128),
    (Kind::Symbol, 1 << 16),
    (Kind::Wide, 1 << 17),
    (Kind::Unicode, 1 << 18),
];

pub fn type_number(kind: Kind) -> i64 {
    TYPE_NUMBERS.iter().find(|row| row.0 == kind).map_or(0, |row| row.1)
}

/// The width and byte order of the words, which the first byte of each header declares.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Words {
    pub size: usize,
    is_little_endian: bool,
}

impl Words {
    const FIRST_FLAG: u8 = 0xe0;
    pub const USUAL: Self = Self { size: 8, is_little_endian: true };

    /// Bit 0 of the code is set for little-endian words, and bit 1 for words of 8 bytes.
    pub fn from_code(code: u8) -> Option<Self> {
        (code < 4).then_some(Self { size: if code & 2 == 0 { 4 } else { 8 }, is_little_endian: code & 1 == 1 })
    }

    fn from_flag(flag: u8) -> Option<Self> {
        Self::from_code(flag.wrapping_sub(Self::FIRST_FLAG))
    }

    fn flag(self) -> u8 {
        Self::FIRST_FLAG + 2 * u8::from(self.size == 8) + u8::from(self.is_little_endian)
    }

    /// Turns a little-endian number to this byte order, or back.
    fn reorder(self, number: &mut [u8]) {
        if !self.is_little_endian {
            number.reverse();
        }
    }

    /// Booleans and characters are followed by at least one zero, up to the end of a word.
    fn padded(self, length: usize) -> usize {
        (length / self.size + 1) * self.size
    }
}
