//! Least squares by the normal equations, which take a fraction of the work of QR.
//!
//! They square the condition of the matrix, so they serve only where that is good. One correction
//! by the residual then makes the answer as accurate as that of QR.

use super::dense::Matrix;
use super::factorisation::Factorisation;
use crate::error::{Class, Result};
use crate::kernel::matrix::{self, Factor, Symmetry};

/// The first answer has at least half of its digits, and the correction doubles them.
const WORST_CONDITION: f64 = 1e7;

/// `atoms` are the rows of a tall matrix. `None` leaves the work to QR.
pub fn least_squares(numerator: &Matrix<f64>, atoms: &[f64], columns: usize) -> Result<Option<Matrix<f64>>> {
    let tall = Factor::new(atoms, columns);
    let square = matrix::product(tall.transposed(), tall, Symmetry::Symmetric)?;
    let Some(inverse) = safe_inverse(Matrix { rows: columns, columns, atoms: square })? else { return Ok(None) };
    let solve = |values: &Matrix<f64>| {
        let atoms = matrix::product(tall.transposed(), Factor::new(&values.atoms, values.columns), Symmetry::None)?;
        inverse.times(&Matrix { rows: columns, columns: values.columns, atoms })
    };
    let (mut solution, mut residual) = (solve(numerator)?, numerator.copy()?);
    matrix::subtract_product(
        &mut residual.atoms,
        residual.columns,
        tall,
        Factor::new(&solution.atoms, solution.columns),
    )?;
    solution.merge([0, 0], &solve(&residual)?, |atom, correction| atom + correction);
    Ok(Some(solution).filter(|solution| solution.atoms.iter().all(|atom| atom.is_finite())))
}

/// The condition is judged with the diagonal scaled to ones, since the units of a column do not matter.
fn safe_inverse(mut square: Matrix<f64>) -> Result<Option<Matrix<f64>>> {
    let lengths: Vec<f64> = (0..square.rows).map(|k| square.at(k, k).sqrt()).collect();
    if !lengths.iter().all(|length| (1e-70..1e70).contains(length)) {
        return Ok(None);
    }
    let scale = |matrix: &mut Matrix<f64>| {
        for (row, length) in lengths.iter().enumerate() {
            matrix.row_mut(row).iter_mut().zip(&lengths).for_each(|(atom, other)| *atom /= length * other);
        }
    };
    scale(&mut square);
    let size = norm(&square);
    let mut inverse = match Factorisation::new(square) {
        Err(singular) if singular.class() == Class::Domain => return Ok(None),
        factorisation => factorisation?.solve(None)?,
    };
    let is_safe = size * norm(&inverse) < WORST_CONDITION;
    scale(&mut inverse);
    Ok(is_safe.then_some(inverse))
}

/// The largest sum of magnitudes in a row.
fn norm(matrix: &Matrix<f64>) -> f64 {
    (0..matrix.rows).map(|row| matrix.row(row).iter().map(|atom| atom.abs()).sum()).fold(0.0, f64::max)
}
