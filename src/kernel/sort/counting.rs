//! Sorting and grading by counting how often each value occurs.

use super::Direction;
use crate::error::Result;
use crate::kernel::interrupt::visit;
use crate::kernel::memory::{self, Buffer};
use crate::kernel::word::{Span, Word};

/// With fewer words, counting never wins.
pub const FEWEST_COUNTED: usize = 1 << 7;

/// Counting wins while there are at most this many possible values.
pub fn most_values(tally: usize) -> usize {
    const FITS_CACHE: usize = 1 << 16;
    const FITS_NEAREST_CACHE: usize = 1 << 12;
    if tally < FEWEST_COUNTED { 0 } else { (tally / 2).clamp((2 * tally).min(FITS_NEAREST_CACHE), FITS_CACHE) }
}

fn counts<W: Word>(words: &[W], span: Span, length: usize) -> Result<Buffer<usize>> {
    // With few values, one counter for each would make every addition wait for the last.
    const WAYS: usize = 4;
    if length > 256 || words.len() < 16 * length {
        let mut counts = memory::filled(length, 0)?;
        visit(words, |_, word| counts[span.offset(word) as usize] += 1)?;
        return Ok(counts);
    }
    let mut counts = vec![[0; WAYS]; length];
    let (groups, rest) = words.as_chunks::<WAYS>();
    let mut count = |(way, &word): (usize, &W)| counts[span.offset(word) as usize][way] += 1;
    visit(groups, |_, group| group.iter().enumerate().for_each(&mut count))?;
    rest.iter().enumerate().for_each(count);
    Ok(counts.iter().map(|ways| ways.iter().sum()).collect())
}

/// The offsets of a span's values, in the order of the result.
fn offsets(length: usize, direction: Direction) -> impl Iterator<Item = usize> {
    (0..length).map(move |step| if direction == Direction::Up { step } else { length - 1 - step })
}

pub fn sort(atoms: &[i64], span: Span, length: usize, direction: Direction) -> Result<Buffer<i64>> {
    /// A value is written this often and then cut back, so that a small count needs no branch.
    const SURPLUS: usize = 4;
    let (mut counts, mut sorted) = (counts(atoms, span, length)?, memory::filled(atoms.len(), 0)?);
    let (mut value, mut step, mut slots) = (span.least, 1, &mut sorted[..]);
    if direction == Direction::Down {
        counts.reverse();
        (value, step) = (span.greatest, -1);
    }
    for &count in &counts {
        match slots.first_chunk_mut() {
            Some(first) if count <= SURPLUS => *first = [value; SURPLUS],
            _ => slots[..count].fill(value),
        }
        (value, slots) = (value.wrapping_add(step), &mut slots[count..]);
    }
    Ok(sorted)
}

/// If Ctrl-C stops the count, the bytes are left as they were.
pub fn sort_bytes(bytes: &mut [u8], direction: Direction) {
    const FEW: usize = 64;
    match (bytes.len() > FEW).then(|| counts(bytes, Span { least: 0, greatest: 255 }, 256)) {
        Some(Ok(counts)) => {
            let mut start = 0;
            for byte in offsets(256, direction) {
                bytes[start..][..counts[byte]].fill(byte as u8);
                start += counts[byte];
            }
        }
        Some(Err(_)) => {}
        None if bytes.len() <= 12 => super::few(bytes, direction),
        None => {
            bytes.sort_unstable();
            if direction == Direction::Down {
                bytes.reverse();
            }
        }
    }
}

pub fn grade<W: Word>(words: &[W], span: Span, length: usize, direction: Direction) -> Result<Buffer<i64>> {
    let (mut next, mut total) = (counts(words, span, length)?, 0);
    for offset in offsets(length, direction) {
        total += std::mem::replace(&mut next[offset], total);
    }
    let mut grade = memory::filled(words.len(), 0)?;
    let (next, slots) = (&mut next[..], &mut grade[..]);
    visit(words, |index, word| {
        let place = &mut next[span.offset(word) as usize];
        slots[*place] = index as i64;
        *place += 1;
    })?;
    Ok(grade)
}
