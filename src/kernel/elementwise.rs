//! Runs an operation on every atom, or on every pair of atoms in a plan.
//!
//! The narrowest loop that takes the arguments runs first, then each wider one while the answer is
//! in doubt. `None` means that no loop was sure, and the verb's exact definition must decide.

use super::memory::Buffer;
use super::movement::copy_bytes;
use super::numbers::{Lane, NumberVec, Numbers};
use super::operation::{Dyadic, DyadicLoop, Monadic, MonadicLoop, Run, RunLoop, with_loop};
use super::output::{self, Output, TASK};
use super::plan::{Axis, Offsets, Plan};
use super::simd;
use super::spread::Spread;
use super::stream::Stream;
use super::tile::Tiling;
use super::tolerance::Tolerance;
use crate::error::Result;
use std::mem::MaybeUninit;
use std::ops::Range;

/// Up to this many atoms, an argument is widened all at once, and tiles would cost more than they save.
pub const FEW: usize = 2048;

/// `plan` pairs atoms, and is not empty.
pub fn dyad(operation: Dyadic, x: Numbers, y: Numbers, plan: &Plan) -> Result<Option<NumberVec>> {
    let plan = plan.merged();
    for run in dyadic_loops(operation, x, y) {
        if let Some(results) = run_dyad(run, [x, y], &plan)? {
            return Ok(Some(results));
        }
    }
    Ok(None)
}

/// For part of an array, whose type must not come to differ from that of the other parts.
pub fn dyad_without_retry(operation: Dyadic, x: Numbers, y: Numbers, plan: &Plan) -> Result<Option<NumberVec>> {
    dyadic_loops(operation, x, y).next().map_or(Ok(None), |run| run_dyad(run, [x, y], plan))
}

fn dyadic_loops(operation: Dyadic, x: Numbers, y: Numbers) -> impl Iterator<Item = DyadicLoop> {
    operation.loops(x.precision(), y.precision())
}

fn run_dyad(run: DyadicLoop, arguments: [Numbers; 2], plan: &Plan) -> Result<Option<NumberVec>> {
    with_loop!(run, run => run_plan(run, arguments, plan))
}

/// As [`dyad`], for atoms that pair off in order, or of which one side has just one.
#[inline]
pub fn dyad_in_order(operation: Dyadic, x: Numbers, y: Numbers) -> Result<Option<NumberVec>> {
    for run in dyadic_loops(operation, x, y) {
        if let Some(results) = run_in_order(run, x, y)? {
            return Ok(Some(results));
        }
    }
    Ok(None)
}

/// As [`dyad_without_retry`], with no plan.
pub fn dyad_in_order_without_retry(operation: Dyadic, x: Numbers, y: Numbers) -> Result<Option<NumberVec>> {
    dyadic_loops(operation, x, y).next().map_or(Ok(None), |run| run_in_order(run, x, y))
}

#[inline(always)]
fn run_in_order(run: DyadicLoop, x: Numbers, y: Numbers) -> Result<Option<NumberVec>> {
    fn alone<T: Lane, Z: Lane>(run: RunLoop<T, Z>, x: Numbers, y: Numbers) -> Result<Option<NumberVec>> {
        let results = output::build_alone(x.len().max(y.len()), |out| !in_order(run, x, y, Tolerance::current(), out));
        Ok(results?.map(Z::wrap))
    }
    let length = x.len().max(y.len());
    if length <= FEW {
        return with_loop!(run, run => alone(run, x, y));
    }
    let strides = [x, y].map(|side| usize::from(side.len() == length));
    run_dyad(run, [x, y], &Plan { axes: smallvec::smallvec![Axis { length, strides }] })
}

