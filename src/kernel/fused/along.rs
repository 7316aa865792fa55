//! Running a program along its cells: each step is one kernel loop over a block of them.

use super::program::Step;
use super::{Program, View};
use crate::error::Result;
use crate::kernel::blocks::{self, Sink};
use crate::kernel::elementwise::{self, Mapped};
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Lane, NumberVec, Numbers, with_lane, with_numbers};
use crate::kernel::output::TASK;
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::reduce::{self, Items};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{scan, simd};
use std::ops::Range;

/// The atoms in a block's largest intermediate.
const BLOCK: usize = 6144;

/// One step's results for a block of cells.
struct Slab<'a> {
    atoms: Atoms<'a>,
    /// From one cell to the next. It is 0 if all have the same result, which is then computed once.
    stride: usize,
}

enum Atoms<'a> {
    Borrowed(Numbers<'a>),
    Owned(NumberVec),
}

impl Atoms<'_> {
    fn numbers(&self) -> Numbers<'_> {
        match self {
            Self::Borrowed(numbers) => *numbers,
            Self::Owned(all) => all.as_numbers(),
        }
    }
}

impl Program {
    pub(super) fn along(&self, result: &View, arguments: [Numbers; 2], plan: &Plan) -> Result<Option<NumberVec>> {
        let largest = self.counts.iter().fold(result.count(), |largest, &count| largest.max(count));
        let block = (BLOCK / largest).max(1);
        let compute = |pairs, sink: Sink| self.in_blocks(result, arguments, plan, pairs, block, sink).is_some();
        let Some(precision) = blocks::first_precision(&compute) else { return Ok(None) };
        blocks::build(plan.count(), result.count(), block * (TASK / BLOCK), precision, &compute)
    }

    fn in_blocks(
        &self,
        result: &View,
        arguments: [Numbers; 2],
        plan: &Plan,
        pairs: Range<usize>,
        block: usize,
        sink: Sink,
    ) -> Option<()> {
        let row = plan.axes.last().copied().unwrap_or(Axis { length: 1, strides: [0; 2] });
        let mut start = pairs.start;
        while start < pairs.end {
            let mut count = block.min(pairs.end - start);
            // A long row is read in place. The cells of short rows are gathered to fill a block.
            let slabs = if row.length >= block / 8 || plan.axes.len() <= 1 {
                count = count.min(row.length - start % row.length);
                in_place(arguments, plan.offsets_of(start), &row)
            } else {
                [0, 1].map(|side| self.gathered(arguments[side], side, plan, start..start + count))
            };
            self.block(result, slabs, count, sink)?;
            start += count;
        }
        Some(())
    }

    fn gathered<'a>(&self, argument: Numbers<'a>, side: usize, plan: &Plan, pairs: Range<usize>) -> Slab<'a> {
        let size = self.argument_size(side);
        if size == 0 || plan.axes.iter().all(|axis| axis.strides[side] == 0) {
            return Slab { atoms: Atoms::Borrowed(argument), stride: 0 };
        }
        let cells = Offsets::new(&plan.axes, pairs).map(|offsets| offsets[side]);
        Slab {
            atoms: Atoms::Owned(with_numbers!(argument, atoms => Lane::wrap(runs(atoms, cells, size, 1)))),
            stride: size,
        }
    }

    fn block(&self, result: &View, arguments: [Slab; 2], cells: usize, sink: Sink) -> Option<()> {
        let mut arguments = arguments.map(Some);
        let mut slabs: Vec<Slab> = Vec::with_capacity(self.steps.len());
        for (index, step) in self.steps.iter().enumerate() {
            let is_shared = step.inputs().iter().all(|input| slabs[input.step].stride == 0);
            slabs.push(match step {
                Step::Argument(side) => arguments[*side].take()?,
                Step::Constant(numbers) => Slab { atoms: Atoms::Borrowed(numbers.as_numbers()), stride: 0 },
                _ if is_shared => Slab { atoms: Atoms::Owned(compute(step, &slabs, 1).ok()??), stride: 0 },
                _ => Slab { atoms: Atoms::Owned(compute(step, &slabs, cells).ok()??), stride: self.counts[index] },
            });
            // Freeing an input at its last use lets the next step write into memory that is in cache.
            for input in step.inputs() {
                let later = self.steps[index + 1..].iter().flat_map(Step::inputs);
                if later.chain([result]).all(|view| view.step != input.step) {
                    slabs[input.step].atoms = Atoms::Borrowed(Numbers::Booleans(&[]));
                }
            }
        }
        sink(contiguous(result, &slabs, cells).numbers()).then_some(())
    }
}

fn in_place<'a>(arguments: [Numbers<'a>; 2], offsets: [usize; 2], row: &Axis) -> [Slab<'a>; 2] {
    [0, 1].map(|side| Slab { atoms: Atoms::Borrowed(arguments[side].part(offsets[side]..)), stride: row.strides[side] })
}

