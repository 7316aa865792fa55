//! Nouns of booleans, integers and floats, to and from the forms that the kernel takes.

use super::{Kind, Noun, Packed};
use crate::kernel::numbers::{Number, NumberVec, Numbers};

impl Noun {
    #[inline(always)]
    pub fn as_number(&self) -> Option<Number> {
        self.as_packed().map(Packed::number)
    }

    #[inline(always)]
    pub fn as_numbers(&self) -> Option<Numbers<'_>> {
        match self.kind() {
            Kind::Boolean => Some(Numbers::Booleans(self.atoms())),
            Kind::Integer => Some(Numbers::Integers(self.atoms())),
            Kind::Float => Some(Numbers::Floats(self.atoms())),
            _ => None,
        }
    }

    #[inline]
    pub fn from_numbers(shape: &[usize], numbers: NumberVec) -> Self {
        match numbers {
            NumberVec::Booleans(atoms) => Self::new(shape, atoms),
            NumberVec::Integers(atoms) => Self::new(shape, atoms),
            NumberVec::Floats(atoms) => Self::new(shape, atoms),
        }
    }
}

impl From<Number> for Noun {
    #[inline(always)]
    fn from(number: Number) -> Self {
        match number {
            Number::Boolean(atom) => Self::atom(atom),
            Number::Integer(atom) => Self::atom(atom),
            Number::Float(atom) => Self::atom(atom),
        }
    }
}
