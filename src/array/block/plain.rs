//! Moves atoms by their width in bytes, so that one copy of each loop serves several types.

use super::Block;
use crate::array::noun::Form;
use crate::array::{Kind, Noun};
use crate::error::{Class, Result};
use crate::kernel::movement::{Movement, Sources, on_all_cores};
use std::mem::MaybeUninit;
use std::ptr::NonNull;

/// Where some atoms begin, and their number.
type Place = (NonNull<u8>, usize);

impl Noun {
    /// The array of `count` atoms that a movement makes from x, y and a fill, which all have this kind or
    /// are empty. They are not big numbers. A movement that stops short has met a bad index.
    #[inline(always)]
    pub(in crate::array) fn moved_by_width(
        kind: Kind,
        [x, y, fill]: [Option<&Self>; 3],
        movement: &impl Movement,
        shape: &[usize],
        count: usize,
    ) -> Result<Self> {
        let mut block = Block::with_room_for_rank(kind, count * kind.width(), shape.len())?;
        let y = place(y, kind, (NonNull::<u64>::dangling().cast(), 0));
        let (from, to) = ([place(x, kind, y), y, place(fill, kind, y)], (block.header().atoms, count));
        // SAFETY: the places hold atoms of this kind, and the words are as wide. A box is moved as its bytes.
        let is_whole = unsafe {
            match kind {
                Kind::Boolean | Kind::Character => run::<u8>(movement, from, to),
                Kind::Wide => run::<u16>(movement, from, to),
                Kind::Unicode | Kind::Symbol => run::<u32>(movement, from, to),
                Kind::Integer | Kind::Float => run::<u64>(movement, from, to),
                Kind::Complex | Kind::Boxed => run::<[u64; 2]>(movement, from, to),
                Kind::Extended | Kind::Rational => unreachable!("big numbers are not mere bytes"),
            }?
        };
        if !is_whole {
            return Err(Class::Index.into());
        }
        // SAFETY: a movement knows nothing of its words, so each that it wrote is a copy of an atom. A copied
        // box is given its own reference next.
        unsafe { block.set_count(count) };
        if let Some(boxes) = block.atoms() {
            add_references(boxes);
        }
        Ok(block.into_noun(shape))
    }
}

const _: () = assert!(size_of::<Noun>() == size_of::<[u64; 2]>(), "a box is moved as two words");

/// # Safety
/// Each place has room for its number of words, and is aligned for them. Nothing else sees the last.
#[inline(always)]
unsafe fn run<W: Copy + Send + Sync>(movement: &impl Movement, [x, y, fill]: [Place; 3], to: Place) -> Result<bool> {
    let words = |(first, count): Place| NonNull::slice_from_raw_parts(first.cast::<MaybeUninit<W>>(), count);
    // SAFETY: the caller vouches for the places, and any bytes are such a word.
    unsafe {
        on_all_cores(
            movement,
            Sources([words(x).as_ref(), words(y).as_ref(), words(fill).as_ref()]),
            words(to).as_mut(),
        )
    }
}

#[inline(always)]
fn place(noun: Option<&Noun>, kind: Kind, otherwise: Place) -> Place {
    match noun {
        None => otherwise,
        Some(Noun(Form::Block(block))) if block.kind() == kind => (block.header().atoms, block.count()),
        Some(noun) => (first_atom(noun, kind), noun.count()),
    }
}

#[inline(never)]
fn first_atom(noun: &Noun, kind: Kind) -> NonNull<u8> {
    assert!(noun.kind() == kind || noun.is_empty(), "the sources of a movement have one type");
    if noun.is_empty() { NonNull::<u64>::dangling().cast() } else { noun.located().1 }
}

#[inline(never)]
pub(super) fn add_references(boxes: &[Noun]) {
    for contents in boxes {
        std::mem::forget(contents.clone());
    }
}

impl Clone for Form {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Self::Block(block) = self {
            std::mem::forget(block.clone());
        }
        // SAFETY: an atom is mere bytes, and a block has just been given a reference for the copy.
        unsafe { std::ptr::read(self) }
    }
}

impl Form {
    /// A `match` would be compiled to a jump through a table.
    #[inline(always)]
    pub(in crate::array) fn kind(&self) -> Kind {
        match self {
            Self::Block(block) => block.kind(),
            // SAFETY: a form begins with its tag, and that of an atom is the number of its kind.
            _ => unsafe { std::mem::transmute::<u8, Kind>(std::ptr::from_ref(self).cast::<u64>().read() as u8) },
        }
    }
}
