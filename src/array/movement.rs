//! Runs the kernel's movements on nouns.

use super::big::Copies;
use super::{Element, Extended, Kind, Noun, Rational, shape, with_element};
use crate::error::{Class, Result};
use crate::kernel::movement::{Movement, Sources};

impl Noun {
    /// The array of this shape that a movement makes from this noun as its y.
    #[inline]
    pub fn moved(&self, movement: &impl Movement, shape: &[usize]) -> Result<Self> {
        self.moved_with(None, None, movement, shape)
    }

    /// As [`Self::moved`], with an x and a fill, which have this noun's type.
    pub fn moved_with(
        &self,
        x: Option<&Self>,
        fill: Option<&Self>,
        movement: &impl Movement,
        shape: &[usize],
    ) -> Result<Self> {
        let (kind, count) = (self.kind(), shape::checked_count(shape)?);
        if count == 0 {
            return Self::fills(kind, shape);
        }
        let usual_fill = (fill.is_none() && movement.pads()).then(|| Self::fill_of(kind));
        let fill = fill.or(usual_fill.as_ref());
        let sources = || [x.unwrap_or(self), self, fill.unwrap_or(self)];
        let moved = match kind {
            Kind::Extended => with_polling::<Extended>(sources(), movement, shape),
            Kind::Rational => with_polling::<Rational>(sources(), movement, shape),
            _ => Self::moved_by_width(kind, [x, Some(self), fill], movement, shape, count),
        };
        moved?.ok_or_else(|| Class::Index.into())
    }

    /// The atom that pads an array of this kind.
    #[inline]
    pub fn fill_of(kind: Kind) -> Self {
        with_element!(kind, T => Self::atom(T::fill()))
    }
}

/// Copying a big number allocates, so each copy polls for Ctrl-C and for memory.
#[inline(never)]
fn with_polling<T: Element>(sources: [&Noun; 3], movement: &impl Movement, shape: &[usize]) -> Result<Option<Noun>> {
    let count = shape::count(shape);
    let mut copies = Copies::<T>::new(count)?;
    movement.write(Sources(sources.map(Noun::atoms)), 0..count, &mut copies);
    let atoms = copies.finish()?;
    Ok((atoms.len() == count).then(|| Noun::new(shape, atoms)))
}
