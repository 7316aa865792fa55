//! Sorting and grading. Nearly everything is reduced to integer keys, which are sorted upwards.
//!
//! - [`counting`]: when the keys span few values.
//! - [`quick`]: any other integers, by a quicksort on the widest vectors and on all cores.
//! - [`grade`]: sorts keys with their indices packed into the low bits, which makes it stable.
//! - [`compared`]: items too long for one key, or known only by comparison.

pub mod compared;
mod counting;
mod grade;
mod quick;

pub use grade::{grade, grade_rows};

use super::word::{Word, map};
use super::{memory, threads};
use crate::error::Result;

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
fn key_float(key: i64) -> f64 {
    f64::from_bits(flip_negative(key) as u64)
}

/// Sorts each row of `width` bytes.
pub fn bytes(atoms: &[u8], width: usize, direction: Direction) -> Result<Vec<u8>> {
    let mut sorted = memory::copied(atoms)?;
    each_row(&mut sorted, width, &|row| counting::sort_bytes(row, direction))?;
    Ok(sorted)
}

/// Sorts each row of `width` integers.
pub fn integers(atoms: &[i64], width: usize, direction: Direction) -> Result<Vec<i64>> {
    if width == atoms.len() {
        let span = i64::span(atoms)?;
        if let Some(length) = span.length_within(counting::most_values(width)) {
            return counting::sort(atoms, span, length, direction);
        }
    }
    quick::sorted(atoms, width, move |atom| direction.key(atom), move |key| direction.key(key))
}

/// Sorts each row of `width` floats, unless some are not told apart by their keys.
pub fn floats(atoms: &[f64], width: usize, direction: Direction) -> Result<Option<Vec<f64>>> {
    let is_lost = |atom: f64| atom.is_nan() | (atom.to_bits() == (-0.0f64).to_bits());
    if super::search::scan::position(atoms, super::search::End::First, is_lost).is_some() {
        return Ok(None);
    }
    let to_key = move |bits| direction.key(flip_negative(bits));
    let from_key = move |key| key_float(direction.key(key)).to_bits() as i64;
    Ok(Some(bytemuck::cast_vec(quick::sorted(bytemuck::cast_slice(atoms), width, to_key, from_key)?)))
}

pub fn float_keys(atoms: &[f64]) -> Result<Vec<i64>> {
    map(atoms, float_key)
}

fn each_row<T: Send>(atoms: &mut [T], width: usize, work: &(dyn Fn(&mut [T]) + Sync)) -> Result<()> {
    const TASK: usize = 1 << 13;
    if atoms.len() == width {
        work(atoms);
        return Ok(());
    }
    threads::for_each(atoms.chunks_mut(TASK.next_multiple_of(width)), |rows| rows.chunks_mut(width).for_each(work))
}
