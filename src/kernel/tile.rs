//! Cuts a plan into tiles: runs of the result long enough for a SIMD loop and short enough for cache.
//!
//! A tile is the plan's last axes, with part of the one before. Within it an argument is
//! - contiguous, and read in place;
//! - one repeated atom; or
//! - a pattern, such as a short row over and over. That is gathered into a scratch run, which is
//!   kept for as long as the tile starts at the same offset.

use super::numbers::{Lane, Numbers};
use super::operation::Run;
use super::plan::{Axis, Offsets, Plan};
use super::simd;
use smallvec::SmallVec;
use std::ops::Range;

/// The most pairs in a tile.
const LONGEST: usize = 1024;
/// From this length a row is worth a loop of its own, with no gathering.
const LONG_ROW: usize = 48;

enum Layout {
    Contiguous,
    Repeated,
    /// Every atom in turn, each this many times.
    Stretched(usize),
    /// This many atoms, over and over.
    Cycled(usize),
    /// Atoms this far apart.
    Strided(usize),
    Pattern(Vec<usize>),
}

pub struct Tiling {
    /// The axes that count tiles. The last steps along the axis that tiles cut.
    outer: SmallVec<[Axis; 4]>,
    /// The pairs in a whole tile.
    length: usize,
    /// The pairs along the whole of the cut axis; its last tile may be short.
    row_length: usize,
    layouts: [Layout; 2],
}

impl Tiling {
    /// `plan` pairs atoms, and is not empty.
    pub fn new(plan: &Plan) -> Self {
        let mut outer = plan.merged().axes;
        let mut inner: SmallVec<[Axis; 4]> = SmallVec::new();
        let mut cut = outer.pop().unwrap_or(Axis { length: 1, strides: [1, 1] });
        let mut unit = 1;
        // Gathering pays only when its tables serve many rows.
        let repeats_one_row = matches!(outer[..], [rows] if rows.strides.contains(&0) && cut.strides == [1, 1]);
        let gathers = (cut.length < LONG_ROW || repeats_one_row) && plan.count() > 16 * cut.length;
        while gathers && unit * cut.length < LONGEST / 4 {
            let Some(next) = outer.pop() else { break };
            unit *= cut.length;
            inner.insert(0, std::mem::replace(&mut cut, next));
        }
        let longest = if gathers { (plan.count() / 8).clamp(unit, LONGEST) } else { LONGEST };
        let steps = cut.length.div_ceil(cut.length.div_ceil((longest / unit).max(1)));
        // Tiles of whole cache lines keep every load and store aligned.
        let steps = steps.next_multiple_of(8 >> unit.trailing_zeros().min(3)).min(cut.length);
        inner.insert(0, Axis { length: steps, ..cut });
        outer.push(Axis { length: cut.length.div_ceil(steps), strides: cut.strides.map(|stride| stride * steps) });
        Self {
            outer,
            length: unit * steps,
            row_length: unit * cut.length,
            layouts: [0, 1].map(|side| layout(&inner, side)),
        }
    }

    /// Calls `visit` with the two runs of each tile that holds some of `pairs`, until it returns false.
    pub fn for_each<T: Lane>(
        &self,
        arguments: [Numbers; 2],
        pairs: Range<usize>,
        mut visit: impl FnMut(Run<T>, Run<T>) -> bool,
    ) -> bool {
        let tiles_per_row = self.outer.last().map_or(1, |axis| axis.length);
        let (row, mut column) = (pairs.start / self.row_length, pairs.start % self.row_length);
        let first = row * tiles_per_row + column / self.length;
        let mut skipped = column % self.length;
        let [mut x, mut y] = [0, 1].map(|side| Reader::new(arguments[side], &self.layouts[side]));
        let mut remaining = pairs.len();
        for [x_offset, y_offset] in Offsets::new(&self.outer, first..usize::MAX) {
            let count = (self.length - skipped).min(self.row_length - column).min(remaining);
            let part = skipped..skipped + count;
            if !visit(x.run(x_offset, part.clone()), y.run(y_offset, part)) {
                return false;
            }
            remaining -= count;
            if remaining == 0 {
                break;
            }
            column = if column + count == self.row_length { 0 } else { column + count };
            skipped = 0;
        }
        true
    }
}

