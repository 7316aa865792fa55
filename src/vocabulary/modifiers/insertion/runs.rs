//! The runs of items that infix takes, and that outfix leaves out.

use crate::array::Noun;
use crate::error::Result;
use std::ops::Range;

/// The runs of x items in a list: overlapping for a positive x, and end to end for a negative.
#[derive(Clone, Copy)]
pub struct Runs {
    pub count: usize,
    pub length: usize,
    pub overlap: bool,
    tally: usize,
}

impl Runs {
    #[inline]
    pub fn new(x: &Noun, tally: usize) -> Result<Self> {
        let x = match x.as_integer() {
            Some(x) => x,
            None => x.to_saturated_integers()?[0],
        };
        let length = if x == i64::MAX { tally + 1 } else { x.unsigned_abs() as usize };
        let count = if x < 0 { tally.div_ceil(length) } else { (tally + 1).saturating_sub(length) };
        Ok(Self { count, length, overlap: x >= 0, tally })
    }

    pub fn range(self, index: usize) -> Range<usize> {
        let start = if self.overlap { index } else { index * self.length };
        start..self.tally.min(start.saturating_add(self.length))
    }
}
