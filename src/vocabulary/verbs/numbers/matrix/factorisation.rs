//! Solving equations in floats.
//!
//! - Square systems: LU with partial pivoting. A triangle is its own factor, so that its inverse keeps its zeros.
//! - Tall ones, by least squares: QR by Gram-Schmidt, with each projection made twice to keep Q orthogonal.
//!
//! Both halve their columns recursively, so that most of the work is in matrix products.

use super::dense::{BLOCK, Field, Matrix, Triangle, divide_each, halves, subtract_multiple};
use super::singular;
use crate::error::Result;
use crate::kernel::{memory, simd};
use std::ops::Range;

/// A column is taken to depend on the earlier ones when only this fraction of it is left.
const NEGLIGIBLE: f64 = 8.0 * f64::EPSILON;

pub enum Factorisation<T> {
    Square(Lu<T>),
    Lower(Matrix<T>),
    Tall(Qr<T>),
}

impl<T: Field> Factorisation<T> {
    pub fn new(matrix: Matrix<T>) -> Result<Self> {
        if matrix.rows > matrix.columns {
            return Qr::new(&matrix).map(Self::Tall);
        }
        if matrix.is_lower_triangle() && (0..matrix.rows).all(|k| !matrix.at(k, k).is_zero()) {
            return Ok(Self::Lower(matrix));
        }
        let lu = Lu::new(matrix)?;
        if lu.has_lost_pivot()? { Err(singular()) } else { Ok(Self::Square(lu)) }
    }

    /// Without a numerator, gives the inverse.
    pub fn solve(&self, numerator: Option<&Matrix<T>>) -> Result<Matrix<T>> {
        match (self, numerator) {
            (Self::Lower(lower), None) => lower.lower_inverse(Triangle::Lower),
            (Self::Lower(lower), Some(x)) => lower.divide(Triangle::Lower, x.copy()?),
            (Self::Tall(qr), None) => qr.r.divide(Triangle::Upper, qr.q_adjoint.copy()?),
            (Self::Tall(qr), Some(x)) => qr.r.divide(Triangle::Upper, qr.q_adjoint.times(x)?),
            (Self::Square(lu), None) => lu.inverse(),
            (Self::Square(lu), Some(x)) => lu.solve(x.copy()?),
        }
    }
}

fn swap_rows<T: Field>(matrix: &mut Matrix<T>, rows: [usize; 2]) {
    let [first, second] = matrix.two_rows(rows);
    first.swap_with_slice(second);
}

pub struct Lu<T> {
    /// L is below the diagonal, and U is the rest.
    both: Matrix<T>,
    swaps: Vec<[usize; 2]>,
}

impl<T: Field> Lu<T> {
    pub fn new(matrix: Matrix<T>) -> Result<Self> {
        let mut lu = Self { both: matrix, swaps: Vec::new() };
        lu.eliminate(0..lu.both.columns)?;
        Ok(lu)
    }

    pub fn determinant(&self) -> T {
        let sign = T::real(if self.swaps.len().is_multiple_of(2) { 1.0 } else { -1.0 });
        (0..self.both.rows).fold(sign, |product, k| product * self.both.at(k, k))
    }

    fn solve(&self, mut numerator: Matrix<T>) -> Result<Matrix<T>> {
        self.swaps.iter().for_each(|&rows| swap_rows(&mut numerator, rows));
        self.both.divide(Triangle::Upper, self.both.divide(Triangle::UnitLower, numerator)?)
    }

    /// The swaps come last, so that the first step has only a triangle to work out.
    fn inverse(&self) -> Result<Matrix<T>> {
        let mut inverse = self.both.divide(Triangle::Upper, self.both.lower_inverse(Triangle::UnitLower)?)?;
        for row in inverse.atoms.chunks_mut(self.both.rows) {
            self.swaps.iter().rev().for_each(|&[first, second]| row.swap(first, second));
        }
        Ok(inverse)
    }

    /// The rounding in a pivot comes from what was subtracted from it. No atom of L is above 2, so the sum of
    /// its column of U, which is quick to find, clears most pivots.
    fn has_lost_pivot(&self) -> Result<bool> {
        let both = &self.both;
        let mut above = memory::filled(both.rows, 0.0)?;
        for row in 0..both.rows {
            let atoms = above[row + 1..].iter_mut().zip(&both.row(row)[row + 1..]);
            atoms.for_each(|(sum, atom)| *sum += atom.l1_norm());
        }
        let subtracted = |k: usize| (0..k).map(|step| (both.at(k, step) * both.at(step, k)).l1_norm()).sum::<f64>();
        let is_lost = |k: usize, terms: f64| both.at(k, k).l1_norm() <= NEGLIGIBLE * terms;
        Ok((0..both.rows).any(|k| is_lost(k, 4.0 * above[k]) && is_lost(k, subtracted(k))))
    }

    fn eliminate(&mut self, columns: Range<usize>) -> Result<()> {
        if columns.len() <= BLOCK {
            return self.eliminate_panel(columns);
        }
        let [left, right] = halves(columns);
        self.eliminate(left.clone())?;
        let corner = self.both.block(left.clone(), left.clone())?;
        let upper = corner.divide(Triangle::UnitLower, self.both.block(left.clone(), right.clone())?)?;
        self.both.merge([left.start, right.start], &upper, |_, atom| atom);
        let lower = self.both.block(right.start..self.both.rows, left)?;
        self.both.subtract_product([right.start; 2], lower.whole(), upper.whole())?;
        self.eliminate(right)
    }

