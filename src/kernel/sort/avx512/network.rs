//! A bitonic sorting network that stays in registers.
//!
//! The vectors are the rows of a table, whose keys are put in order down the columns. Most
//! comparisons are then between whole rows, and need no shuffle. A transposition ends the work.

use super::{LANES, Vector, first_lanes};
use std::arch::x86_64::*;

pub const MOST_KEYS: usize = 16 * LANES;

#[target_feature(enable = "avx512f")]
pub fn sort(keys: &mut [i64]) {
    match keys.len().div_ceil(LANES) {
        0..=1 => sort_rows::<1>(keys),
        2 => sort_rows::<2>(keys),
        3..=4 => sort_rows::<4>(keys),
        5..=8 => sort_rows::<8>(keys),
        _ => sort_rows::<16>(keys),
    }
}

#[target_feature(enable = "avx512f")]
fn sort_rows<const ROWS: usize>(keys: &mut [i64]) {
    let (start, length) = (keys.as_mut_ptr(), keys.len());
    let present = |row: usize| first_lanes(length.saturating_sub(row * LANES));
    let mut rows = [_mm512_set1_epi64(i64::MAX); ROWS];
    for (index, row) in rows.iter_mut().enumerate() {
        // SAFETY: the mask leaves out every lane beyond the slice.
        *row = unsafe { _mm512_mask_loadu_epi64(*row, present(index), start.wrapping_add(index * LANES)) };
    }
    for (index, row) in transposed(in_order(rows)).into_iter().enumerate() {
        // SAFETY: the mask leaves out every lane beyond the slice.
        unsafe { _mm512_mask_storeu_epi64(start.wrapping_add(index * LANES), present(index), row) };
    }
}

/// Each merge of two sorted runs compares them mirrored, and then halves the distance down to 1.
/// A step pairs each key with the one whose row or lane differs from its own in the bits of `FLIP`.
#[inline]
#[target_feature(enable = "avx512f")]
fn in_order<const ROWS: usize>(mut rows: [Vector; ROWS]) -> [Vector; ROWS] {
    macro_rules! steps {
        ($($step:ident $($flip:literal)+),+) => { $($($step::<ROWS, $flip>(&mut rows);)+)+ };
    }
    steps!(between_rows 1, between_rows 3 1, between_rows 7 2 1, between_rows 15 4 2 1);
    steps!(mirrored 1, between_rows 8 4 2 1);
    steps!(mirrored 3, between_lanes 1, between_rows 8 4 2 1);
    steps!(mirrored 7, between_lanes 2 1, between_rows 8 4 2 1);
    rows
}

#[inline]
#[target_feature(enable = "avx512f")]
fn between_rows<const ROWS: usize, const FLIP: usize>(rows: &mut [Vector; ROWS]) {
    for low in 0..ROWS {
        let high = low ^ FLIP;
        if low < high && high < ROWS {
            (rows[low], rows[high]) =
                (_mm512_min_epi64(rows[low], rows[high]), _mm512_max_epi64(rows[low], rows[high]));
        }
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn between_lanes<const ROWS: usize, const FLIP: usize>(rows: &mut [Vector; ROWS]) {
    for row in rows {
        *row = exchanged(*row, flipped::<FLIP>(*row), higher_lanes(FLIP));
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn mirrored<const ROWS: usize, const FLIP: usize>(rows: &mut [Vector; ROWS]) {
    for index in 0..ROWS.div_ceil(2) {
        let (row, mirror) = (rows[index], flipped::<FLIP>(rows[ROWS - 1 - index]));
        rows[ROWS - 1 - index] = flipped::<FLIP>(exchanged(row, mirror, !higher_lanes(FLIP)));
        rows[index] = exchanged(row, mirror, higher_lanes(FLIP));
    }
}

#[inline(always)]
const fn higher_lanes(flip: usize) -> u8 {
    [0b1010_1010, 0b1100_1100, 0b1111_0000][flip.ilog2() as usize]
}

/// The lesser key in each lane, but the greater in those of the mask.
#[inline]
#[target_feature(enable = "avx512f")]
fn exchanged(x: Vector, y: Vector, greater: u8) -> Vector {
    _mm512_mask_max_epi64(_mm512_min_epi64(x, y), greater, x, y)
}

#[inline]
#[target_feature(enable = "avx512f")]
fn flipped<const FLIP: usize>(row: Vector) -> Vector {
    _mm512_permutexvar_epi64(
        _mm512_xor_si512(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), _mm512_set1_epi64(FLIP as i64)),
        row,
    )
}

#[inline]
#[target_feature(enable = "avx512f")]
fn transposed<const ROWS: usize>(mut rows: [Vector; ROWS]) -> [Vector; ROWS] {
    let halves = [_mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15)];
    for _ in 0..ROWS.ilog2() {
        let old = rows;
        for (index, row) in rows.iter_mut().enumerate() {
            *row = _mm512_permutex2var_epi64(old[index / 2], halves[index % 2], old[index / 2 + ROWS / 2]);
        }
    }
    rows
}
