//! Where each atom of a view lies in an array. Take, drop, transpose, rotate, shift and broadcasting
//! all come down to one of these, so none of them makes a copy.

use super::View;
use super::program::Shift;
use super::worker::BLOCK;
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Lane, Number, NumberVec, Numbers, with_numbers};
use crate::kernel::output::Output;
use smallvec::{SmallVec, smallvec};

#[derive(Clone, Copy, PartialEq)]
struct Axis {
    length: usize,
    stride: usize,
    /// Position i reads position `i + shift`.
    shift: i64,
}

#[derive(Clone, PartialEq)]
pub(super) struct IndexMap {
    offset: usize,
    /// As few as can hold the map, and at least one.
    axes: SmallVec<[Axis; 4]>,
    /// What stands for a position that is shifted off an axis, which otherwise wraps around.
    fill: Option<Number>,
}

/// The atoms from some atom of a view that are evenly spaced in the array.
pub(super) struct Stretch {
    pub first: usize,
    pub stride: usize,
    /// It is 0 at a fill.
    pub length: usize,
    /// How many atoms there are to the end of the row. If rows are too short to go by, there is no end.
    pub rest_of_long_row: usize,
}

const LONG_ROW: usize = 128;

impl IndexMap {
    pub fn new(view: &View, shift: Option<&Shift>) -> Self {
        let mut axes: SmallVec<[Axis; 4]> = SmallVec::new();
        for (at, (&length, &stride)) in view.shape.iter().zip(&view.strides).enumerate() {
            let axis = Axis { length, stride, shift: shift.map_or(0, |shift| shift.amounts[at]) };
            match axes.last_mut() {
                _ if length == 1 && axis.shift == 0 => {}
                Some(outer) if axis.shift == 0 && outer.stride == stride * length => {
                    *outer = Axis { length: outer.length * length, stride, shift: outer.shift * length as i64 };
                }
                _ => axes.push(axis),
            }
        }
        axes.extend(axes.is_empty().then_some(Axis { length: 1, stride: 0, shift: 0 }));
        Self { offset: view.offset, axes, fill: shift.and_then(|shift| shift.fill) }
    }

    /// The place of the one atom that it reads, if that is all.
    pub fn single_place(&self) -> Option<usize> {
        (self.fill.is_none() && self.axes.iter().all(|axis| axis.stride == 0)).then_some(self.offset)
    }

    fn row(&self) -> Axis {
        self.axes[self.axes.len() - 1]
    }

    /// If the map reads one short run of atoms again and again, many copies of the run, and the map that reads those.
    pub fn laid_out(&self, numbers: Numbers) -> Option<(NumberVec, Self)> {
        let [outer @ Axis { stride: 0, shift: 0, .. }, ref inner @ ..] = self.axes[..] else { return None };
        let period: usize = inner.iter().map(|axis| axis.length).product();
        let length = BLOCK / period * period;
        if !(2..LONG_ROW).contains(&period) || outer.length * period < 8 * BLOCK {
            return None;
        }
        let copies = with_numbers!(numbers, atoms => {
            let mut copies = Buffer::repeating(atoms[0], length);
            self.gather(atoms, 0, length, &mut Output::over(&mut copies));
            Lane::wrap(copies)
        });
        let rows = Axis { length: (outer.length * period).div_ceil(length), ..outer };
        Some((copies, Self { offset: 0, axes: smallvec![rows, Axis { length, stride: 1, shift: 0 }], fill: None }))
    }

    /// The position that this one reads, unless it is a fill, and how many from here go on alike.
    #[inline(always)]
    fn piece(&self, axis: Axis, position: usize) -> (Option<usize>, usize) {
        let (length, read) = (axis.length as i64, position as i64 + axis.shift);
        let (read, run) = match self.fill {
            _ if (0..length).contains(&read) => (Some(read), length - read),
            None => (Some(read - length), length),
            Some(_) => (None, if read < 0 { -read } else { length }),
        };
        (read.map(|read| read as usize), (run as usize).min(axis.length - position))
    }

    /// Where a row begins, unless it is all fills.
    #[inline(always)]
    fn row_start(&self, mut row: usize) -> Option<usize> {
        self.axes[..self.axes.len() - 1].iter().rev().try_fold(self.offset, |offset, &axis| {
            let position;
            (row, position) = if row < axis.length { (0, row) } else { (row / axis.length, row % axis.length) };
            Some(offset + if axis.shift == 0 { position } else { self.piece(axis, position).0? } * axis.stride)
        })
    }

