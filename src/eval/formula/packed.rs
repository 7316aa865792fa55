//! How a number leaves a call.

use crate::kernel::numbers::Number;

/// An optional number as a tag and its bits, which a call returns in registers and not through memory.
#[derive(Clone, Copy)]
pub struct Packed(u64, u64);

impl Packed {
    #[inline(always)]
    pub fn of(compute: impl FnOnce() -> Option<Number>) -> Self {
        match compute() {
            Some(Number::Boolean(atom)) => Self(0, atom.into()),
            Some(Number::Integer(atom)) => Self(1, atom.cast_unsigned()),
            Some(Number::Float(atom)) => Self(2, atom.to_bits()),
            None => Self(3, 0),
        }
    }

    #[inline(always)]
    pub fn number(self) -> Option<Number> {
        match self {
            Self(0, bits) => Some(Number::Boolean(bits != 0)),
            Self(1, bits) => Some(Number::Integer(bits.cast_signed())),
            Self(2, bits) => Some(Number::Float(f64::from_bits(bits))),
            _ => None,
        }
    }
}
