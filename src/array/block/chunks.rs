//! Short runs of atoms move in whole chunks, which may reach past their ends. That takes no call and no branch on
//! the length.

use crate::array::noun::Form;
use crate::array::{Kind, Noun};
use crate::kernel::memory::heap;
use std::mem::MaybeUninit;
use std::ptr::NonNull;

pub const CHUNK: usize = heap::GRAIN;
pub type Chunk = MaybeUninit<[u8; CHUNK]>;

/// Where the last of the chunks that cover some bytes begins. There is always one.
#[inline(always)]
pub fn last_chunk(bytes: usize) -> usize {
    bytes.saturating_sub(1) / CHUNK * CHUNK
}

/// # Safety
/// The chunks that cover the bytes, which are at most four, lie within both allocations.
#[inline(always)]
pub unsafe fn copy_chunks(from: NonNull<u8>, to: NonNull<u8>, bytes: usize) {
    let last = last_chunk(bytes);
    for offset in [0, last.min(CHUNK), last.min(2 * CHUNK), last] {
        // SAFETY: the caller vouches for the chunks, and any bytes are one.
        unsafe { to.add(offset).cast::<Chunk>().write(from.add(offset).cast().read()) };
    }
}

/// A word of copies of an atom, if it lives inline and has this type.
#[inline(always)]
pub fn repeated_word(atom: &Noun, kind: Kind) -> Option<u64> {
    match (&atom.0, kind) {
        (Form::Boolean(byte), Kind::Boolean) | (Form::Character(byte), Kind::Character) => {
            Some(byte * (u64::MAX / 255))
        }
        (Form::Integer(bits), Kind::Integer) | (Form::Float(bits), Kind::Float) => Some(*bits),
        _ => None,
    }
}

/// # Safety
/// The chunks that cover the bytes lie within the allocation.
#[inline(always)]
pub unsafe fn fill_chunks(word: u64, to: NonNull<u8>, bytes: usize) {
    let last = last_chunk(bytes);
    // SAFETY: the caller vouches for the chunks.
    let fill = |offset: usize| unsafe { to.add(offset).cast::<[u64; 2]>().write_unaligned([word; 2]) };
    if last < 4 * CHUNK {
        [0, last.min(CHUNK), last.min(2 * CHUNK), last].into_iter().for_each(fill);
    } else {
        (0..=last / CHUNK).for_each(|chunk| fill(chunk * CHUNK));
    }
}
