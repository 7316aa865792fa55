//! Movements in which each cell of y has its own left argument.

use super::gather::put_indexed;
use super::{Movement, Sink, Source, Sources};
use crate::kernel::plan::{Offsets, Plan};
use std::ops::Range;

/// Items of cells of y, by index.
pub struct GatherEach<'a, Pairs> {
    /// For some cells of the result, where their indices begin, and where their cells of y do.
    pub pairs: Pairs,
    pub indices: &'a [i64],
    /// The indices for each cell.
    pub count: usize,
    /// The items in a cell of y.
    pub tally: usize,
    /// The atoms in an item.
    pub width: usize,
}

impl<Pairs, Starts> Movement for GatherEach<'_, Pairs>
where
    Pairs: Fn(Range<usize>) -> Starts + Sync,
    Starts: Iterator<Item = [usize; 2]>,
{
    fn unit(&self) -> usize {
        self.count * self.width
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let (y, &Self { count, tally, width, .. }) = (from.of(Source::Y), self);
        for [first, cell] in (self.pairs)(atoms.start / self.unit()..atoms.end / self.unit()) {
            if !put_indexed(&y[cell..], tally, width, &self.indices[first..][..count], to) {
                return;
            }
        }
    }
}

/// Cells of y, each rotated by its own amount.
pub struct RotateEach<'a> {
    pub plan: &'a Plan,
    pub amounts: &'a [i64],
    pub tally: usize,
    pub width: usize,
}

impl Movement for RotateEach<'_> {
    fn unit(&self) -> usize {
        self.tally * self.width
    }

    #[inline(never)]
    fn write<T: Clone>(&self, from: Sources<T>, atoms: Range<usize>, to: &mut impl Sink<T>) {
        let (y, count) = (from.of(Source::Y), self.unit());
        for [amount, cell] in Offsets::new(&self.plan.axes, atoms.start / count..atoms.end / count) {
            let split = self.amounts[amount].rem_euclid(self.tally as i64) as usize * self.width;
            let (front, back) = y[cell..][..count].split_at(split);
            to.put_slice(back);
            to.put_slice(front);
        }
    }
}
