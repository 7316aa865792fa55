//! A noun as a list of items. An atom has one item, itself.

use super::{Noun, shape};
use crate::error::Result;
use crate::kernel::memory;
use crate::kernel::movement::Gather;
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
        match self.try_atoms::<i64>().filter(|_| self.rank() == 1) {
            Some(integers) => Ok(Self::atom(integers[index])),
            None => self.any_item(index),
        }
    }

    #[inline(never)]
    fn any_item(&self, index: usize) -> Result<Self> {
        match self.item_shape() {
            [] => Ok(self.atom_at(index)),
            shape => self.part(index * shape::count(shape), shape),
        }
    }

    pub fn items(&self) -> impl DoubleEndedIterator<Item = Result<Self>> + ExactSizeIterator {
        (0..self.tally()).map(|index| self.item(index))
    }

    /// A run of items, as one noun.
    #[inline]
    pub fn slice_items(&self, range: Range<usize>) -> Result<Self> {
        match self.item_shape() {
            [] => self.part(range.start, &[range.len()]),
            item => self.part(range.start * shape::count(item), &shape::joined(&[range.len()], item)),
        }
    }

    /// The items at the given indices, which are in range.
    pub fn select_items(&self, indices: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        let indices = memory::collect(indices.map(|index| index as i64))?;
        self.gather_items(&indices, &[indices.len()])
    }

    /// The items at indices that the user chose, laid out in a frame that holds as many.
    pub fn gather_items(&self, indices: &[i64], frame: &[usize]) -> Result<Self> {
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
        indices.iter().try_for_each(|&index| Self::position(index, tally).map(drop))
    }
}
