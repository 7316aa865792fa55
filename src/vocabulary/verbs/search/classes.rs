//! Sorting items into classes, for nub and key: by comparison if they are few, else as words, else by hash.

use super::hashing;
use super::words::{Reduced, reduce};
use crate::array::{Kind, Noun, with_element};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::search::{self, Classes};
use crate::kernel::tolerance::Tolerance;

/// Up to this many items, comparing each with the earlier ones beats making a table.
const FEW_ITEMS: usize = 12;

/// Sorts the items into classes. Each joins the earliest class whose first item it matches.
pub fn classes(y: &Noun) -> Result<Classes> {
    search::check_tally(y.tally())?;
    let (width, tolerance) = (y.item_count(), Tolerance::current());
    if y.tally() <= FEW_ITEMS || width == 0 {
        return with_element!(y.kind(), T => by_scan(y.tally(), hashing::item_test::<T>(y.atoms(), y.atoms(), width, tolerance)));
    }
    by_words(y)?.map_or_else(|| hashing::classes(y), Ok)
}

/// The classes, if it is certain that two items match just when they are in the same one.
pub fn if_transitive(y: &Noun) -> Result<Option<Classes>> {
    match y.kind() {
        Kind::Float | Kind::Complex | Kind::Boxed => by_words(y),
        _ => classes(y).map(Some),
    }
}

fn by_words(y: &Noun) -> Result<Option<Classes>> {
    match reduce([y], y.item_count())? {
        Reduced::Bytes([words]) => search::words::classes(words).map(Some),
        Reduced::Integers([words]) => search::words::classes(&words).map(Some),
        Reduced::Not => Ok(None),
    }
}

/// The index of the first item of each class, which can cost less than all the classes.
pub fn firsts(y: &Noun) -> Result<Buffer<u32>> {
    if y.tally() <= FEW_ITEMS || y.is_empty() {
        return Ok(if y.is_empty() { Buffer::repeating(0, y.tally().min(1)) } else { classes(y)?.firsts });
    }
    search::check_tally(y.tally())?;
    match reduce([y], y.item_count())? {
        Reduced::Bytes([words]) => search::words::firsts(words),
        Reduced::Integers([words]) => search::words::firsts(&words),
        Reduced::Not => Ok(hashing::classes(y)?.firsts),
    }
}

fn by_scan(tally: usize, matches: impl Fn(usize, usize) -> bool) -> Result<Classes> {
    let mut classes = Classes::with_room(tally)?;
    for index in 0..tally {
        classes.push(classes.firsts.iter().position(|&first| matches(first as usize, index)).map(|class| class as u32));
    }
    Ok(classes)
}
