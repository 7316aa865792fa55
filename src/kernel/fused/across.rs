//! Running an unrolled program: each loop takes one atom from every cell in a block.

use super::unroll::Unrolled;
use super::worker::{BLOCK, Layout, Locate, Source, Starts, Worker};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Lane, NumberVec, Numbers, Precision, with_lane, with_numbers};
use crate::kernel::output::{self, TASK};
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::stream::Stream;
use crate::kernel::tolerance::Tolerance;
use std::ops::Range;

/// From this length, a block keeps to one row of the plan.
const LONG_ROW: usize = 64;

/// Whether to run across the cells. That pays unless many atoms must be gathered or scattered for it.
pub(super) fn is_faster(plan: &Plan, sizes: [usize; 2], width: usize) -> bool {
    const FEWEST_CELLS: usize = 128;
    const MOST_MOVED: usize = 16;
    let row = plan.axes.last().filter(|row| row.length >= LONG_ROW);
    let is_read_in_place =
        |side: usize| row.is_some_and(|row| row.strides[side] <= 1 || is_worth_transposing(plan, side, sizes[side]));
    let gathered: usize = (0..2).filter(|&side| !is_read_in_place(side)).map(|side| sizes[side]).sum();
    plan.count() >= FEWEST_CELLS && gathered + width <= MOST_MOVED
}

/// Whether the plan reads whole cells of this argument so often that a transposed copy is cheap.
fn is_worth_transposing(plan: &Plan, side: usize, size: usize) -> bool {
    const MOST_ATOMS: usize = 1 << 21;
    let cells: usize = plan.axes.iter().filter(|axis| axis.strides[side] > 0).map(|axis| axis.length).product();
    size > 1
        && plan.axes.last().is_some_and(|row| row.strides[side] == size && row.length >= LONG_ROW)
        && plan.axes.iter().all(|axis| axis.strides[side] % size == 0)
        && cells * 8 <= plan.count()
        && cells * size <= MOST_ATOMS
}

impl Unrolled {
    pub(super) fn precision(&self) -> Precision {
        self.registers[self.results[0]]
    }

    /// The results for each pair of cells, which have these numbers of atoms.
    pub(super) fn over_plan(
        &self,
        arguments: [Numbers; 2],
        sizes: [usize; 2],
        mut plan: Plan,
    ) -> Result<Option<NumberVec>> {
        let mut copies = [None, None];
        for side in 0..2 {
            if is_worth_transposing(&plan, side, sizes[side]) {
                copies[side] =
                    Some(with_numbers!(arguments[side], atoms => Lane::wrap(transposed(atoms, sizes[side])?)));
                plan.axes.iter_mut().for_each(|axis| axis.strides[side] /= sizes[side]);
            }
        }
        let sources = [0, 1].map(|side| match &copies[side] {
            Some(copy) => {
                Source { numbers: copy.as_numbers(), layout: Layout::Spaced(copy.as_numbers().len() / sizes[side]) }
            }
            None => Source { numbers: arguments[side], layout: Layout::Spaced(1) },
        });
        self.build(plan.count(), &sources, &|pairs, starts| locate(&plan, pairs, starts))
    }

    pub(super) fn over_tiles(&self, numbers: Numbers, places: &[usize], plan: &Plan) -> Result<Option<NumberVec>> {
        let sources = [Source { numbers, layout: Layout::Listed(places) }; 2];
        self.build(plan.count(), &sources, &|pairs, starts| locate(plan, pairs, starts))
    }

    pub(super) fn build(&self, cells: usize, sources: &[Source], locate: Locate) -> Result<Option<NumberVec>> {
        let (width, tolerance) = (self.results.len(), Tolerance::current());
        let task = (2 * TASK / (self.instructions.len() + 1)).clamp(4 * BLOCK, TASK).next_multiple_of(BLOCK);
        with_lane!(self.precision(), Z => {
            let results = output::build::<Z>(cells * width, task * width, &|atoms, out| {
                let mut worker = Worker::new(self, sources, tolerance);
                worker.write(atoms.start / width..atoms.end / width, locate, &mut Stream::new(out, cells * width))
            })?;
            Ok(results.map(Z::wrap).filter(|results| !self.may_be_narrower || needs_its_type(results)))
        })
    }
}

fn locate(plan: &Plan, pairs: Range<usize>, starts: &mut [Starts]) -> usize {
    let row = plan.axes.last().copied().unwrap_or(Axis { length: 1, strides: [0; 2] });
    let is_in_row = row.length >= LONG_ROW || plan.axes.len() <= 1;
    let first = plan.offsets_of(pairs.start);
    for (side, starts) in starts.iter_mut().enumerate() {
        *starts = if is_in_row || plan.axes.iter().all(|axis| axis.strides[side] == 0) {
            Starts::Spaced { first: first[side], stride: row.strides[side] }
        } else {
            Starts::Listed(Offsets::new(&plan.axes, pairs.clone()).map(|offsets| offsets[side]).collect())
        };
    }
    if is_in_row { pairs.len().min(row.length - pairs.start % row.length) } else { pairs.len() }
}

fn needs_its_type(results: &NumberVec) -> bool {
    match results {
        NumberVec::Booleans(_) => true,
        NumberVec::Integers(atoms) => atoms.iter().any(|atom| !(0..=1).contains(atom)),
        NumberVec::Floats(atoms) => atoms.iter().any(|atom| atom.fract() != 0.0),
    }
}

fn transposed<T: Copy>(atoms: &[T], size: usize) -> Result<Buffer<T>> {
    let mut columns = Buffer::reserve(atoms.len())?;
    (0..size).for_each(|atom| columns.extend(atoms.chunks_exact(size).map(|cell| cell[atom])));
    Ok(columns)
}
