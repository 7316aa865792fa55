//! Sorting and grading. Nearly everything is reduced to integer keys, which are sorted upwards.
//!
//! - [`counting`]: when the keys span few values.
//! - [`quick`]: any other integers, by a quicksort on all cores, whose steps are `avx512` or [`portable`].
//! - [`grade()`]: sorts keys with their indices packed into the low bits, which makes it stable.
//! - [`compared`]: items too long for one key, or known only by comparison.

#[cfg(target_arch = "x86_64")]
mod avx512;
pub mod compared;
mod counting;
mod grade;
mod portable;
mod quick;

pub use grade::{grade, grade_rows};

use super::output::{self, TASK, map};
use super::word::Word;
use super::{memory, simd, threads};
use crate::error::Result;
use crate::kernel::memory::Buffer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    /// A key that rises in this direction. Applied twice, it gives the key back.
    #[inline(always)]
    pub fn key(self, key: i64) -> i64 {
        key ^ -i64::from(self == Self::Down)
    }

    #[inline(always)]
    pub fn order(self, order: std::cmp::Ordering) -> std::cmp::Ordering {
        if self == Self::Up { order } else { order.reverse() }
    }
}

/// Turns the bits of a float into an integer in the same order, and back.
#[inline(always)]
fn flip_negative(bits: i64) -> i64 {
    bits ^ (bits >> 63 & i64::MAX)
}

/// An integer in the float's order. The two zeros are equal, and NaN comes last.
#[inline(always)]
pub fn float_key(atom: f64) -> i64 {
    if atom.is_nan() { i64::MAX } else { flip_negative((atom + 0.0).to_bits() as i64) }
}

/// The float that has this key.
#[inline(always)]
pub fn key_float(key: i64) -> f64 {
    f64::from_bits(flip_negative(key) as u64)
}

pub fn in_place(keys: &mut [i64]) -> Result<()> {
    sort_rows(keys, keys.len().max(1), &|_| ())
}

/// Sorts each row of `width` bytes.
pub fn bytes(atoms: &[u8], width: usize, direction: Direction) -> Result<Buffer<u8>> {
    let mut sorted = memory::copied(atoms)?;
    in_tasks(&mut sorted, width, &|rows| rows.chunks_mut(width).for_each(|row| counting::sort_bytes(row, direction)))?;
    Ok(sorted)
}

/// Sorts each row of `width` integers.
pub fn integers(atoms: &[i64], width: usize, direction: Direction) -> Result<Buffer<i64>> {
    if width == atoms.len()
        && width >= counting::FEWEST_COUNTED
        && let Some((span, length)) = i64::table_span(atoms, counting::most_values(width))?
    {
        return counting::sort(atoms, span, length, direction);
    }
    let mut keys = map(atoms, move |atom| direction.key(atom))?;
    sort_rows(&mut keys, width, &|keys| {
        if direction == Direction::Down {
            replace_each(keys, |key| !key);
        }
    })?;
    Ok(keys)
}

/// Sorts each row of `width` floats, unless there is a NaN or a negative zero, which have no keys of their own.
pub fn floats(atoms: &[f64], width: usize, direction: Direction) -> Result<Option<Buffer<f64>>> {
    let is_lost = |atom: &f64| atom.is_nan() | (atom.to_bits() == (-0.0f64).to_bits());
    let keys = output::build(atoms.len(), TASK, &|range, output| {
        simd::widest(
            #[inline(always)]
            || {
                let atoms = &atoms[range];
                output.extend(atoms.iter().map(move |atom| direction.key(flip_negative(atom.to_bits() as i64))));
                !atoms.iter().fold(false, |found, atom| found | is_lost(atom))
            },
        )
    })?;
    let Some(mut keys) = keys else { return Ok(None) };
    sort_rows(&mut keys, width, &|keys| replace_each(keys, move |key| flip_negative(direction.key(key))))?;
    Ok(Some(keys.cast()))
}

fn sort_rows(keys: &mut [i64], width: usize, finish: quick::Finish) -> Result<()> {
    if width > ROWS_TASK {
        return keys.chunks_mut(width).try_for_each(|row| quick::sort_long(row, finish));
    }
    in_tasks(keys, width, &|rows| {
        match width {
            2 => rows.as_chunks_mut::<2>().0.iter_mut().for_each(by_exchanges),
            3 => rows.as_chunks_mut::<3>().0.iter_mut().for_each(by_exchanges),
            4 => rows.as_chunks_mut::<4>().0.iter_mut().for_each(by_exchanges),
            5 => rows.as_chunks_mut::<5>().0.iter_mut().for_each(by_exchanges),
            6 => rows.as_chunks_mut::<6>().0.iter_mut().for_each(by_exchanges),
            7 => rows.as_chunks_mut::<7>().0.iter_mut().for_each(by_exchanges),
            _ => rows.chunks_mut(width).for_each(quick::sort),
        }
        finish(rows);
    })
}

/// An insertion sort whose only branches are on the length.
#[inline(always)]
pub fn few<T: Copy + Ord>(atoms: &mut [T], direction: Direction) {
    for last in 1..atoms.len() {
        let (mut carried, mut earlier) = (atoms[last], &mut atoms[..=last]);
        while let [.., before, slot] = earlier {
            (carried, *slot) = (carried.min(*before), carried.max(*before));
            let length = earlier.len() - 1;
            earlier = &mut earlier[..length];
        }
        atoms[0] = carried;
    }
    if direction == Direction::Down {
        atoms.reverse();
    }
}

/// An insertion sort without branches, for fewer keys than fill a vector.
#[inline(always)]
fn by_exchanges<const N: usize>(keys: &mut [i64; N]) {
    for last in 1..N {
        for at in (0..last).rev() {
            (keys[at], keys[at + 1]) = (keys[at].min(keys[at + 1]), keys[at].max(keys[at + 1]));
        }
    }
}

#[inline(always)]
fn replace_each(keys: &mut [i64], replace: impl Fn(i64) -> i64) {
    if keys.len() < 32 {
        return keys.iter_mut().for_each(|key| *key = replace(*key));
    }
    simd::widest(
        #[inline(always)]
        move || keys.iter_mut().for_each(|key| *key = replace(*key)),
    );
}

pub fn float_keys(atoms: &[f64]) -> Result<Buffer<i64>> {
    map(atoms, float_key)
}

/// The atoms in one task of sorting rows.
const ROWS_TASK: usize = 1 << 13;

fn in_tasks<T: Send>(atoms: &mut [T], width: usize, work: &(dyn Fn(&mut [T]) + Sync)) -> Result<()> {
    if atoms.len() <= ROWS_TASK {
        work(atoms);
        return Ok(());
    }
    threads::for_each(atoms.chunks_mut(ROWS_TASK.next_multiple_of(width)), work)
}
