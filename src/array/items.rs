//! A noun as a list of items. An atom has one item, itself.

use super::{Noun, shape};
use crate::error::Result;
use crate::kernel::memory;
use crate::kernel::movement::{Gather, are_positions};
use std::ops::Range;

impl Noun {
    #[inline]
    pub fn tally(&self) -> usize {
        self.shape().first().copied().unwrap_or(1)
    }

    #[inline]
    pub fn item_shape(&self) -> &[usize] {
        self.shape().get(1..).unwrap_or_default()
    }

    /// The number of atoms in an item.
    #[inline]
    pub fn item_count(&self) -> usize {
        shape::count(self.item_shape())
    }

    #[inline(always)]
    pub fn item(&self, index: usize) -> Result<Self> {
        #[inline(never)]
        fn of_table(noun: &Noun, index: usize) -> Result<Noun> {
            noun.part(index * noun.item_count(), noun.item_shape())
        }
        if self.rank() <= 1 { Ok(self.atom_at(index)) } else { of_table(self, index) }
    }

    pub fn items(&self) -> impl DoubleEndedIterator<Item = Result<Self>> + ExactSizeIterator {
        (0..self.tally()).map(|index| self.item(index))
    }

    /// A run of items, as one noun.
    #[inline(always)]
    pub fn slice_items(&self, range: Range<usize>) -> Result<Self> {
        #[inline(never)]
        fn of_table(noun: &Noun, range: Range<usize>) -> Result<Noun> {
            noun.part(range.start * noun.item_count(), &shape::joined(&[range.len()], noun.item_shape()))
        }
        if self.rank() <= 1 { self.part(range.start, &[range.len()]) } else { of_table(self, range) }
    }

    /// The items at the given indices, which are in range.
    pub fn select_items(&self, indices: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        let indices = memory::collect(indices.map(|index| index as i64))?;
        self.gather_items(&indices, &[indices.len()])
    }

    /// The items at indices that the user chose, laid out in a frame that holds as many.
    #[inline]
    pub fn gather_items(&self, indices: &[i64], frame: &[usize]) -> Result<Self> {
        if self.rank() == 1 && !indices.is_empty() {
            let gathered = self.moved(&Gather { indices, width: 1 }, frame);
            return gathered.map_err(|error| Self::check_indices(indices, self.count()).err().unwrap_or(error));
        }
        self.gather_cells(self.rank().min(1), indices, frame)
    }

    /// As [`Self::gather_items`], with the first `axes` axes taken as one.
    pub fn gather_cells(&self, axes: usize, indices: &[i64], frame: &[usize]) -> Result<Self> {
        let (outer, cell) = self.shape().split_at(axes);
        let gathered = self.moved(&Gather { indices, width: shape::count(cell) }, &shape::joined(frame, cell));
        // A movement does not say which index stopped it, and an empty one looks at none.
        if gathered.as_ref().map_or(true, Self::is_empty) {
            Self::check_indices(indices, shape::count(outer))?;
        }
        gathered
    }

    /// The error for the first index that is out of range, if any is.
    pub fn check_indices(indices: &[i64], tally: usize) -> Result<()> {
        if are_positions(indices, tally) {
            return Ok(());
        }
        indices.iter().try_for_each(|&index| Self::position(index, tally).map(drop))
    }
}
