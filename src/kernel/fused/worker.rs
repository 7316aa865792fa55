//! Carries out an unrolled program's instructions on one block of cells.

use super::index_map::IndexMap;
use super::registers::Registers;
use super::unroll::{Action, Unrolled};
use crate::kernel::elementary::doubting_nan;
use crate::kernel::numbers::{self, Lane, Numbers, Precision, with_lane, with_numbers};
use crate::kernel::operation::runs::{each, each_pair};
use crate::kernel::operation::{DyadicLoop, MonadicLoop, Run, RunLoop, with_loop};
use crate::kernel::output::Output;
use crate::kernel::simd;
use crate::kernel::stream::Stream;
use crate::kernel::tolerance::Tolerance;
use std::hint::select_unpredictable;
use std::ops::Range;

/// The most cells in a block.
pub const BLOCK: usize = 1024;

/// An argument.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub numbers: Numbers<'a>,
    pub layout: Layout<'a>,
}

/// Where the atoms of one cell are.
#[derive(Clone, Copy)]
pub enum Layout<'a> {
    /// At this distance from each other.
    Spaced(usize),
    /// At these distances from the first.
    Listed(&'a [usize]),
    /// A cell is one atom, which this map finds. A stream comes from memory, and is worth fetching ahead.
    Mapped { map: &'a IndexMap, is_stream: bool },
}

/// Finds the first cells of a range in each argument, and says how many it took.
pub type Locate<'a> = &'a (dyn Fn(Range<usize>, &mut [Starts]) -> usize + Sync);

/// Where the cells of a block start in an argument.
pub enum Starts {
    Spaced {
        first: usize,
        stride: usize,
    },
    Listed(Vec<usize>),
    /// Where the index map puts the cells from this one.
    Mapped {
        first: usize,
    },
}

/// The result itself, for the last instruction to write to.
pub enum Direct<'a, 'b> {
    Booleans(&'a mut Output<'b, bool>),
    Integers(&'a mut Output<'b, i64>),
    Floats(&'a mut Output<'b, f64>),
}

/// A register, unless the result is to go straight out.
type Target<'a, 'b> = (usize, Option<Direct<'a, 'b>>);

pub trait Written: Lane {
    fn direct<'a, 'b>(out: &'a mut Output<'b, Self>) -> Direct<'a, 'b>;
    fn output<'a, 'b>(direct: Direct<'a, 'b>) -> Option<&'a mut Output<'b, Self>>;
}

macro_rules! written {
    ($($type:ty: $variant:ident),+) => {$(
        impl Written for $type {
            fn direct<'a, 'b>(out: &'a mut Output<'b, Self>) -> Direct<'a, 'b> {
                Direct::$variant(out)
            }

            fn output<'a, 'b>(direct: Direct<'a, 'b>) -> Option<&'a mut Output<'b, Self>> {
                if let Direct::$variant(out) = direct { Some(out) } else { None }
            }
        }
    )+};
}
written!(bool: Booleans, i64: Integers, f64: Floats);

/// One thread's state.
pub struct Worker<'a> {
    program: &'a Unrolled,
    sources: &'a [Source<'a>],
    starts: Vec<Starts>,
    registers: Registers<'a>,
    block: usize,
    tolerance: Tolerance,
}

/// Lets a loop fill its target, and returns whether it was in doubt.
#[inline(always)]
fn fill<Z: Written>(
    registers: &mut Registers,
    (register, direct): Target,
    write: impl FnOnce(&Registers, &mut Output<Z>) -> bool,
) -> bool {
    match direct.and_then(Z::output) {
        Some(out) => write(registers, out),
        None => registers.fill(register, write),
    }
}

#[inline(always)]
fn typed<'a, T: Lane>(registers: &'a Registers, register: usize) -> &'a [T] {
    T::borrow(registers.read(register)).expect("an input has the type of its loop")
}

