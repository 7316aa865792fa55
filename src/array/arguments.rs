//! Reading a noun as an argument that controls a verb: a count, some indices, a piece of text.

use super::{Atoms, Kind, Noun, float_to_integer, shape};
use crate::error::{Class, Error, Result};
use crate::kernel::memory::{self, Buffer};
use crate::kernel::numbers::Number;
use crate::kernel::tolerance::Tolerance;

impl Noun {
    #[inline]
    pub fn require_rank(&self, highest: usize) -> Result<&Self> {
        if self.rank() <= highest {
            return Ok(self);
        }
        Err(Class::Rank.because(format!("the rank is {}, and may be at most {highest}", self.rank())))
    }

    /// An atom that is a whole number of any numeric type.
    #[inline]
    pub fn to_integer(&self) -> Result<i64> {
        match self.as_number() {
            Some(Number::Integer(atom)) => Ok(atom),
            Some(Number::Boolean(atom)) => Ok(atom.into()),
            _ => Ok(self.require_rank(0)?.to_integers()?[0]),
        }
    }

    pub fn to_float(&self) -> Result<f64> {
        Ok(self.require_rank(0)?.to_atoms()?[0])
    }

    pub fn to_tolerance(&self) -> Result<Tolerance> {
        match self.to_float()? {
            tolerance if (0.0..=Tolerance::LARGEST.0).contains(&tolerance) => Ok(Tolerance(tolerance)),
            _ => Err(Class::Limit.because("a tolerance is from 0 to 2^_34")),
        }
    }

    /// All the atoms, whatever the rank, if they are whole numbers.
    #[inline]
    pub fn to_integers(&self) -> Result<Atoms<'_, i64>> {
        self.to_atoms()
    }

    /// Like [`Self::to_integers`], but an infinite or huge number becomes `i64::MAX` or its negative.
    pub fn to_saturated_integers(&self) -> Result<Atoms<'_, i64>> {
        self.to_integers().or_else(|error| {
            let saturate = |&y: &f64| match float_to_integer(y) {
                Some(whole) => Ok(whole),
                None if y.abs() >= i64::MAX as f64 => Ok(i64::MAX * y.signum() as i64),
                None => Err(error.clone()),
            };
            memory::try_collect(self.to_atoms::<f64>()?.iter().map(saturate)).map(Atoms::from)
        })
    }

    /// All the atoms, if they are whole and not negative.
    pub fn to_counts(&self) -> Result<Buffer<usize>> {
        let count = |&y: &i64| usize::try_from(y).map_err(|_| Class::Domain.because("a count cannot be negative"));
        memory::try_collect(self.to_integers()?.iter().map(count))
    }

    /// The bytes of a string or a character. Wide characters come as UTF-8.
    pub fn to_bytes(&self) -> Result<Atoms<'_, u8>> {
        let utf8 = |text: String| Ok(memory::copied(text.as_bytes())?.into());
        match self.require_rank(1)?.kind() {
            Kind::Wide => utf8(String::from_utf16_lossy(self.atoms())),
            Kind::Unicode => {
                utf8(self.atoms().iter().map(|&code| char::from_u32(code).unwrap_or('\u{fffd}')).collect())
            }
            _ => self.to_atoms(),
        }
    }

    /// A string, for a name or a message. Bytes that are not UTF-8 are replaced.
    pub fn to_text(&self) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.to_bytes()?).into_owned())
    }

    /// The contents of each box. An empty noun of any type has none.
    pub fn to_boxes(&self) -> Result<&[Self]> {
        if self.is_boxed() || self.is_empty() { Ok(self.atoms()) } else { Err(self.wrong_type("boxed")) }
    }

    /// The contents of a boxed atom; any other noun is returned as it is.
    #[inline]
    pub fn opened_atom(&self) -> &Self {
        match self.try_atoms() {
            Some([contents]) if self.rank() == 0 => contents,
            _ => self,
        }
    }

    /// As [`shape::position`], or `index error`.
    #[inline(always)]
    pub fn position(index: i64, length: usize) -> Result<usize> {
        shape::position(index, length).ok_or_else(|| Error::index(index, length))
    }
}
