//! Runs an operation on every atom, or on every pair of atoms in a plan.
//!
//! The narrowest loop that takes the arguments runs first, then each wider one while the answer is
//! in doubt. `None` means that no loop was sure, and the verb's exact definition must decide.

use super::numbers::{Lane, NumberVec, Numbers, Precision};
use super::operation::{Dyadic, DyadicLoop, Monadic, MonadicLoop, Run, RunLoop};
use super::output::{self, Output, TASK};
use super::plan::Plan;
use super::tile::Tiling;
use super::tolerance::Tolerance;
use crate::error::Result;

fn from(narrowest: Precision) -> impl Iterator<Item = Precision> {
    [Precision::Boolean, Precision::Integer, Precision::Float].into_iter().filter(move |&one| one >= narrowest)
}

/// `plan` pairs atoms, and is not empty.
pub fn dyad(operation: Dyadic, x: Numbers, y: Numbers, plan: &Plan) -> Result<Option<NumberVec>> {
    for precision in from(x.precision().max(y.precision())) {
        let result = match operation.loop_for(precision) {
            Some(DyadicLoop::Booleans(run)) => run_plan(run, [x, y], plan),
            Some(DyadicLoop::Integers(run)) => run_plan(run, [x, y], plan),
            Some(DyadicLoop::Floats(run)) => run_plan(run, [x, y], plan),
            Some(DyadicLoop::CompareIntegers(run)) => run_plan(run, [x, y], plan),
            Some(DyadicLoop::CompareFloats(run)) => run_plan(run, [x, y], plan),
            None => continue,
        }?;
        if result.is_some() {
            return Ok(result);
        }
    }
    Ok(None)
}

fn run_plan<T: Lane, Z: Lane>(run: RunLoop<T, Z>, arguments: [Numbers; 2], plan: &Plan) -> Result<Option<NumberVec>> {
    const FEW: usize = 64;
    let (count, tolerance) = (plan.count(), Tolerance::current());
    let result = match (T::borrow(arguments[0]), T::borrow(arguments[1]), plan.axes.split_last()) {
        // So few pairs are done before a tiling could be laid out.
        (Some(x), Some(y), Some((row, outer))) if count <= FEW && row.strides.iter().all(|&stride| stride <= 1) => {
            output::build(count, TASK, &|_, out| {
                super::plan::Offsets::new(outer, 0..count / row.length).all(|offsets| {
                    let [x, y] = [(x, 0), (y, 1)].map(|(atoms, side)| match row.strides[side] {
                        0 => Run::Repeated(atoms[offsets[side]]),
                        _ => Run::Each(&atoms[offsets[side]..][..row.length]),
                    });
                    !run(x, y, tolerance, out)
                })
            })
        }
        _ => {
            let tiling = Tiling::new(plan);
            output::build(count, TASK, &|pairs, out| {
                tiling.for_each(arguments, pairs, |x, y| !run(x, y, tolerance, out))
            })
        }
    };
    Ok(result?.map(Z::wrap))
}

pub enum Mapped {
    Same,
    New(NumberVec),
}

pub fn monad(operation: Monadic, y: Numbers, count: usize) -> Result<Option<Mapped>> {
    for precision in from(y.precision()) {
        let result = match operation.loop_for(precision) {
            Some(MonadicLoop::Same) => return Ok(Some(Mapped::Same)),
            Some(MonadicLoop::Booleans(run)) => map(run, y, count),
            Some(MonadicLoop::Integers(run)) => map(run, y, count),
            Some(MonadicLoop::Floats(run)) => map(run, y, count),
            Some(MonadicLoop::Rounding(run)) => map(run, y, count),
            None => continue,
        }?;
        if let Some(numbers) = result {
            return Ok(Some(Mapped::New(numbers)));
        }
    }
    Ok(None)
}

fn map<T: Lane, Z: Lane>(
    run: fn(&[T], Tolerance, &mut Output<Z>) -> bool,
    y: Numbers,
    count: usize,
) -> Result<Option<NumberVec>> {
    const BLOCK: usize = 2048;
    let tolerance = Tolerance::current();
    let result = output::build(count, TASK, &|atoms, out| {
        let mut scratch = Vec::new();
        let end = atoms.end;
        atoms.step_by(BLOCK).all(|start| !run(T::widen(y, start..end.min(start + BLOCK), &mut scratch), tolerance, out))
    });
    Ok(result?.map(Z::wrap))
}
