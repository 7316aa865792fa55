//! Folding every group in one pass over the items.
//!
//! The order is J's, so that floats round alike: a class from left to right, and a run or a diagonal
//! from right to left. When many items fall into few classes, chunks of a fixed length are folded on
//! all cores, and then their results are.

use super::{Groups, Table};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output::{TASK, build_sure};
use crate::kernel::search::Classes;
use crate::kernel::{interrupt, memory};
use std::iter::repeat_n;
use std::ops::Range;

pub const RUNS_IN_TASK: usize = TASK / 16;

/// The inner loops, which are all that is built for each operation.
pub trait Loops<T, Z>: Sync {
    fn fold_run(&self, identity: Z, atoms: &[T]) -> Z;
    /// Folds each atom into the total at its place.
    fn enter(&self, totals: &mut [Z], atoms: &[T]);
    /// Folds each item into the total of its class.
    fn scatter(&self, totals: &mut [Z], classes: &[u32], atoms: &[T], width: usize);
    fn merge(&self, totals: &mut [Z], later: &[Z]);
}

/// How an atom becomes a total, and how two totals are combined.
pub struct Operation<Convert, Combine>(pub Convert, pub Combine);

impl<T: Copy, Z: Copy, Convert, Combine> Loops<T, Z> for Operation<Convert, Combine>
where
    Convert: Fn(T) -> Z + Sync,
    Combine: Fn(Z, Z) -> Z + Sync,
{
    fn fold_run(&self, identity: Z, atoms: &[T]) -> Z {
        atoms.iter().rfold(identity, |total, &atom| self.1(self.0(atom), total))
    }

    fn enter(&self, totals: &mut [Z], atoms: &[T]) {
        totals.iter_mut().zip(atoms).for_each(|(total, &atom)| *total = self.1(self.0(atom), *total));
    }

    fn scatter(&self, totals: &mut [Z], classes: &[u32], atoms: &[T], width: usize) {
        let classes = classes.iter().map(|&class| class as usize);
        match width {
            1 => classes.zip(atoms).for_each(|(class, &atom)| totals[class] = self.1(self.0(atom), totals[class])),
            _ => classes
                .zip(atoms.chunks(width))
                .for_each(|(class, item)| self.enter(&mut totals[class * width..], item)),
        }
    }

    fn merge(&self, totals: &mut [Z], later: &[Z]) {
        totals.iter_mut().zip(later).for_each(|(total, &later)| *total = self.1(*total, later));
    }
}

pub struct Fold<'a, T, Z> {
    /// The atoms in an item.
    width: usize,
    identity: Z,
    loops: &'a dyn Loops<T, Z>,
}

impl<'a, T: Copy + Sync, Z: Copy + Send + Sync> Fold<'a, T, Z> {
    pub fn new(width: usize, identity: Z, loops: &'a dyn Loops<T, Z>) -> Self {
        Self { width, identity, loops }
    }

    #[inline(never)]
    pub fn each(self, groups: Groups, atoms: &[T]) -> Result<Buffer<Z>> {
        match groups {
            Groups::Classes(classes) => self.classes(classes, atoms),
            Groups::Runs(runs) => self.runs(runs, atoms),
            Groups::Diagonals(table) => self.diagonals(table, atoms),
        }
    }

    fn runs(self, runs: &[Range<usize>], atoms: &[T]) -> Result<Buffer<Z>> {
        let Self { width, identity, loops } = self;
        if width == 1 && runs.len() <= RUNS_IN_TASK {
            return memory::collect(runs.iter().map(|run| loops.fold_run(identity, &atoms[run.clone()])));
        }
        build_sure(runs.len() * width, RUNS_IN_TASK.next_multiple_of(width), &|range, output| {
            for run in &runs[range.start / width..range.end / width] {
                let atoms = &atoms[run.start * width..run.end * width];
                if width == 1 {
                    output.push(loops.fold_run(identity, atoms));
                } else {
                    output.extend(repeat_n(identity, width));
                    atoms.rchunks_exact(width).for_each(|item| loops.enter(output.last_mut(width), item));
                }
            }
        })
    }

    fn diagonals(self, table: Table, atoms: &[T]) -> Result<Buffer<Z>> {
        let mut totals = memory::filled(table.diagonals().len() * self.width, self.identity)?;
        for (index, row) in atoms.chunks(table.columns * self.width).enumerate().rev() {
            interrupt::poll()?;
            self.loops.enter(&mut totals[index * self.width..], row);
        }
        Ok(totals)
    }

    pub fn classes(self, classes: &Classes, atoms: &[T]) -> Result<Buffer<Z>> {
        /// With fewer items than this for each class, a chunk's own totals cost too much.
        const ITEMS_PER_CLASS: usize = 32;
        let (tally, width, length) = (classes.of_items.len(), self.width, classes.firsts.len() * self.width);
        if length == 0 {
            return Ok(Buffer::new());
        }
        let chunk = (2 * TASK).max(ITEMS_PER_CLASS * classes.firsts.len());
        if tally <= chunk {
            let mut totals = memory::filled(length, self.identity)?;
            self.loops.scatter(&mut totals, &classes.of_items, atoms, width);
            return Ok(totals);
        }
        let mut totals = build_sure(tally.div_ceil(chunk) * length, length, &|range, output| {
            output.extend(repeat_n(self.identity, length));
            let start = range.start / length * chunk;
            let of_items = &classes.of_items[start..tally.min(start + chunk)];
            self.loops.scatter(output.last_mut(length), of_items, &atoms[start * width..], width);
        })?;
        let (first, later) = totals.split_at_mut(length);
        later.chunks(length).for_each(|later| self.loops.merge(first, later));
        totals.truncate(length);
        Ok(totals)
    }
}
