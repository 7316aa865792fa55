//! Arrays in which each axis is two stretches, of the same axis of y or of fill.

use super::run::write_part;
use super::{Movement, Pattern, Run, Sink, Source, Sources, part_within, whole_units};
use smallvec::SmallVec;
use std::ops::Range;

/// Consecutive positions along an axis.
#[derive(Clone, Copy)]
pub struct Stretch {
    /// The first position in y, or `None` for fill.
    pub start: Option<usize>,
    pub length: usize,
}

impl Stretch {
    pub const NONE: Self = Self::fills(0);

    pub fn of(positions: Range<usize>) -> Self {
        Self { start: Some(positions.start), length: positions.len() }
    }

    pub const fn fills(length: usize) -> Self {
        Self { start: None, length }
    }

    /// Its atoms, on an axis whose items have `width` of them.
    #[inline]
    pub fn run(self, width: usize) -> Run {
        match self.start {
            Some(start) => Run::of(Source::Y, start * width..(start + self.length) * width),
            None => Run::fills(self.length * width),
        }
    }
}

pub struct Window {
    /// The stretches of each axis above the rows, innermost first, with its stride in y.
    outer: SmallVec<[([Stretch; 2], usize); 2]>,
    row: [Run; 2],
}

impl Window {
    /// A list made of two runs.
    pub fn list(row: [Run; 2]) -> Self {
        Self { outer: SmallVec::new(), row }
    }

    /// Takes stretches of the leading axes, one or more, of an array of this shape.
    pub fn new(axes: &[[Stretch; 2]], shape: &[usize]) -> Self {
        let last = axes.len() - 1;
        let mut width = shape[last + 1..].iter().product();
        let mut window = Self::list([axes[last][0].run(width), axes[last][1].run(width)]);
        for axis in (0..last).rev() {
            width *= shape[axis + 1];
            window.outer.push((axes[axis], width));
        }
        window
    }

    /// Writes whole rows of a table, a stretch of them at a time.
    fn write_rows<T: Clone>(&self, from: Sources<T>, mut rows: Range<usize>, to: &mut impl Sink<T>) {
        let ((stretches, stride), width) = (self.outer[0], self.row[0].length + self.row[1].length);
        for Stretch { start, length } in stretches {
            let count = rows.end.min(length).saturating_sub(rows.start);
            match start {
                _ if count == 0 => {}
                Some(start) => {
                    let pattern = Pattern::every(stride, count, &self.row);
                    pattern.write(from.at([0, (start + rows.start) * stride]), 0..count * width, to);
                }
                None => Run::fills(count * width).write(from, to),
            }
            rows = rows.start.saturating_sub(length)..rows.end.saturating_sub(length);
        }
    }

    /// Where a row of the result begins in y, unless it is all fill.
    #[inline]
    fn offset(&self, mut row: usize) -> Option<usize> {
        let mut offset = 0;
        for &([first, second], stride) in &self.outer {
            let length = first.length + second.length;
            let place;
            (row, place) = if row < length { (0, row) } else { (row / length, row % length) };
            let position =
                if place < first.length { first.start? + place } else { second.start? + place - first.length };
            offset += position * stride;
        }
        Some(offset)
    }
}

impl Movement for Window {
    fn unit(&self) -> usize {
        if self.outer.len() == 1 { self.row[0].length + self.row[1].length } else { 1 }
    }

    fn pads(&self) -> bool {
        let pads = |stretch: &Stretch| stretch.start.is_none() && stretch.length > 0;
        self.row.iter().any(Run::pads) || self.outer.iter().any(|(stretches, _)| stretches.iter().any(pads))
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        if self.outer.is_empty() {
            return write_part(&self.row, atoms, from, to);
        }
        let width = self.row[0].length + self.row[1].length;
        if self.outer.len() == 1 {
            return self.write_rows(from, whole_units(atoms, width), to);
        }
        for row in atoms.start / width..atoms.end.div_ceil(width) {
            let places = part_within(row, width, &atoms);
            match self.offset(row) {
                Some(offset) => write_part(&self.row, places, from.at([0, offset]), to),
                None => Run::fills(places.len()).write(from, to),
            }
        }
    }
}
