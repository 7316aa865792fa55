//! The plan: which cell of x meets which cell of y.
//!
//! Rank, agreement, table and broadcasting all come down to one. Each axis of the result's frame
//! has a length and a stride into each argument, and a stride of 0 repeats a cell.

use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    pub length: usize,
    /// In atoms, for x and for y.
    pub strides: [usize; 2],
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub axes: SmallVec<[Axis; 4]>,
}

impl Plan {
    /// The number of pairs. Whoever builds a plan checks that this fits.
    #[inline]
    pub fn count(&self) -> usize {
        self.axes.iter().fold(1, |count, axis| count.wrapping_mul(axis.length))
    }

    pub fn frame(&self) -> impl ExactSizeIterator<Item = usize> {
        self.axes.iter().map(|axis| axis.length)
    }

    pub fn swap_arguments(&mut self) {
        self.axes.iter_mut().for_each(|axis| axis.strides.reverse());
    }

    /// The same pairs in the same order, on as few axes as can hold them.
    #[inline]
    pub fn merged(&self) -> Self {
        match self.axes[..] {
            [] | [Axis { length: 1, .. }] => Self::default(),
            [axis] => Self { axes: SmallVec::from_buf_and_len([axis; 4], 1) },
            _ => self.with_axes_merged(),
        }
    }

    fn with_axes_merged(&self) -> Self {
        let mut axes: SmallVec<[Axis; 4]> = SmallVec::new();
        for &axis in self.axes.iter().filter(|axis| axis.length != 1) {
            match axes.last_mut() {
                Some(outer) if outer.strides == axis.strides.map(|stride| stride * axis.length) => {
                    *outer = Axis { length: outer.length * axis.length, strides: axis.strides };
                }
                _ => axes.push(axis),
            }
        }
        Self { axes }
    }

    /// The offsets into x and y of one pair.
    #[inline]
    pub fn offsets_of(&self, pair: usize) -> [usize; 2] {
        row_offsets(&self.axes, pair)
    }

    /// The offsets into x and y of each pair, in the order of the result.
    #[inline]
    pub fn offsets(&self) -> Offsets<'_> {
        Offsets::new(&self.axes, 0..self.count())
    }
}

/// An odometer over some axes. The last is kept apart, since nearly every step is along it.
pub struct Offsets<'a> {
    outer: &'a [Axis],
    inner: Axis,
    /// The number of the current row of the last axis, and how many more steps it has.
    row: usize,
    steps_left: usize,
    offsets: [usize; 2],
    remaining: usize,
}

impl<'a> Offsets<'a> {
    #[inline]
    pub fn new(axes: &'a [Axis], pairs: std::ops::Range<usize>) -> Self {
        let (&inner, outer) = axes.split_last().unwrap_or((&Axis { length: 1, strides: [0; 2] }, &[]));
        let mut all = Self { outer, inner, row: 0, steps_left: inner.length, offsets: [0; 2], remaining: pairs.len() };
        if pairs.start > 0 && !pairs.is_empty() {
            let column = pairs.start % inner.length;
            (all.row, all.steps_left) = (pairs.start / inner.length, inner.length - column);
            let [x, y] = row_offsets(outer, all.row);
            all.offsets = [x + column * inner.strides[0], y + column * inner.strides[1]];
        }
        all
    }
}

#[inline]
fn row_offsets(axes: &[Axis], mut row: usize) -> [usize; 2] {
    axes.iter().rev().fold([0; 2], |[x, y], axis| {
        let index;
        (row, index) = if row < axis.length { (0, row) } else { (row / axis.length, row % axis.length) };
        [x + index * axis.strides[0], y + index * axis.strides[1]]
    })
}

impl Iterator for Offsets<'_> {
    type Item = [usize; 2];

    #[inline(always)]
    fn next(&mut self) -> Option<[usize; 2]> {
        self.remaining = self.remaining.checked_sub(1)?;
        if self.steps_left == 0 {
            (self.row, self.steps_left) = (self.row + 1, self.inner.length);
            self.offsets = row_offsets(self.outer, self.row);
        }
        let [x, y] = self.offsets;
        self.offsets = [x + self.inner.strides[0], y + self.inner.strides[1]];
        self.steps_left -= 1;
        Some([x, y])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Offsets<'_> {}
