//! The engine behind index of, member, less, nub and key. It picks a method for the items at hand.
//!
//! - A plain scan, when few items are sought or there are few in all.
//! - The kernel's tables, when each item reduces to a word: atoms, short rows of small range, and boxes of
//!   strings or of such rows.
//! - Hashing, for all else: long rows, mixed boxes and big numbers.

use super::words;
use crate::array::compare::Match;
use crate::array::hash::{Hash, Hasher};
use crate::array::{Kind, Noun, shape, with_element};
use crate::error::Result;
use crate::kernel::search::hashed::{self, Hashes};
use crate::kernel::search::{self, Classes, End, scan};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::word::map;
use crate::kernel::{interrupt, memory, tuning};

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
    pub fn positions(&self, end: End) -> Result<Vec<i64>> {
        let (count, width) = (shape::count(self.frame), self.width);
        let answer = |position: Option<usize>| position.unwrap_or(self.tally) as i64;
        let State::Open { items, sought } = &self.state else {
            return memory::filled(count, answer(self.position(end)));
        };
        if self.is_small(items.kind()) {
            return self.scan_each(items, sought, end, answer);
        }
        search::check_tally(self.tally)?;
        // Tolerant matches may chain, and then an item's first match need not be the first of its class.
        let is_exact = !matches!(items.kind(), Kind::Float | Kind::Complex | Kind::Boxed);
        if end == End::First && items.is_same_array(sought) && tuning::fast_paths() {
            let classes = classes_by_words(items)?.map(Ok).or_else(|| is_exact.then(|| classes_by_hash(items)));
            let Some(Classes { of_items, firsts }) = classes.transpose()? else {
                return positions_without_words(items, sought, width, end);
            };
            return map(&of_items, |class| firsts[class as usize].into());
        }
        match reduce([items, sought], width)? {
            Reduced::Bytes([x, y]) => search::words::positions(x, y, end),
            Reduced::Integers([x, y]) => search::words::positions(&x, &y, end),
            Reduced::Not => positions_without_words(items, sought, width, end),
        }
    }

    /// Whether each cell is among the items.
    pub fn members(&self) -> Result<Vec<bool>> {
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

    fn scan_each<Z>(&self, x: &Noun, y: &Noun, end: End, answer: impl Fn(Option<usize>) -> Z) -> Result<Vec<Z>> {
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

enum Reduced<'a, const N: usize> {
    Bytes([&'a [u8]; N]),
    Integers(words::Words<'a, N>),
    Not,
}

fn reduce<const N: usize>(nouns: [&Noun; N], width: usize) -> Result<Reduced<'_, N>> {
    Ok(match words::bytes(nouns[0]) {
        _ if !tuning::fast_paths() => Reduced::Not,
        Some(_) if width == 1 => Reduced::Bytes(nouns.map(|noun| words::bytes(noun).unwrap_or_default())),
        _ => words::of_items(nouns, width)?.map_or(Reduced::Not, Reduced::Integers),
    })
}

fn hashes<T: Hash>(atoms: &[T], width: usize, hasher: &mut Hasher) -> Result<Hashes> {
    let mut all = Hashes { hashes: memory::reserve(atoms.len() / width)?, detours: Vec::new() };
    for (index, item) in atoms.chunks_exact(width).enumerate() {
        interrupt::poll()?;
        all.hashes.push(hasher.item(item)?);
        if !hasher.detours.is_empty() {
            memory::grow(&mut all.detours, 1)?;
            all.detours.push((index, hasher.detours.clone()));
        }
    }
    Ok(all)
}

fn item_test<T: Match>(x: &[T], y: &[T], width: usize, tolerance: Tolerance) -> impl Fn(usize, usize) -> bool {
    move |left, right| T::all_match(&x[left * width..][..width], &y[right * width..][..width], tolerance)
}

fn positions_without_words(items: &Noun, sought: &Noun, width: usize, end: End) -> Result<Vec<i64>> {
    let tolerance = Tolerance::current();
    if let (Some(x), 1, true) = (items.try_atoms(), width, tuning::fast_paths()) {
        return search::floats::positions(x, sought.atoms(), end, tolerance);
    }
    let mut hasher = Hasher::new(&[items, sought], tolerance)?;
    with_element!(items.kind(), T => {
        let (x, y) = (items.atoms::<T>(), sought.atoms::<T>());
        let of_items = hashes(x, width, &mut hasher)?;
        let of_sought = if items.is_same_array(sought) { &of_items } else { &hashes(y, width, &mut hasher)? };
        let (repeats, matches) = (item_test(x, x, width, Tolerance::EXACT), item_test(x, y, width, tolerance));
        hashed::positions(&of_items, of_sought, end, &repeats, &matches)
    })
}

/// Up to this many items, comparing each with the earlier ones beats making a table.
const FEW_ITEMS: usize = 12;

/// Sorts the items into classes. Each joins the earliest class whose first item it matches.
pub fn classes(y: &Noun) -> Result<Classes> {
    search::check_tally(y.tally())?;
    let (width, tolerance) = (y.item_count(), Tolerance::current());
    if y.tally() <= FEW_ITEMS || width == 0 {
        return with_element!(y.kind(), T => classes_by_scan(y.tally(), item_test::<T>(y.atoms(), y.atoms(), width, tolerance)));
    }
    classes_by_words(y)?.map_or_else(|| classes_by_hash(y), Ok)
}

fn classes_by_words(y: &Noun) -> Result<Option<Classes>> {
    match reduce([y], y.item_count())? {
        Reduced::Bytes([words]) => search::words::classes(words).map(Some),
        Reduced::Integers([words]) => search::words::classes(&words).map(Some),
        Reduced::Not => Ok(None),
    }
}

/// The index of the first item of each class, which can cost less than all the classes.
pub fn firsts(y: &Noun) -> Result<Vec<u32>> {
    if y.tally() <= FEW_ITEMS || y.is_empty() {
        return Ok(if y.is_empty() { vec![0; y.tally().min(1)] } else { classes(y)?.firsts });
    }
    search::check_tally(y.tally())?;
    match reduce([y], y.item_count())? {
        Reduced::Bytes([words]) => search::words::firsts(words),
        Reduced::Integers([words]) => search::words::firsts(&words),
        Reduced::Not => Ok(classes_by_hash(y)?.firsts),
    }
}

fn classes_by_scan(tally: usize, matches: impl Fn(usize, usize) -> bool) -> Result<Classes> {
    let mut classes = Classes::with_room(tally)?;
    for index in 0..tally {
        classes.push(classes.firsts.iter().position(|&first| matches(first as usize, index)).map(|class| class as u32));
    }
    Ok(classes)
}

fn classes_by_hash(y: &Noun) -> Result<Classes> {
    let (width, tolerance) = (y.item_count(), Tolerance::current());
    let mut hasher = Hasher::new(&[y], tolerance)?;
    with_element!(y.kind(), T => {
        let atoms = y.atoms::<T>();
        hashed::classes(&hashes(atoms, width, &mut hasher)?, &item_test(atoms, atoms, width, tolerance))
    })
}
