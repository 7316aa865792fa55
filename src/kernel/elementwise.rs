//! Runs an operation on every atom, or on every pair of atoms in a plan.
//!
//! The narrowest loop that takes the arguments runs first, then each wider one while the answer is
//! in doubt. `None` means that no loop was sure, and the verb's exact definition must decide.

use super::numbers::{Lane, NumberVec, Numbers};
use super::operation::{Dyadic, DyadicLoop, Monadic, MonadicLoop, Run, RunLoop, with_loop};
use super::output::{self, Output, TASK};
use super::plan::{Axis, Offsets, Plan};
use super::spread::Spread;
use super::stream::Stream;
use super::tile::Tiling;
use super::tolerance::Tolerance;
use crate::error::Result;

/// `plan` pairs atoms, and is not empty.
pub fn dyad(operation: Dyadic, x: Numbers, y: Numbers, plan: &Plan) -> Result<Option<NumberVec>> {
    for run in dyadic_loops(operation, x, y) {
        if let Some(results) = run_dyad(run, [x, y], plan)? {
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
    /// Up to this many atoms, an argument is widened all at once, and tiles would cost more than they save.
    const FEW: usize = 2048;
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
pub(super) fn in_order<T: Lane, Z>(
    run: RunLoop<T, Z>,
    x: Numbers,
    y: Numbers,
    tolerance: Tolerance,
    out: &mut Output<Z>,
) -> bool {
    let (mut x_scratch, mut y_scratch) = (Vec::new(), Vec::new());
    let (x, y) = match (x.len(), y.len()) {
        (1, _) => (Run::Repeated(T::widen_one(x, 0)), Run::Each(T::widen_all(y, &mut y_scratch))),
        (_, 1) => (Run::Each(T::widen_all(x, &mut x_scratch)), Run::Repeated(T::widen_one(y, 0))),
        _ => (Run::Each(T::widen_all(x, &mut x_scratch)), Run::Each(T::widen_all(y, &mut y_scratch))),
    };
    run(x, y, tolerance, out)
}

fn run_plan<T: Lane, Z: Lane>(run: RunLoop<T, Z>, arguments: [Numbers; 2], plan: &Plan) -> Result<Option<NumberVec>> {
    const FEW: usize = 64;
    let (count, tolerance) = (plan.count(), Tolerance::current());
    let result = match (T::borrow(arguments[0]), T::borrow(arguments[1]), &plan.axes[..]) {
        // One run, or so few pairs, are done before a tiling could be laid out.
        (Some(x), Some(y), [outer @ .., row])
            if (count <= FEW || (outer.is_empty() && count <= TASK))
                && row.strides.iter().all(|&stride| stride <= 1) =>
        {
            output::build_alone(count, |out| {
                let mut run_row = |offsets: [usize; 2]| {
                    let side = |atoms, side: usize| row_of(atoms, offsets[side], row.strides[side], row.length);
                    !run(side(x, 0), side(y, 1), tolerance, out)
                };
                match outer {
                    [] => run_row([0, 0]),
                    [rows] => (0..rows.length).all(|at| run_row([at * rows.strides[0], at * rows.strides[1]])),
                    _ => Offsets::new(outer, 0..count / row.length).all(run_row),
                }
            })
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

#[inline(always)]
fn row_of<T: Copy>(atoms: &[T], offset: usize, stride: usize, length: usize) -> Run<'_, T> {
    if stride == 0 { Run::Repeated(atoms[offset]) } else { Run::Each(&atoms[offset..][..length]) }
}

pub enum Mapped {
    Same,
    New(NumberVec),
}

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
    const BLOCK: usize = 1024;
    let tolerance = Tolerance::current();
    if count <= BLOCK {
        let result = output::build_alone(count, |out| !run(T::widen(y, 0..count, &mut Vec::new()), tolerance, out));
        return Ok(result?.map(Z::wrap));
    }
    let result = output::build(count, TASK, &|atoms, out| {
        let (mut scratch, mut out, end) = (Vec::new(), Stream::new(out, count), atoms.end);
        atoms.step_by(BLOCK).all(|start| {
            let y = T::widen(y, start..end.min(start + BLOCK), &mut scratch);
            out.write_ranges(y.len(), |part, out| !run(&y[part], tolerance, out))
        })
    });
    Ok(result?.map(Z::wrap))
}
