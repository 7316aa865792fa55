//! Counts and inserts over groups of items, which stay where they are.
//!
//! Floats are added in J's order: a class from left to right, and a run as `+/` adds it. When many items
//! fall into few classes, chunks of a fixed length are folded on all cores, and then their results are.

use super::numbers::{NumberVec, Numbers};
use super::operation::{Dyadic, specialise};
use super::output::TASK;
use super::reduce::{has_nan, magnitude_bound};
use super::search::{Classes, End};
use super::word::build;
use super::{memory, sum};
use crate::error::Result;
use std::ops::Range;

const RUNS_IN_TASK: usize = TASK / 16;

#[derive(Clone, Copy)]
pub enum Groups<'a> {
    Classes(&'a Classes),
    Runs(&'a [Range<usize>]),
}

impl Groups<'_> {
    pub fn count(self) -> usize {
        match self {
            Self::Classes(classes) => classes.firsts.len(),
            Self::Runs(runs) => runs.len(),
        }
    }

    pub fn sizes(self) -> Result<Vec<i64>> {
        match self {
            Self::Classes(classes) => fold_classes(classes, &classes.of_items, 1, 0, |_| 1, |x, y| x + y),
            Self::Runs(runs) => memory::collect(runs.iter().map(|run| run.len() as i64)),
        }
    }

    /// The index of the item at one end of each group, unless some group is empty.
    pub fn ends(self, end: End) -> Result<Option<Vec<i64>>> {
        match (self, end) {
            _ if self.has_empty() => return Ok(None),
            (Self::Runs(runs), End::First) => memory::collect(runs.iter().map(|run| run.start as i64)),
            (Self::Runs(runs), End::Last) => memory::collect(runs.iter().map(|run| run.end as i64 - 1)),
            (Self::Classes(classes), End::First) => memory::collect(classes.firsts.iter().map(|&first| first.into())),
            (Self::Classes(classes), End::Last) => memory::filled(self.count(), 0).map(|mut lasts| {
                (0..).zip(&classes.of_items).for_each(|(index, &class)| lasts[class as usize] = index);
                lasts
            }),
        }
        .map(Some)
    }

    fn has_empty(self) -> bool {
        matches!(self, Self::Runs(runs) if runs.iter().any(Range::is_empty))
    }

    /// Whether some group has two items, without which an insert does nothing.
    fn has_pair(self) -> bool {
        match self {
            Self::Classes(classes) => classes.firsts.len() < classes.of_items.len(),
            Self::Runs(runs) => runs.iter().any(|run| run.len() > 1),
        }
    }

    /// The insert of each group of items of `width` atoms. `None` means that there is no loop for it,
    /// that the groups are better taken one by one, or that the answer is in doubt.
    pub fn reduce(self, operation: Dyadic, numbers: Numbers, width: usize) -> Result<Option<NumberVec>> {
        use Dyadic::*;
        /// From this length on average, runs are worth a vector loop each.
        const LONG: usize = 256;
        let has_long_runs = matches!(self, Self::Runs([first, .., last] | [first @ last]) if last.end - first.start > LONG * self.count());
        if has_long_runs || self.has_empty() && (!matches!(operation, Add | And | Or) || !self.has_pair()) {
            return Ok(None);
        }
        Ok(match (numbers, operation.for_booleans()) {
            (Numbers::Booleans(atoms), Some(logic)) => specialise!(logic, OP: Dyadic in [And, Or, Equal, NotEqual] => {
                let identity = matches!(OP, And | Equal);
                NumberVec::Booleans(self.fold(atoms, width, identity, |atom| atom, |x, y| OP.on_booleans(x, y))?)
            }),
            (Numbers::Booleans(atoms), None) if operation == Add && self.has_pair() => {
                Some(NumberVec::Integers(self.fold(atoms, width, 0, i64::from, |x, y| x + y)?))
            }
            (Numbers::Booleans(_), None) => None,
            (Numbers::Integers(atoms), _) => self.integers(operation, atoms, width)?.map(NumberVec::Integers),
            (Numbers::Floats(atoms), _) => self.floats(operation, atoms, width)?.map(NumberVec::Floats),
        })
    }

    fn integers(self, operation: Dyadic, atoms: &[i64], width: usize) -> Result<Option<Vec<i64>>> {
        use Dyadic::*;
        if operation == Add && magnitude_bound(atoms) >= i64::MAX as u64 / (atoms.len() / width) as u64 {
            return Ok(None);
        }
        specialise!(operation, OP: Dyadic in [Add, Minimum, Maximum, BitAnd, BitOr, BitXor] => {
            let identity = match OP {
                Minimum => i64::MAX,
                Maximum => i64::MIN,
                BitAnd => -1,
                _ => 0,
            };
            self.fold(atoms, width, identity, |atom| atom, |x, y| OP.on_integers(x, y).0)
        })
        .transpose()
    }

    fn floats(self, operation: Dyadic, atoms: &[f64], width: usize) -> Result<Option<Vec<f64>>> {
        use Dyadic::*;
        if let (Add, Self::Runs(runs), 1) = (operation, self, width) {
            let total = |run: &[f64]| if run.is_empty() { 0.0 } else { sum::of_pairs(run, run, |x, _| x) };
            let totals = build(runs.len(), RUNS_IN_TASK, &|range, output| {
                output.extend(runs[range].iter().map(|run| total(&atoms[run.clone()])));
            })?;
            return Ok(Some(totals).filter(|totals| !has_nan(totals)));
        }
        // Once there is a NaN it stays, so only the results need checking.
        let results = specialise!(operation, OP: Dyadic in [Add, Minimum, Maximum] => {
            let identity = match OP {
                Minimum => f64::INFINITY,
                Maximum => f64::NEG_INFINITY,
                _ => 0.0,
            };
            let combine = |x: f64, y| if OP != Add && x.is_nan() { x } else { OP.on_floats(x, y).0 };
            self.fold(atoms, width, identity, |atom| atom, combine)?
        });
        Ok(results.filter(|results| !has_nan(results)))
    }

    fn fold<T: Copy + Sync, Z: Copy + Send + Sync>(
        self,
        atoms: &[T],
        width: usize,
        identity: Z,
        convert: impl Fn(T) -> Z + Sync + Copy,
        combine: impl Fn(Z, Z) -> Z + Sync + Copy,
    ) -> Result<Vec<Z>> {
        let runs = match self {
            Self::Classes(classes) => return fold_classes(classes, atoms, width, identity, convert, combine),
            Self::Runs(runs) => runs,
        };
        let step = move |total, &atom| combine(convert(atom), total);
        build(runs.len() * width, RUNS_IN_TASK.next_multiple_of(width), &|range, output| {
            for run in &runs[range.start / width..range.end / width] {
                if width == 1 {
                    output.push(atoms[run.clone()].iter().rfold(identity, step));
                    continue;
                }
                output.extend(std::iter::repeat_n(identity, width));
                let totals = output.last_mut(width);
                for item in atoms[run.start * width..run.end * width].rchunks_exact(width) {
                    totals.iter_mut().zip(item).for_each(|(total, atom)| *total = step(*total, atom));
                }
            }
        })
    }
}

