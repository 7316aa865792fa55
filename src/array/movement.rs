//! Runs the kernel's movements on nouns.

use super::big::Copies;
use super::{Complex, Element, Extended, Noun, Rational, Symbol, shape, with_element};
use crate::error::{Class, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::movement::{Movement, Sources, on_all_cores, on_this_core};

/// An element that knows how many cores it can move on.
trait Movable: Element {
    fn run(movement: &impl Movement, from: Sources<Self>, count: usize) -> Result<Option<Buffer<Self>>>;
}

macro_rules! movable {
    ($run:ident: $($type:ty),+) => {$(
        impl Movable for $type {
            #[inline]
            fn run(movement: &impl Movement, from: Sources<Self>, count: usize) -> Result<Option<Buffer<Self>>> {
                $run(movement, from, count)
            }
        }
    )+};
}

movable!(on_all_cores: bool, i64, f64, Complex, u8, u16, u32);
movable!(on_this_core: Symbol, Noun);
movable!(with_polling: Extended, Rational);

/// Copying a big number allocates, so each copy polls for Ctrl-C and for memory.
fn with_polling<T: Element>(movement: &impl Movement, from: Sources<T>, count: usize) -> Result<Option<Buffer<T>>> {
    let mut copies = Copies::new(count)?;
    movement.write(from, 0..count, &mut copies);
    Ok(Some(copies.finish()?).filter(|atoms| atoms.len() == count))
}

impl Noun {
    /// The array of this shape that a movement makes from this noun as its y.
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
        fn run<T: Movable>(
            [x, y, fill]: [Option<&Noun>; 3],
            movement: &impl Movement,
            shape: &[usize],
            count: usize,
        ) -> Result<Noun> {
            let usual = [T::fill()];
            let from =
                Sources([x.map_or(&[], Noun::atoms), y.map_or(&[], Noun::atoms), fill.map_or(&usual, Noun::atoms)]);
            Ok(Noun::new(shape, T::run(movement, from, count)?.ok_or(Class::Index)?))
        }
        match shape::checked_count(shape)? {
            0 => Self::fills(self.kind(), shape),
            count => with_element!(self.kind(), T => run::<T>([x, Some(self), fill], movement, shape, count)),
        }
    }
}
