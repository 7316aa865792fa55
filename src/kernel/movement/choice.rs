//! Atoms of x where a mask is true and of y elsewhere. All three broadcast, and none is stretched in memory.

use super::{Movement, Run, Sink, Source, Sources, part_within};
use crate::kernel::plan::{Axis, Offsets};
use std::hint::select_unpredictable;
use std::ops::Range;

pub struct Choice<'a> {
    mask: &'a [bool],
    /// The axes before the last, with strides into x and y.
    source_axes: Vec<Axis>,
    /// The same axes, whose first stride is into the mask.
    mask_axes: Vec<Axis>,
    row_length: usize,
    /// Along a row, 1 or 0: for the mask, x and y.
    steps: [usize; 3],
}

impl<'a> Choice<'a> {
    /// `shapes` are those of the mask, x and y, which broadcast to `shape`.
    pub fn new(mask: &'a [bool], shapes: [&[usize]; 3], shape: &[usize]) -> Self {
        let mut axes = merged_axes(shapes, shape);
        let (row_length, steps) = axes.pop().unwrap_or((1, [0; 3]));
        let source_axes = axes.iter().map(|&(length, [_, x, y])| Axis { length, strides: [x, y] }).collect();
        let mask_axes = axes.iter().map(|&(length, [mask, ..])| Axis { length, strides: [mask, 0] }).collect();
        Self { mask, source_axes, mask_axes, row_length, steps }
    }

    /// `mask` and `from` begin at the row.
    #[inline(always)]
    fn write_row<T: Clone>(&self, mask: &[bool], from: Sources<T>, places: Range<usize>, to: &mut impl Sink<T>) {
        let [mask_step, x_step, y_step] = self.steps;
        if mask_step == 0 {
            let (source, step) = if mask[0] { (Source::X, x_step) } else { (Source::Y, y_step) };
            return Run { source, start: places.start * step, length: places.len(), step: step as isize }
                .write(from, to);
        }
        let (x, y) = (&from.of(Source::X)[places.start * x_step..], &from.of(Source::Y)[places.start * y_step..]);
        let mask = mask[places].iter();
        let (first_x, first_y) = (x[0].clone(), y[0].clone());
        let choose = |&is_x: &bool, x: &T, y: &T| select_unpredictable(is_x, x.clone(), y.clone());
        // Each pair of steps has a loop of its own, so that it vectorises.
        match (x_step, y_step) {
            (0, 0) => to.put(mask.map(|is_x| choose(is_x, &first_x, &first_y))),
            (0, _) => to.put(mask.zip(y).map(|(is_x, y)| choose(is_x, &first_x, y))),
            (_, 0) => to.put(mask.zip(x).map(|(is_x, x)| choose(is_x, x, &first_y))),
            _ => to.put(mask.zip(x).zip(y).map(|((is_x, x), y)| choose(is_x, x, y))),
        }
    }
}

/// The lengths and strides of as few axes as can hold the result.
fn merged_axes(shapes: [&[usize]; 3], shape: &[usize]) -> Vec<(usize, [usize; 3])> {
    let stride = |own: &[usize], from_end: usize| match own.len().checked_sub(from_end + 1) {
        Some(axis) if own[axis] != 1 => own[axis + 1..].iter().product(),
        _ => 0,
    };
    let mut axes: Vec<(usize, [usize; 3])> = Vec::new();
    for (from_end, &length) in shape.iter().rev().enumerate().rev().filter(|(_, length)| **length != 1) {
        let strides = shapes.map(|own| stride(own, from_end));
        match axes.last_mut() {
            Some(outer) if outer.1 == strides.map(|stride| stride * length) => *outer = (outer.0 * length, strides),
            _ => axes.push((length, strides)),
        }
    }
    axes
}

impl Movement for Choice<'_> {
    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let rows = atoms.start / self.row_length..atoms.end.div_ceil(self.row_length);
        let starts = Offsets::new(&self.mask_axes, rows.clone()).zip(Offsets::new(&self.source_axes, rows.clone()));
        for (row, ([in_mask, _], in_sources)) in rows.zip(starts) {
            self.write_row(&self.mask[in_mask..], from.at(in_sources), part_within(row, self.row_length, &atoms), to);
        }
    }
}
