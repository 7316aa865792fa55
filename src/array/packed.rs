//! A machine number in the form that a noun holds it.
//!
//! Each payload is one word, so a value, and even an optional one, travels in two registers.
//! A [`Number`] would go through memory, which costs more than a small operation does.

use super::Noun;
use super::noun::Form;
use crate::kernel::numbers::Number;

#[derive(Clone, Copy)]
pub enum Packed {
    Boolean(u64),
    Integer(u64),
    Float(u64),
}

impl Packed {
    #[inline(always)]
    pub fn integer(value: i64) -> Self {
        Self::Integer(value.cast_unsigned())
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<i64> {
        match self {
            Self::Boolean(bits) | Self::Integer(bits) => Some(bits.cast_signed()),
            Self::Float(_) => None,
        }
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        match self {
            Self::Boolean(bits) | Self::Integer(bits) => bits == 0,
            Self::Float(bits) => f64::from_bits(bits) == 0.0,
        }
    }

    #[inline(always)]
    pub fn number(self) -> Number {
        match self {
            Self::Boolean(bit) => Number::Boolean(bit != 0),
            Self::Integer(bits) => Number::Integer(bits.cast_signed()),
            Self::Float(bits) => Number::Float(f64::from_bits(bits)),
        }
    }
}

impl Noun {
    #[inline(always)]
    pub fn as_packed(&self) -> Option<Packed> {
        match self.0 {
            Form::Boolean(bits) => Some(Packed::Boolean(bits)),
            Form::Integer(bits) => Some(Packed::Integer(bits)),
            Form::Float(bits) => Some(Packed::Float(bits)),
            _ => None,
        }
    }

    /// One of the atoms, if they are machine numbers.
    #[inline(always)]
    pub fn packed_at(&self, index: usize) -> Option<Packed> {
        let integer = self.try_atoms::<i64>().map(|atoms| Packed::integer(atoms[index]));
        let boolean = || self.try_atoms::<bool>().map(|atoms| Packed::Boolean(atoms[index].into()));
        integer.or_else(boolean).or_else(|| self.try_atoms::<f64>().map(|atoms| Packed::Float(atoms[index].to_bits())))
    }
}

impl From<Number> for Packed {
    #[inline(always)]
    fn from(number: Number) -> Self {
        match number {
            Number::Boolean(atom) => Self::Boolean(atom.into()),
            Number::Integer(atom) => Self::integer(atom),
            Number::Float(atom) => Self::Float(atom.to_bits()),
        }
    }
}

impl From<Packed> for Noun {
    #[inline(always)]
    fn from(packed: Packed) -> Self {
        Self(match packed {
            Packed::Boolean(bits) => Form::Boolean(bits),
            Packed::Integer(bits) => Form::Integer(bits),
            Packed::Float(bits) => Form::Float(bits),
        })
    }
}
