//! Nouns of machine numbers, to and from the forms that the kernel takes.

use super::noun::Form;
use super::{Kind, Noun};
use crate::kernel::complex::Results;
use crate::kernel::numbers::{Number, NumberVec, Numbers};
use crate::kernel::operation::complex::Values;
use crate::kernel::overwrite::Target;

impl Noun {
    #[inline(always)]
    pub fn as_number(&self) -> Option<Number> {
        match self.0 {
            Form::Boolean(bit) => Some(Number::Boolean(bit != 0)),
            Form::Integer(bits) => Some(Number::Integer(bits.cast_signed())),
            Form::Float(bits) => Some(Number::Float(f64::from_bits(bits))),
            _ => None,
        }
    }

    /// An atom that is a boolean or an integer.
    #[inline(always)]
    pub fn as_integer(&self) -> Option<i64> {
        if let Form::Boolean(bits) | Form::Integer(bits) = self.0 { Some(bits.cast_signed()) } else { None }
    }

    #[inline(always)]
    pub fn as_float(&self) -> Option<f64> {
        if let Form::Float(bits) = self.0 { Some(f64::from_bits(bits)) } else { None }
    }

    #[inline(always)]
    pub fn as_character(&self) -> Option<u8> {
        if let Form::Character(code) = self.0 { Some(code as u8) } else { None }
    }

    #[inline(always)]
    pub fn as_numbers(&self) -> Option<Numbers<'_>> {
        let numbers = self.try_atoms().map(Numbers::Integers).or_else(|| self.try_atoms().map(Numbers::Floats));
        numbers.or_else(|| self.try_atoms().map(Numbers::Booleans))
    }

    /// As [`Self::as_numbers`], for complex numbers too.
    #[inline]
    pub fn as_values(&self) -> Option<Values<'_>> {
        self.as_numbers().map(Values::Reals).or_else(|| self.try_atoms().map(Values::Complexes))
    }

    /// The atoms, if arithmetic may write over them.
    pub fn as_target(&mut self) -> Option<Target<'_>> {
        match self.kind() {
            Kind::Integer => self.unshared_atoms().map(Target::Integers),
            Kind::Float => self.unshared_atoms().map(Target::Floats),
            Kind::Complex => self.unshared_atoms().map(Target::Complexes),
            _ => None,
        }
    }

    pub fn from_results(shape: &[usize], results: Results) -> Self {
        match results {
            Results::Reals(numbers) => Self::from_numbers(shape, numbers),
            Results::Complexes(atoms) => Self::new(shape, atoms),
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
