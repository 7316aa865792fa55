//! Running an unrolled program: each loop takes one atom from every cell in a block.

use super::unroll::{Action, Unrolled};
use crate::error::Result;
use crate::kernel::blocks::{self, Sink};
use crate::kernel::numbers::{Lane, NumberVec, Numbers, Precision, with_lane, with_numbers};
use crate::kernel::operation::{Dyadic, DyadicLoop, MonadicLoop, with_loop};
use crate::kernel::output::{self, Output, TASK};
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::reduce::{self, Items};
use crate::kernel::stream::Stream;
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{elementwise, memory, simd};
use std::ops::Range;

/// The cells in a block.
const BLOCK: usize = 512;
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

/// An argument, with the distance between the atoms of one cell.
#[derive(Clone, Copy)]
struct Source<'a>(Numbers<'a>, usize);

/// Where the cells of a block start in an argument.
enum Starts {
    Spaced { first: usize, stride: usize },
    Listed(Vec<usize>),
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
            Some(copy) => Source(copy.as_numbers(), copy.as_numbers().len() / sizes[side]),
            None => Source(arguments[side], 1),
        });
        self.build(plan.count(), &sources, &|pairs, starts| locate(&plan, pairs, starts))
    }

    /// The results of a program on atoms, whose arguments have `count` atoms or just one.
    pub fn map(&self, arrays: &[Numbers], count: usize) -> Result<Option<NumberVec>> {
        self.map_part(arrays, 0..count)
    }

    fn map_part(&self, arrays: &[Numbers], atoms: Range<usize>) -> Result<Option<NumberVec>> {
        let sources: Vec<Source> = arrays.iter().map(|&array| Source(array, 1)).collect();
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
                    if !worker.run(count) {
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

fn transposed<T: Copy>(atoms: &[T], size: usize) -> Result<Vec<T>> {
    let mut columns = memory::reserve(atoms.len())?;
    (0..size).for_each(|atom| columns.extend(atoms.chunks_exact(size).map(|cell| cell[atom])));
    Ok(columns)
}

/// One atom of each cell in a block, or just one if all the cells have the same.
#[derive(Clone, Copy)]
enum Register<'a> {
    Lent(Numbers<'a>),
    /// This many atoms, in the register's own room.
    Held(usize),
}

/// One thread's registers.
struct Worker<'a> {
    program: &'a Unrolled<'a>,
    sources: &'a [Source<'a>],
    starts: Vec<Starts>,
    registers: Vec<Register<'a>>,
    rooms: Vec<NumberVec>,
    tolerance: Tolerance,
}

