//! Exchanging the last axis with another.
//!
//! Reading a column wastes all but one atom of each cache line. So a band of rows of the result is
//! made at once, a few columns at a time, and every line that is read is used up.

use super::{Movement, Sink, Source, Sources, part_within};
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::simd::prefetch;
use std::ops::Range;

/// The columns that are made together.
const STRIP: usize = 8;
/// The atoms in a band, so that it stays in the second-level cache.
const BAND: usize = 1 << 15;

pub struct Transposition<'a> {
    outer: &'a [Axis],
    /// The length of the axis that is last in y.
    rows: usize,
    middle: &'a [Axis],
    columns: Axis,
    /// The atoms of the result for each step along `rows`.
    width: usize,
}

impl<'a> Transposition<'a> {
    /// The traversal of y by a merged plan, if the two axes are long enough for bands to help.
    pub fn new(plan: &'a Plan) -> Option<Self> {
        let (&columns, rest) = plan.axes.split_last()?;
        let axis = rest.iter().position(|axis| axis.strides[1] == 1)?;
        let (outer, rows, middle) = (&rest[..axis], rest[axis].length, &rest[axis + 1..]);
        let width = middle.iter().map(|axis| axis.length).product::<usize>() * columns.length;
        (rows >= STRIP && columns.length >= STRIP).then_some(Self { outer, rows, middle, columns, width })
    }

    fn band_height(&self) -> usize {
        (BAND / self.width).clamp(16, 256).next_multiple_of(16).min(self.rows)
    }

    /// Fills a band, whose first atom is the first of y.
    fn write_band<T: Clone>(&self, y: &[T], band: &mut [T]) {
        let (Axis { length, strides: [_, stride] }, height) = (self.columns, band.len() / self.width);
        for (table, [_, start]) in Offsets::new(self.middle, 0..self.width / length).enumerate() {
            // The last strip overlaps the one before it, so that all are whole.
            for first in (0..length).step_by(STRIP).map(|first| first.min(length - STRIP)) {
                let columns: [&[T]; STRIP] =
                    std::array::from_fn(|column| &y[start + (first + column) * stride..][..height]);
                for column in 2 * STRIP..3 * STRIP {
                    let ahead = y.get(start + (first + column) * stride..).and_then(|column| column.get(..height));
                    ahead.unwrap_or_default().iter().step_by((64 / size_of::<T>()).max(1)).for_each(prefetch);
                }
                for row in 0..height {
                    let strip = &mut band[row * self.width + table * length + first..][..STRIP];
                    for column in 0..STRIP {
                        strip[column] = columns[column][row].clone();
                    }
                }
            }
        }
    }
}

impl Movement for Transposition<'_> {
    fn unit(&self) -> usize {
        self.band_height() * self.width
    }

    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let (y, first, end) = (from.of(Source::Y), atoms.start / self.width, atoms.end / self.width);
        let cells = first / self.rows..end.div_ceil(self.rows);
        for (cell, [_, start]) in cells.clone().zip(Offsets::new(self.outer, cells)) {
            let rows = part_within(cell, self.rows, &(first..end));
            for row in rows.clone().step_by(self.band_height()) {
                let count = self.band_height().min(rows.end - row) * self.width;
                self.write_band(&y[start + row..], to.put_blanks(count, &y[0]));
            }
        }
    }
}
