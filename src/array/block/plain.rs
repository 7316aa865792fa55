//! Moves atoms by their width in bytes, so that one copy of each loop serves several types.

use super::Block;
use crate::array::noun::Form;
use crate::array::{Kind, Noun, with_element};
use crate::error::Result;
use crate::kernel::movement::{Movement, Sources, on_all_cores};
use std::mem::MaybeUninit;
use std::ptr::NonNull;

/// Where some atoms begin, and their number.
type Place = (NonNull<u8>, usize);

impl Noun {
    /// The array of `count` atoms that a movement makes from x, y and a fill, which all have this kind or
    /// are empty. There is none if the movement stops short, or if the atoms are big numbers.
    #[inline(always)]
    pub(in crate::array) fn moved_by_width(
        kind: Kind,
        [x, y, fill]: [Option<&Self>; 3],
        movement: &impl Movement,
        shape: &[usize],
        count: usize,
    ) -> Result<Option<Self>> {
        let mut block = Block::with_room(kind, count * kind.width())?;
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
                Kind::Extended | Kind::Rational => Ok(false),
            }?
        };
        if !is_whole {
            return Ok(None);
        }
        // SAFETY: a movement knows nothing of its words, so each that it wrote is a copy of an atom. A copied
        // box is given its own reference next.
        unsafe { block.set_count(count) };
        if let Some(boxes) = block.atoms() {
            add_references(boxes);
        }
        Ok(Some(block.into_noun(shape)))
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
    with_element!(kind, T => NonNull::from(noun.atoms::<T>()).cast())
}

#[inline(never)]
pub(super) fn add_references(boxes: &[Noun]) {
    boxes.iter().for_each(|contents| std::mem::forget(contents.block().cloned()));
}