impl<'a> Worker<'a> {
    fn new(program: &'a Unrolled<'a>, sources: &'a [Source<'a>], tolerance: Tolerance) -> Self {
        let starts = sources.iter().map(|_| Starts::Listed(Vec::new())).collect();
        let rooms = program.registers.iter().map(|&precision| with_lane!(precision, T => T::wrap(Vec::new())));
        let registers = vec![Register::Held(0); program.registers.len()];
        Self { program, sources, starts, registers, rooms: rooms.collect(), tolerance }
    }

    #[inline(always)]
    fn read(&self, register: usize) -> Numbers<'_> {
        match self.registers[register] {
            Register::Lent(numbers) => numbers,
            Register::Held(count) => self.rooms[register].as_numbers().part(..count),
        }
    }

    /// Lets a loop fill a register, and returns whether it was in doubt.
    #[inline(always)]
    fn fill<Z: Lane>(&mut self, register: usize, write: impl FnOnce(&Self, &mut Output<Z>) -> bool) -> bool {
        let mut room = std::mem::take(Z::vector(&mut self.rooms[register]));
        room.resize(BLOCK, Z::default());
        let mut out = Output::over(&mut room);
        let doubt = write(self, &mut out);
        self.registers[register] = Register::Held(out.written());
        *Z::vector(&mut self.rooms[register]) = room;
        doubt
    }

    /// Whether every result is sure.
    fn run(&mut self, cells: usize) -> bool {
        !self.program.instructions.iter().any(|&(action, to)| match action {
            Action::Constant(atom) => self.lend(to, atom),
            Action::Load { argument, atom } => self.load(to, argument, atom, cells),
            Action::Monadic(run, [y]) => match run {
                MonadicLoop::Same => unreachable!("an atom that stays the same needs no instruction"),
                MonadicLoop::Booleans(run) => self.monad(to, run, y),
                MonadicLoop::Integers(run) => self.monad(to, run, y),
                MonadicLoop::Floats(run) => self.monad(to, run, y),
                MonadicLoop::Rounding(run) => self.monad(to, run, y),
            },
            Action::Dyadic(run, [x, y]) => with_loop!(run, run => self.fill(to, |worker, out| {
                elementwise::in_order(run, worker.read(x), worker.read(y), worker.tolerance, out)
            })),
            Action::Choose(inputs) => with_lane!(self.program.registers[to], T => self.fill::<T>(to, |worker, out| {
                choose(inputs.map(|input| worker.read(input)), cells, out)
            })),
        })
    }

    fn lend(&mut self, to: usize, numbers: Numbers<'a>) -> bool {
        self.registers[to] = Register::Lent(numbers);
        false
    }

    fn load(&mut self, to: usize, argument: usize, atom: usize, cells: usize) -> bool {
        let Source(numbers, spacing) = self.sources[argument];
        let numbers = numbers.part(atom * spacing..);
        match self.starts[argument] {
            Starts::Spaced { first, stride: 0 } => self.lend(to, numbers.part(first..=first)),
            Starts::Spaced { first, stride: 1 } => self.lend(to, numbers.part(first..first + cells)),
            _ => with_numbers!(numbers, atoms => self.fill(to, |worker, out| {
                gather(atoms, &worker.starts[argument], cells, out);
                false
            })),
        }
    }

    fn monad<T: Lane, Z: Lane>(
        &mut self,
        to: usize,
        run: fn(&[T], Tolerance, &mut Output<Z>) -> bool,
        y: usize,
    ) -> bool {
        self.fill(to, |worker, out| run(T::widen_all(worker.read(y), &mut Vec::new()), worker.tolerance, out))
    }

    fn write_results<Z: Lane>(&self, cells: usize, out: &mut Stream<Z>) {
        let width = self.program.results.len();
        let mut columns = self.program.results.iter().map(|&result| Z::borrow(self.read(result)).unwrap_or_default());
        if let Some(atoms) = columns.clone().next().filter(|atoms| atoms.len() == cells * width) {
            return out.extend_from_slice(atoms);
        }
        out.write(cells * width, |out| {
            out.extend(std::iter::repeat_n(Z::default(), cells * width));
            let table = out.last_mut(cells * width);
            for (at, column) in columns.by_ref().enumerate() {
                let slots = table.chunks_exact_mut(width).map(|row| &mut row[at]);
                match column {
                    &[atom] => slots.for_each(|slot| *slot = atom),
                    _ => slots.zip(column).for_each(|(slot, &atom)| *slot = atom),
                }
            }
        });
    }
}

fn gather<T: Copy>(atoms: &[T], starts: &Starts, cells: usize, out: &mut Output<T>) {
    #[inline(always)]
    fn every<T: Copy, const STRIDE: usize>(atoms: &[T], out: &mut Output<T>) {
        let (whole, last) = atoms.as_chunks::<STRIDE>();
        out.extend(whole.iter().map(|cell| cell[0]));
        out.push(last[0]);
    }
    let (atoms, stride) = match *starts {
        Starts::Listed(ref starts) => return out.extend(starts.iter().map(|&start| atoms[start])),
        Starts::Spaced { first, stride } => (&atoms[first..=first + (cells - 1) * stride], stride),
    };
    // With a constant stride, the compiler shuffles whole vectors.
    simd::widest(
        #[inline(always)]
        || match stride {
            2 => every::<T, 2>(atoms, out),
            3 => every::<T, 3>(atoms, out),
            4 => every::<T, 4>(atoms, out),
            _ => out.extend((0..cells).map(|cell| atoms[cell * stride])),
        },
    );
}

/// Appends the case that each index chooses, and returns whether any index is neither 0 nor 1.
fn choose<T: Lane>([indices, first, second]: [Numbers; 3], cells: usize, out: &mut Output<T>) -> bool {
    fn of_each_cell<'a, T: Lane>(numbers: Numbers<'a>, cells: usize, scratch: &'a mut Vec<T>) -> &'a [T] {
        if numbers.len() == cells {
            return T::widen_all(numbers, scratch);
        }
        scratch.resize(cells, T::widen_one(numbers, 0));
        scratch
    }
    if indices.precision() == Precision::Float {
        return true;
    }
    let (mut index_room, mut first_room, mut second_room) = (Vec::<i64>::new(), Vec::new(), Vec::new());
    let indices = of_each_cell(indices, cells, &mut index_room);
    let cases = of_each_cell(first, cells, &mut first_room).iter().zip(of_each_cell(second, cells, &mut second_room));
    simd::widest(
        #[inline(always)]
        || {
            out.extend_doubting(indices.iter().zip(cases), |(&index, (&first, &second))| {
                (if index == 0 { first } else { second }, index >> 1 != 0)
            })
        },
    )
}
