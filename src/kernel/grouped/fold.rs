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

#[derive(Clone, Copy)]
pub struct Fold<T, Z, Convert, Combine> {
    /// The atoms in an item.
    width: usize,
    identity: Z,
    convert: Convert,
    combine: Combine,
    atom: std::marker::PhantomData<T>,
}

impl<T, Z, Convert, Combine> Fold<T, Z, Convert, Combine>
where
    T: Copy + Sync,
    Z: Copy + Send + Sync,
    Convert: Fn(T) -> Z + Sync + Copy,
    Combine: Fn(Z, Z) -> Z + Sync + Copy,
{
    pub fn new(width: usize, identity: Z, convert: Convert, combine: Combine) -> Self {
        Self { width, identity, convert, combine, atom: std::marker::PhantomData }
    }

    pub fn each(self, groups: Groups, atoms: &[T]) -> Result<Buffer<Z>> {
        match groups {
            Groups::Classes(classes) => self.classes(classes, atoms),
            Groups::Runs(runs) => self.runs(runs, atoms),
            Groups::Diagonals(table) => self.diagonals(table, atoms),
        }
    }

    #[inline(always)]
    fn step(self, total: Z, atom: T) -> Z {
        (self.combine)((self.convert)(atom), total)
    }

    #[inline(always)]
    fn enter(self, totals: &mut [Z], atoms: &[T]) {
        totals.iter_mut().zip(atoms).for_each(|(total, &atom)| *total = self.step(*total, atom));
    }

    fn runs(self, runs: &[Range<usize>], atoms: &[T]) -> Result<Buffer<Z>> {
        let width = self.width;
        build_sure(runs.len() * width, RUNS_IN_TASK.next_multiple_of(width), &|range, output| {
            for run in &runs[range.start / width..range.end / width] {
                let atoms = &atoms[run.start * width..run.end * width];
                if width == 1 {
                    output.push(atoms.iter().rfold(self.identity, |total, &atom| self.step(total, atom)));
                } else {
                    output.extend(repeat_n(self.identity, width));
                    atoms.rchunks_exact(width).for_each(|item| self.enter(output.last_mut(width), item));
                }
            }
        })
    }

    fn diagonals(self, table: Table, atoms: &[T]) -> Result<Buffer<Z>> {
        let mut totals = memory::filled(table.diagonals().len() * self.width, self.identity)?;
        for (index, row) in atoms.chunks(table.columns * self.width).enumerate().rev() {
            interrupt::poll()?;
            self.enter(&mut totals[index * self.width..], row);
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
        let mut totals = build_sure(tally.div_ceil(chunk) * length, length, &|range, output| {
            output.extend(repeat_n(self.identity, length));
            let (totals, start) = (output.last_mut(length), range.start / length * chunk);
            let of_items = classes.of_items[start..tally.min(start + chunk)].iter().map(|&class| class as usize);
            let atoms = &atoms[start * width..];
            match width {
                1 => of_items.zip(atoms).for_each(|(class, &atom)| totals[class] = self.step(totals[class], atom)),
                _ => of_items
                    .zip(atoms.chunks(width))
                    .for_each(|(class, item)| self.enter(&mut totals[class * width..], item)),
            }
        })?;
        let (first, later) = totals.split_at_mut(length);
        for later in later.chunks(length) {
            first.iter_mut().zip(later).for_each(|(total, &later)| *total = (self.combine)(*total, later));
        }
        totals.truncate(length);
        Ok(totals)
    }
}
