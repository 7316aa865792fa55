//! Running an unrolled program: each loop takes one atom from every cell in a block.

use super::unroll::Unrolled;
use super::worker::{BLOCK, Source, Starts, Worker};
use crate::error::Result;
use crate::kernel::blocks::{self, Sink};
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Lane, NumberVec, Numbers, Precision, with_lane, with_numbers};
use crate::kernel::operation::Dyadic;
use crate::kernel::output::{self, TASK};
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::reduce::{self, Items};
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

impl Unrolled<'_> {
    fn precision(&self) -> Precision {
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
            Some(copy) => Source { numbers: copy.as_numbers(), spacing: copy.as_numbers().len() / sizes[side] },
            None => Source { numbers: arguments[side], spacing: 1 },
        });
        self.build(plan.count(), &sources, &|pairs, starts| locate(&plan, pairs, starts))
    }

    /// The results of a program on atoms, whose arguments have `count` atoms or just one.
    pub fn map(&self, arrays: &[Numbers], count: usize) -> Result<Option<NumberVec>> {
        self.map_part(arrays, 0..count)
    }

    fn map_part(&self, arrays: &[Numbers], atoms: Range<usize>) -> Result<Option<NumberVec>> {
        let sources: Vec<Source> = arrays.iter().map(|&numbers| Source { numbers, spacing: 1 }).collect();
        self.build(atoms.len(), &sources, &|block, starts| {
            for (starts, array) in starts.iter_mut().zip(arrays) {
                let stride = usize::from(array.len() > 1);
                *starts = Starts::Spaced { first: (atoms.start + block.start) * stride, stride };
            }
            block.len()
        })
    }

    /// Inserts an operation between the items of what [`Self::map`] would give, without holding it.
    /// The chunks are those that [`reduce::reduce`] would use, so the answer is too.
    pub fn map_and_reduce(&self, arrays: &[Numbers], items: Items, operation: Dyadic) -> Result<Option<NumberVec>> {
        let (Items { tally, width, .. }, chunk) = (items, reduce::chunk_tally(items.width));
        if tally <= chunk || !reduce::regroups(operation) {
            return Ok(None);
        }
        let partial = |first: usize| {
            let tally = chunk.min(tally - first);
            let mapped = self.map_part(arrays, first * width..(first + tally) * width).ok()??;
            reduce::reduce(operation, mapped.as_numbers(), Items { tally, ..items }).ok()?
        };
        let compute = |chunks: Range<usize>, sink: Sink| {
            partial(chunks.start * chunk).is_some_and(|partial| sink(partial.as_numbers()))
        };
        let (chunks, precision) = (tally.div_ceil(chunk), self.precision());
        let Some(folded) = operation.loops(precision, precision).next() else { return Ok(None) };
        let Some(partials) = blocks::build(chunks, width, 1, folded.precision(), &compute)? else { return Ok(None) };
        reduce::reduce(operation, partials.as_numbers(), Items { tally: chunks, ..items })
    }

    /// `locate` finds the first cells of a range in each argument, and says how many it took.
    fn build(
        &self,
        cells: usize,
        sources: &[Source],
        locate: &(dyn Fn(Range<usize>, &mut [Starts]) -> usize + Sync),
    ) -> Result<Option<NumberVec>> {
        let (width, tolerance) = (self.results.len(), Tolerance::current());
        let task = (8 * TASK / self.instructions.len()).clamp(4 * BLOCK, TASK).next_multiple_of(BLOCK);
        with_lane!(self.precision(), Z => {
            let results = output::build::<Z>(cells * width, task * width, &|atoms, out| {
                let (mut worker, mut out) = (Worker::new(self, sources, tolerance), Stream::new(out, cells * width));
                let (mut next, end) = (atoms.start / width, atoms.end / width);
                while next < end {
                    let count = locate(next..end.min(next + BLOCK), &mut worker.starts);
                    if worker.run(count) {
                        return false;
                    }
                    worker.write_results(count, &mut out);
                    next += count;
                }
                true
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
