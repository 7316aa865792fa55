//! Loops that move atoms without looking at them. Each is written once, for atoms of any type.
//!
//! | Movement | Serves |
//! |---|---|
//! | [`Window`] | take, drop, rotate, shift and append: a few runs on each axis |
//! | [`Cycle`], [`Backwards`] | reshape and reverse |
//! | [`Gather`] | items by index |
//! | [`Filter`] | items by mask |
//! | [`GatherEach`], [`RotateEach`] | from and rotate, with a left argument for each cell |
//! | [`Pattern`] | the same rearrangement of every cell in a frame |
//! | [`Transposition`] | exchanging the last axis with another, a band of rows at a time |
//!
//! A movement can write any stretch of its result, so atoms that are plain data move on all cores.

mod filter;
mod gather;
mod paired;
mod pattern;
mod run;
mod transposition;
mod window;

pub use filter::Filter;
pub use gather::{Backwards, Cycle, Gather};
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
        self.extend_from_slice(atoms);
    }

    fn put_blanks(&mut self, count: usize, &blank: &T) -> &mut [T] {
        self.extend((0..count).map(|_| blank));
        self.last_mut(count)
    }
}

/// The part of a range that lies in this row, among rows of this length, counted from the row's start.
#[inline]
fn part_within(row: usize, length: usize, range: &Range<usize>) -> Range<usize> {
    range.start.saturating_sub(row * length)..length.min(range.end - row * length)
}

/// The `count` atoms of a movement's result, which is not empty, unless it stopped short.
pub fn on_all_cores<T: Copy + Send + Sync>(
    movement: &impl Movement,
    from: Sources<T>,
    count: usize,
) -> Result<Option<Buffer<T>>> {
    // Moving an atom costs less than computing one, so a task holds more of them.
    let task = output::TASK * if size_of::<T>() < 4 { 8 } else { 2 };
    let task = if count <= task { task } else { task.next_multiple_of(movement.unit()) };
    output::build(count, task, &|atoms, to| {
        movement.write(from, atoms, to);
        true
    })
}