fn layout(inner: &[Axis], side: usize) -> Layout {
    let one_side = inner.iter().map(|axis| Axis { length: axis.length, strides: [axis.strides[side], 0] });
    let plan = Plan { axes: one_side.collect() }.merged();
    match plan.axes[..] {
        [] | [Axis { strides: [1, _], .. }] => Layout::Contiguous,
        [Axis { strides: [0, _], .. }] => Layout::Repeated,
        [Axis { strides: [1, _], .. }, Axis { strides: [0, _], length }] => Layout::Stretched(length),
        [Axis { strides: [0, _], .. }, Axis { strides: [1, _], length }] => Layout::Cycled(length),
        [Axis { strides: [stride, _], .. }] => Layout::Strided(stride),
        _ => Layout::Pattern(plan.offsets().map(|[offset, _]| offset).collect()),
    }
}

/// One thread's view of one argument.
struct Reader<'a, T> {
    numbers: Numbers<'a>,
    layout: &'a Layout,
    widened: Vec<T>,
    gathered: Vec<T>,
    gathered_from: usize,
}

impl<'a, T: Lane> Reader<'a, T> {
    fn new(numbers: Numbers<'a>, layout: &'a Layout) -> Self {
        Self { numbers, layout, widened: Vec::new(), gathered: Vec::new(), gathered_from: usize::MAX }
    }

    #[inline]
    fn run(&mut self, offset: usize, part: Range<usize>) -> Run<'_, T> {
        match self.layout {
            Layout::Contiguous => {
                Run::Each(T::widen(self.numbers, offset + part.start..offset + part.end, &mut self.widened))
            }
            Layout::Repeated => Run::Repeated(T::widen_one(self.numbers, offset)),
            _ => {
                if self.gathered_from != offset || self.gathered.len() < part.end {
                    self.gather(offset, part.end);
                }
                Run::Each(&self.gathered[part])
            }
        }
    }

    fn gather(&mut self, offset: usize, count: usize) {
        self.gathered_from = offset;
        match self.layout {
            Layout::Stretched(times) => {
                let atoms = T::widen(self.numbers, offset..offset + count.div_ceil(*times), &mut self.widened);
                stretch(atoms, *times, &mut self.gathered);
            }
            Layout::Cycled(period) => {
                self.gathered.clear();
                self.gathered.reserve(count.max(*period));
                self.gathered.extend_from_slice(T::widen(self.numbers, offset..offset + period, &mut self.widened));
                while self.gathered.len() < count {
                    self.gathered.extend_from_within(..self.gathered.len().min(count - self.gathered.len()));
                }
            }
            Layout::Strided(stride) => {
                let atoms = T::widen(self.numbers, offset..offset + (count - 1) * stride + 1, &mut self.widened);
                self.gathered.clear();
                self.gathered.extend((0..count).map(|index| atoms[index * stride]));
            }
            Layout::Pattern(pattern) => {
                let pattern = &pattern[..count];
                let reach = pattern.iter().fold(0, |reach, &at| reach.max(at)) + 1;
                let atoms = T::widen(self.numbers, offset..offset + reach, &mut self.widened);
                self.gathered.clear();
                self.gathered.extend(pattern.iter().map(|&at| atoms[at]));
            }
            Layout::Contiguous | Layout::Repeated => {}
        }
    }
}

/// Writes each atom `times` times. Whole blocks are stored, and the next atom overwrites the excess.
fn stretch<T: Lane>(atoms: &[T], times: usize, stretched: &mut Vec<T>) {
    #[inline(always)]
    fn exactly<T: Lane, const TIMES: usize>(atoms: &[T], stretched: &mut [T]) {
        stretched.as_chunks_mut().0.iter_mut().zip(atoms).for_each(|(run, &atom)| *run = [atom; TIMES]);
    }
    const BLOCK: usize = 8;
    stretched.resize(atoms.len() * times + BLOCK, T::default());
    let slots = &mut stretched[..];
    simd::widest(
        #[inline(always)]
        move || match times {
            2 => exactly::<T, 2>(atoms, slots),
            3 => exactly::<T, 3>(atoms, slots),
            4 => exactly::<T, 4>(atoms, slots),
            _ => {
                for (index, &atom) in atoms.iter().enumerate() {
                    for start in (index * times..(index + 1) * times).step_by(BLOCK) {
                        slots[start..start + BLOCK].copy_from_slice(&[atom; BLOCK]);
                    }
                }
            }
        },
    );
    stretched.truncate(atoms.len() * times);
}