impl<'a> Worker<'a> {
    pub fn new(program: &'a Unrolled, sources: &'a [Source<'a>], tolerance: Tolerance) -> Self {
        /// So many registers of a whole block stay in the nearest cache.
        const FEW: usize = 5;
        let starts = sources.iter().map(|_| Starts::Listed(Vec::new())).collect();
        let block = if program.registers.len() - program.constants.len() <= FEW { BLOCK } else { BLOCK / 2 };
        let mut registers = Registers::new(program.registers.len(), block);
        program.constants.iter().for_each(|(number, register)| registers.lend(*register, number.as_numbers()));
        Self { program, sources, starts, registers, block, tolerance }
    }

    /// Appends the results for a range of cells, and says whether it is sure of them all.
    pub fn write<Z: Written>(&mut self, mut cells: Range<usize>, locate: Locate, out: &mut Stream<Z>) -> bool {
        let (first, last) = match (self.program.instructions.split_last(), &self.program.results[..]) {
            (Some(((action, to), first)), [result]) if to == result && action.is_computed() => (first, Some(action)),
            _ => (&self.program.instructions[..], None),
        };
        while !cells.is_empty() {
            let count = locate(cells.start..cells.end.min(cells.start + self.block), &mut self.starts);
            let is_in_doubt = first.iter().any(|(action, to)| self.perform_in_registers(action, *to, count))
                || last.is_some_and(|action| out.write(count, |out| self.perform_into(action, count, out)));
            if is_in_doubt {
                return false;
            }
            if last.is_none() {
                self.write_results(count, out);
            }
            cells.start += count;
        }
        true
    }

    #[inline(always)]
    fn perform_in_registers(&mut self, action: &Action, to: usize, cells: usize) -> bool {
        match *action {
            Action::Load { argument, atom } => {
                self.load(to, argument, atom, cells);
                false
            }
            _ => self.perform(action, (to, None), cells),
        }
    }

    fn perform_into<Z: Written>(&mut self, action: &Action, cells: usize, out: &mut Output<Z>) -> bool {
        let before = out.written();
        let doubt = self.perform(action, (self.program.results[0], Some(Z::direct(out))), cells);
        if !doubt && out.written() - before < cells {
            // All the cells have the same result.
            let atom = out.last_mut(1)[0];
            out.extend(std::iter::repeat_n(atom, cells - 1));
        }
        doubt
    }

    /// Returns whether any result is in doubt.
    #[inline(never)]
    fn perform(&mut self, action: &Action, to: Target, cells: usize) -> bool {
        let (registers, tolerance) = (&mut self.registers, self.tolerance);
        match *action {
            Action::Constant(_) | Action::Load { .. } => unreachable!("nothing is computed"),
            Action::Widen([y]) => {
                with_lane!(self.program.registers[to.0], T => fill::<T>(registers, to, |registers, out| {
                    numbers::convert(registers.read(y), out);
                    false
                }))
            }
            Action::Monadic(run, [y]) => match run {
                MonadicLoop::Same => unreachable!("an atom that stays the same needs no instruction"),
                MonadicLoop::Booleans(run) => fill(registers, to, |all, out| run(typed(all, y), tolerance, out)),
                MonadicLoop::Integers(run) => fill(registers, to, |all, out| run(typed(all, y), tolerance, out)),
                MonadicLoop::Floats(run) => fill(registers, to, |all, out| run(typed(all, y), tolerance, out)),
                MonadicLoop::Rounding(run) => fill(registers, to, |all, out| run(typed(all, y), tolerance, out)),
            },
            Action::Dyadic(run, [x, y]) => with_loop!(run, run => fill(registers, to, |all, out| {
                on_pairs(run, typed(all, x), typed(all, y), tolerance, out)
            })),
            Action::MultiplyAdd(zero, [x, y, z]) => {
                fill(registers, to, |all, out| multiply_add(typed(all, x), typed(all, y), zero, typed(all, z), out))
            }
            Action::Choose(inputs) => {
                with_lane!(self.program.registers[to.0], T => fill::<T>(registers, to, |all, out| {
                    choose(inputs.map(|input| all.read(input)), cells, out)
                }))
            }
        }
    }

    #[inline(always)]
    fn load(&mut self, to: usize, argument: usize, atom: usize, cells: usize) {
        let Source { numbers, layout } = self.sources[argument];
        let (numbers, is_stream) = match layout {
            Layout::Spaced(spacing) => (numbers.part(atom * spacing..), (spacing, atom) == (1, 0)),
            Layout::Listed(places) => (numbers.part(places[atom]..), false),
            Layout::Mapped { is_stream, .. } => (numbers, is_stream),
        };
        match self.starts[argument] {
            Starts::Spaced { first, stride: 0 } => self.registers.lend(to, numbers.part(first..first + 1)),
            Starts::Spaced { first, stride: 1 } => {
                // The loops are shared among the instructions, which hides the stream from the processor.
                if is_stream {
                    with_numbers!(numbers, atoms => simd::prefetch_run(atoms, first + cells, cells));
                }
                self.registers.lend(to, numbers.part(first..first + cells));
            }
            _ => self.gather(to, numbers, argument, cells),
        }
    }

    #[inline(never)]
    fn gather(&mut self, to: usize, numbers: Numbers, argument: usize, cells: usize) {
        with_numbers!(numbers, atoms => self.registers.fill(to, |_, out| {
            match (self.sources[argument].layout, &self.starts[argument]) {
                (Layout::Mapped { map, .. }, &Starts::Mapped { first }) => map.gather(atoms, first, cells, out),
                (_, starts) => gather(atoms, starts, cells, out),
            }
            false
        }));
    }

    fn write_results<Z: Lane>(&self, cells: usize, out: &mut Stream<Z>) {
        let width = self.program.results.len();
        let mut columns = self.program.results.iter().map(|&result| typed::<Z>(&self.registers, result));
        if let Some(atoms) = columns.clone().next().filter(|atoms| atoms.len() == cells * width) {
            return out.extend_from_slice(atoms);
        }
        out.write(cells * width, |out| {
            if let [x, y] = self.program.results[..]
                && let [x, y] = [x, y].map(|column| typed::<Z>(&self.registers, column))
                && x.len().min(y.len()) == cells
            {
                return out.extend_by_turns(x, y);
            }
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

#[inline(always)]
fn on_pairs<T: Copy, Z>(run: RunLoop<T, Z>, x: &[T], y: &[T], tolerance: Tolerance, out: &mut Output<Z>) -> bool {
    match (x, y) {
        (&[x], y) => run(Run::Repeated(x), Run::Each(y), tolerance, out),
        (x, &[y]) => run(Run::Each(x), Run::Repeated(y), tolerance, out),
        _ => run(Run::Each(x), Run::Each(y), tolerance, out),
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
        Starts::Mapped { .. } => unreachable!("the map gathers its own atoms"),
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
    let cases = of_each_cell(first, cells, &mut first_room).iter().zip(of_each_cell(second, cells, &mut second_room));
    if let Some(bits) = bool::borrow(indices).filter(|bits| bits.len() == cells) {
        let choices = bits.iter().zip(cases).map(|(&bit, (&first, &second))| select_unpredictable(bit, second, first));
        simd::widest(
            #[inline(always)]
            || out.extend(choices),
        );
        return false;
    }
    let indices = of_each_cell(indices, cells, &mut index_room);
    simd::widest(
        #[inline(always)]
        || {
            out.extend_doubting(indices.iter().zip(cases), |(&index, (&first, &second))| {
                (if index == 0 { first } else { second }, index >> 1 != 0)
            })
        },
    )
}

/// Appends `x * y + zero + z`, where any may be one number for all, and returns whether a result is NaN.
fn multiply_add(x: &[f64], y: &[f64], zero: f64, z: &[f64], out: &mut Output<f64>) -> bool {
    let (x, y) = if x.len() < y.len() { (y, x) } else { (x, y) };
    match (x, y, z) {
        (&[x], &[y], z) => each(z, out, move |z| doubting_nan(x * y + zero + z)),
        (x, &[y], &[z]) => each(x, out, move |x| doubting_nan(x * y + zero + z)),
        (x, &[y], z) => each_pair(Run::Each(x), Run::Each(z), out, move |x, z| doubting_nan(x * y + zero + z)),
        (x, y, &[z]) => each_pair(Run::Each(x), Run::Each(y), out, move |x, y| doubting_nan(x * y + zero + z)),
        _ => simd::widest(
            #[inline(always)]
            || out.extend_doubting(x.iter().zip(y).zip(z), move |((x, y), z)| doubting_nan(x * y + zero + z)),
        ),
    }
}
