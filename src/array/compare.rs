//! Whether two nouns match.

use super::{Complex, Element, Extended, Noun, Rational, Symbol, shape, with_element};
use crate::kernel::operation::complex;
use crate::kernel::stack;
use crate::kernel::tolerance::Tolerance;

/// Equality of atoms, which is tolerant for floats and looks inside boxes. NaN matches only itself.
pub trait Match: Element {
    fn matches(&self, other: &Self, tolerance: Tolerance) -> bool;

    #[inline]
    fn all_match(x: &[Self], y: &[Self], tolerance: Tolerance) -> bool {
        x.iter().zip(y).all(|(x, y)| x.matches(y, tolerance))
    }
}

macro_rules! match_exactly {
    ($($type:ty),+) => {$(
        impl Match for $type {
            #[inline(always)]
            fn matches(&self, other: &Self, _: Tolerance) -> bool {
                self == other
            }

            #[inline]
            fn all_match(x: &[Self], y: &[Self], _: Tolerance) -> bool {
                // Most comparisons fail at once, and need no call to `memcmp`.
                x.first() == y.first() && x == y
            }
        }
    )+};
}

match_exactly!(bool, i64, Extended, Rational, u8, u16, u32, Symbol);

impl Match for f64 {
    #[inline(always)]
    fn matches(&self, other: &Self, tolerance: Tolerance) -> bool {
        tolerance.equal(*self, *other) | (self.is_nan() & other.is_nan())
    }

    #[inline]
    fn all_match(x: &[Self], y: &[Self], tolerance: Tolerance) -> bool {
        // Within a block there is no early exit, so the loop vectorises.
        const BLOCK: usize = 64;
        let block =
            |(x, y): (&[Self], &[Self])| x.iter().zip(y).fold(true, |all, (x, y)| all & x.matches(y, tolerance));
        x.chunks(BLOCK).zip(y.chunks(BLOCK)).all(block)
    }
}

impl Match for Complex {
    fn matches(&self, other: &Self, tolerance: Tolerance) -> bool {
        let is_same = self.re.matches(&other.re, Tolerance::EXACT) && self.im.matches(&other.im, Tolerance::EXACT);
        let is_close = || (self - other).norm() < tolerance.0 * self.norm().max(other.norm());
        is_same || (!complex::plainly_differ(*self, *other, tolerance) && is_close())
    }
}

impl Match for Noun {
    /// J's `-:`. Empty nouns of one shape match, whatever their types.
    fn matches(&self, other: &Self, tolerance: Tolerance) -> bool {
        if !shape::same(self.shape(), other.shape()) {
            return false;
        }
        if let (Some(x), Some(y)) = (self.try_atoms::<u8>(), other.try_atoms::<u8>()) {
            return x == y;
        }
        if self.is_empty() || self.is_same_array(other) {
            return true;
        }
        let Some(kind) = self.kind().common(other.kind()) else { return false };
        with_element!(kind, T => match (self.to_atoms::<T>(), other.to_atoms::<T>()) {
            (Ok(x), Ok(y)) if self.is_boxed() => stack::deeper(|| T::all_match(&x, &y, tolerance)),
            (Ok(x), Ok(y)) => T::all_match(&x, &y, tolerance),
            _ => false,
        })
    }
}
