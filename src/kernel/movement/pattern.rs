//! One rearrangement, applied to every pair of cells in a plan.
//!
//! - A small result is copied an atom at a time, with nothing to set up.
//! - A single run of one atom, which is a column, is one strided loop.
//! - Otherwise each run in turn is written down a tile of cells that stays in cache, by the loop that suits it.
//! - Wide cells are written one at a time. Threads may share one that is very wide.

use super::bytes::copy_rows;
use super::run::write_part;
use super::{Movement, Run, Sink, Source, Sources, part_within, whole_units};
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::simd;
use std::ops::Range;

/// The most atoms in a small result.
const FEW: usize = 48;
/// A run that is shorter than this is short.
const SHORT_RUN: usize = 5;
/// The fewest cells in a full tile.
const FEWEST_CELLS: usize = 8;
/// The atoms in a tile.
const TILE: usize = 1024;
/// A cell of this many atoms may be written in parts.
const WIDE: usize = 1 << 12;

pub struct Pattern<'a> {
    /// The plan's axes, of which the last is apart.
    outer: Plan,
    inner: Axis,
    runs: &'a [Run],
    /// The atoms in a cell of the result.
    width: usize,
}

impl<'a> Pattern<'a> {
    /// The runs make one cell of the result from a pair of cells.
    #[inline]
    pub fn new(plan: &Plan, runs: &'a [Run]) -> Self {
        if let [axis] = plan.axes[..] {
            return Self::along(axis, runs);
        }
        let mut outer = plan.merged();
        let inner = outer.axes.pop().unwrap_or(Axis { length: 1, strides: [0, 0] });
        Self { outer, ..Self::along(inner, runs) }
    }

    /// The runs make a cell of the result from each of `count` places in y, which are `stride` atoms apart.
    #[inline]
    pub fn every(stride: usize, count: usize, runs: &'a [Run]) -> Self {
        Self::along(Axis { length: count, strides: [0, stride] }, runs)
    }

    #[inline]
    pub fn along(inner: Axis, runs: &'a [Run]) -> Self {
        Self { outer: Plan::default(), inner, runs, width: runs.iter().map(|run| run.length).sum() }
    }

    fn has_short_runs(&self) -> bool {
        self.width < self.runs.len() * SHORT_RUN
    }

    fn is_divisible(&self) -> bool {
        self.width >= WIDE && !self.has_short_runs()
    }

    fn stride(&self, source: Source) -> usize {
        self.inner.strides.get(source as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn cell<'b, T>(&self, row: Sources<'b, T>, cell: usize) -> Sources<'b, T> {
        row.at([self.inner.strides[0] * cell, self.inner.strides[1] * cell])
    }

    /// Writes the whole of a small result, whose atoms are mere bytes, and whose plan has one axis.
    #[inline(always)]
    fn write_few<T: Clone>(&self, from: Sources<T>, to: &mut impl Sink<T>) {
        let (height, width) = (self.inner.length, self.width);
        let Some(blank) = from.of(Source::Y).first() else { return self.write_cells(from, 0..height, to) };
        // SAFETY: the runs cover each of the cells.
        let mut column = unsafe { to.put_slots(height * width, blank) }.as_mut_ptr();
        for run in self.runs.iter().filter(|run| run.length > 0) {
            let (atoms, stride) = (from.of(run.source), self.stride(run.source));
            let reach = atoms.len().saturating_sub((height - 1) * stride);
            assert!(run.start < reach && run.offset(run.length - 1) < reach, "a run lies within its source");
            // SAFETY: both ends of the run were just checked, and its places lie within each cell of the result.
            unsafe {
                let first = atoms.as_ptr().add(run.start);
                let size = size_of::<T>();
                match (run.length, run.step) {
                    (1, _) => copy_spaced(first, stride as isize, column, width, height),
                    (length, 1) => {
                        copy_rows(first.cast(), stride * size, column.cast(), width * size, length * size, height)
                    }
                    (length, step) if length < height => {
                        for place in 0..length {
                            let first = first.offset(place as isize * step);
                            copy_spaced(first, stride as isize, column.add(place), width, height);
                        }
                    }
                    (length, step) => {
                        for row in 0..height {
                            copy_spaced(first.add(row * stride), step, column.add(row * width), 1, length);
                        }
                    }
                }
                column = column.add(run.length);
            }
        }
    }

    /// Writes some cells along the inner axis.
    #[inline(never)]
    fn write_cells<T: Clone>(&self, from: Sources<T>, cells: Range<usize>, to: &mut impl Sink<T>) {
        if let [run @ Run { length: 1, .. }] = self.runs {
            let step = self.stride(run.source) as isize;
            Run { length: cells.len(), step, ..*run }.write(self.cell(from, cells.start), to);
        } else if !std::mem::needs_drop::<T>()
            && cells.len() > 1
            && (self.width <= TILE / FEWEST_CELLS || self.has_short_runs())
        {
            let height = (TILE >> self.width.ilog2()).max(FEWEST_CELLS);
            let mut first = cells.start;
            while first < cells.end {
                self.write_tile(self.cell(from, first), height.min(cells.end - first), to);
                first += height;
            }
        } else {
            for cell in cells {
                let from = self.cell(from, cell);
                self.runs.iter().for_each(|run| run.write(from, to));
            }
        }
    }

