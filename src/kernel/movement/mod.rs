//! Loops that move atoms without looking at them. Each is written once, for atoms of any type.
//!
//! | Movement | Serves |
//! |---|---|
//! | [`Window`] | take, drop, rotate, shift and append: a few runs on each axis |
//! | [`Cycle`], [`Backwards`] | reshape and reverse |
//! | [`Gather`] | items by index |
//! | [`Scatter`] | items by class |
//! | [`Filter`] | items by mask |
//! | [`Choice`] | `where` and `broadcast`: atoms of x or y by a mask |
//! | [`GatherEach`], [`RotateEach`] | from and rotate, with a left argument for each cell |
//! | [`Pattern`] | the same rearrangement of every cell in a frame |
//! | [`Transposition`] | exchanging the last axis with another, a band of rows at a time |
//!
//! A movement can write any stretch of its result, so atoms that are plain data move on all cores.

mod choice;
mod filter;
mod gather;
mod paired;
mod pattern;
mod run;
mod transposition;
mod window;

pub use choice::Choice;
pub use filter::Filter;
pub use gather::{Backwards, Cycle, Gather, Scatter};
pub use paired::{GatherEach, RotateEach};
pub use pattern::Pattern;
pub use run::{Run, Source, Sources};
pub use transposition::Transposition;
pub use window::{Stretch, Window};

use super::output::{self, Output};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use std::ops::Range;

pub trait Movement: Sync {
    /// The stretches that [`Self::write`] is asked for begin at multiples of this many atoms.
    fn unit(&self) -> usize {
        1
    }

    /// Whether it reads the fill.
    fn pads(&self) -> bool {
        false
    }

    /// Writes these atoms of the result. It stops short if it meets an index that is out of range.
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>);
}

/// Where a movement writes, from front to back.
pub trait Sink<T> {
    fn put(&mut self, atoms: impl ExactSizeIterator<Item = T>);
    fn put_slice(&mut self, atoms: &[T]);
    /// Writes copies of an atom, and lends them to be overwritten in any order.
    fn put_blanks(&mut self, count: usize, blank: &T) -> &mut [T];
}

impl<T: Clone> Sink<T> for Buffer<T> {
    #[inline(always)]
    fn put(&mut self, atoms: impl ExactSizeIterator<Item = T>) {
        self.extend(atoms);
    }

    #[inline(always)]
    fn put_slice(&mut self, atoms: &[T]) {
        self.extend_from_slice(atoms);
    }

    fn put_blanks(&mut self, count: usize, blank: &T) -> &mut [T] {
        let start = self.len();
        self.resize(start + count, blank.clone());
        &mut self[start..]
    }
}

impl<T: Copy> Sink<T> for Output<'_, T> {
    #[inline(always)]
    fn put(&mut self, atoms: impl ExactSizeIterator<Item = T>) {
        self.extend(atoms);
    }

    #[inline(always)]
    fn put_slice(&mut self, atoms: &[T]) {
        if size_of_val(atoms) > SHORT_COPY {
            return put_long(self, atoms);
        }
        // SAFETY: every byte of the atoms is copied to the slots, which are as many.
        unsafe { self.extend_raw(atoms.len(), |to| copy_short(atoms.as_ptr().cast(), to.cast(), size_of_val(atoms))) }
    }

    #[inline(always)]
    fn put_blanks(&mut self, count: usize, &blank: &T) -> &mut [T] {
        self.extend((0..count).map(|_| blank));
        self.last_mut(count)
    }
}

#[inline(never)]
fn put_long<T: Copy>(to: &mut Output<T>, atoms: &[T]) {
    to.extend_from_slice(atoms);
}

/// Up to this many bytes, a call to `memcpy` costs more than the copy.
const SHORT_COPY: usize = 128;

/// Copies the two ends of the bytes, which between them cover all.
///
/// # Safety
/// As for `copy_nonoverlapping`, and the bytes are at most [`SHORT_COPY`].
#[inline(always)]
unsafe fn copy_short(from: *const u8, to: *mut u8, bytes: usize) {
    macro_rules! ends {
($($length:literal)+) => {$(
if bytes >= $length {
    // SAFETY: both ends lie within the bytes.
    return unsafe {
        to.copy_from_nonoverlapping(from, $length);
        to.add(bytes - $length).copy_from_nonoverlapping(from.add(bytes - $length), $length);
    };
}
)+};
}
    ends!(64 32 16 8 4 2 1);
}

/// The units that a range of atoms covers, when it begins and ends with one. Dividing is slow, and seldom needed.
#[inline(always)]
fn whole_units(atoms: Range<usize>, unit: usize) -> Range<usize> {
    match (unit, atoms.start) {
        (1, _) => atoms,
        (_, 0) => 0..atoms.end / unit,
        _ => atoms.start / unit..atoms.end / unit,
    }
}

/// The part of a range that lies in this row, among rows of this length, counted from the row's start.
#[inline]
fn part_within(row: usize, length: usize, range: &Range<usize>) -> Range<usize> {
    range.start.saturating_sub(row * length)..length.min(range.end - row * length)
}

/// The `count` atoms of a movement's result, which is not empty, unless it stopped short.
#[inline(always)]
pub fn on_all_cores<T: Copy + Send + Sync>(
    movement: &impl Movement,
    from: Sources<T>,
    count: usize,
) -> Result<Option<Buffer<T>>> {
    // Moving an atom costs less than computing one, so a task holds more of them.
    let task = output::TASK * if size_of::<T>() < 4 { 8 } else { 2 };
    let write = |atoms, to: &mut Output<T>| {
        movement.write(from, atoms, to);
        true
    };
    if count <= task {
        return output::build_alone(count, |to| write(0..count, to));
    }
    output::build(count, task.next_multiple_of(movement.unit()), &write)
}
