//! Runs the kernel's movements on nouns.

use super::big::Copies;
use super::{Element, Extended, Kind, Noun, Rational, shape, with_element};
use crate::error::{Class, Result};
use crate::kernel::movement::{Movement, Sources};

impl Noun {
    /// The array of this shape that a movement makes from this noun as its y.
    #[inline(never)]
    pub fn moved(&self, movement: &impl Movement, shape: &[usize]) -> Result<Self> {
        self.moved_from(None, None, movement, shape)
    }

    /// As [`Self::moved`], with an x and a fill, which have this noun's type.
    #[inline(never)]
    pub fn moved_with(
        &self,
        x: Option<&Self>,
        fill: Option<&Self>,
        movement: &impl Movement,
        shape: &[usize],
    ) -> Result<Self> {
        self.moved_from(x, fill, movement, shape)
    }

    #[inline(always)]
    fn moved_from(
        &self,
        x: Option<&Self>,
        fill: Option<&Self>,
        movement: &impl Movement,
        shape: &[usize],
    ) -> Result<Self> {
        let (kind, count) = (self.kind(), shape::checked_count(shape)?);
        match fill {
            _ if count == 0 => Self::fills(kind, shape),
            None if movement.pads() => self.moved_with_usual_fill(x, movement, shape),
            _ if kind.is_big() => with_polling([x.unwrap_or(self), self, fill.unwrap_or(self)], movement, shape),
            _ => Self::moved_by_width(kind, [x, Some(self), fill], movement, shape, count),
        }
    }

    #[inline(never)]
    fn moved_with_usual_fill(&self, x: Option<&Self>, movement: &impl Movement, shape: &[usize]) -> Result<Self> {
        self.moved_with(x, Some(&Self::fill_of(self.kind())), movement, shape)
    }

    /// The atom that pads an array of this kind.
    #[inline]
    pub fn fill_of(kind: Kind) -> Self {
        with_element!(kind, T => Self::atom(T::fill()))
    }
}

/// Copying a big number allocates, so each copy polls for Ctrl-C and for memory.
#[inline(never)]
fn with_polling(sources: [&Noun; 3], movement: &impl Movement, shape: &[usize]) -> Result<Noun> {
    fn copies<T: Element>(sources: [&Noun; 3], movement: &impl Movement, shape: &[usize]) -> Result<Noun> {
        let count = shape::count(shape);
        let mut copies = Copies::<T>::new(count)?;
        movement.write(Sources(sources.map(Noun::atoms)), 0..count, &mut copies);
        let atoms = copies.finish()?;
        if atoms.len() == count { Ok(Noun::new(shape, atoms)) } else { Err(Class::Index.into()) }
    }
    match sources[1].kind() {
        Kind::Extended => copies::<Extended>(sources, movement, shape),
        _ => copies::<Rational>(sources, movement, shape),
    }
}