/// Runs a loop on numbers of one length, or of which one side has just one, and returns its doubt.
#[inline(always)]
fn in_order<T: Lane, Z>(run: RunLoop<T, Z>, x: Numbers, y: Numbers, tolerance: Tolerance, out: &mut Output<Z>) -> bool {
    let (mut x_scratch, mut y_scratch) = (Vec::new(), Vec::new());
    let (x, y) = match (x.len(), y.len()) {
        (1, _) => (Run::Repeated(T::widen_one(x, 0)), Run::Each(T::widen_all(y, &mut y_scratch))),
        (_, 1) => (Run::Each(T::widen_all(x, &mut x_scratch)), Run::Repeated(T::widen_one(y, 0))),
        _ => (Run::Each(T::widen_all(x, &mut x_scratch)), Run::Each(T::widen_all(y, &mut y_scratch))),
    };
    run(x, y, tolerance, out)
}

fn run_plan<T: Lane, Z: Lane>(run: RunLoop<T, Z>, arguments: [Numbers; 2], plan: &Plan) -> Result<Option<NumberVec>> {
    let (count, tolerance) = (plan.count(), Tolerance::current());
    let result = match (T::borrow(arguments[0]), T::borrow(arguments[1]), &plan.axes[..]) {
        (Some(x), Some(y), [row]) if row.strides.iter().all(|&stride| stride <= 1) && row.strides != [0, 0] => {
            let [x, y] = [row_of(x, 0, row.strides[0], count), row_of(y, 0, row.strides[1], count)];
            in_blocks::<T, Z>(count, &|block, _, out| run(x.part(block.clone()), y.part(block), tolerance, out))
        }
        _ if is_small(plan) && arguments.iter().all(|numbers| numbers.len() <= SMALL) => {
            let [x, y] = [T::all_widened(arguments[0])?, T::all_widened(arguments[1])?];
            output::build_alone(count, |out| !run_small(run, [&x, &y], plan, out))
        }
        _ => {
            let spread = Spread::new(arguments, plan)?;
            let (arguments, plan) = spread.as_ref().map_or((arguments, plan), |spread| spread.with(arguments));
            let tiling = Tiling::new(plan);
            output::build(count, TASK, &|pairs, out| {
                let mut out = Stream::new(out, count);
                tiling.for_each(arguments, pairs, |x, y| {
                    out.write_ranges(x.count_with(y), |part, out| {
                        !run(x.part(part.clone()), y.part(part), tolerance, out)
                    })
                })
            })
        }
    };
    Ok(result?.map(Z::wrap))
}

/// The most pairs in a plan that is done before a tiling could be laid out.
const SMALL: usize = 512;

pub fn is_small(plan: &Plan) -> bool {
    plan.count() <= SMALL && plan.axes.last().is_some_and(|row| row.strides.iter().all(|&stride| stride <= 1))
}

/// Runs a loop on a small plan, and returns its doubt. The rows of each side are first laid end to end, since
/// starting a loop costs more than a row does.
#[inline(never)]
pub fn run_small<T: Copy, Z: Copy>(run: RunLoop<T, Z>, [x, y]: [&[T]; 2], plan: &Plan, out: &mut Output<Z>) -> bool {
    let mut scratch = [const { [MaybeUninit::uninit(); SMALL + SURPLUS] }; 2];
    let [x_scratch, y_scratch] = &mut scratch;
    run(
        Run::Each(laid_out(x, plan, 0, x_scratch)),
        Run::Each(laid_out(y, plan, 1, y_scratch)),
        Tolerance::current(),
        out,
    )
}

/// A repeated atom is written this many times at once, and the next row overwrites any excess.
const SURPLUS: usize = 4;

