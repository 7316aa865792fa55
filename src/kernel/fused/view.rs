//! One step's result for one cell, seen through strides. Selecting and repeating copy nothing.

use smallvec::SmallVec;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    pub(super) step: usize,
    pub(super) offset: usize,
    /// No length is 0.
    pub shape: SmallVec<[usize; 4]>,
    pub(super) strides: SmallVec<[usize; 4]>,
}

impl View {
    /// All of a step's result, in row-major order.
    pub(super) fn whole(step: usize, shape: &[usize]) -> Self {
        let strides = (0..shape.len()).map(|axis| shape[axis + 1..].iter().product()).collect();
        Self { step, offset: 0, shape: shape.into(), strides }
    }

    pub fn count(&self) -> usize {
        self.shape.iter().product()
    }

    /// Where each atom lies in the step's result.
    pub(super) fn places(&self) -> Vec<usize> {
        self.shape.iter().zip(&self.strides).fold(vec![self.offset], |places, (&length, stride)| {
            places.iter().flat_map(|place| (0..length).map(move |index| place + index * stride)).collect()
        })
    }

    pub(super) fn is_contiguous(&self) -> bool {
        let whole = Self::whole(self.step, &self.shape);
        (0..self.shape.len()).all(|axis| self.shape[axis] == 1 || self.strides[axis] == whole.strides[axis])
    }

    /// The same atoms again along new axes, which go before axis `at`.
    pub fn repeated(mut self, at: usize, lengths: &[usize]) -> Self {
        self.shape.insert_from_slice(at, lengths);
        self.strides.insert_many(at, lengths.iter().map(|_| 0));
        self
    }

    /// One position on an axis, which goes away.
    pub fn indexed(mut self, axis: usize, index: usize) -> Self {
        self.shape.remove(axis);
        self.offset += index * self.strides.remove(axis);
        self
    }

    pub fn sliced(mut self, axis: usize, range: Range<usize>) -> Option<Self> {
        self.offset += range.start * self.strides[axis];
        self.shape[axis] = range.len();
        (!range.is_empty()).then_some(self)
    }

    /// With the axes in this order.
    pub fn permuted(self, axes: &[usize]) -> Self {
        let in_order = |values: &[usize]| axes.iter().map(|&axis| values[axis]).collect();
        Self { shape: in_order(&self.shape), strides: in_order(&self.strides), ..self }
    }
}
