//! Whether two nouns match.

use super::{Complex, Element, Extended, Kind, Noun, Rational, Symbol, shape, with_element};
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
                // Most comparisons are short or fail at once, and need no call to `memcmp`.
                match (x, y) {
                    ([x], [y]) => x == y,
                    ([x0, x1], [y0, y1]) => (x0 == y0) & (x1 == y1),
                    _ => x.first() == y.first() && x == y,
                }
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
        let begin_alike = x.first().zip(y.first()).is_none_or(|(x, y)| x.matches(y, tolerance));
        begin_alike && x.chunks(BLOCK).zip(y.chunks(BLOCK)).all(block)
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
    #[inline]
    fn matches(&self, other: &Self, tolerance: Tolerance) -> bool {
        // Most nouns that differ do so in their length or in their first atom.
        if self.count() != other.count() || begin_unlike::<u8>(self, other) || begin_unlike::<i64>(self, other) {
            return false;
        }
        arrays_match(self, other, tolerance)
    }
}

#[inline(always)]
fn begin_unlike<T: Element + Eq>(x: &Noun, y: &Noun) -> bool {
    matches!((x.try_atoms::<T>(), y.try_atoms::<T>()), (Some([x, ..]), Some([y, ..])) if x != y)
}

#[inline(never)]
fn arrays_match(x: &Noun, y: &Noun, tolerance: Tolerance) -> bool {
    if !shape::same(x.shape(), y.shape()) {
        return false;
    }
    match (x.kind(), y.kind()) {
        _ if x.is_same_array(y) => true,
        (Kind::Boolean, Kind::Boolean) => bool::all_match(x.atoms(), y.atoms(), tolerance),
        (Kind::Character, Kind::Character) => u8::all_match(x.atoms(), y.atoms(), tolerance),
        (Kind::Integer, Kind::Integer) => i64::all_match(x.atoms(), y.atoms(), tolerance),
        _ => x.is_empty() || atoms_match(x, y, tolerance),
    }
}

#[inline(never)]
fn atoms_match(x: &Noun, y: &Noun, tolerance: Tolerance) -> bool {
    let Some(kind) = x.kind().common(y.kind()) else { return false };
    with_element!(kind, T => match (x.to_atoms::<T>(), y.to_atoms::<T>()) {
        (Ok(x), Ok(y)) if kind == Kind::Boxed => stack::deeper(|| T::all_match(&x, &y, tolerance)),
        (Ok(x), Ok(y)) => T::all_match(&x, &y, tolerance),
        _ => false,
    })
}
