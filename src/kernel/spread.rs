//! Makes long rows from a plan whose last axes are short, by repeating small arguments along them.
//!
//! For 12 1 12 1 12 1 against 12 1 12 1 12, each side grows to 12 by 12 by 144, and the three
//! million pairs run in rows of 144. A copy is never more than a small part of the result.

use super::numbers::{Lane, NumberVec, Numbers, with_numbers};
use super::plan::{Axis, Offsets, Plan};
use crate::error::Result;
use crate::kernel::memory::Buffer;

const LONG_ROW: usize = 128;
/// The copies should stay in cache.
const MOST_ATOMS: usize = 1 << 15;

pub struct Spread {
    copies: [Option<NumberVec>; 2],
    plan: Plan,
}

impl Spread {
    /// `None` if the rows are long already, or if a copy would be large.
    pub fn new(arguments: [Numbers; 2], plan: &Plan) -> Result<Option<Self>> {
        if plan.axes.len() < 3 {
            return Ok(None);
        }
        let mut plan = plan.merged();
        let row_length = |first: usize| plan.axes[first..].iter().map(|axis| axis.length).product::<usize>();
        let first = (0..plan.axes.len()).rfind(|&first| row_length(first) >= LONG_ROW);
        let Some(first) = first.filter(|first| first + 1 < plan.axes.len()) else { return Ok(None) };
        let copied = [0, 1].map(|side| copied_axes(&plan, first, side));
        if copied.iter().flatten().any(|copy| copy.count() > MOST_ATOMS.min(plan.count() / 16)) {
            return Ok(None);
        }
        let mut copies = [None, None];
        for side in 0..2 {
            let Some(copy) = &copied[side] else { continue };
            let Some((row, outer)) = copy.axes.split_last() else { continue };
            copies[side] = Some(with_numbers!(arguments[side], atoms => {
                let mut copied = Buffer::reserve(copy.count())?;
                for start in Offsets::new(outer, 0..copy.count() / row.length) {
                    copied.extend((0..row.length).map(|index| atoms[start[side] + index * row.strides[side]]));
                }
                Lane::wrap(copied)
            }));
            let mut stride = 1;
            let axes = plan.axes.iter_mut().enumerate().rev();
            for (_, axis) in axes.filter(|(at, axis)| is_copied(*at, axis, first, side)) {
                axis.strides[side] = stride;
                stride *= axis.length;
            }
        }
        Ok(Some(Self { copies, plan }))
    }

    /// The arguments and the plan that give the same pairs as the originals.
    pub fn with<'a>(&'a self, arguments: [Numbers<'a>; 2]) -> ([Numbers<'a>; 2], &'a Plan) {
        ([0, 1].map(|side| self.copies[side].as_ref().map_or(arguments[side], NumberVec::as_numbers)), &self.plan)
    }
}

/// A copy has all the axes of the long row, which begins at `first`, and those before it along which it varies.
fn is_copied(at: usize, axis: &Axis, first: usize, side: usize) -> bool {
    at >= first || axis.strides[side] > 0
}

/// The axes of the copy that this side needs, unless it already is one run from the axis `first` on.
fn copied_axes(plan: &Plan, first: usize, side: usize) -> Option<Plan> {
    let is_one_run =
        plan.axes[first..].windows(2).all(|pair| pair[0].strides[side] == pair[1].strides[side] * pair[1].length);
    let axes = plan.axes.iter().enumerate().filter(|&(at, axis)| is_copied(at, axis, first, side));
    (!is_one_run).then(|| Plan { axes: axes.map(|(_, &axis)| axis).collect() })
}
