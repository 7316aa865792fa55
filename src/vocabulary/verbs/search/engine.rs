//! The engine behind index of, member and less. It picks a method for the items at hand.
//!
//! - A plain scan, when few items are sought or there are few in all.
//! - The kernel's tables, when each item reduces to a word: atoms, short rows of small range, and boxes of
//!   strings or of such rows.
//! - Hashing, for all else: long rows, mixed boxes and big numbers.

use super::words::{self, Reduced, reduce};
use super::{classes, hashing};
use crate::array::compare::Match;
use crate::array::{Kind, Noun, shape, with_element};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::map;
use crate::kernel::search::{self, Classes, End, scan};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{memory, tuning};

/// The items of one noun, and the cells of another that are sought among them.
pub struct Search<'a> {
    /// The shape of the answer.
    pub frame: &'a [usize],
    tally: usize,
    width: usize,
    state: State,
}

enum State {
    /// Every cell is found, or none is, whatever the atoms.
    Settled { is_found: bool },
    /// The two nouns, in one type.
    Open { items: Noun, sought: Noun },
}

impl<'a> Search<'a> {
    /// Cells of the wrong shape or type are no error: they are just not found.
    #[inline]
    pub fn new(items: &Noun, sought: &'a Noun) -> Result<Self> {
        let (frame, cell) = sought.shape().split_at(sought.rank().saturating_sub(items.item_shape().len()));
        let (tally, width) = (items.tally(), items.item_count());
        let state = match items.kind().common(sought.kind()) {
            _ if tally == 0 || !shape::same(cell, items.item_shape()) => State::Settled { is_found: false },
            _ if sought.is_empty() => State::Settled { is_found: true },
            Some(kind) => State::Open { items: items.cast(kind)?, sought: sought.cast(kind)? },
            None => State::Settled { is_found: false },
        };
        Ok(Self { frame, tally, width, state })
    }

    /// The position of the only cell sought.
    #[inline]
    pub fn position(&self, end: End) -> Option<usize> {
        match &self.state {
            State::Settled { is_found } => is_found.then(|| if end == End::First { 0 } else { self.tally - 1 }),
            State::Open { items, sought } => scan(items, 0..items.count(), sought, 0, self.width, end),
        }
    }

    /// The position of each cell, or the tally where it is absent.
    pub fn positions(&self, end: End) -> Result<Buffer<i64>> {
        let (count, width) = (shape::count(self.frame), self.width);
        let answer = |position: Option<usize>| position.unwrap_or(self.tally) as i64;
        let State::Open { items, sought } = &self.state else {
            return memory::filled(count, answer(self.position(end)));
        };
        if self.is_small(items.kind()) {
            return self.scan_each(items, sought, end, answer);
        }
        search::check_tally(self.tally)?;
        if end == End::First
            && items.is_same_array(sought)
            && let Some(Classes { of_items, firsts }) = classes::if_transitive(items)?
        {
            return map(&of_items, |class| firsts[class as usize].into());
        }
        match reduce([items, sought], width)? {
            Reduced::Bytes([x, y]) => search::words::positions(x, y, end),
            Reduced::Integers([x, y]) => search::words::positions(&x, &y, end),
            Reduced::Not => positions_without_words(items, sought, width, end),
        }
    }

    /// Whether each cell is among the items.
    pub fn members(&self) -> Result<Buffer<bool>> {
        let positions = match &self.state {
            State::Open { items, sought } if self.is_small(items.kind()) => {
                return self.scan_each(items, sought, End::First, |position| position.is_some());
            }
            State::Open { items, sought } => {
                search::check_tally(self.tally)?;
                match reduce([items, sought], self.width)? {
                    Reduced::Bytes([x, y]) => return search::words::members(x, y),
                    Reduced::Integers([x, y]) => return search::words::members(&x, &y),
                    Reduced::Not => positions_without_words(items, sought, self.width, End::First)?,
                }
            }
            &State::Settled { is_found } => return memory::filled(shape::count(self.frame), is_found),
        };
        memory::collect(positions.iter().map(|&position| position < self.tally as i64))
    }

    fn scan_each<Z>(&self, x: &Noun, y: &Noun, end: End, answer: impl Fn(Option<usize>) -> Z) -> Result<Buffer<Z>> {
        match (x.try_atoms::<i64>(), words::bytes(x).zip(words::bytes(y)), self.width) {
            (Some(x), _, 1) => {
                memory::collect(y.atoms().iter().map(|y: &i64| answer(scan::position(x, end, |x| x == *y))))
            }
            (_, Some((x, y)), 1) => memory::collect(y.iter().map(|&y| answer(scan::byte(x, y, end)))),
            (.., width) => memory::collect(
                (0..shape::count(self.frame)).map(|cell| answer(scan(x, 0..x.count(), y, cell * width, width, end))),
            ),
        }
    }

    fn is_small(&self, kind: Kind) -> bool {
        let count = shape::count(self.frame);
        match kind {
            Kind::Float if self.width == 1 => count <= 24 || self.tally <= 12,
            Kind::Boolean | Kind::Character | Kind::Integer if self.width == 1 => {
                count <= 8 || count.saturating_mul(self.tally) <= 128
            }
            _ => count <= 4 || self.tally <= 4 && count <= 64,
        }
    }
}

/// Where the `width` atoms of `sought` from `start` are among the items in a range of atoms.
/// The nouns have one type.
#[inline]
pub fn scan(
    items: &Noun,
    range: std::ops::Range<usize>,
    sought: &Noun,
    start: usize,
    width: usize,
    end: End,
) -> Option<usize> {
    let tolerance = Tolerance::current();
    match (width, items.kind()) {
        (1, Kind::Integer) => {
            let sought = sought.atoms::<i64>()[start];
            scan::position(&items.atoms::<i64>()[range], end, move |atom| atom == sought)
        }
        (1, Kind::Float) => {
            let sought = sought.atoms::<f64>()[start];
            scan::position(&items.atoms::<f64>()[range], end, move |atom| atom.matches(&sought, tolerance))
        }
        (1, Kind::Boolean | Kind::Character) => {
            scan::byte(&words::bytes(items)?[range], words::bytes(sought)?[start], end)
        }
        (_, kind) => with_element!(kind, T => {
            scan_items(&items.atoms::<T>()[range], &sought.atoms::<T>()[start..][..width], end, tolerance)
        }),
    }
}

#[inline(never)]
fn scan_items<T: Match>(atoms: &[T], sought: &[T], end: End, tolerance: Tolerance) -> Option<usize> {
    let mut items = atoms.chunks_exact(sought.len());
    let matches = |item: &[T]| T::all_match(item, sought, tolerance);
    if end == End::First { items.position(matches) } else { items.rposition(matches) }
}

fn positions_without_words(items: &Noun, sought: &Noun, width: usize, end: End) -> Result<Buffer<i64>> {
    if let (Some(x), 1, true) = (items.try_atoms(), width, tuning::fast_paths()) {
        return search::floats::positions(x, sought.atoms(), end, Tolerance::current());
    }
    hashing::positions(items, sought, width, end)
}
