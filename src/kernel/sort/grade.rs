//! The stable grade of words.
//!
//! Each key is packed above its index, and the packed integers are sorted. A key too wide for that
//! gives up its low bits, which afterwards settle the few ties among the high ones.

use super::{Direction, compared, counting, quick};
use crate::error::Result;
use crate::kernel::output::TASK;
use crate::kernel::word::{Span, Word, build};
use crate::kernel::{simd, threads};

#[derive(Clone, Copy)]
struct Packing {
    span: Span,
    direction: Direction,
    index_bits: u32,
    dropped_bits: u32,
}

impl Packing {
    fn new(span: Span, tally: usize, direction: Direction) -> Self {
        let index_bits = tally.next_power_of_two().ilog2();
        let key_bits = 64 - span.greatest_offset().leading_zeros();
        Self { span, direction, index_bits, dropped_bits: (key_bits + index_bits).saturating_sub(63) }
    }

    #[inline(always)]
    fn key(self, word: impl Word) -> u64 {
        let offset = self.span.offset(word);
        if self.direction == Direction::Up { offset } else { self.span.greatest_offset() - offset }
    }

    #[inline(always)]
    fn pack(self, word: impl Word, index: usize) -> i64 {
        (self.key(word) >> self.dropped_bits << self.index_bits) as i64 | index as i64
    }

    #[inline(always)]
    fn index(self, packed: i64) -> i64 {
        packed & ((1 << self.index_bits) - 1)
    }

    /// Turns sorted, packed keys into the grade.
    fn unpack<W: Word>(self, packed: &mut [i64], words: &[W]) {
        let is_tie = |x: &i64, y: &i64| (x ^ y) >> self.index_bits == 0;
        if self.dropped_bits > 0 {
            for ties in packed.chunk_by_mut(is_tie).filter(|ties| ties.len() > 1) {
                for tie in ties.iter_mut() {
                    let dropped = self.key(words[self.index(*tie) as usize]) & ((1 << self.dropped_bits) - 1);
                    *tie = (dropped << self.index_bits) as i64 | self.index(*tie);
                }
                quick::sort(ties);
            }
        }
        packed.iter_mut().for_each(|packed| *packed = self.index(*packed));
    }
}

/// The dropped bits and the index must fit in one integer.
const MOST_PACKED: usize = 1 << 31;

pub fn grade<W: Word>(words: &[W], direction: Direction) -> Result<Vec<i64>> {
    /// Beyond this, scattering the indices misses the cache too often.
    const MOST_COUNTED: usize = 1 << 12;
    let span = W::span(words)?;
    if let Some(length) = span.length_within(counting::most_values(words.len()).min(MOST_COUNTED)) {
        return counting::grade(words, span, length, direction);
    }
    if words.len() > MOST_PACKED {
        return compared::grade(words.len(), &|x, y| direction.order(words[x].into().cmp(&words[y].into())));
    }
    let packing = Packing::new(span, words.len(), direction);
    let mut packed = build(words.len(), TASK, &|range, output| {
        simd::widest(
            #[inline(always)]
            || output.extend(words[range.clone()].iter().zip(range).map(move |(&word, at)| packing.pack(word, at))),
        )
    })?;
    quick::sort_long(&mut packed)?;
    packing.unpack(&mut packed, words);
    Ok(packed)
}

/// The grade of each row of `width` words.
pub fn grade_rows<W: Word>(words: &[W], width: usize, direction: Direction) -> Result<Vec<i64>> {
    let mut grades = crate::kernel::memory::reserve(words.len())?;
    if width > TASK {
        for row in words.chunks(width) {
            grades.append(&mut grade(row, direction)?);
        }
        return Ok(grades);
    }
    grades.resize(words.len(), 0);
    let packing = Packing::new(W::span(words)?, width, direction);
    let task = (TASK / 4).next_multiple_of(width);
    threads::for_each(grades.chunks_mut(task).zip(words.chunks(task)), |(grades, words)| {
        for (packed, row) in grades.chunks_mut(width).zip(words.chunks(width)) {
            packed.iter_mut().zip(row).enumerate().for_each(|(at, (packed, &word))| *packed = packing.pack(word, at));
            quick::sort(packed);
            packing.unpack(packed, row);
        }
    })?;
    Ok(grades)
}