    #[inline(always)]
    pub fn stretch(&self, atom: usize) -> Stretch {
        let row @ Axis { stride, .. } = self.row();
        if self.axes.len() == 1 && row.shift == 0 {
            return Stretch {
                first: self.offset + atom * stride,
                stride,
                length: usize::MAX,
                rest_of_long_row: usize::MAX,
            };
        }
        let column = atom % row.length;
        let (position, run) = self.piece(row, column);
        let first = self.row_start(atom / row.length).zip(position).map(|(start, position)| start + position * stride);
        let rest_of_long_row =
            if row.length >= LONG_ROW && self.axes.len() > 1 { row.length - column } else { usize::MAX };
        Stretch { first: first.unwrap_or(0), stride, length: first.map_or(0, |_| run), rest_of_long_row }
    }

    pub fn gather<T: Lane>(&self, atoms: &[T], first: usize, count: usize, out: &mut Output<T>) {
        let (row, end, mut next) = (self.row(), first + count, first);
        while next < end {
            let (at_row, column) = (next / row.length, next % row.length);
            let (start, (position, run)) = (self.row_start(at_row), self.piece(row, column));
            if let (Some(start), 0, 0, &[.., outer @ Axis { shift: 0, .. }, _]) =
                (start, column, row.shift, &self.axes[..])
                && let rows @ 2.. = ((end - next) / row.length).min(outer.length - at_row % outer.length)
            {
                whole_rows(&atoms[start..], rows, outer.stride, row, out);
                next += rows * row.length;
                continue;
            }
            let run = run.min(end - next);
            match start.zip(position) {
                Some((start, position)) => extend(&atoms[start + position * row.stride..], run, row.stride, out),
                None => out.extend(std::iter::repeat_n(
                    self.fill.map(|fill| T::widen_one(fill.as_numbers(), 0)).unwrap_or_default(),
                    run,
                )),
            }
            next += run;
        }
    }

    /// Whether an array of these numbers keeps its type when the fill joins it.
    pub fn suits(&self, numbers: Numbers) -> bool {
        self.fill.is_none_or(|fill| fill.precision() <= numbers.precision())
    }
}

#[inline(always)]
fn extend<T: Copy>(atoms: &[T], count: usize, stride: usize, out: &mut Output<T>) {
    match stride {
        0 => out.extend(std::iter::repeat_n(atoms[0], count)),
        1 => out.extend_from_slice(&atoms[..count]),
        _ => out.extend((0..count).map(|at| atoms[at * stride])),
    }
}

fn whole_rows<T: Copy>(atoms: &[T], rows: usize, between: usize, row: Axis, out: &mut Output<T>) {
    const PATTERN: usize = 64;
    /// A call to copy so few atoms would cost more than they do.
    fn short<T: Copy, const LENGTH: usize>(
        atoms: &[T],
        rows: usize,
        between: usize,
        stride: usize,
        out: &mut Output<T>,
    ) {
        let row = |at: usize| std::array::from_fn::<T, LENGTH, _>(|column| atoms[at * between + column * stride]);
        match (between, stride) {
            (0, _) => std::iter::repeat_n(row(0), rows).for_each(|row| out.push_all(row)),
            (1, 0) => atoms[..rows].iter().for_each(|&atom| out.push_all([atom; LENGTH])),
            _ => (0..rows).for_each(|at| out.push_all(row(at))),
        }
    }
    match row.length {
        2 => short::<T, 2>(atoms, rows, between, row.stride, out),
        3 => short::<T, 3>(atoms, rows, between, row.stride, out),
        4 => short::<T, 4>(atoms, rows, between, row.stride, out),
        // One row again and again is copied many rows at a time.
        length if between == 0 && length <= PATTERN / 2 && rows * length > PATTERN => {
            let (mut pattern, whole) = ([atoms[0]; PATTERN], PATTERN / length * length);
            (0..length).for_each(|column| pattern[column] = atoms[column * row.stride]);
            (length..whole).for_each(|at| pattern[at] = pattern[at - length]);
            (0..rows * length)
                .step_by(whole)
                .for_each(|done| out.extend_from_slice(&pattern[..whole.min(rows * length - done)]));
        }
        length => (0..rows).for_each(|at| extend(&atoms[at * between..], length, row.stride, out)),
    }
}
