//! Running a program on single atoms over arguments that are read through index maps.

use super::index_map::{IndexMap, Stretch};
use super::unroll::Unrolled;
use super::worker::{Layout, Source, Starts, Worker};
use crate::error::Result;
use crate::kernel::blocks::{self, Sink};
use crate::kernel::numbers::{Lane, NumberVec, Numbers, with_lane, with_numbers};
use crate::kernel::operation::Dyadic;
use crate::kernel::output::{self, TASK};
use crate::kernel::reduce::{self, Items};
use crate::kernel::stream::Stream;
use crate::kernel::tolerance::Tolerance;
use std::ops::Range;

/// The atoms that are computed at a time for a reduction of short cells.
const BATCH: usize = 4096;

type Inputs<'a> = [(Numbers<'a>, IndexMap)];

fn sources<'a>(inputs: &'a Inputs) -> Vec<Source<'a>> {
    /// An array of fewer atoms than this is likely to be in a cache.
    const FEWEST_STREAMED: usize = 1 << 19;
    let address = |numbers: Numbers| with_numbers!(numbers, atoms => atoms.as_ptr().addr());
    let source = |(at, &(numbers, ref map)): (usize, &'a (Numbers, IndexMap))| {
        let is_first_reader = inputs[..at].iter().all(|earlier| address(earlier.0) != address(numbers));
        Source {
            numbers,
            layout: Layout::Mapped { map, is_stream: is_first_reader && numbers.len() >= FEWEST_STREAMED },
        }
    };
    inputs.iter().enumerate().map(source).collect()
}

/// A block ends with a long row, so that the row can be read where it lies.
fn locate(inputs: &Inputs, atoms: Range<usize>, starts: &mut [Starts]) -> usize {
    let (mut count, mut shortest) = (atoms.len(), usize::MAX);
    for (starts, (_, map)) in starts.iter_mut().zip(inputs) {
        let Stretch { first, stride, length, rest_of_long_row } = map.stretch(atoms.start);
        *starts = Starts::Spaced { first, stride };
        (count, shortest) = (count.min(rest_of_long_row), shortest.min(length));
    }
    if shortest < count {
        let uneven = starts.iter_mut().zip(inputs).filter(|(_, (_, map))| map.stretch(atoms.start).length < count);
        uneven.for_each(|(starts, _)| *starts = Starts::Mapped { first: atoms.start });
    }
    count
}

impl Unrolled {
    pub(super) fn map(&self, inputs: &Inputs, count: usize) -> Result<Option<NumberVec>> {
        self.build(count, &sources(inputs), &|atoms, starts| locate(inputs, atoms, starts))
    }

    /// Inserts an operation between the items of what [`Self::map`] would give, without holding it.
    /// The chunks are those that [`reduce::reduce`] would use, so the answer is too.
    pub(super) fn map_and_reduce(&self, inputs: &Inputs, operation: Dyadic, items: Items) -> Result<Option<NumberVec>> {
        let (Items { cells, tally, width }, chunk) = (items, reduce::chunk_tally(items.width));
        let chunks = if reduce::regroups(operation) { tally.div_ceil(chunk) } else { 1 };
        if cells * chunks == 1 {
            let Some(all) = self.map(inputs, tally * width)? else { return Ok(None) };
            return reduce::reduce(operation, all.as_numbers(), items);
        }
        // A piece is one chunk of a long cell, or else one cell.
        let piece_tally = if chunks > 1 { chunk } else { tally };
        let batch = (BATCH / (piece_tally * width)).max(1);
        let (sources, tolerance) = (sources(inputs), Tolerance::current());
        let compute = |pieces: Range<usize>, sink: Sink| {
            let mut worker = Worker::new(self, &sources, tolerance);
            pieces.clone().step_by(batch).all(|piece| {
                let first_item = piece % chunks * piece_tally;
                let items =
                    Items { cells: batch.min(pieces.end - piece), tally: piece_tally.min(tally - first_item), width };
                let first = (piece / chunks * tally + first_item) * width;
                let atoms = self.map_alone(&mut worker, inputs, first..first + items.cells * items.tally * width);
                let reduced = atoms.and_then(|atoms| reduce::reduce(operation, atoms.as_numbers(), items).ok()?);
                reduced.is_some_and(|reduced| sink(reduced.as_numbers()))
            })
        };
        let Some(folded) = operation.loops(self.precision(), self.precision()).next() else { return Ok(None) };
        let task = (TASK / (piece_tally * width)).max(1);
        match blocks::build(cells * chunks, width, task, folded.precision(), &compute)? {
            Some(partials) if chunks > 1 => {
                reduce::reduce(operation, partials.as_numbers(), Items { tally: chunks, ..items })
            }
            results => Ok(results),
        }
    }

    fn map_alone(&self, worker: &mut Worker, inputs: &Inputs, atoms: Range<usize>) -> Option<NumberVec> {
        let count = atoms.len();
        with_lane!(self.precision(), Z => {
            let locate = |atoms, starts: &mut [Starts]| locate(inputs, atoms, starts);
            output::build_alone::<Z>(count, |out| worker.write(atoms, &locate, &mut Stream::new(out, 0))).ok()?.map(Z::wrap)
        })
    }
}
