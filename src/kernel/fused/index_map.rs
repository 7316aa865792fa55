//! Where each atom of a view lies in an array. Take, drop, transpose, rotate, shift and broadcasting
//! all come down to one of these, so none of them makes a copy.

use super::View;
use super::program::Shift;
use crate::kernel::numbers::{Lane, Number, Numbers};
use crate::kernel::output::Output;
use smallvec::SmallVec;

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

    /// How many atoms there are from this one to the end of its row, if rows are long enough to go by.
    pub fn rest_of_long_row(&self, atom: usize) -> Option<usize> {
        const LONG_ROW: usize = 128;
        let length = self.row().length;
        (length >= LONG_ROW && self.axes.len() > 1).then(|| length - atom % length)
    }

    /// The position that this one reads, unless it is a fill, and how many from here go on alike.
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
    fn row_start(&self, mut row: usize) -> Option<usize> {
        self.axes[..self.axes.len() - 1].iter().rev().try_fold(self.offset, |offset, &axis| {
            let position = row % axis.length;
            row /= axis.length;
            Some(offset + self.piece(axis, position).0? * axis.stride)
        })
    }

    /// The first place and the stride, if these atoms are evenly spaced.
    pub fn spacing(&self, first: usize, count: usize) -> Option<(usize, usize)> {
        if let [Axis { stride, shift: 0, .. }] = self.axes[..] {
            return Some((self.offset + first * stride, stride));
        }
        let row = self.row();
        let (position, run) = self.piece(row, first % row.length);
        (run >= count).then(|| Some((self.row_start(first / row.length)? + position? * row.stride, row.stride)))?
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
                None => out.extend(std::iter::repeat_n(self.fill.map(widened).unwrap_or_default(), run)),
            }
            next += run;
        }
    }

    /// Whether an array of these numbers keeps its type when the fill joins it.
    pub fn suits(&self, numbers: Numbers) -> bool {
        self.fill.is_none_or(|fill| fill.precision() <= numbers.precision())
    }
}

fn widened<T: Lane>(number: Number) -> T {
    match number {
        Number::Boolean(atom) => T::widen_one(Numbers::Booleans(&[atom]), 0),
        Number::Integer(atom) => T::widen_one(Numbers::Integers(&[atom]), 0),
        Number::Float(atom) => T::widen_one(Numbers::Floats(&[atom]), 0),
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
