//! Exchanging the last axis with another.
//!
//! Reading a column wastes all but one atom of each cache line. So a band of rows of the result is
//! made at once, a few columns at a time, and every line that is read is used up.

use super::{Movement, Sink, Source, Sources, part_within};
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::simd;
use std::array::from_fn;
use std::ops::Range;

/// The columns that are made together.
const STRIP: usize = 8;
/// The most atoms in a band. A tall one reads runs of y that are long enough to be prefetched.
const BAND: usize = 1 << 18;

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
        (BAND / self.width).clamp(16, 128).next_multiple_of(16).min(self.rows)
    }

    /// Fills a band, whose first atom is the first of y.
    #[inline(always)]
    fn write_band<T: Clone>(&self, y: &[T], band: &mut [T]) {
        let (Axis { length, strides: [_, stride] }, height) = (self.columns, band.len() / self.width);
        for (table, [_, start]) in Offsets::new(self.middle, 0..self.width / length).enumerate() {
            // The last strip overlaps the one before it, so that all are whole.
            for first in (0..length).step_by(STRIP).map(|first| first.min(length - STRIP)) {
                let columns: [&[T]; STRIP] = from_fn(|column| &y[start + (first + column) * stride..][..height]);
                for row in 0..height {
                    let strip = band[row * self.width + table * length + first..].first_chunk_mut();
                    *strip.expect("a strip lies within its row") = from_fn::<T, STRIP, _>(
                        #[inline(always)]
                        |column| columns[column][row].clone(),
                    );
                }
            }
        }
    }
}

impl Movement for Transposition<'_> {
    fn unit(&self) -> usize {
        self.band_height() * self.width
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let (y, first, end) = (from.of(Source::Y), atoms.start / self.width, atoms.end / self.width);
        let cells = first / self.rows..end.div_ceil(self.rows);
        for (cell, [_, start]) in cells.clone().zip(Offsets::new(self.outer, cells)) {
            let rows = part_within(cell, self.rows, &(first..end));
            for row in rows.clone().step_by(self.band_height()) {
                let count = self.band_height().min(rows.end - row) * self.width;
                // SAFETY: the strips cover the band.
                let band = unsafe { to.put_slots(count, &y[0]) };
                simd::widest(
                    #[inline(always)]
                    || self.write_band(&y[start + row..], band),
                );
            }
        }
    }
}
