//! Infix. The runs are the cells of a frame, so a verb that takes a whole frame takes them all at once.

use super::insert::items_of;
use super::pieces::{inserted_verb, no_pieces};
use super::runs::Runs;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Cells, Id, Interpreter, Pairing, Verb, fuser};
use crate::kernel::operation::Dyadic;
use crate::kernel::output::TASK;
use crate::kernel::plan::{Axis, Plan};
use crate::kernel::reduce::Items;
use crate::kernel::{tuning, windows};
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::modifiers::partition::pieces;
use crate::vocabulary::modifiers::partition::windows::laid_out;
use crate::vocabulary::modifiers::partition::{summary, tiles};
use crate::vocabulary::verbs::structure::append;

/// With fewer overlapping runs than this, a loop over them ends before a frame could be made.
const FEWEST_FRAMED: usize = 16;

pub fn apply(j: &mut Interpreter, verbs: &Cyclic, runs: Runs, y: &Noun) -> Result<Noun> {
    match verbs.single().filter(|_| tuning::fast_paths() && runs.count > 1 && runs.length > 0 && !y.is_empty()) {
        Some(verb) if let Some(results) = laid_out(verb, y, runs.length, runs.range(1).start, runs.count)? => {
            Ok(results)
        }
        Some(verb) if runs.overlap && runs.length > 1 => overlapping(j, verbs, verb, runs, y),
        Some(verb) => end_to_end(j, verb, runs, y),
        None if runs.count == 0 => no_pieces(j, verbs, y, if runs.overlap { runs.length } else { 0 }, Noun::empty()),
        None => one_by_one(j, verbs, runs, y),
    }
}

/// `x u/\ y`, for two or more overlapping runs in a short list of machine numbers.
#[inline]
pub fn of_list(operation: Dyadic, x: &Noun, y: &Noun) -> Result<Option<Noun>> {
    let (Some(length @ 2..), &[tally @ ..=TASK], Some(numbers)) = (x.as_integer(), y.shape(), y.as_numbers()) else {
        return Ok(None);
    };
    let Some(later @ 1..) = tally.checked_sub(length as usize) else { return Ok(None) };
    let results = windows::reduce(operation, numbers, length as usize, Items { cells: 1, tally, width: 1 })?;
    Ok(results.map(|results| Noun::from_numbers(&[later + 1], results)))
}

fn one_by_one(j: &mut Interpreter, verbs: &Cyclic, runs: Runs, y: &Noun) -> Result<Noun> {
    pieces::each(j, verbs, y.rank(), runs.count, &mut |index| y.slice_items(runs.range(index)))
}

fn end_to_end(j: &mut Interpreter, verb: &Verb, runs: Runs, y: &Noun) -> Result<Noun> {
    let whole = y.tally() / runs.length;
    let table = y.part(0, &shape::joined(&[whole, runs.length], y.item_shape()))?;
    let results = Cells::items(&table).apply(j, verb)?;
    if whole == runs.count {
        return Ok(results);
    }
    let last = verb.monad(j, y.slice_items(runs.range(whole))?)?;
    if shape::same(last.shape(), results.item_shape()) {
        return append(results, last);
    }
    // Results of lower rank gain leading axes, as when cells are assembled.
    let rank = last.rank().max(results.rank() - 1);
    let raised =
        |tally: usize, item: &[usize]| shape::joined(&[&[tally], &vec![1; rank - item.len()][..]].concat(), item);
    let shapes = [raised(whole, results.item_shape()), raised(1, last.shape())];
    append(results.reshaped(&shapes[0])?, last.reshaped(&shapes[1])?)
}

fn overlapping(j: &mut Interpreter, verbs: &Cyclic, verb: &Verb, runs: Runs, y: &Noun) -> Result<Noun> {
    let inserted = inserted_verb(j, verbs);
    let operation = inserted.as_ref().and_then(Verb::dyadic_operation);
    if let Some(operation) = operation
        && let Some(results) = in_kernel(operation, runs, y)?
    {
        return Ok(results);
    }

    if let Some(u) = inserted.filter(|_| runs.length == 2) {
        let between_items = if operation.is_some() { u } else { j.conjunction(u, Id::Rank, Noun::atom(-1i64))? };
        return between_items.dyad(j, y.slice_items(0..runs.count)?, y.slice_items(1..runs.count + 1)?);
    }
    if let Some(results) = summary::of_windows(j, verb, y, runs.length)? {
        return Ok(results);
    }
    if runs.count < FEWEST_FRAMED {
        return one_by_one(j, verbs, runs, y);
    }
    match over_windows(j, verb, y, &shape::joined(&[runs.length], y.item_shape()), runs.count)? {
        Some(results) => Ok(results),
        None => tiles::apply(j, verbs, &Noun::from_count(runs.length), y, false),
    }
}

fn in_kernel(operation: Dyadic, runs: Runs, y: &Noun) -> Result<Option<Noun>> {
    let (Some(numbers), Some(items)) = (y.as_numbers(), items_of(&Cells::whole(y))) else { return Ok(None) };
    let results = windows::reduce(operation, numbers, runs.length, items)?;
    Ok(results.map(|results| Noun::from_numbers(&shape::joined(&[runs.count], y.item_shape()), results)))
}

/// The verb on each of `count` overlapping runs of y's items, if it can be fused.
fn over_windows(j: &mut Interpreter, verb: &Verb, y: &Noun, window: &[usize], count: usize) -> Result<Option<Noun>> {
    let mut pairing = Pairing::reshaped(y, window, y, window);
    pairing.plan = Plan { axes: smallvec::smallvec![Axis { length: count, strides: [y.item_count(); 2] }] };
    fuser::on_cells(j, verb, &pairing, false)
}