/// The atom on one side of each pair in a small plan.
#[inline(never)]
fn laid_out<'a, T: Copy>(atoms: &'a [T], plan: &Plan, side: usize, scratch: &'a mut [MaybeUninit<T>]) -> &'a [T] {
    let (row, outer) = plan.axes.split_last().expect("a small plan has an axis");
    let in_order =
        |count: usize, axis: &Axis| (axis.strides[side] == count || axis.length == 1).then_some(count * axis.length);
    if let Some(count) = plan.axes.iter().try_rfold(1, in_order) {
        return &atoms[..count];
    }
    let (length, rows) = (row.length, outer.iter().map(|axis| axis.length).product());
    let mut rest = &mut scratch[..];
    for offsets in Offsets::new(outer, 0..rows) {
        let atoms = &atoms[offsets[side]..];
        if row.strides[side] == 0 {
            let mut place = 0;
            while place < length {
                rest[place..][..SURPLUS].fill(MaybeUninit::new(atoms[0]));
                place = simd::opaque(place + SURPLUS);
            }
        } else {
            // SAFETY: both slices were just cut to the length of a row.
            unsafe {
                copy_bytes(atoms[..length].as_ptr().cast(), rest[..length].as_mut_ptr().cast(), length * size_of::<T>())
            };
        }
        rest = &mut rest[length..];
    }
    // SAFETY: each row has been written.
    unsafe { scratch[..rows * length].assume_init_ref() }
}

/// Appends the results for a range, and returns whether any is in doubt. It may widen its argument into the vector.
type BlockLoop<'a, T, Z> = &'a (dyn Fn(Range<usize>, &mut Vec<T>, &mut Output<Z>) -> bool + Sync);

/// Runs a loop along one run. Its blocks and tasks are measured in bytes, so those of booleans have more atoms.
fn in_blocks<T: Lane, Z: Lane>(count: usize, run: BlockLoop<T, Z>) -> Result<Option<Buffer<Z>>> {
    let scale = size_of::<f64>() / size_of::<T>();
    output::build(count, scale * TASK, &|atoms, out| {
        let (mut scratch, mut out, end) = (Vec::new(), Stream::new(out, count), atoms.end);
        atoms.step_by(scale * FEW).all(|start| {
            out.write_ranges((end - start).min(scale * FEW), |part, out| {
                !run(start + part.start..start + part.end, &mut scratch, out)
            })
        })
    })
}

#[inline(always)]
fn row_of<T: Copy>(atoms: &[T], offset: usize, stride: usize, length: usize) -> Run<'_, T> {
    if stride == 0 { Run::Repeated(atoms[offset]) } else { Run::Each(&atoms[offset..][..length]) }
}

pub enum Mapped {
    Same,
    New(NumberVec),
}

#[inline]
pub fn monad(operation: Monadic, y: Numbers, count: usize) -> Result<Option<Mapped>> {
    for run in operation.loops(y.precision()) {
        if let Some(results) = run_monad(run, y, count)? {
            return Ok(Some(results));
        }
    }
    Ok(None)
}

pub fn monad_without_retry(operation: Monadic, y: Numbers, count: usize) -> Result<Option<Mapped>> {
    operation.loops(y.precision()).next().map_or(Ok(None), |run| run_monad(run, y, count))
}

#[inline(always)]
fn run_monad(run: MonadicLoop, y: Numbers, count: usize) -> Result<Option<Mapped>> {
    let results = match run {
        MonadicLoop::Same => return Ok(Some(Mapped::Same)),
        MonadicLoop::Booleans(run) => map(run, y, count),
        MonadicLoop::Integers(run) => map(run, y, count),
        MonadicLoop::Floats(run) => map(run, y, count),
        MonadicLoop::Rounding(run) => map(run, y, count),
    };
    Ok(results?.map(Mapped::New))
}

fn map<T: Lane, Z: Lane>(
    run: fn(&[T], Tolerance, &mut Output<Z>) -> bool,
    y: Numbers,
    count: usize,
) -> Result<Option<NumberVec>> {
    let tolerance = Tolerance::current();
    let result = match count {
        ..=FEW => output::build_alone(count, |out| !run(T::widen(y, 0..count, &mut Vec::new()), tolerance, out)),
        _ => in_blocks(count, &|block, scratch, out| run(T::widen(y, block, scratch), tolerance, out)),
    };
    Ok(result?.map(Z::wrap))
}