    /// A few columns are worked as the rows of their transpose, so that the loops are long.
    fn eliminate_panel(&mut self, columns: Range<usize>) -> Result<()> {
        let first = columns.start;
        let mut panel = self.both.part(first..self.both.rows, columns).transpose()?;
        for step in 0..panel.rows {
            let largest = step + place_of_largest(&panel.row(step)[step..]);
            if largest != step {
                (0..panel.rows).for_each(|column| panel.row_mut(column).swap(step, largest));
                swap_rows(&mut self.both, [first + step, first + largest]);
                self.swaps.push([first + step, first + largest]);
            }
            let pivot = panel.at(step, step);
            if pivot.is_zero() {
                continue;
            }
            divide_each(&mut panel.row_mut(step)[step + 1..], pivot);
            for later in step + 1..panel.rows {
                let [target, factors] = panel.two_rows([later, step]);
                let above = target[step];
                subtract_multiple(&mut target[step + 1..], above, &factors[step + 1..]);
            }
        }
        for place in 0..panel.columns {
            let atoms = self.both.row_mut(first + place)[first..].iter_mut();
            atoms.zip(panel.atoms[place..].chunks(panel.columns)).for_each(|(atom, column)| *atom = column[0]);
        }
        Ok(())
    }
}

/// Few groups hold a new largest, so most are passed over by one test.
fn place_of_largest<T: Field>(atoms: &[T]) -> usize {
    let (mut place, mut largest) = (0, atoms[0].l1_norm());
    simd::widest(
        #[inline(always)]
        || {
            for (first, group) in (0..).step_by(BLOCK).zip(atoms.chunks(BLOCK)) {
                if group.iter().fold(false, |any, atom| any | (atom.l1_norm() > largest)) {
                    for (index, atom) in (first..).zip(group) {
                        if atom.l1_norm() > largest {
                            (place, largest) = (index, atom.l1_norm());
                        }
                    }
                }
            }
        },
    );
    place
}

pub struct Qr<T> {
    /// Each column of Q is held as a row.
    pub q_adjoint: Matrix<T>,
    pub r: Matrix<T>,
}

impl<T: Field> Qr<T> {
    pub fn new(matrix: &Matrix<T>) -> Result<Self> {
        let mut qr = Self { q_adjoint: matrix.adjoint()?, r: Matrix::zeros(matrix.columns, matrix.columns)? };
        qr.orthogonalise(0..matrix.columns)?;
        Ok(qr)
    }

    fn orthogonalise(&mut self, columns: Range<usize>) -> Result<()> {
        if columns.len() == 1 {
            return self.normalise(columns.start);
        }
        let ([left, right], length) = (halves(columns), self.q_adjoint.columns);
        self.orthogonalise(left.clone())?;
        let basis = self.q_adjoint.block(left.clone(), 0..length)?;
        let basis_columns = basis.adjoint()?;
        for _ in 0..2 {
            let shares = self.q_adjoint.block(right.clone(), 0..length)?.times(&basis_columns)?;
            self.q_adjoint.merge([right.start, 0], &shares.times(&basis)?, T::sub);
            self.r.merge([left.start, right.start], &shares.adjoint()?, T::add);
        }
        self.orthogonalise(right)
    }

    fn normalise(&mut self, column: usize) -> Result<()> {
        let atoms = self.q_adjoint.row_mut(column);
        // A power of two keeps the squares in range, and rounds nothing.
        let largest = atoms.iter().map(|atom| atom.l1_norm()).fold(f64::MIN_POSITIVE, f64::max);
        let scale = largest.log2().floor().exp2();
        let squares = atoms.iter().map(|atom| (atom.re() / scale).powi(2) + (atom.im() / scale).powi(2));
        let norm = squares.sum::<f64>().sqrt() * scale;
        if norm <= NEGLIGIBLE * (0..column).map(|row| self.r.at(row, column).l1_norm()).sum::<f64>() {
            return Err(singular());
        }
        atoms.iter_mut().for_each(|atom| *atom = *atom / T::real(norm));
        self.r.row_mut(column)[column] = T::real(norm);
        Ok(())
    }
}

/// Corrects a solution by its residual, which is summed in twice the precision. Whole answers and zeros come out exact.
pub fn refine(
    factorisation: &Factorisation<f64>,
    mut residual: Matrix<f64>,
    matrix: &Matrix<f64>,
    solution: &mut Matrix<f64>,
) -> Result<()> {
    for row in 0..residual.rows {
        for (column, sum) in residual.row_mut(row).iter_mut().enumerate() {
            let mut error = 0.0;
            for (step, &factor) in matrix.row(row).iter().enumerate() {
                let term = -factor * solution.at(step, column);
                let (next, term_error) = (*sum + term, (-factor).mul_add(solution.at(step, column), -term));
                let added = next - *sum;
                error += (*sum - (next - added)) + (term - added) + term_error;
                *sum = next;
            }
            *sum += error;
        }
    }
    solution.merge([0, 0], &factorisation.solve(Some(&residual))?, |atom, correction| match atom + correction {
        // An atom that its correction all but cancels was only rounding.
        sum if sum.abs() < 1e-6 * correction.abs() => 0.0,
        sum if sum.is_finite() => sum,
        _ => atom,
    });
    Ok(())
}
