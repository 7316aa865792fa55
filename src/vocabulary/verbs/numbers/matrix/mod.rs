//! `%.` Matrix inverse and division, and the QR decomposition.

mod bareiss;
mod dense;
mod determinant;
mod factorisation;
mod normal;

pub use dense::complex_product;
pub use determinant::determinant;

use super::{is_exact, not_a_number, numeric_kind};
use crate::array::{Complex, Kind, Noun, shape};
use crate::error::{Class, Error, Result};
use crate::eval::{Dyad, INFINITE, Id, Interpreter, Monad, Primitive};
use dense::{BLOCK, Field, Matrix, Triangle};
use factorisation::{Factorisation, Qr};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("%.")
    .monad(
        Monad::interpreted("Matrix inverse", 2, inverse)
            .help("The inverse of a matrix, or the left inverse of a tall one.", "%. 2 2 $ 4 7 2 6"),
    )
    .dyad(
        Dyad::interpreted("Matrix divide", [INFINITE, 2], divide)
            .help("Solves the equations y for the values x, by least squares if y is tall.", "5 11 %. 2 2 $ 1 2 3 4"),
    )
    .inverse("%.")];

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("128!:0").monad(
        Monad::new("QR decomposition", 2, decompose)
            .help("An orthogonal and an upper triangular matrix whose product is y.", "128!:0 i. 2 2"),
    ),
    Primitive::verb("128!:1").monad(
        Monad::new("Triangular inverse", 2, triangular_inverse)
            .help("The inverse of an upper triangular matrix.", "128!:1 ] 2 2 $ 1 2 0 4"),
    ),
];

#[cold]
fn singular() -> Error {
    Class::Domain.because("the matrix is singular: its columns depend on one another")
}

fn require_tall(y: &Noun) -> Result<()> {
    match (y.tally(), y.item_count()) {
        (rows, columns) if rows < columns && y.rank() == 2 => {
            Err(Class::Length.because(format!("the matrix has {columns} columns, but only {rows} rows")))
        }
        _ => Ok(()),
    }
}

fn inverse(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    require_tall(&y)?;
    let shape: Vec<usize> = y.shape().iter().rev().copied().collect();
    match y.rank() {
        _ if y.is_empty() => y.reshaped(&shape),
        0 if is_exact(&y) => j.monad(Id::Divide, y.cast(Kind::Rational)?),
        0 => j.monad(Id::Divide, y),
        _ => quotient(j, None, &y)?.reshaped(&shape),
    }
}

fn divide(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    require_tall(&y)?;
    if y.rank() == 0 {
        // As `(%. y) +/ . * x`.
        let sum = j.phrase("+/")?.verb()?.clone().monad(j, x)?;
        return j.dyad(sum, Id::Divide, y);
    }
    let x = if x.rank() == 0 { x.select_items((0..y.tally()).map(|_| 0))? } else { x };
    if x.tally() != y.tally() {
        return Err(Class::Length.because(format!("there are {} values for {} equations", x.tally(), y.tally())));
    }
    let shape = shape::joined(y.item_shape(), x.item_shape());
    if x.is_empty() || y.is_empty() {
        numeric_kind(&x).and(numeric_kind(&y))?;
        return Noun::fills(if y.tally() == 0 { Kind::Integer } else { Kind::Float }, &shape);
    }
    quotient(j, Some(&x), &y)?.reshaped(&shape)
}

/// Neither is empty. Without an x, gives the inverse.
fn quotient(j: &mut Interpreter, x: Option<&Noun>, y: &Noun) -> Result<Noun> {
    match numeric_kind(y)?.max(x.map_or(Ok(Kind::Boolean), numeric_kind)?) {
        Kind::Extended | Kind::Rational if is_exact(y) => exact_quotient(j, x, y),
        Kind::Complex => {
            let numerator = x.map(Matrix::<Complex>::of).transpose()?;
            without_nan(Factorisation::new(Matrix::of(y)?)?.solve(numerator.as_ref())?)
        }
        _ => real_quotient(x.map(Matrix::of).transpose()?, y),
    }
}

