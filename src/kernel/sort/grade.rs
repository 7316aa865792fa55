//! The stable grade of words.
//!
//! Each key is packed above its index, and the packed integers are sorted. A key too wide for that
//! gives up its low bits, which afterwards settle the few ties among the high ones.

use super::{Direction, compared, counting, in_place, replace_each, sort_rows};
use crate::error::Result;
use crate::kernel::all_pairs::{self, Below, Items};
use crate::kernel::memory::Buffer;
use crate::kernel::output::{TASK, build_sure};
use crate::kernel::word::{Span, Word};
use crate::kernel::{output, simd};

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

    /// Sorts the runs of packed keys that only their dropped bits tell apart.
    fn settle_ties<W: Word>(self, packed: &mut [i64], words: &[W]) -> Result<()> {
        let is_tie = |x: &i64, y: &i64| (x ^ y) >> self.index_bits == 0;
        for ties in packed.chunk_by_mut(is_tie).filter(|ties| ties.len() > 1) {
            for tie in ties.iter_mut() {
                let dropped = self.key(words[self.index(*tie) as usize]) & ((1 << self.dropped_bits) - 1);
                *tie = (dropped << self.index_bits) as i64 | self.index(*tie);
            }
            in_place(ties)?;
        }
        Ok(())
    }

    /// Turns each row of packed keys into its grade.
    fn grade<W: Word>(self, packed: &mut [i64], words: &[W], width: usize) -> Result<()> {
        let keep_indices = |packed: &mut [i64]| replace_each(packed, move |packed| self.index(packed));
        if self.dropped_bits == 0 {
            return sort_rows(packed, width, &keep_indices);
        }
        sort_rows(packed, width, &|_| ())?;
        packed
            .chunks_mut(width)
            .zip(words.chunks(width))
            .try_for_each(|(packed, row)| self.settle_ties(packed, row))?;
        keep_indices(packed);
        Ok(())
    }
}

/// The dropped bits and the index must fit in one integer.
const MOST_PACKED: usize = 1 << 31;

pub fn grade<W: Word>(words: &[W], direction: Direction) -> Result<Buffer<i64>> {
    /// Beyond this, scattering the indices misses the cache too often.
    const MOST_COUNTED: usize = 1 << 12;

    if words.len() <= FEW {
        return by_all_pairs(words, direction);
    }
    let span = W::span(words)?;
    if let Some(length) = span.length_within(counting::most_values(words.len()).min(MOST_COUNTED)) {
        return counting::grade(words, span, length, direction);
    }
    if words.len() > MOST_PACKED {
        return compared::grade(words.len(), &|x, y| direction.order(words[x].into().cmp(&words[y].into())));
    }
    let packing = Packing::new(span, words.len(), direction);
    let mut packed = build_sure(words.len(), TASK, &|range, output| {
        simd::widest(
            #[inline(always)]
            || output.extend(words[range.clone()].iter().zip(range).map(move |(&word, at)| packing.pack(word, at))),
        )
    })?;
    packing.grade(&mut packed, words, words.len())?;
    Ok(packed)
}

/// Up to this many words are graded without being packed.
const FEW: usize = 32;

/// A word's place is the number of those that come before it. Equal words take their places in turn.
fn by_all_pairs<W: Word>(words: &[W], direction: Direction) -> Result<Buffer<i64>> {
    let (words, mut grade) = (W::integers(words)?, Buffer::<i64>::with_capacity(words.len()));
    let (slots, mut taken) = (&mut grade.spare_capacity_mut()[..words.len()], [0u8; FEW]);
    let mut take = |place: i64| {
        let taken = &mut taken[place as usize % FEW];
        place as usize + usize::from(std::mem::replace(taken, *taken + 1))
    };
    output::on_stack::<FEW, _, _>(
        |out| all_pairs::meet(Below, &Items { all: &words, are_reversed: false, start: 0 }, &words, out),
        |places| {
            let places = places.iter().enumerate();
            match direction {
                Direction::Up => places.for_each(|(index, &place)| _ = slots[take(place)].write(index as i64)),
                Direction::Down => places
                    .rev()
                    .for_each(|(index, &place)| _ = slots[words.len() - 1 - take(place)].write(index as i64)),
            }
        },
    );
    // SAFETY: the places are a permutation, so each slot was written.
    unsafe { grade.set_len(words.len()) };
    Ok(grade)
}

/// The grade of each row of `width` words.
pub fn grade_rows<W: Word>(words: &[W], width: usize, direction: Direction) -> Result<Buffer<i64>> {
    if width > TASK {
        let mut grades = Buffer::reserve(words.len())?;
        for row in words.chunks(width) {
            grades.extend_from_slice(&grade(row, direction)?);
        }
        return Ok(grades);
    }
    let packing = Packing::new(W::span(words)?, width, direction);
    let mut packed = build_sure(words.len(), TASK.next_multiple_of(width), &|range, output| {
        for row in words[range].chunks(width) {
            output.extend(row.iter().enumerate().map(move |(at, &word)| packing.pack(word, at)));
        }
    })?;
    packing.grade(&mut packed, words, width)?;
    Ok(packed)
}
