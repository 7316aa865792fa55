//! What the prefix and suffix adverbs share: applying the operand to pieces of y, and scanning with an insert.

use super::insert::items_of;
use super::wide;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::verb::empty_frame;
use crate::eval::{Cells, Id, Interpreter, Value, Verb};
use crate::kernel::memory;
use crate::kernel::operation::Dyadic;
use crate::kernel::output::TASK;
use crate::kernel::reduce::Items;
use crate::kernel::scan::{self, Direction};
use crate::kernel::tuning;
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::modifiers::partition;

/// The results for the prefixes or the suffixes of y, which has items, if no verb need be called for each.
pub fn all_at_once(j: &mut Interpreter, verbs: &Cyclic, y: &Noun, direction: Direction) -> Result<Option<Noun>> {
    /// More boxes than this would hold many copies of each item, where they could share a few.
    const MOST_BOXES: usize = 64;
    let tally = y.tally();
    let Some(verb) = verbs.single().filter(|_| tuning::fast_paths() && !y.is_empty() && !y.kind().is_big()) else {
        return Ok(None);
    };
    if verb.is(Id::Less) && tally > MOST_BOXES {
        return Ok(None);
    }
    let run = |index: usize| if direction == Direction::Prefixes { 0..index + 1 } else { index..tally };
    partition::pieces::all_at_once(j, verbs, y, &memory::collect((0..tally).map(run))?)
}

/// With no pieces, the result for `tally` items of fill gives the shape. If that fails, `stand_in` does.
pub fn no_pieces(j: &mut Interpreter, verbs: &Cyclic, y: &Noun, tally: usize, stand_in: Noun) -> Result<Noun> {
    let fills = Noun::fills(y.kind(), &shape::joined(&[tally], y.item_shape()))?;
    match verbs.verb(0).monad(j, fills) {
        Err(error) if error.class().is_forgiven_on_fill() => empty_frame(&[0], Ok(stand_in)),
        result => empty_frame(&[0], result),
    }
}

/// The u in `u/`, if that is the operand.
pub fn inserted_verb(j: &mut Interpreter, verbs: &Cyclic) -> Option<Verb> {
    if verbs.single()?.as_primitive().is_some() {
        return None;
    }
    let operand = j.resolved(verbs.single()?);
    Some(j.resolved(operand.inserted()?))
}

/// `u/\` or `u/\.` on each cell, if there is a loop for this verb and these numbers.
pub fn scan_cells(u: &Verb, direction: Direction, cells: &Cells) -> Result<Option<Noun>> {
    let y = cells.noun;
    let (Some(operation), Some(items)) = (u.dyadic_operation(), items_of(cells)) else { return Ok(None) };
    let Some(numbers) = y.as_numbers() else { return wide::scan(operation, direction, y, items) };
    Ok(scan::scan(operation, direction, numbers, items)?.map(|results| Noun::from_numbers(y.shape(), results)))
}

/// With no items to scan, an atomic verb gives y itself.
pub fn scans_nothing(u: &Verb, y: &Noun) -> bool {
    y.tally() == 0 && u.action().record().is_some_and(|record| record.atomic_dyad().is_some())
}

/// The kernel's operation, if the operand is a primitive that is inserted. A name could change, and has none.
pub fn inserted_operation(u: &Value) -> Option<Dyadic> {
    u.as_verb()?.inserted()?.dyadic_operation().filter(|_| tuning::fast_paths())
}

/// `u/\` or `u/\.` on a short list of machine numbers.
#[inline]
pub fn scan_list(operation: Option<Dyadic>, direction: Direction, y: &Noun) -> Result<Option<Noun>> {
    let (Some(operation), &[tally @ 2..=TASK], Some(numbers)) = (operation, y.shape(), y.as_numbers()) else {
        return Ok(None);
    };
    let results = scan::scan(operation, direction, numbers, Items { cells: 1, tally, width: 1 })?;
    Ok(results.map(|results| Noun::from_numbers(&[tally], results)))
}
