//! Moves atoms by their width in bytes, so that one copy of each loop serves several types.

use super::Block;
use crate::array::noun::Form;
use crate::array::{Element, Kind, Noun, with_element};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::movement::{Movement, Sources, on_all_cores};
use std::mem::MaybeUninit;

/// A box is moved as its bytes, which may include padding and a pointer.
type Pair = MaybeUninit<[u64; 2]>;

impl Noun {
    /// The array of `count` atoms that a movement makes from x, y and a fill, which all have this kind or
    /// are empty. There is none if the movement stops short, or if the atoms are big numbers.
    #[inline]
    pub(in crate::array) fn moved_by_width(
        kind: Kind,
        [x, y, fill]: [&Self; 3],
        movement: &impl Movement,
        shape: &[usize],
        count: usize,
    ) -> Result<Option<Self>> {
        fn run<W: Copy + Send + Sync>(
            kind: Kind,
            [x, y, fill]: [&Noun; 3],
            movement: &impl Movement,
            shape: &[usize],
            count: usize,
        ) -> Result<Option<Noun>> {
            let from = Sources([words::<W>(x, kind), words(y, kind), words(fill, kind)]);
            // SAFETY: a movement knows nothing of `W`, so each word that it writes is a copy of an atom.
            Ok(on_all_cores(movement, from, count)?.map(|moved| unsafe { from_copies(kind, shape, moved) }))
        }
        match kind {
            Kind::Boolean | Kind::Character => run::<u8>(kind, [x, y, fill], movement, shape, count),
            Kind::Wide => run::<u16>(kind, [x, y, fill], movement, shape, count),
            Kind::Unicode | Kind::Symbol => run::<u32>(kind, [x, y, fill], movement, shape, count),
            Kind::Integer | Kind::Float => run::<u64>(kind, [x, y, fill], movement, shape, count),
            Kind::Complex | Kind::Boxed => run::<Pair>(kind, [x, y, fill], movement, shape, count),
            Kind::Extended | Kind::Rational => Ok(None),
        }
    }
}

/// `W` has the width of the kind, and holds any bytes that an atom of it may have.
#[inline(always)]
fn words<W>(noun: &Noun, kind: Kind) -> &[W] {
    let (first, count) = match &noun.0 {
        Form::Block(block) if block.kind() == kind => (block.header().atoms.as_ptr().cast_const(), block.count()),
        _ => (first_atom(noun, kind), noun.count()),
    };
    // SAFETY: the noun keeps `count` atoms there, each as wide and as well aligned as a `W`.
    if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(first.cast(), count) } }
}

#[inline(never)]
fn first_atom(noun: &Noun, kind: Kind) -> *const u8 {
    with_element!(kind, T => noun.atoms::<T>().as_ptr().cast())
}

/// # Safety
/// Each word is a copy of the bytes of a live atom of this kind, which is not a big number.
unsafe fn from_copies<W>(kind: Kind, shape: &[usize], words: Buffer<W>) -> Noun {
    /// # Safety
    /// As above, and `T` is the kind's type.
    #[inline(always)]
    unsafe fn typed<W, T: Element>(shape: &[usize], words: Buffer<W>) -> Noun {
        // SAFETY: the caller vouches for the bytes. A copied box is given its own reference next.
        let atoms = unsafe { words.transmute::<T>() };
        for contents in T::as_boxes(&atoms).unwrap_or_default() {
            std::mem::forget(contents.block().map(Block::clone));
        }
        Noun::new(shape, atoms)
    }
    // SAFETY: the caller vouches for the words.
    with_element!(kind, T => if const { size_of::<T>() == size_of::<W>() } { unsafe { typed::<W, T>(shape, words) } } else {
        unreachable!("the words have the width of the kind")
    })
}
