//! The engine behind index of, member and less. It picks a method for the items at hand.
//!
//! - A plain scan, when few items are sought.
//! - The kernel's searches, for floats, and when each item reduces to a word: atoms, short rows of small range,
//!   and boxes of strings or of integers.
//! - Hashing, for all else: long rows, mixed boxes and big numbers.

use super::hashing;
use super::words::{self, Reduced, reduce};
use crate::array::compare::Match;
use crate::array::{Kind, Noun, shape, with_element};
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};
use crate::kernel::search::{self, End, scan};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::tuning;

/// The items of one noun, and the cells of another that are sought among them.
pub struct Search<'a> {
    /// The shape of the answer.
    pub frame: &'a [usize],
    tally: usize,
    width: usize,
    state: State<'a>,
}

enum State<'a> {
    /// Every cell is found, or none is, whatever the atoms.
    Settled { is_found: bool },
    /// The two nouns, in one type.
    Open { items: &'a Noun, sought: &'a Noun },
}

/// The nouns in one type, if they differ and there is one that holds both.
#[inline(always)]
pub fn unified(items: &Noun, sought: &Noun) -> Result<Option<[Noun; 2]>> {
    #[inline(never)]
    fn cast(items: &Noun, sought: &Noun) -> Result<Option<[Noun; 2]>> {
        // A long mask is not widened just to be searched for 0 or 1.
        if let (Kind::Boolean, Some(&[bit @ (0 | 1)]), 0) = (items.kind(), sought.try_atoms::<i64>(), sought.rank()) {
            return Ok(Some([items.clone(), Noun::atom(bit == 1)]));
        }
        items.kind().common(sought.kind()).map(|kind| Ok([items.cast(kind)?, sought.cast(kind)?])).transpose()
    }
    if items.kind() == sought.kind() { Ok(None) } else { cast(items, sought) }
}

impl<'a> Search<'a> {
    /// Cells of the wrong shape or type are no error: they are just not found. The nouns have been [`unified`].
    #[inline(always)]
    pub fn new(items: &'a Noun, sought: &'a Noun) -> Self {
        if let (&[tally @ 1..=usize::MAX], true) = (items.shape(), items.kind() == sought.kind() && !sought.is_empty())
        {
            return Self { frame: sought.shape(), tally, width: 1, state: State::Open { items, sought } };
        }
        let (frame, cell) = sought.shape().split_at(sought.rank().saturating_sub(items.item_shape().len()));
        let (tally, width) = (items.tally(), items.item_count());
        let state = match items.kind() == sought.kind() {
            _ if tally == 0 || !shape::same(cell, items.item_shape()) => State::Settled { is_found: false },
            _ if sought.is_empty() => State::Settled { is_found: true },
            true => State::Open { items, sought },
            false => State::Settled { is_found: false },
        };
        Self { frame, tally, width, state }
    }

    /// The position of the only cell sought.
    #[inline]
    pub fn position(&self, end: End) -> Option<usize> {
        match &self.state {
            State::Settled { is_found } => is_found.then(|| if end == End::First { 0 } else { self.tally - 1 }),
            State::Open { items, sought } => scan(items, sought, 0, self.width, end),
        }
    }

    /// The position of each cell, or the tally where it is absent.
    pub fn positions(&self, end: End) -> Result<Buffer<i64>> {
        let State::Open { items, sought } = &self.state else {
            return memory::filled(shape::count(self.frame), self.position(end).unwrap_or(self.tally) as i64);
        };
        if self.seeks_few(items.kind()) {
            return self.scan_each(items, sought, end);
        }
        search::check_tally(self.tally)?;
        if end == End::First && items.is_same_array(sought) {
            match reduce([items], self.width)? {
                Reduced::Integers([words]) => return search::words::classes(&words)?.positions(),
                Reduced::Bytes(_) | Reduced::Floats | Reduced::Not => {}
            }
        }
        self.positions_of(reduce([items, sought], self.width)?, items, sought, end)
    }

