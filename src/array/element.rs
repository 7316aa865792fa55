//! The types of atom, and the trait that lets a verb be written once for all of them.

use super::noun::Form;
use super::{Noun, Rational, Symbol};
use bytemuck::cast_ref;

pub type Complex = num_complex::Complex64;
pub type Extended = dashu_int::IBig;

/// The type of a noun's atoms. Among numbers and among characters, a later kind holds the earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Boolean,
    Integer,
    Extended,
    Rational,
    Float,
    Complex,
    Character,
    /// Two bytes per character.
    Wide,
    /// Four bytes per character.
    Unicode,
    Symbol,
    Boxed,
}

impl Kind {
    #[inline]
    pub fn is_numeric(self) -> bool {
        self <= Self::Complex
    }

    /// Whether the numbers are exact and of any size, with their digits on the heap.
    #[inline]
    pub fn is_big(self) -> bool {
        matches!(self, Self::Extended | Self::Rational)
    }

    /// Whether the atoms are mere bytes, which own no memory.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        const OWNERS: u32 = 1 << Kind::Extended as u32 | 1 << Kind::Rational as u32 | 1 << Kind::Boxed as u32;
        OWNERS >> self as u32 & 1 == 0
    }

    /// The bytes in an atom.
    #[inline(always)]
    pub fn width(self) -> usize {
        // A `match` would often be compiled to a jump.
        const WIDTHS: [u8; Kind::Boxed as usize + 1] = {
            use Kind as K;
            let kinds = [
                K::Boolean,
                K::Integer,
                K::Extended,
                K::Rational,
                K::Float,
                K::Complex,
                K::Character,
                K::Wide,
                K::Unicode,
                K::Symbol,
                K::Boxed,
            ];
            let (mut widths, mut index) = ([0; K::Boxed as usize + 1], 0);
            while index < widths.len() {
                widths[kinds[index] as usize] = with_element!(kinds[index], T => size_of::<T>()) as u8;
                index += 1;
            }
            widths
        };
        WIDTHS[self as usize].into()
    }

    #[inline]
    pub fn is_text(self) -> bool {
        matches!(self, Self::Character | Self::Wide | Self::Unicode)
    }

    /// The kind that holds both, if they can share an array.
    #[inline]
    pub fn common(self, other: Self) -> Option<Self> {
        let mix = self == other || (self.is_numeric() && other.is_numeric()) || (self.is_text() && other.is_text());
        mix.then(|| self.max(other))
    }

    /// When only empty arrays meet, the result has the kind that ranks highest here.
    pub fn priority(self) -> u8 {
        match self {
            Self::Boolean => 0,
            Self::Character => 1,
            Self::Wide => 2,
            Self::Unicode => 3,
            Self::Integer => 4,
            Self::Boxed => 5,
            Self::Extended => 6,
            Self::Rational => 7,
            Self::Symbol => 8,
            Self::Float => 9,
            Self::Complex => 10,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Integer => "integer",
            Self::Extended => "extended",
            Self::Rational => "rational",
            Self::Float => "floating",
            Self::Complex => "complex",
            Self::Character => "literal",
            Self::Wide => "unicode",
            Self::Unicode => "unicode4",
            Self::Symbol => "symbol",
            Self::Boxed => "boxed",
        }
    }
}

/// A Rust type that holds one atom. A box is held as the noun inside it.
///
/// Blocks rely on there being exactly one such type for each [`Kind`].
pub trait Element: Clone + 'static {
    const KIND: Kind;

    /// What pads a ragged array: 0, a space or an empty box.
    fn fill() -> Self;

    /// The atom as a noun that needs no buffer, for the types that have such a form.
    #[inline(always)]
    fn into_inline(self) -> Result<Form, Self> {
        Err(self)
    }

    #[inline(always)]
    fn inline_slice(_: &Form) -> Option<&[Self]> {
        None
    }

    /// The atoms, if they are boxes.
    #[inline(always)]
    fn as_boxes(_: &[Self]) -> Option<&[Noun]> {
        None
    }
}

/// Evaluates `$body` with `$T` as the [`Element`] type of a [`Kind`].
macro_rules! with_element {
    ($kind:expr, $T:ident => $body:expr) => {
        $crate::array::with_element!(@each $kind, $T, $body,
            Boolean bool, Integer i64, Extended $crate::array::Extended, Rational $crate::array::Rational,
            Float f64, Complex $crate::array::Complex, Character u8, Wide u16, Unicode u32,
            Symbol $crate::array::Symbol, Boxed $crate::array::Noun)
    };
    (@each $kind:expr, $T:ident, $body:expr, $($variant:ident $type:ty),+) => {
        match $kind {
            $($crate::array::Kind::$variant => {
                type $T = $type;
                $body
            })+
        }
    };
}
pub(crate) use with_element;

/// Implements [`Element`] for each row: a kind, its type and its fill. For an atom that lives inline,
/// the functions that pack it into a word and unpack it follow.
macro_rules! elements {
    ($($variant:ident: $type:ty = $fill:expr $(, inline by $pack:expr, $unpack:expr)?;)+) => {$(
        impl Element for $type {
            const KIND: Kind = Kind::$variant;

            #[inline]
            fn fill() -> Self {
                $fill
            }
            $(
                #[inline(always)]
                fn into_inline(self) -> Result<Form, Self> {
                    Ok(Form::$variant($pack(self)))
                }

                #[inline(always)]
                fn inline_slice(form: &Form) -> Option<&[Self]> {
                    if let Form::$variant(packed) = form { Some(std::slice::from_ref($unpack(packed))) } else { None }
                }
            )?
        }
    )+};
}

/// Every byte, in order.
pub static ALPHABET: [u8; 256] = {
    let (mut bytes, mut byte) = ([0; 256], 0);
    while byte < 256 {
        bytes[byte] = byte as u8;
        byte += 1;
    }
    bytes
};

elements! {
    Boolean: bool = false, inline by u64::from, |&bit| if bit == 0 { &false } else { &true };
    Integer: i64 = 0, inline by i64::cast_unsigned, cast_ref;
    Extended: Extended = Extended::ZERO;
    Rational: Rational = Rational::ZERO;
    Float: f64 = 0.0, inline by f64::to_bits, cast_ref;
    Complex: Complex = Complex::ZERO;
    Character: u8 = b' ', inline by u64::from, |&byte| &ALPHABET[byte as u8 as usize];
    Wide: u16 = 32;
    Unicode: u32 = 32;
    Symbol: Symbol = Symbol::default();
}

impl Element for Noun {
    const KIND: Kind = Kind::Boxed;

    #[inline]
    fn fill() -> Self {
        Self::empty()
    }

    #[inline(always)]
    fn as_boxes(atoms: &[Self]) -> Option<&[Noun]> {
        Some(atoms)
    }
}