    /// The atoms are mere bytes.
    #[inline(always)]
    fn write_tile<T: Clone>(&self, from: Sources<T>, height: usize, to: &mut impl Sink<T>) {
        let column = |run: &Run, place| (&from.of(run.source)[run.offset(place)..], self.stride(run.source));
        let Some(first) = self.runs.iter().find(|run| run.length > 0) else { return };
        // SAFETY: the runs cover each of the tile's cells.
        let tile = unsafe { to.put_slots(height * self.width, &column(first, 0).0[0]) };
        let pair = match self.runs {
            [run @ Run { length: 2, .. }] => Some([column(run, 0), column(run, 1)]),
            [left @ Run { length: 1, .. }, right @ Run { length: 1, .. }] => Some([column(left, 0), column(right, 0)]),
            _ => None,
        };
        if let Some([(left, 1), (right, 1)]) = pair {
            let rows = tile.as_chunks_mut().0.iter_mut();
            return rows
                .zip(left[..height].iter().zip(&right[..height]))
                .for_each(|(row, (x, y))| *row = [x.clone(), y.clone()]);
        }
        let mut index = 0;
        for run in self.runs.iter().filter(|run| run.length > 0) {
            copy_run(run, from.of(run.source), self.stride(run.source), &mut tile[index..], self.width, height);
            index += run.length;
        }
    }
}

/// The loop is hidden from the compiler, which would spend longer on setting up vectors than it takes.
///
/// # Safety
/// The atoms are mere bytes. There is at least one, and all the places lie within the two allocations.
#[inline(always)]
unsafe fn copy_spaced<T>(mut from: *const T, from_step: isize, mut to: *mut T, to_step: usize, mut count: usize) {
    loop {
        // SAFETY: the caller vouches for the places.
        unsafe { to.write(from.read()) };
        (from, to, count) = (from.wrapping_offset(from_step), to.wrapping_add(to_step), simd::opaque(count - 1));
        if count == 0 {
            return;
        }
    }
}

/// Copies a run of mere bytes, which is not empty, from each of `height` rows.
#[inline(always)]
fn copy_run<T: Clone>(run: &Run, from: &[T], from_stride: usize, to: &mut [T], to_stride: usize, height: usize) {
    let Run { start, length, step, .. } = *run;
    let end = run.offset(length - 1);
    assert!(start.max(end) < from.len() && start.max(end) + (height - 1) * from_stride < from.len());
    assert!((height - 1) * to_stride + length <= to.len());
    // SAFETY: both ends of the run were just checked, in the first row and in the last.
    unsafe {
        let (from, to) = (from.as_ptr().add(start), to.as_mut_ptr());
        let copy = |row: usize, place: usize| {
            to.add(row * to_stride + place).write(from.add(row * from_stride).offset(place as isize * step).read());
        };
        let size = size_of::<T>();
        match step {
            1 if length > 1 => {
                copy_rows(from.cast(), from_stride * size, to.cast(), to_stride * size, length * size, height)
            }
            _ if length < height.min(2 * SHORT_RUN) => {
                (0..length).for_each(|place| (0..height).for_each(|row| copy(row, place)));
            }
            -1 => {
                for row in 0..height {
                    let from = std::slice::from_raw_parts(from.add(row * from_stride).sub(length - 1), length);
                    reverse_into(from, std::slice::from_raw_parts_mut(to.add(row * to_stride), length));
                }
            }
            _ => (0..height).for_each(|row| (0..length).for_each(|place| copy(row, place))),
        }
    }
}

#[inline(always)]
fn reverse_into<T: Clone>(from: &[T], to: &mut [T]) {
    to.iter_mut().zip(from.iter().rev()).for_each(|(slot, atom)| slot.clone_from(atom));
}

impl Movement for Pattern<'_> {
    fn unit(&self) -> usize {
        if self.is_divisible() { 1 } else { self.width }
    }

    fn pads(&self) -> bool {
        self.runs.iter().any(Run::pads)
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let is_whole = self.outer.axes.is_empty() && atoms.len() == self.inner.length * self.width;
        if is_whole && (1..=FEW).contains(&atoms.len()) && !std::mem::needs_drop::<T>() {
            self.write_few(from, to);
        } else {
            self.write_many(from, atoms, to);
        }
    }
}

impl Pattern<'_> {
    #[inline(never)]
    fn write_many<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        if self.outer.axes.is_empty() && !self.is_divisible() {
            return self.write_cells(from, whole_units(atoms, self.width), to);
        }
        let (all_cells, length) = (atoms.start / self.width..atoms.end.div_ceil(self.width), self.inner.length);
        let rows = all_cells.start / length..all_cells.end.div_ceil(length);
        for (row, offsets) in rows.clone().zip(Offsets::new(&self.outer.axes, rows)) {
            let (from, cells) = (from.at(offsets), part_within(row, length, &all_cells));
            if !self.is_divisible() {
                self.write_cells(from, cells, to);
                continue;
            }
            for cell in cells {
                let places = part_within(row * length + cell, self.width, &atoms);
                write_part(self.runs, places, self.cell(from, cell), to);
            }
        }
    }
}