    fn positions_of(&self, reduced: Reduced<2>, items: &Noun, sought: &Noun, end: End) -> Result<Buffer<i64>> {
        match reduced {
            Reduced::Bytes([x, y]) => search::words::positions(x, y, end),
            Reduced::Integers([x, y]) => search::words::positions(&x, &y, end),
            Reduced::Floats => search::floats::positions(items.atoms(), sought.atoms(), end, Tolerance::current()),
            Reduced::Not if self.tally <= 4 && shape::count(self.frame) <= 64 => self.scan_each(items, sought, end),
            Reduced::Not => hashing::positions(items, sought, self.width, end),
        }
    }

    /// Whether each cell is among the items.
    pub fn members(&self) -> Result<Buffer<bool>> {
        let positions = match &self.state {
            State::Open { items, sought }
                if self.tally == 1 && tuning::fast_paths() && (self.width > 1 || items.is_boxed()) =>
            {
                return super::items_matching(sought, items, 0..self.width);
            }
            State::Open { items, sought } if self.seeks_few(items.kind()) => {
                self.scan_each(items, sought, End::First)?
            }
            State::Open { items, sought } => {
                search::check_tally(self.tally)?;
                match reduce([items, sought], self.width)? {
                    Reduced::Bytes([x, y]) => return search::words::members(x, y),
                    Reduced::Integers([x, y]) => return search::words::members(&x, &y),
                    reduced => self.positions_of(reduced, items, sought, End::First)?,
                }
            }
            &State::Settled { is_found } => return memory::filled(shape::count(self.frame), is_found),
        };
        memory::collect(positions.iter().map(|&position| position < self.tally as i64))
    }

    fn scan_each(&self, x: &Noun, y: &Noun, end: End) -> Result<Buffer<i64>> {
        let position = |cell| scan(x, y, cell * self.width, self.width, end).unwrap_or(self.tally) as i64;
        memory::collect((0..shape::count(self.frame)).map(position))
    }

    /// Whether so few cells are sought that a scan for each beats anything that must first read all the items.
    #[inline]
    fn seeks_few(&self, kind: Kind) -> bool {
        let most = match kind {
            _ if self.width > 1 => 3,
            Kind::Boolean | Kind::Character | Kind::Integer | Kind::Float if self.tally <= 32 => 2,
            Kind::Boolean | Kind::Character | Kind::Integer => 8,
            Kind::Float => 24,
            _ => 3,
        };
        shape::count(self.frame) <= most
    }
}

/// Where the `width` atoms of `sought` from `start` are among the items. The nouns have one type.
#[inline]
fn scan(items: &Noun, sought: &Noun, start: usize, width: usize, end: End) -> Option<usize> {
    match (width, items.kind()) {
        (1, Kind::Integer) => {
            let sought = sought.atoms::<i64>()[start];
            scan::position(items.atoms::<i64>(), end, move |atom| atom == sought)
        }
        (1, Kind::Float) => {
            let (sought, tolerance) = (sought.atoms::<f64>()[start], Tolerance::current());
            scan::float(items.atoms(), sought, end, tolerance)
        }
        (1, Kind::Boolean | Kind::Character) => scan::byte(words::bytes(items)?, words::bytes(sought)?[start], end),
        (_, kind) => with_element!(kind, T => {
            scan_items(items.atoms::<T>(), &sought.atoms::<T>()[start..][..width], end, Tolerance::current())
        }),
    }
}

#[inline(never)]
pub fn scan_items<T: Match>(atoms: &[T], sought: &[T], end: End, tolerance: Tolerance) -> Option<usize> {
    match (sought, end) {
        ([sought], End::First) => atoms.iter().position(|atom| atom.matches(sought, tolerance)),
        (_, End::First) => atoms.chunks_exact(sought.len()).position(|item| T::all_match(item, sought, tolerance)),
        (_, End::Last) => atoms.chunks_exact(sought.len()).rposition(|item| T::all_match(item, sought, tolerance)),
    }
}
