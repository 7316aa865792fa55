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
    pub fn merged(&self) -> Self {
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
    pub fn offsets_of(&self, mut pair: usize) -> [usize; 2] {
        self.axes.iter().rev().fold([0; 2], |[x, y], axis| {
            let index = pair % axis.length;
            pair /= axis.length;
            [x + index * axis.strides[0], y + index * axis.strides[1]]
        })
    }

    /// The offsets into x and y of each pair, in the order of the result.
    pub fn offsets(&self) -> Offsets<'_> {
        Offsets::new(&self.axes, 0..self.count())
    }
}

/// An odometer over some axes.
pub struct Offsets<'a> {
    axes: &'a [Axis],
    position: SmallVec<[usize; 6]>,
    offsets: [usize; 2],
    remaining: usize,
}

impl<'a> Offsets<'a> {
    pub fn new(axes: &'a [Axis], pairs: std::ops::Range<usize>) -> Self {
        let mut position: SmallVec<[usize; 6]> = SmallVec::from_elem(0, axes.len());
        let (mut offsets, mut rest) = ([0; 2], pairs.start);
        for (axis, index) in axes.iter().zip(&mut position).rev() {
            if rest == 0 {
                break;
            }
            (rest, *index) = (rest / axis.length, rest % axis.length);
            offsets = [0, 1].map(|side| offsets[side] + *index * axis.strides[side]);
        }
        Self { axes, position, offsets, remaining: pairs.len() }
    }
}

impl Iterator for Offsets<'_> {
    type Item = [usize; 2];

    #[inline]
    fn next(&mut self) -> Option<[usize; 2]> {
        self.remaining = self.remaining.checked_sub(1)?;
        let current = self.offsets;
        for (axis, index) in self.axes.iter().zip(&mut self.position).rev() {
            if *index + 1 < axis.length {
                *index += 1;
                self.offsets = [self.offsets[0] + axis.strides[0], self.offsets[1] + axis.strides[1]];
                break;
            }
            self.offsets = [self.offsets[0] - *index * axis.strides[0], self.offsets[1] - *index * axis.strides[1]];
            *index = 0;
        }
        Some(current)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Offsets<'_> {}
