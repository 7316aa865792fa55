//! Sorting items into classes, for nub and key: as words if they can be, else by comparison if they are few,
//! else by hash.

use super::hashing;
use super::words::{Reduced, reduce};
use crate::array::{Noun, with_element};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::search::{self, Classes};
use crate::kernel::tolerance::Tolerance;

/// Sorts the items into classes. Each joins the earliest class whose first item it matches.
pub fn classes(y: &Noun) -> Result<Classes> {
    search::check_tally(y.tally())?;
    if y.is_empty() {
        return by_scan(y.tally(), &|_, _| true);
    }
    of_reduced(y, reduce([y], y.item_count())?)
}

/// The index of the first item of each class, which can cost less than all the classes.
pub fn firsts(y: &Noun) -> Result<Buffer<u32>> {
    if y.is_empty() || y.tally() == 1 {
        return Ok(Buffer::repeating(0, y.tally().min(1)));
    }
    search::check_tally(y.tally())?;
    match reduce([y], y.item_count())? {
        Reduced::Bytes([words]) => search::words::firsts(words),
        Reduced::Integers([words]) => search::words::firsts(&words),
        reduced => Ok(of_reduced(y, reduced)?.firsts),
    }
}

fn of_reduced(y: &Noun, reduced: Reduced<1>) -> Result<Classes> {
    /// Up to this many items, comparing each with the earlier ones beats hashing.
    const FEW_ITEMS: usize = 12;
    let (width, tolerance) = (y.item_count(), Tolerance::current());
    match reduced {
        Reduced::Bytes([words]) => search::words::classes(words),
        Reduced::Integers([words]) => search::words::classes(&words),
        Reduced::Floats => search::floats::classes(y.atoms(), tolerance)?.map_or_else(|| hashing::classes(y), Ok),
        Reduced::Not if y.tally() <= FEW_ITEMS => {
            with_element!(y.kind(), T => by_scan(y.tally(), &hashing::item_test::<T>(y.atoms(), y.atoms(), width, tolerance)))
        }
        Reduced::Not => hashing::classes(y),
    }
}

fn by_scan(tally: usize, matches: &dyn Fn(usize, usize) -> bool) -> Result<Classes> {
    let mut classes = Classes::with_room(tally)?;
    for index in 0..tally {
        classes.push(classes.firsts.iter().position(|&first| matches(first as usize, index)).map(|class| class as u32));
    }
    Ok(classes)
}