fn real_quotient(numerator: Option<Matrix<f64>>, y: &Noun) -> Result<Noun> {
    const SMALL: usize = BLOCK.pow(3);
    let (rows, columns) = (y.tally(), y.item_count());
    if let Some(numerator) = numerator.as_ref().filter(|_| rows > columns && y.count() > SMALL)
        && let Some(solution) = normal::least_squares(numerator, &y.to_atoms()?, columns)?
    {
        return without_nan(solution);
    }
    let factorisation = Factorisation::new(Matrix::of(y)?)?;
    let mut solution = factorisation.solve(numerator.as_ref())?;
    // Refinement is worth its time for the small systems whose answers people read.
    if y.count().saturating_mul(solution.columns) <= SMALL {
        let numerator = numerator.map_or_else(|| Matrix::identity(rows), Ok)?;
        factorisation::refine(&factorisation, numerator, &Matrix::of(y)?, &mut solution)?;
    }
    without_nan(solution)
}

fn without_nan<T: Field>(mut matrix: Matrix<T>) -> Result<Noun> {
    // Adding zero also turns a negative zero into the plain one.
    matrix.atoms.iter_mut().for_each(|atom| *atom = *atom + T::zero());
    if matrix.atoms.iter().any(|atom| atom.is_nan()) { Err(not_a_number()) } else { Ok(matrix.into_noun()) }
}

/// A tall system becomes square as its normal equations, which lose nothing in exact numbers.
fn exact_quotient(j: &mut Interpreter, x: Option<&Noun>, y: &Noun) -> Result<Noun> {
    let y = y.clone().reshaped(&[y.tally(), y.item_count()])?;
    let (numerator, matrix) = if y.tally() == y.item_count() {
        let identity = || Matrix::<f64>::identity(y.tally()).map(Matrix::into_noun);
        (x.cloned().map_or_else(identity, Ok)?, y)
    } else {
        let (product, transpose) = (j.phrase("+/ . *")?.verb()?.clone(), j.monad(Id::Transpose, y.clone())?);
        let numerator = x.map_or(Ok(transpose.clone()), |x| product.dyad(j, transpose.clone(), x.clone()))?;
        (numerator, product.dyad(j, transpose, y)?)
    };
    bareiss::solve(&numerator, &matrix).map(Noun::list)
}

fn decompose(y: Noun) -> Result<Noun> {
    fn factors<T: Field>(y: &Noun) -> Result<Noun> {
        let qr = Qr::<T>::new(&Matrix::of(y)?)?;
        Ok(Noun::list([without_nan(qr.q_adjoint.adjoint()?)?, without_nan(qr.r)?]))
    }
    require_tall(&y)?;
    match numeric_kind(&y)? {
        _ if y.is_empty() => Err(Class::Length.because("the matrix is empty")),
        Kind::Complex => factors::<Complex>(&y),
        _ => factors::<f64>(&y),
    }
}

fn triangular_inverse(y: Noun) -> Result<Noun> {
    fn invert<T: Field>(y: &Noun) -> Result<Noun> {
        let matrix = Matrix::<T>::of(y)?;
        if (0..matrix.rows).any(|k| matrix.at(k, k).is_zero()) {
            return Err(singular());
        }
        without_nan(matrix.divide(Triangle::Upper, Matrix::identity(y.tally())?)?)
    }
    match (y.shape(), numeric_kind(&y)?) {
        ([] | [_], _) => Err(Class::Rank.because("y must be a table")),
        ([rows, columns], _) if rows != columns => Err(Class::Length.because("the table must be square")),
        _ if y.is_empty() => Ok(y),
        (_, Kind::Complex) => invert::<Complex>(&y),
        _ => invert::<f64>(&y),
    }
}
