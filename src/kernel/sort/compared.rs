//! The stable grade of items that are longer than one key.
//!
//! - By successive keys: grade on the first, then each run of ties on the next. Rows and strings.
//! - By merging, for short runs and for items that can only be compared. Unlike the standard
//!   library's, this merge can be interrupted, and survives an order that is not quite transitive,
//!   as that of huge integers and floats is not.

use super::Direction;
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};
use std::cmp::Ordering;

/// Compares the items at two indices.
pub type Compare<'a> = &'a dyn Fn(usize, usize) -> Ordering;

pub fn grade(tally: usize, compare: Compare) -> Result<Buffer<i64>> {
    grade_by_keys(tally, 0, &|_, _| 0, compare)
}

/// `key(index, level)` gives each item's keys, which must agree with `compare`. If there are any `levels` of them,
/// they settle its place.
pub fn grade_by_keys(
    tally: usize,
    levels: usize,
    key: &dyn Fn(usize, usize) -> i64,
    compare: Compare,
) -> Result<Buffer<i64>> {
    let mut indices = memory::collect((0..tally).map(|index| index as i64))?;
    Refiner { levels, key, compare, spare: Vec::new() }.refine(&mut indices, 0)?;
    Ok(indices)
}

struct Refiner<'a> {
    levels: usize,
    key: &'a dyn Fn(usize, usize) -> i64,
    compare: Compare<'a>,
    spare: Vec<i64>,
}

impl Refiner<'_> {
    /// Orders items whose keys before `level` are equal.
    fn refine(&mut self, indices: &mut [i64], level: usize) -> Result<()> {
        const FEW: usize = 12;
        const DEEPEST: usize = 64;
        if level == self.levels && level > 0 {
            return Ok(());
        }
        if indices.len() <= FEW || level == self.levels.min(DEEPEST) {
            return self.merge_sort(indices);
        }
        interrupt::poll()?;
        if indices.is_sorted_by(|&x, &y| !self.is_after(x, y)) {
            return Ok(());
        }
        let keys = memory::collect(indices.iter().map(|&index| (self.key)(index as usize, level)))?;
        let (grade, unsorted) = (super::grade(&keys, Direction::Up)?, memory::copied(indices)?);
        indices.iter_mut().zip(&grade).for_each(|(index, &from)| *index = unsorted[from as usize]);
        let keys = memory::collect(grade.iter().map(|&from| keys[from as usize]))?;
        let mut start = 0;
        for ties in keys.chunk_by(|x, y| x == y) {
            if ties.len() > 1 {
                self.refine(&mut indices[start..][..ties.len()], level + 1)?;
            }
            start += ties.len();
        }
        Ok(())
    }

    fn is_after(&self, x: i64, y: i64) -> bool {
        (self.compare)(x as usize, y as usize).is_gt()
    }

    fn merge_sort(&mut self, indices: &mut [i64]) -> Result<()> {
        const BY_INSERTION: usize = 6;
        let middle = indices.len() / 2;
        if indices.len() <= BY_INSERTION {
            for last in 1..indices.len() {
                let place = (0..last).rfind(|&at| !self.is_after(indices[at], indices[last])).map_or(0, |at| at + 1);
                indices[place..=last].rotate_right(1);
            }
            return Ok(());
        }
        interrupt::poll()?;
        self.merge_sort(&mut indices[..middle])?;
        self.merge_sort(&mut indices[middle..])?;
        if !self.is_after(indices[middle - 1], indices[middle]) {
            return Ok(());
        }
        self.spare.clear();
        memory::grow(&mut self.spare, middle)?;
        self.spare.extend_from_slice(&indices[..middle]);
        let (mut left, mut right) = (0, middle);
        while left < middle {
            let takes_right = right < indices.len() && self.is_after(self.spare[left], indices[right]);
            indices[left + right - middle] = if takes_right { indices[right] } else { self.spare[left] };
            (left, right) = (left + usize::from(!takes_right), right + usize::from(takes_right));
        }
        Ok(())
    }
}
