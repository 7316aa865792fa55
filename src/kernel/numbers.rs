//! The three machine types that the tuned loops work on.

use super::elementary::SHIFT;
use super::memory::{Buffer, MaybeOwned};
use super::operation::runs::each;
use super::output::{self, Output, TASK};
use crate::error::Result;
use std::ops::Range;
use std::slice::SliceIndex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Boolean,
    Integer,
    Float,
}

impl Precision {
    pub const ALL: [Self; 3] = [Self::Boolean, Self::Integer, Self::Float];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Boolean(bool),
    Integer(i64),
    Float(f64),
}

#[derive(Clone, Copy)]
pub enum Numbers<'a> {
    Booleans(&'a [bool]),
    Integers(&'a [i64]),
    Floats(&'a [f64]),
}

pub enum NumberVec {
    Booleans(Buffer<bool>),
    Integers(Buffer<i64>),
    Floats(Buffer<f64>),
}

impl Number {
    #[inline(always)]
    pub fn precision(self) -> Precision {
        match self {
            Self::Boolean(_) => Precision::Boolean,
            Self::Integer(_) => Precision::Integer,
            Self::Float(_) => Precision::Float,
        }
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<i64> {
        match self {
            Self::Boolean(value) => Some(value.into()),
            Self::Integer(value) => Some(value),
            Self::Float(_) => None,
        }
    }

    /// The number as a run of one.
    #[inline(always)]
    pub fn as_numbers(&self) -> Numbers<'_> {
        match self {
            Self::Boolean(value) => Numbers::Booleans(std::slice::from_ref(value)),
            Self::Integer(value) => Numbers::Integers(std::slice::from_ref(value)),
            Self::Float(value) => Numbers::Floats(std::slice::from_ref(value)),
        }
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        match self {
            Self::Boolean(value) => !value,
            Self::Integer(value) => value == 0,
            Self::Float(value) => value == 0.0,
        }
    }

    #[inline(always)]
    pub fn to_float(self) -> f64 {
        match self {
            Self::Boolean(value) => value.into(),
            Self::Integer(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

impl NumberVec {
    #[inline]
    pub fn as_numbers(&self) -> Numbers<'_> {
        match self {
            Self::Booleans(all) => Numbers::Booleans(all),
            Self::Integers(all) => Numbers::Integers(all),
            Self::Floats(all) => Numbers::Floats(all),
        }
    }
}

/// Evaluates `$body` with `$atoms` as the typed slice of some [`Numbers`].
macro_rules! with_numbers {
    ($numbers:expr, $atoms:ident => $body:expr) => {
        match $numbers {
            Numbers::Booleans($atoms) => $body,
            Numbers::Integers($atoms) => $body,
            Numbers::Floats($atoms) => $body,
        }
    };
}
pub(crate) use with_numbers;

/// Evaluates `$body` with `$T` as the [`Lane`] type of a [`Precision`].
macro_rules! with_lane {
    ($precision:expr, $T:ident => $body:expr) => {
        with_lane!(@each $precision, $T, $body, Boolean bool, Integer i64, Float f64)
    };
    (@each $precision:expr, $T:ident, $body:expr, $($variant:ident $type:ty),+) => {
        match $precision {
            $($crate::kernel::numbers::Precision::$variant => {
                type $T = $type;
                $body
            })+
        }
    };
}
pub(crate) use with_lane;

impl Numbers<'_> {
    #[inline]
    pub fn len(self) -> usize {
        with_numbers!(self, atoms => atoms.len())
    }

    /// Whether the two are the same atoms in memory.
    pub fn is_same_slice(self, other: Self) -> bool {
        let place = |numbers| with_numbers!(numbers, atoms => (atoms.as_ptr().addr(), atoms.len()));
        self.precision() == other.precision() && place(self) == place(other)
    }

    pub fn to_vec(self) -> NumberVec {
        with_numbers!(self, atoms => Lane::wrap(atoms.iter().copied().collect()))
    }

    #[inline(always)]
    pub fn part<R>(self, range: R) -> Self
    where
        R: SliceIndex<[bool], Output = [bool]> + SliceIndex<[i64], Output = [i64]> + SliceIndex<[f64], Output = [f64]>,
    {
        match self {
            Self::Booleans(all) => Self::Booleans(&all[range]),
            Self::Integers(all) => Self::Integers(&all[range]),
            Self::Floats(all) => Self::Floats(&all[range]),
        }
    }

    #[inline]
    pub fn precision(self) -> Precision {
        match self {
            Self::Booleans(_) => Precision::Boolean,
            Self::Integers(_) => Precision::Integer,
            Self::Floats(_) => Precision::Float,
        }
    }
}

/// An element of a SIMD loop.
pub trait Lane: Copy + Default + Send + Sync + 'static {
    const PRECISION: Precision;

    /// The numbers themselves, if they already have this type.
    fn borrow(numbers: Numbers<'_>) -> Option<&[Self]>;
    fn lend(values: &[Self]) -> Numbers<'_>;
    fn wrap(values: Buffer<Self>) -> NumberVec;
    fn from_integer(value: i64) -> Self;
    /// As [`Self::from_integer`], for one of at most [`SMALL_BITS`].
    fn from_small(value: i64) -> Self;
    fn number(self) -> Number;

    /// Some of the numbers in this type, which is no narrower than theirs. A copy goes in `scratch`.
    #[inline]
    fn widen<'a>(numbers: Numbers<'a>, range: Range<usize>, scratch: &'a mut Vec<Self>) -> &'a [Self] {
        match Self::borrow(numbers) {
            Some(values) => &values[range],
            None => {
                output::refill(scratch, range.len(), |out| convert(numbers.part(range), out));
                scratch
            }
        }
    }

    /// One of the numbers in this type, which is no narrower than theirs.
    #[inline(always)]
    fn widen_one(numbers: Numbers, index: usize) -> Self {
        match (Self::borrow(numbers), numbers) {
            (Some(values), _) => values[index],
            (_, Numbers::Booleans(all)) => Self::from_integer(all[index].into()),
            (_, Numbers::Integers(all)) => Self::from_integer(all[index]),
            (_, Numbers::Floats(_)) => unreachable!("floats are never widened"),
        }
    }

    #[inline(always)]
    fn widen_all<'a>(numbers: Numbers<'a>, scratch: &'a mut Vec<Self>) -> &'a [Self] {
        match Self::borrow(numbers) {
            Some(values) => values,
            None => Self::widen(numbers, 0..numbers.len(), scratch),
        }
    }

    /// All the numbers in this type, however many there are.
    #[inline(always)]
    fn all_widened(numbers: Numbers<'_>) -> Result<MaybeOwned<'_, Self>> {
        Self::borrow(numbers)
            .map_or_else(|| converted(numbers).map(MaybeOwned::Owned), |all| Ok(MaybeOwned::Borrowed(all)))
    }
}

/// A copy of the numbers in a wider type.
pub fn converted<T: Lane>(numbers: Numbers) -> Result<Buffer<T>> {
    const FEW: usize = 24;
    match numbers {
        Numbers::Booleans(all) if all.len() <= FEW => Ok(all.iter().map(|&y| T::from_integer(y.into())).collect()),
        Numbers::Integers(all) if all.len() <= FEW => Ok(all.iter().map(|&y| T::from_integer(y)).collect()),
        _ => output::build_sure(numbers.len(), 2 * TASK, &|range, out| convert(numbers.part(range), out)),
    }
}

/// The integers as booleans, if all are 0 or 1.
pub fn bits(integers: &[i64]) -> Result<Option<Buffer<bool>>> {
    // A glance at the first few spares most counts a pass.
    if integers.iter().take(4).any(|&y| y >> 1 != 0) {
        return Ok(None);
    }
    output::build(integers.len(), 2 * TASK, &|range, out| !each(&integers[range], out, |y| (y & 1 == 1, y >> 1 != 0)))
}

pub(super) fn convert<T: Lane>(numbers: Numbers, out: &mut Output<T>) {
    match numbers {
        Numbers::Booleans(all) if T::PRECISION != Precision::Boolean => {
            each(all, out, |y| (T::from_small(y.into()), false));
        }
        Numbers::Integers(all) if T::PRECISION == Precision::Float => {
            let is_large = |y: i64| y.wrapping_add(1 << SMALL_BITS) as u64 >> (SMALL_BITS + 1) != 0;
            if each(all, out, move |y| (T::from_small(y), is_large(y))) {
                out.last_mut(all.len()).iter_mut().zip(all).for_each(|(to, &y)| *to = T::from_integer(y));
            }
        }
        _ => unreachable!("the type is wider than that of the numbers"),
    }
}

/// Numbers of this many bits pass between integer and float by way of [`SHIFT`], which vectorises on every CPU.
pub const SMALL_BITS: u32 = 51;

/// The integer that a whole float stands for, with doubt if it is not small.
#[inline(always)]
pub fn to_integer(whole: f64) -> (i64, bool) {
    let fits = whole.abs() < (1u64 << SMALL_BITS) as f64;
    (((whole + SHIFT).to_bits() as i64).wrapping_sub(SHIFT.to_bits() as i64), !fits)
}

#[inline(always)]
pub fn to_float(small: i64) -> f64 {
    f64::from_bits(SHIFT.to_bits().wrapping_add_signed(small)) - SHIFT
}

macro_rules! lane {
    ($type:ty, $one:ident, $variant:ident, $from_integer:expr, $from_small:expr) => {
        impl Lane for $type {
            const PRECISION: Precision = Precision::$one;

            #[inline(always)]
            fn borrow(numbers: Numbers<'_>) -> Option<&[Self]> {
                if let Numbers::$variant(values) = numbers { Some(values) } else { None }
            }

            #[inline(always)]
            fn lend(values: &[Self]) -> Numbers<'_> {
                Numbers::$variant(values)
            }

            #[inline(always)]
            fn wrap(values: Buffer<Self>) -> NumberVec {
                NumberVec::$variant(values)
            }

            #[inline(always)]
            fn from_integer(value: i64) -> Self {
                $from_integer(value)
            }

            #[inline(always)]
            fn from_small(value: i64) -> Self {
                $from_small(value)
            }

            #[inline(always)]
            fn number(self) -> Number {
                Number::$one(self)
            }
        }
    };
}

lane!(bool, Boolean, Booleans, |value| value != 0, Self::from_integer);
lane!(i64, Integer, Integers, |value| value, Self::from_integer);
lane!(f64, Float, Floats, |value| value as f64, to_float);
