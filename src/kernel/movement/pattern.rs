//! One rearrangement, applied to every pair of cells in a plan.
//!
//! - Long runs are copied run by run. Threads may share one very wide cell.
//! - A single run of one atom, which is a column, is one strided loop.
//! - Other short runs are spelled out in a table that covers many cells, and gathered through it.

use super::run::write_part;
use super::{Movement, Run, Sink, Source, Sources, part_within};
use crate::kernel::plan::{Axis, Offsets, Plan};
use std::ops::Range;

/// Runs that are shorter than this on average go through a table.
const SHORT_RUN: usize = 8;
/// The fewest atoms that a table covers.
const TILE: usize = 128;
/// A cell of this many atoms may be written in parts.
const WIDE: usize = 1 << 12;

pub struct Pattern<'a> {
    /// The plan's axes, of which the last is apart.
    outer: Plan,
    inner: Axis,
    runs: &'a [Run],
    /// The atoms in a cell of the result.
    width: usize,
    /// The source and offset of each atom in some consecutive cells, if the runs are short.
    table: Vec<(Source, u32)>,
}

impl<'a> Pattern<'a> {
    /// The runs make one cell of the result from a pair of cells.
    pub fn new(plan: &Plan, runs: &'a [Run]) -> Self {
        let mut outer = plan.merged();
        let inner = outer.axes.pop().unwrap_or(Axis { length: 1, strides: [0, 0] });
        let width = runs.iter().map(|run| run.length).sum();
        let mut pattern = Self { outer, inner, runs, width, table: Vec::new() };
        if width > 1 && width < runs.len() * SHORT_RUN && plan.count() * runs.len() > TILE {
            pattern.table = pattern.tabulate().unwrap_or_default();
        }
        pattern
    }

    fn tabulate(&self) -> Option<Vec<(Source, u32)>> {
        let cells = TILE.div_ceil(self.width).min(self.inner.length);
        let mut table = Vec::new();
        table.try_reserve_exact(cells * self.width).ok()?;
        for cell in 0..cells {
            for run in self.runs {
                let start = cell * self.stride(run.source);
                for place in 0..run.length {
                    table.push((run.source, u32::try_from(start + run.offset(place)).ok()?));
                }
            }
        }
        Some(table)
    }

    fn is_divisible(&self) -> bool {
        self.width >= WIDE && self.table.is_empty()
    }

    fn stride(&self, source: Source) -> usize {
        self.inner.strides.get(source as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn cell<'b, T>(&self, row: Sources<'b, T>, cell: usize) -> Sources<'b, T> {
        row.at(self.inner.strides.map(|stride| stride * cell))
    }

    /// Writes some cells along the inner axis.
    fn write_cells<T: Clone>(&self, from: Sources<T>, cells: Range<usize>, to: &mut impl Sink<T>) {
        let at = |cell: usize| self.cell(from, cell);
        if let [run @ Run { length: 1, .. }] = self.runs {
            let step = self.stride(run.source) as isize;
            Run { length: cells.len(), step, ..*run }.write(at(cells.start), to);
        } else if self.table.is_empty() {
            for from in cells.map(at) {
                self.runs.iter().for_each(|run| run.write(from, to));
            }
        } else {
            for first in cells.clone().step_by(self.table.len() / self.width) {
                let (from, table) = (at(first), &self.table[..self.table.len().min((cells.end - first) * self.width)]);
                to.put(table.iter().map(|&(source, offset)| from.of(source)[offset as usize].clone()));
            }
        }
    }
}

impl Movement for Pattern<'_> {
    fn unit(&self) -> usize {
        if self.is_divisible() { 1 } else { self.width }
    }

    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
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
