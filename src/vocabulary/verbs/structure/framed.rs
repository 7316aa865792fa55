//! Structural verbs on a whole frame.
//!
//! A structural verb moves atoms without looking at them, so it treats all cells of one shape
//! alike. It is applied once, to a cell of serial numbers, and the result shows where each atom
//! goes in every cell. The numbers start from 1, which leaves 0 to mark fill.
//!
//! A verb that only takes stretches of a cell's items knows its runs, and needs no such trial.

use super::selection::plain_index;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::verb::Side;
use crate::eval::{Cells, Pairing};
use crate::kernel::memory::{self, Buffer};
use crate::kernel::movement::{Pattern, Run, Source, Stretch};

/// Whether this many cells, of this many atoms, repay the trial.
fn are_enough(cells: usize, atoms: usize) -> bool {
    cells >= 3 + (atoms / 64).min(32)
}

/// A monad that rearranges each cell.
pub fn monad(cells: &Cells, verb: fn(Noun) -> Result<Noun>) -> Result<Option<Noun>> {
    let (length, width) = (shape::count(cells.frame()), shape::count(cells.cell_shape()));
    if !are_enough(length, width) {
        return Ok(None);
    }
    let trial = verb(serial_numbers(0, cells.cell_shape())?)?;
    rearranged(cells, &runs(&trial, 0)?, trial.shape())
}

/// The result whose cells, of this shape, are made of these runs from each cell.
#[inline]
pub fn rearranged(cells: &Cells, runs: &[Run], cell_shape: &[usize]) -> Result<Option<Noun>> {
    let pattern = Pattern::every(shape::count(cells.cell_shape()), shape::count(cells.frame()), runs);
    cells.noun.moved(&pattern, &shape::joined(cells.frame(), cell_shape)).map(Some)
}

/// A dyad for which one number in x picks two stretches of the items in a cell of y.
#[inline(always)]
pub fn stretched(
    pairing: &Pairing,
    stretches: fn(i64, usize) -> [Stretch; 2],
    verb: fn(Noun, Noun) -> Result<Noun>,
) -> Result<Option<Noun>> {
    let (Some(amount), &[tally @ 1..=usize::MAX, ref item @ ..]) = (plain_index(pairing.x), pairing.y_cell) else {
        return controlled(pairing, verb);
    };
    let [first, second] = stretches(amount, tally);
    let shape = match item {
        [] => shape::framed(&pairing.plan, &[first.length + second.length]),
        _ => shape::framed(&pairing.plan, &shape::joined(&[first.length + second.length], item)),
    };
    shape::checked_count(&shape)?;
    let runs = [first.run(shape::count(item)), second.run(shape::count(item))];
    let used = &runs[usize::from(first.length == 0)..2 - usize::from(first.length > 0 && second.length == 0)];
    pairing.y.moved(&Pattern::new(&pairing.plan, used), &shape).map(Some)
}

/// A dyad whose x says how to rearrange y, when every cell of y meets the same x.
pub fn controlled(pairing: &Pairing, verb: fn(Noun, Noun) -> Result<Noun>) -> Result<Option<Noun>> {
    if !are_enough(pairing.plan.count(), shape::count(pairing.y_cell)) || !pairing.repeats(Side::Left) {
        return Ok(None);
    }
    let trial = verb(pairing.x.part(0, pairing.x_cell)?, serial_numbers(0, pairing.y_cell)?)?;
    let shape = shape::framed(&pairing.plan, trial.shape());
    shape::checked_count(&shape)?;
    pairing.y.moved(&Pattern::new(&pairing.plan, &runs(&trial, 0)?), &shape).map(Some)
}

/// A dyad that joins the atoms of both its cells.
pub fn joining(pairing: &Pairing, verb: &dyn Fn(Noun, Noun) -> Result<Noun>) -> Result<Option<Noun>> {
    let x_count = shape::count(pairing.x_cell);
    if !are_enough(pairing.plan.count(), x_count + shape::count(pairing.y_cell)) {
        return Ok(None);
    }
    let trial = verb(serial_numbers(0, pairing.x_cell)?, serial_numbers(x_count, pairing.y_cell)?)?;
    spliced(pairing, &runs(&trial, x_count)?, trial.shape()).map(Some)
}

/// The result whose cells, of this shape, are made of these runs from each pair of cells.
pub fn spliced(pairing: &Pairing, runs: &[Run], cell_shape: &[usize]) -> Result<Noun> {
    let shape = shape::framed(&pairing.plan, cell_shape);
    let (Pairing { x, y, .. }, pattern) = (pairing, Pattern::new(&pairing.plan, runs));
    if x.kind() == y.kind() {
        return y.moved_with(Some(x), None, &pattern, &shape);
    }
    let kind = Noun::common_kind([*x, y])?;
    y.cast(kind)?.moved_with(Some(&x.cast(kind)?), None, &pattern, &shape)
}

fn serial_numbers(after: usize, shape: &[usize]) -> Result<Noun> {
    let numbers = (after..after + shape::count(shape)).map(|number| number as i64 + 1);
    Ok(Noun::new(shape, memory::collect(numbers)?))
}

/// The serial numbers of a trial as runs. The first `x_count` numbers belong to x.
fn runs(trial: &Noun, x_count: usize) -> Result<Buffer<Run>> {
    let mut runs: Buffer<Run> = Buffer::new();
    for &number in trial.atoms::<i64>() {
        let (source, start) = match number as usize {
            0 => (Source::Fill, 0),
            number if number <= x_count => (Source::X, number - 1),
            number => (Source::Y, number - 1 - x_count),
        };
        match runs.last_mut().filter(|run| run.source == source) {
            Some(run) if run.length == 1 => (run.length, run.step) = (2, start as isize - run.start as isize),
            Some(run) if run.offset(run.length) == start => run.length += 1,
            _ => {
                runs.grow(1)?;
                runs.push(Run::of(source, start..start + 1));
            }
        }
    }
    Ok(runs)
}
