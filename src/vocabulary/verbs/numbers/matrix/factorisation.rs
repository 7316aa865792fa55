//! Solving equations in floats.
//!
//! - Square systems: LU with partial pivoting. A triangle is its own factor, so that its inverse keeps its zeros.
//! - Tall ones, by least squares: QR by Gram-Schmidt, with each projection made twice to keep Q orthogonal.
//!
//! Both halve their columns recursively, so that most of the work is in matrix products.

use super::dense::{BLOCK, Field, Matrix, Triangle, halves, subtract_multiple};
use super::singular;
use crate::error::Result;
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
        if (0..lu.both.rows).step_by(BLOCK).any(|first| lu.has_lost_pivot(first)) {
            Err(singular())
        } else {
            Ok(Self::Square(lu))
        }
    }

    /// Without a numerator, gives the inverse.
    pub fn solve(&self, numerator: Option<&Matrix<T>>) -> Result<Matrix<T>> {
        let start = |size| numerator.map_or_else(|| Matrix::identity(size), Matrix::copy);
        let (mut quotient, upper) = match self {
            Self::Lower(lower) => {
                let mut quotient = start(lower.rows)?;
                return lower.substitute(Triangle::Lower, &mut quotient).map(|()| quotient);
            }
            Self::Tall(qr) => (numerator.map_or_else(|| qr.q_adjoint.copy(), |x| qr.q_adjoint.times(x))?, &qr.r),
            Self::Square(lu) => {
                let mut quotient = start(lu.both.rows)?;
                lu.swaps.iter().for_each(|&rows| swap_rows(&mut quotient, rows));
                lu.both.substitute(Triangle::UnitLower, &mut quotient)?;
                (quotient, &lu.both)
            }
        };
        upper.substitute(Triangle::Upper, &mut quotient)?;
        Ok(quotient)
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

    /// The rounding in a pivot comes from what was subtracted from it. A block of pivots shares its reads of U.
    fn has_lost_pivot(&self, first: usize) -> bool {
        let (both, end, mut subtracted) = (&self.both, self.both.rows.min(first + BLOCK), [0.0; BLOCK]);
        for step in 0..end {
            let pivots = first.max(step + 1)..end;
            for (k, &upper) in pivots.clone().zip(&both.row(step)[pivots]) {
                subtracted[k - first] += (both.at(k, step) * upper).l1_norm();
            }
        }
        (first..end).any(|k| both.at(k, k).l1_norm() <= NEGLIGIBLE * subtracted[k - first])
    }

    fn eliminate(&mut self, columns: Range<usize>) -> Result<()> {
        if columns.len() <= BLOCK {
            return self.eliminate_panel(columns);
        }
        let [left, right] = halves(columns);
        self.eliminate(left.clone())?;
        let mut upper = self.both.block(left.clone(), right.clone())?;
        self.both.block(left.clone(), left.clone())?.substitute(Triangle::UnitLower, &mut upper)?;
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
            panel.row_mut(step)[step + 1..].iter_mut().for_each(|atom| *atom = *atom / pivot);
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

fn place_of_largest<T: Field>(atoms: &[T]) -> usize {
    let (mut place, mut largest) = (0, atoms[0].l1_norm());
    for (index, atom) in atoms.iter().enumerate() {
        if atom.l1_norm() > largest {
            (place, largest) = (index, atom.l1_norm());
        }
    }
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
