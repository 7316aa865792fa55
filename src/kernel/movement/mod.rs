//! Loops that move atoms without looking at them. Each is written once, for atoms of any type.
//!
//! | Movement | Serves |
//! |---|---|
//! | [`Window`] | take, drop, rotate, shift and append: a few runs on each axis |
//! | [`Cycle`], [`Backwards`] | reshape and reverse |
//! | [`Gather`] | items by index |
//! | [`Composite`] | an item made from several |
//! | [`Scatter`] | items by class |
//! | [`Repeat`] | atoms by count |
//! | [`Filter`] | items by mask |
//! | [`Choice`] | `where` and `broadcast`: atoms of x or y by a mask |
//! | [`GatherEach`], [`RotateEach`] | from and rotate, with a left argument for each cell |
//! | [`Pattern`] | the same rearrangement of every cell in a frame |
//! | [`Transposition`] | exchanging the last axis with another, a band of rows at a time |
//!
//! A movement can write any stretch of its result, so atoms that are plain data move on all cores.

mod bytes;
mod choice;
mod filter;
mod gather;
mod paired;
mod pattern;
mod run;
mod transposition;
mod window;

pub use bytes::copy_bytes;
pub use choice::Choice;
pub use filter::Filter;
pub use gather::{Backwards, Composite, Cycle, Gather, Repeat, Scatter, are_positions, put_at};
pub use paired::{GatherEach, RotateEach};
pub use pattern::Pattern;
pub use run::{Run, Source, Sources};
pub use transposition::Transposition;
pub use window::{Stretch, Window};

use super::output::{self, Output};
use super::threads;
use crate::error::Result;
use crate::kernel::memory::Buffer;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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
    /// Writes atoms until one is missing.
    fn put_while<'a>(&mut self, atoms: impl ExactSizeIterator<Item = Option<&'a T>>)
    where
        T: 'a,
    {
        atoms.map_while(|atom| atom).for_each(|atom| self.put_slice(std::slice::from_ref(atom)));
    }

    /// Writes copies of an atom, and lends them to be overwritten in any order.
    fn put_blanks(&mut self, count: usize, blank: &T) -> &mut [T];

    /// As [`Self::put_blanks`], but the blanks may be left unwritten.
    ///
    /// # Safety
    /// The caller overwrites every slot.
    unsafe fn put_slots(&mut self, count: usize, blank: &T) -> &mut [T] {
        self.put_blanks(count, blank)
    }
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

impl<W: Copy> Sink<MaybeUninit<W>> for Output<'_, MaybeUninit<W>> {
    #[inline(always)]
    fn put(&mut self, atoms: impl ExactSizeIterator<Item = MaybeUninit<W>>) {
        self.extend(atoms);
    }

    #[inline(always)]
    fn put_slice(&mut self, atoms: &[MaybeUninit<W>]) {
        // SAFETY: every byte of the atoms is copied to the slots, which are as many.
        unsafe { self.extend_raw(atoms.len(), |to| copy_bytes(atoms.as_ptr().cast(), to.cast(), size_of_val(atoms))) }
    }

    #[inline(always)]
    fn put_while<'a>(&mut self, atoms: impl ExactSizeIterator<Item = Option<&'a MaybeUninit<W>>>)
    where
        W: 'a,
    {
        self.extend_while(atoms.map(Option::<&_>::copied));
    }

    #[inline(always)]
    fn put_blanks(&mut self, count: usize, &blank: &MaybeUninit<W>) -> &mut [MaybeUninit<W>] {
        self.extend((0..count).map(|_| blank));
        self.last_mut(count)
    }

    #[inline(always)]
    unsafe fn put_slots(&mut self, count: usize, _: &MaybeUninit<W>) -> &mut [MaybeUninit<W>] {
        // SAFETY: a slot that has not been written is a value of this type.
        unsafe { self.extend_raw(count, |_| {}) };
        self.last_mut(count)
    }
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

/// Fills the slots, of which there are some, with a movement's result. Says whether it did, or stopped short.
#[inline(always)]
pub fn on_all_cores<W: Copy + Send + Sync>(
    movement: &impl Movement,
    from: Sources<MaybeUninit<W>>,
    slots: &mut [MaybeUninit<W>],
) -> Result<bool> {
    #[inline(always)]
    fn write<W: Copy>(
        movement: &impl Movement,
        from: Sources<MaybeUninit<W>>,
        start: usize,
        slots: &mut [MaybeUninit<W>],
    ) -> bool {
        let count = slots.len();
        let mut to = Output::over(slots);
        movement.write(from, start..start + count, &mut to);
        to.written() == count
    }
    // Moving an atom costs less than computing one, so a task holds more of them.
    let task = output::TASK * if size_of::<W>() < 4 { 8 } else { 2 };
    if slots.len() <= task {
        return Ok(write(movement, from, 0, slots));
    }
    std::hint::cold_path();
    in_tasks(slots, task.next_multiple_of(movement.unit()), &move |start, slots| write(movement, from, start, slots))
}

#[inline(never)]
fn in_tasks<T: Send>(slots: &mut [T], task: usize, write: &(dyn Fn(usize, &mut [T]) -> bool + Sync)) -> Result<bool> {
    let is_whole = AtomicBool::new(true);
    threads::for_each(slots.chunks_mut(task).enumerate(), |(index, slots)| {
        is_whole.fetch_and(write(index * task, slots), Relaxed);
    })?;
    Ok(is_whole.into_inner())
}
