//! `m&i.`, `m&i:`, `e.&m` and `-.&m`, which keep a hash table of m once they have been applied a few times.
//! Looking up a few items then takes constant time, as J's programs expect.

use crate::array::compare::Match;
use crate::array::hash::{Hash, Hasher};
use crate::array::{Kind, Noun, shape, with_element};
use crate::error::{Class, Result};
use crate::eval::verb::Side;
use crate::eval::{Id, Verb};
use crate::kernel::memory::Buffer;
use crate::kernel::search::End;
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, tuning};
use crate::vocabulary::verbs::structure::filter;
use hashbrown::HashTable;
use std::cell::{Cell, RefCell};

/// Below this many atoms, scanning m is as quick as hashing. A box counts as eight.
const FEWEST_ATOMS: usize = 256;
const SEARCHES_BEFORE_TABLE: u32 = 16;
const MOST_DETOURS: usize = 6;

pub struct Lookup {
    items: Noun,
    question: Question,
    searches: Cell<u32>,
    table: RefCell<Option<Table>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    Position(End),
    Member,
    Less,
}

struct Table {
    tolerance: Tolerance,
    hasher: Hasher,
    /// The hash and index of each distinct item.
    entries: HashTable<(u64, usize)>,
}

impl Lookup {
    pub fn new(m: &Noun, side: Side, dyad: &Verb) -> Option<Self> {
        let question = match (side, dyad.id()) {
            (Side::Left, Some(Id::IndexOf)) => Question::Position(End::First),
            (Side::Left, Some(Id::IndexOfLast)) => Question::Position(End::Last),
            (Side::Right, Some(Id::Member)) => Question::Member,
            (Side::Right, Some(Id::Not)) => Question::Less,
            _ => return Self::new(m, side.opposite(), dyad.under_adverb(Id::Reflex)?.as_verb()?),
        };
        let is_long = m.count() * if m.is_boxed() { 8 } else { 1 } >= FEWEST_ATOMS;
        // A list of characters has few distinct items, and is scanned many at a time.
        let is_string = m.rank() == 1 && m.kind().is_text();
        (is_long && !is_string && tuning::fast_paths()).then(|| Self {
            items: m.clone(),
            question,
            searches: 0.into(),
            table: None.into(),
        })
    }

    /// `None` leaves the search to the primitive, which is better at seeking many items at once.
    pub fn apply(&self, y: &Noun) -> Result<Option<Noun>> {
        let (items, kind) = (&self.items, self.items.kind());
        let (frame, cell) = y.shape().split_at(y.rank().saturating_sub(items.item_shape().len()));
        let is_few = !y.is_empty() && y.count() <= items.count() / 8;
        if !is_few || !shape::same(cell, items.item_shape()) || kind.common(y.kind()) != Some(kind) {
            return Ok(None);
        }
        // Less takes the items of y, whatever the items of m are.
        if self.question == Question::Less && y.item_shape().len() != cell.len() {
            return Ok(None);
        }
        if self.searches.replace(self.searches.get().saturating_add(1)) < SEARCHES_BEFORE_TABLE {
            return Ok(None);
        }
        let positions = with_element!(kind, T => self.positions::<T>(&y.to_atoms()?)?);
        let Some(positions) = positions else { return Ok(None) };
        let members = positions.iter().map(|&position| position < items.tally() as i64);
        Ok(Some(match self.question {
            Question::Position(_) => Noun::new(frame, positions),
            Question::Member => Noun::new(frame, members.collect::<Buffer<_>>()),
            Question::Less => {
                let list = if y.rank() == 0 { y.part(0, &[1])? } else { y.clone() };
                filter(&members.map(|is_member| !is_member).collect::<Buffer<_>>(), list)?
            }
        }))
    }

    fn positions<T: Hash + Match>(&self, sought: &[T]) -> Result<Option<Buffer<i64>>> {
        let end = if let Question::Position(end) = self.question { end } else { End::First };
        let (mut kept, tolerance) = (self.table.borrow_mut(), Tolerance::current());
        let table = match &mut *kept {
            Some(table) if table.tolerance == tolerance => table,
            stale => stale.insert(Table::new::<T>(&self.items, end, tolerance)?),
        };
        let (atoms, width) = (self.items.atoms::<T>(), self.items.item_count());
        let mut positions = Buffer::reserve(sought.len() / width)?;
        for item in sought.chunks_exact(width) {
            let (hash, detours) = (table.hasher.item(item)?, &table.hasher.detours);
            if T::KIND <= Kind::Rational {
                // Exact numbers match only themselves, so there is at most one entry.
                let is_item = |&(other, index): &(u64, usize)| {
                    other == hash && T::all_match(&atoms[index * width..][..width], item, tolerance)
                };
                positions.push(table.entries.find(hash, is_item).map_or(self.items.tally(), |entry| entry.1) as i64);
                continue;
            }
            if detours.len() > MOST_DETOURS {
                return Ok(None);
            }
            let by_route = |route: usize| {
                let taken = detours.iter().enumerate().filter(|(bit, _)| route >> bit & 1 == 1);
                taken.fold(hash, |hash, (_, &detour)| hash.wrapping_add(detour))
            };
            let mut found = None;
            for hash in (0..1 << detours.len()).map(by_route) {
                for &(other, index) in table.entries.iter_hash(hash) {
                    let is_better = found.is_none_or(|found| (index < found) == (end == End::First));
                    if other == hash && is_better && T::all_match(&atoms[index * width..][..width], item, tolerance) {
                        found = Some(index);
                    }
                }
            }
            positions.push(found.unwrap_or(self.items.tally()) as i64);
        }
        Ok(Some(positions))
    }
}

impl Table {
    fn new<T: Hash + Match>(items: &Noun, end: End, tolerance: Tolerance) -> Result<Self> {
        // A box that is sought later may hold floats, even if these hold none.
        let sought = if items.is_boxed() { Noun::atom(0.5) } else { Noun::empty() };
        let (mut hasher, mut entries) = (Hasher::new(&[items, &sought], tolerance)?, HashTable::new());
        let hash_of = |entry: &(u64, usize)| entry.0;
        entries.try_reserve(items.tally(), hash_of).map_err(|_| Class::OutOfMemory)?;
        let (atoms, width) = (items.atoms::<T>(), items.item_count());
        for (index, item) in atoms.chunks_exact(width).enumerate() {
            interrupt::poll()?;
            let hash = hasher.item(item)?;
            let repeats =
                |entry: &(u64, usize)| T::all_match(&atoms[entry.1 * width..][..width], item, Tolerance::EXACT);
            let mut entry = entries.entry(hash, repeats, hash_of).or_insert((hash, index));
            if end == End::Last {
                entry.get_mut().1 = index;
            }
        }
        Ok(Self { tolerance, hasher, entries })
    }
}