fn fold_classes<T: Copy + Sync, Z: Copy + Send + Sync>(
    classes: &Classes,
    atoms: &[T],
    width: usize,
    identity: Z,
    convert: impl Fn(T) -> Z + Sync + Copy,
    combine: impl Fn(Z, Z) -> Z + Sync + Copy,
) -> Result<Vec<Z>> {
    /// With fewer items than this for each class, a chunk's own totals cost too much.
    const ITEMS_PER_CLASS: usize = 32;
    let (tally, length) = (classes.of_items.len(), classes.firsts.len() * width);
    if length == 0 {
        return Ok(Vec::new());
    }
    let chunk = (2 * TASK).max(ITEMS_PER_CLASS * classes.firsts.len());
    let mut totals = build(tally.div_ceil(chunk) * length, length, &|range, output| {
        output.extend(std::iter::repeat_n(identity, length));
        let (totals, start) = (output.last_mut(length), range.start / length * chunk);
        let of_items = &classes.of_items[start..tally.min(start + chunk)];
        let atoms = &atoms[start * width..][..of_items.len() * width];
        let enter = move |total: &mut Z, atom: T| *total = combine(convert(atom), *total);
        if width == 1 {
            return of_items.iter().zip(atoms).for_each(|(&class, &atom)| enter(&mut totals[class as usize], atom));
        }
        for (&class, item) in of_items.iter().zip(atoms.chunks_exact(width)) {
            totals[class as usize * width..].iter_mut().zip(item).for_each(|(total, &atom)| enter(total, atom));
        }
    })?;
    let (first, later) = totals.split_at_mut(length);
    for later in later.chunks(length) {
        first.iter_mut().zip(later).for_each(|(total, &later)| *total = combine(*total, later));
    }
    totals.truncate(length);
    totals.shrink_to_fit();
    Ok(totals)
}