fn compute(step: &Step, slabs: &[Slab], cells: usize) -> Result<Option<NumberVec>> {
    let whole = |view| contiguous(view, slabs, cells);
    match step {
        Step::Argument(_) | Step::Constant(_) | Step::Choose(_) | Step::Merge(_) | Step::Shift(..) => Ok(None),
        Step::Copy(y) => Ok(Some(whole(y).numbers().to_vec())),
        Step::Monadic(operation, y) => {
            let atoms = whole(y);
            Ok(elementwise::monad_without_retry(*operation, atoms.numbers(), cells * y.count())?.map(|mapped| {
                match mapped {
                    Mapped::Same => atoms.numbers().to_vec(),
                    Mapped::New(results) => results,
                }
            }))
        }
        Step::Dyadic(operation, views) => {
            let [x, y] = views.each_ref().map(|view| slabs[view.step].atoms.numbers().part(view.offset..));
            elementwise::dyad_without_retry(*operation, x, y, &plan_for(views.each_ref(), slabs, cells))
        }
        Step::Reduce(operation, y, items) => {
            reduce::reduce(*operation, whole(y).numbers(), Items { cells: cells * items.cells, ..*items })
        }
        Step::Scan(operation, direction, y, items) => {
            scan::scan(*operation, *direction, whole(y).numbers(), Items { cells: cells * items.cells, ..*items })
        }
        Step::Select(y, run, places) => with_numbers!(whole(y).numbers(), atoms => {
            let mut selected = Buffer::reserve(atoms.len() / run * places.len())?;
            atoms.chunks_exact(*run).for_each(|run| selected.extend(places.iter().map(|&place| run[place])));
            Ok(Some(Lane::wrap(selected)))
        }),
        Step::Interleave([x, y], lengths) => {
            let (count, x, y) = (cells * x.count() / lengths[0], whole(x), whole(y));
            let precision = x.numbers().precision().max(y.numbers().precision());
            Ok(Some(with_lane!(precision, T => interleave::<T>([x.numbers(), y.numbers()], *lengths, count))))
        }
        Step::IndexOf([x, y]) => {
            let (length, tolerance) = (x.count() / y.count(), Tolerance::current());
            Ok(match (whole(x).numbers(), whole(y).numbers()) {
                (Numbers::Floats(x), Numbers::Floats(y)) => {
                    Some(index_in_each(x, y, length, |x, y| tolerance.equal(x, y) | (x.is_nan() & y.is_nan())))
                }
                (Numbers::Integers(x), Numbers::Integers(y)) => Some(index_in_each(x, y, length, |x, y| x == y)),
                _ => None,
            })
        }
    }
}

fn plan_for(views: [&View; 2], slabs: &[Slab], cells: usize) -> Plan {
    let across = Axis { length: cells, strides: views.map(|view| slabs[view.step].stride) };
    let within = views[0]
        .shape
        .iter()
        .enumerate()
        .map(|(axis, &length)| Axis { length, strides: views.map(|view| view.strides[axis]) });
    Plan { axes: [across].into_iter().chain(within).collect() }
}

/// A view's atoms for a block, one after another.
fn contiguous<'a>(view: &View, slabs: &'a [Slab], cells: usize) -> Atoms<'a> {
    let numbers = slabs[view.step].atoms.numbers().part(view.offset..);
    match &plan_for([view, view], slabs, cells).merged().axes[..] {
        [] | [Axis { strides: [1, _], .. }] => Atoms::Borrowed(numbers.part(..cells * view.count())),
        [outer @ .., row] => {
            let starts = Offsets::new(outer, 0..cells * view.count() / row.length).map(|[offset, _]| offset);
            Atoms::Owned(with_numbers!(numbers, atoms => Lane::wrap(runs(atoms, starts, row.length, row.strides[0]))))
        }
    }
}

fn runs<T: Copy>(atoms: &[T], starts: impl ExactSizeIterator<Item = usize>, length: usize, stride: usize) -> Buffer<T> {
    let mut all = Buffer::with_capacity(starts.len() * length);
    for start in starts {
        match stride {
            1 if length > 4 => all.extend_from_slice(&atoms[start..][..length]),
            _ => all.extend((0..length).map(|index| atoms[start + index * stride])),
        }
    }
    all
}

fn interleave<T: Lane>(sides: [Numbers; 2], lengths: [usize; 2], count: usize) -> NumberVec {
    let (mut joined, mut scratch) = (Buffer::repeating(T::default(), count * (lengths[0] + lengths[1])), Vec::new());
    for (side, start) in [(0, 0), (1, lengths[0])] {
        let atoms = T::widen(sides[side], 0..count * lengths[side], &mut scratch);
        for (run, atoms) in joined.chunks_exact_mut(lengths[0] + lengths[1]).zip(atoms.chunks_exact(lengths[side])) {
            match atoms {
                [atom] => run[start] = *atom,
                _ => run[start..][..atoms.len()].copy_from_slice(atoms),
            }
        }
    }
    T::wrap(joined)
}

/// The first place of each atom of y in its own list of x, or else the length of the list.
fn index_in_each<T: Copy>(x: &[T], y: &[T], length: usize, equal: impl Fn(T, T) -> bool) -> NumberVec {
    let mut indices = Buffer::repeating(length as i64, y.len());
    simd::widest(
        #[inline(always)]
        || {
            for ((list, &y), index) in x.chunks_exact(length).zip(y).zip(&mut indices) {
                // A search that stopped at the very atom would mispredict once for each list.
                for (part, start) in list.chunks(64).zip((0..).step_by(64)) {
                    let found = part.iter().enumerate().fold(0, |found, (at, &x)| found | u64::from(equal(x, y)) << at);
                    if found != 0 {
                        *index = start + i64::from(found.trailing_zeros());
                        break;
                    }
                }
            }
        },
    );
    NumberVec::Integers(indices)
}
