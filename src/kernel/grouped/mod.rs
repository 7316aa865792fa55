//! Counts and inserts over groups of items, which stay where they are.

mod fold;
mod insert;

use super::memory;
use super::output::TASK;
use super::search::{Classes, End};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use fold::{Fold, Operation};
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Groups<'a> {
    Classes(&'a Classes),
    Runs(&'a [Range<usize>]),
    Diagonals(Table),
}

/// Items laid out in rows. A diagonal is those whose row and column have the same sum.
#[derive(Clone, Copy)]
pub struct Table {
    pub rows: usize,
    pub columns: usize,
}

impl Table {
    /// The indices of each diagonal's items, from the top.
    pub fn diagonals(self) -> impl ExactSizeIterator<Item = impl ExactSizeIterator<Item = i64>> {
        let count = if self.rows == 0 || self.columns == 0 { 0 } else { self.rows + self.columns - 1 };
        (0..count).map(move |sum| {
            let rows = sum.saturating_sub(self.columns - 1)..self.rows.min(sum + 1);
            rows.map(move |row| (row * self.columns + sum - row) as i64)
        })
    }
}

impl Groups<'_> {
    pub fn count(self) -> usize {
        match self {
            Self::Classes(classes) => classes.firsts.len(),
            Self::Runs(runs) => runs.len(),
            Self::Diagonals(table) => table.diagonals().len(),
        }
    }

    pub fn sizes(self) -> Result<Buffer<i64>> {
        match self {
            Self::Classes(classes) if classes.of_items.len() <= TASK => {
                let mut sizes = memory::filled(classes.firsts.len(), 0)?;
                let counts = &mut sizes[..];
                classes.of_items.iter().for_each(|&class| counts[class as usize] += 1);
                Ok(sizes)
            }
            Self::Classes(classes) => {
                Fold::new(1, 0, &Operation(|_| 1, |x, y| x + y)).classes(classes, &classes.of_items)
            }
            Self::Runs(runs) => memory::collect(runs.iter().map(|run| run.len() as i64)),
            Self::Diagonals(table) => memory::collect(table.diagonals().map(|diagonal| diagonal.len() as i64)),
        }
    }

    /// The index of the item at one end of each group, if that is simple.
    pub fn ends(self, end: End) -> Result<Option<Buffer<i64>>> {
        match (self, end) {
            _ if self.has_empty() => return Ok(None),
            (Self::Diagonals(_), _) => return Ok(None),
            (Self::Runs(runs), End::First) => memory::collect(runs.iter().map(|run| run.start as i64)),
            (Self::Runs(runs), End::Last) => memory::collect(runs.iter().map(|run| run.end as i64 - 1)),
            (Self::Classes(classes), End::First) => memory::collect(classes.firsts.iter().map(|&first| first.into())),
            (Self::Classes(classes), End::Last) => memory::filled(self.count(), 0).map(|mut lasts| {
                (0..).zip(&classes.of_items).for_each(|(index, &class)| lasts[class as usize] = index);
                lasts
            }),
        }
        .map(Some)
    }

    fn has_empty(self) -> bool {
        matches!(self, Self::Runs(runs) if runs.iter().any(Range::is_empty))
    }

    /// Whether some group has two items, without which an insert does nothing.
    fn has_pair(self) -> bool {
        match self {
            Self::Classes(classes) => classes.firsts.len() < classes.of_items.len(),
            Self::Runs(runs) => runs.iter().any(|run| run.len() > 1),
            Self::Diagonals(table) => table.rows > 1 && table.columns > 1,
        }
    }
}
