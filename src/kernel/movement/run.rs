//! Runs: evenly spaced atoms of one source.

use super::Sink;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    X,
    Y,
    Fill,
}

/// The atoms of each [`Source`]. The fill is a single atom.
pub struct Sources<'a, T>(pub [&'a [T]; 3]);

impl<T> Clone for Sources<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Sources<'_, T> {}

impl<'a, T> Sources<'a, T> {
    #[inline(always)]
    pub fn of(self, source: Source) -> &'a [T] {
        self.0[source as usize]
    }

    /// The sources from these offsets into x and y.
    #[inline(always)]
    pub fn at(self, [x, y]: [usize; 2]) -> Self {
        Self([&self.0[0][x..], &self.0[1][y..], self.0[2]])
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub source: Source,
    pub start: usize,
    pub length: usize,
    /// The distance from one atom to the next. A step of 0 repeats an atom.
    pub step: isize,
}

impl Run {
    pub fn of(source: Source, atoms: Range<usize>) -> Self {
        Self { source, start: atoms.start, length: atoms.len(), step: 1 }
    }

    pub fn fills(length: usize) -> Self {
        Self { source: Source::Fill, start: 0, length, step: 0 }
    }

    pub fn pads(&self) -> bool {
        self.source == Source::Fill && self.length > 0
    }

    /// Where in its source the atom at this place in the run comes from.
    #[inline(always)]
    pub fn offset(&self, place: usize) -> usize {
        self.start.wrapping_add_signed(place as isize * self.step)
    }

    #[inline(always)]
    pub fn write<T: Clone>(&self, from: Sources<T>, to: &mut impl Sink<T>) {
        match self.step {
            _ if self.length == 0 => {}
            1 => to.put_slice(&from.of(self.source)[self.start..][..self.length]),
            _ => self.write_spaced(from.of(self.source), to),
        }
    }

    #[inline(never)]
    fn write_spaced<T: Clone>(&self, atoms: &[T], to: &mut impl Sink<T>) {
        match self.step {
            0 => {
                let atom = &atoms[self.start];
                to.put((0..self.length).map(|_| atom.clone()));
            }
            -1 => to.put(atoms[self.start + 1 - self.length..=self.start].iter().rev().cloned()),
            _ => {
                let run = *self;
                let end = (run.length - 1).checked_mul(run.step.unsigned_abs());
                let reach = if run.step < 0 { run.start + 1 } else { atoms.len() - run.start };
                assert!(run.start < atoms.len() && end.is_some_and(|end| end < reach), "a run lies within its source");
                // SAFETY: both ends of the run were just checked.
                to.put((0..run.length).map(move |place| unsafe { atoms.get_unchecked(run.offset(place)) }.clone()));
            }
        }
    }
}

/// Writes the atoms at these places in a row of runs.
#[inline]
pub fn write_part<T: Clone>(runs: &[Run], places: Range<usize>, from: Sources<T>, to: &mut impl Sink<T>) {
    let (mut first, mut end) = (places.start, places.end);
    for run in runs {
        let length = end.min(run.length).saturating_sub(first);
        Run { start: run.offset(first), length, ..*run }.write(from, to);
        (first, end) = (first.saturating_sub(run.length), end.saturating_sub(run.length));
    }
}
