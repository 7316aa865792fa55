//! Changing a noun's type. A cast to a narrower type succeeds only if it keeps every value.

use super::{Atoms, Complex, Element, Extended, Kind, Noun, Rational};
use crate::error::{Class, Error, Fact, Result};
use crate::kernel::memory;
use crate::kernel::numbers::{self, Lane};
use crate::kernel::tolerance::Tolerance;

impl Noun {
    /// The noun with atoms of another kind, or `domain error`. An empty noun casts to any kind.
    #[inline]
    pub fn cast(&self, kind: Kind) -> Result<Self> {
        if self.kind() == kind { Ok(self.clone()) } else { self.convert(kind) }
    }

    /// The atoms as `T`, borrowed if they already have that type.
    #[inline(always)]
    pub fn to_atoms<T: Element>(&self) -> Result<Atoms<'_, T>> {
        self.try_atoms().map_or_else(|| self.converted_atoms(), |atoms| Ok(atoms.into()))
    }

    #[inline(never)]
    fn converted_atoms<T: Element>(&self) -> Result<Atoms<'_, T>> {
        let converted = self.convert(T::KIND)?;
        Ok(match converted.block() {
            Some(block) => Atoms::of_block(block.clone()),
            None => memory::copied(converted.atoms())?.into(),
        })
    }

    /// The kind of an array that holds the atoms of all these nouns. Empty ones count only if all are.
    pub fn common_kind<'a>(nouns: impl IntoIterator<Item = &'a Self>) -> Result<Kind> {
        let (mut common, mut of_empties) = (None::<Kind>, Kind::Boolean);
        for noun in nouns {
            let kind = noun.kind();
            match common {
                _ if noun.is_empty() => of_empties = std::cmp::max_by_key(of_empties, kind, |kind| kind.priority()),
                None => common = Some(kind),
                Some(so_far) => {
                    let clash = || Class::Domain.with(Fact::MixedTypes(so_far.name(), kind.name()));
                    common = Some(so_far.common(kind).ok_or_else(clash)?);
                }
            }
        }
        Ok(common.unwrap_or(of_empties))
    }

    /// The error for a noun that should have been `wanted`, such as "a number".
    #[cold]
    pub fn wrong_type(&self, wanted: &'static str) -> Error {
        Class::Domain.with(Fact::WrongType { wanted, found: self.kind().name() })
    }

    fn convert(&self, kind: Kind) -> Result<Self> {
        use Kind as K;
        let tolerance = Tolerance::DEFAULT;
        match (self.kind(), kind) {
            _ if self.is_empty() => Self::fills(kind, self.shape()),
            (K::Boolean, K::Integer) => self.widen_plainly::<i64>(),
            (K::Boolean | K::Integer, K::Float) => self.widen_plainly::<f64>(),
            (K::Integer, K::Extended) => self.widen(|&y: &i64| Extended::from(y)),
            (K::Extended, K::Rational) => self.widen(|y: &Extended| Rational::from(y.clone())),
            (K::Extended, K::Float) => self.widen(|y: &Extended| y.to_f64().value()),
            (K::Rational, K::Float) => self.widen(Rational::to_float),
            (K::Float, K::Complex) => self.widen(|&y: &f64| Complex::from(y)),
            (K::Character, K::Wide) => self.widen(|&y: &u8| u16::from(y)),
            (K::Character, K::Unicode) => self.widen(|&y: &u8| u32::from(y)),
            (K::Wide, K::Unicode) => self.widen(|&y: &u16| u32::from(y)),

            (K::Integer, K::Boolean) => match numbers::bits(self.atoms())? {
                Some(bits) => Ok(Self::new(self.shape(), bits)),
                None => Err(self.wrong_type(kind.name())),
            },
            (K::Extended, K::Integer) => self.narrow(|y: &Extended| i64::try_from(y).ok()),
            (K::Rational, K::Extended) => self.narrow(|y: &Rational| y.as_whole().cloned()),
            (K::Float, K::Integer) => self.narrow(|&y: &f64| float_to_integer(y)),
            (K::Float, K::Extended) => self.narrow(|&y: &f64| whole(y).and_then(|y| Extended::try_from(y).ok())),
            (K::Complex, K::Float) => {
                self.narrow(|y: &Complex| (y.im == 0.0 || y.im.abs() < tolerance.0 * y.re.abs()).then_some(y.re))
            }
            (K::Wide, K::Character) => self.narrow(|&y: &u16| u8::try_from(y).ok()),
            (K::Unicode, K::Character) => self.narrow(|&y: &u32| u8::try_from(y).ok()),
            (K::Unicode, K::Wide) => self.narrow(|&y: &u32| u16::try_from(y).ok()),

            // The other numeric casts go by way of a kind between the two.
            (from, to) if !from.is_numeric() || !to.is_numeric() => Err(self.wrong_type(to.name())),
            (K::Complex, _) | (_, K::Complex) => self.convert(K::Float)?.convert(kind),
            (K::Rational, _) | (_, K::Rational) => self.convert(K::Extended)?.convert(kind),
            _ => self.convert(K::Integer)?.convert(kind),
        }
    }

    #[inline(never)]
    fn widen<T: Element, Z: Element>(&self, convert: impl Fn(&T) -> Z) -> Result<Self> {
        match self.atoms() {
            [atom] if self.rank() == 0 => Ok(Self::atom(convert(atom))),
            atoms => Ok(Self::new(self.shape(), memory::collect(atoms.iter().map(convert))?)),
        }
    }

    /// Machine numbers in a wider machine type, with vectors and on all cores.
    #[inline(never)]
    pub fn widen_plainly<Z: Element + Lane>(&self) -> Result<Self> {
        match self.as_numbers().expect("only machine numbers are widened so") {
            atom if self.rank() == 0 => Ok(Self::atom(Z::widen_one(atom, 0))),
            atoms => Ok(Self::new(self.shape(), numbers::converted::<Z>(atoms)?)),
        }
    }

    #[inline(never)]
    fn narrow<T: Element, Z: Element>(&self, convert: impl Fn(&T) -> Option<Z>) -> Result<Self> {
        let checked = |atom| convert(atom).ok_or_else(|| self.wrong_type(Z::KIND.name()));
        match self.atoms() {
            [atom] if self.rank() == 0 => checked(atom).map(Self::atom),
            atoms => Ok(Self::new(self.shape(), memory::try_collect(atoms.iter().map(checked))?)),
        }
    }
}

/// The whole number that `y` is tolerantly equal to.
fn whole(y: f64) -> Option<f64> {
    let nearest = y.round();
    Tolerance::DEFAULT.equal(y, nearest).then_some(nearest)
}

#[inline]
pub fn float_to_integer(y: f64) -> Option<i64> {
    const RANGE: std::ops::Range<f64> = i64::MIN as f64..i64::MAX as f64;
    // Most are exactly whole, and need no rounding.
    let truncated = y as i64;
    if truncated as f64 == y && truncated != i64::MAX {
        return Some(truncated);
    }
    whole(y).filter(|y| RANGE.contains(y)).map(|y| y as i64)
}
