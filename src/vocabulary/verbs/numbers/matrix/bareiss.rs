//! Exact elimination, without fractions.
//!
//! In Bareiss's method each step divides exactly by the previous pivot, so no number outgrows the determinant.

use super::singular;
use crate::array::{Extended, Noun, Rational};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};
use crate::vocabulary::verbs::numbers::whole_multiples;
use smallvec::SmallVec;

/// `numerator` has as many items as the square `matrix`. The atoms of the quotient come row by row.
pub fn solve(numerator: &Noun, matrix: &Noun) -> Result<Buffer<Rational>> {
    let (size, left, right) = (matrix.tally(), matrix.to_atoms()?, numerator.to_atoms()?);
    let rows = left.chunks(size).zip(right.chunks(numerator.item_count()));
    let mut rows = memory::try_collect(rows.map(|(left, right)| Ok(whole_multiples(left.iter().chain(right))?.0)))?;
    let divisor = eliminate(&mut rows, true)?.ok_or_else(singular)?;
    let mut quotient = Buffer::reserve(numerator.count())?;
    for row in rows {
        interrupt::poll()?;
        quotient.extend(row.into_iter().skip(size).map(|atom| Rational::new(atom, divisor.clone())));
    }
    Ok(quotient)
}

pub fn determinant(matrix: &Noun) -> Result<Rational> {
    let rows = memory::try_collect(matrix.to_atoms()?.chunks(matrix.tally()).map(|row| whole_multiples(row.iter())))?;
    let (mut rows, scales): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    Ok(Rational::new(eliminate(&mut rows, false)?.unwrap_or_default(), scales.into_iter().product()))
}

/// The determinant of a small square table, unless a step overflows.
pub fn machine_determinant(atoms: &[i64], size: usize) -> Option<i128> {
    let mut atoms: SmallVec<[i128; 16]> = atoms.iter().map(|&atom| atom.into()).collect();
    let (mut previous, mut sign) = (1, 1);
    for column in 0..size {
        let Some(found) = (column..size).find(|row| atoms[row * size + column] != 0) else { return Some(0) };
        if found != column {
            (column..size).for_each(|place| atoms.swap(column * size + place, found * size + place));
            sign = -sign;
        }
        let (above, below) = atoms.split_at_mut((column + 1) * size);
        let pivot = &above[column * size..];
        for row in below.chunks_mut(size) {
            for place in column + 1..size {
                let (kept, lost) = (row[place].checked_mul(pivot[column])?, row[column].checked_mul(pivot[place])?);
                row[place] = kept.checked_sub(lost)?.checked_div(previous)?;
            }
        }
        previous = pivot[column];
    }
    previous.checked_mul(sign)
}

/// Clears each column below its pivot, and above it if asked. Gives the determinant, unless that is 0.
fn eliminate(rows: &mut [Vec<Extended>], clears_above: bool) -> Result<Option<Extended>> {
    let mut previous = Extended::ONE;
    for column in 0..rows.len() {
        let Some(found) = (column..rows.len()).find(|&row| !rows[row][column].is_zero()) else { return Ok(None) };
        if found != column {
            // Negating one of the two rows keeps the determinant's sign.
            rows.swap(column, found);
            rows[found].iter_mut().for_each(|atom| *atom = -std::mem::take(atom));
        }
        let pivot = std::mem::take(&mut rows[column]);
        for row in rows.iter_mut().skip(if clears_above { 0 } else { column }).filter(|row| !row.is_empty()) {
            interrupt::poll()?;
            for place in column + 1..row.len() {
                row[place] = (&row[place] * &pivot[column] - &row[column] * &pivot[place]) / &previous;
            }
        }
        previous = pivot[column].clone();
        rows[column] = pivot;
    }
    Ok(Some(previous))
}
