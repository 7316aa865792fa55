//! Runs an operation on every complex atom, or on every pair in a plan that has one.
//!
//! A real argument is widened a block at a time. `None` means that there is no loop, or that it is in doubt.

use super::memory::Buffer;
use super::numbers::{Lane, NumberVec};
use super::operation::complex::{Complex, DyadicLoop, MonadicLoop, Values, circle_loop};
use super::operation::{Dyadic, Monadic, Run, RunLoop};
use super::output::{self, Output};
use super::plan::{Axis, Offsets, Plan};
use super::tolerance::Tolerance;
use crate::error::Result;
use std::ops::Range;

const TASK: usize = output::TASK / 4;
const BLOCK: usize = 512;

pub enum Results {
    Reals(NumberVec),
    Complexes(Buffer<Complex>),
}

pub fn monad(operation: Monadic, y: &[Complex]) -> Result<Option<Results>> {
    operation.complex_loop().map_or(Ok(None), |run| run_monad(run, y))
}

fn run_monad(run: MonadicLoop, y: &[Complex]) -> Result<Option<Results>> {
    let tolerance = Tolerance::current();
    Ok(match run {
        MonadicLoop::Complexes(run) => {
            output::build(y.len(), TASK, &|range, out| !run(&y[range], tolerance, out))?.map(Results::Complexes)
        }
        MonadicLoop::Floats(run) => output::build(y.len(), TASK, &|range, out| !run(&y[range], tolerance, out))?
            .map(|floats| Results::Reals(NumberVec::Floats(floats))),
    })
}

/// For arguments that pair off in order, or of which one has just one atom.
pub fn dyad_in_order(operation: Dyadic, x: Values, y: Values) -> Result<Option<Results>> {
    if let (Dyadic::Circle, Values::Reals(x), 1, Values::Complexes(y)) = (operation, x, x.count(), y) {
        return circle_loop(f64::widen_one(x, 0)).map_or(Ok(None), |run| run_monad(run, y));
    }
    let length = x.count().max(y.count());
    let strides = [x, y].map(|values| usize::from(values.count() == length));
    in_rows(operation, [x, y], &[], Axis { length, strides })
}

/// `plan` pairs atoms, and is not empty.
pub fn dyad(operation: Dyadic, x: Values, y: Values, plan: &Plan) -> Result<Option<Results>> {
    match plan.merged().axes.split_last() {
        Some((&row, outer)) if row.strides.iter().all(|&stride| stride <= 1) && row.strides != [0, 0] => {
            in_rows(operation, [x, y], outer, row)
        }
        _ => Ok(None),
    }
}

fn in_rows(operation: Dyadic, arguments: [Values; 2], outer: &[Axis], row: Axis) -> Result<Option<Results>> {
    Ok(match operation.complex_loop() {
        Some(DyadicLoop::Complexes(run)) => run_rows(run, arguments, outer, row)?.map(Results::Complexes),
        Some(DyadicLoop::Compare(run)) => {
            run_rows(run, arguments, outer, row)?.map(|bits| Results::Reals(NumberVec::Booleans(bits)))
        }
        None => None,
    })
}

fn run_rows<Z: Copy + Send>(
    run: RunLoop<Complex, Z>,
    [x, y]: [Values; 2],
    outer: &[Axis],
    row: Axis,
) -> Result<Option<Buffer<Z>>> {
    let tolerance = Tolerance::current();
    let run_columns = |offsets: [usize; 2], columns: Range<usize>, scratch: &mut [_; 2], out: &mut Output<Z>| {
        let [x_scratch, y_scratch] = scratch;
        columns.clone().step_by(BLOCK).all(|start| {
            let block = start..columns.end.min(start + BLOCK);
            let x = run_of(x, offsets[0], row.strides[0], &block, x_scratch);
            !run(x, run_of(y, offsets[1], row.strides[1], &block, y_scratch), tolerance, out)
        })
    };
    let count = outer.iter().fold(row.length, |count, axis| count * axis.length);
    output::build(count, TASK, &|pairs, out| {
        let mut scratch = [Vec::new(), Vec::new()];
        if outer.is_empty() {
            return run_columns([0, 0], pairs, &mut scratch, out);
        }
        let rows = pairs.start / row.length..pairs.end.div_ceil(row.length);
        Offsets::new(outer, rows.clone()).zip(rows).all(|(offsets, index)| {
            let first = index * row.length;
            run_columns(
                offsets,
                pairs.start.saturating_sub(first)..row.length.min(pairs.end - first),
                &mut scratch,
                out,
            )
        })
    })
}

#[inline(always)]
fn run_of<'a>(
    values: Values<'a>,
    offset: usize,
    stride: usize,
    columns: &Range<usize>,
    scratch: &'a mut Vec<Complex>,
) -> Run<'a, Complex> {
    match stride {
        0 => Run::Repeated(values.at(offset)),
        _ => Run::Each(values.widen(offset + columns.start..offset + columns.end, scratch)),
    }
}
