//! Determinants, inverses and linear systems modulo n.
//!
//! A modulus that is not prime may leave no pivot with an inverse, so columns are cleared by
//! Euclid's method on whole rows, which never divides.

use super::modular::Modulus;
use crate::array::{Extended, Noun};
use crate::error::{Class, Result};
use crate::eval::verb::no_dyad;
use crate::eval::{Derived, INFINITE, Ranks};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};

type Row = Vec<Extended>;

pub(super) fn determinant(modulus: Modulus) -> Result<Derived> {
    Derived::ambivalent(Ranks::new(2, INFINITE, INFINITE), move |_, x, y| {
        if x.is_some() {
            return Err(no_dyad());
        }
        let mut rows = rows(&modulus, square(&y)?, &Noun::empty())?;
        let sign = Extended::from(triangulate(&modulus, &mut rows)?);
        let diagonal = rows.iter().enumerate().map(|(index, row)| &row[index]);
        Noun::atom(diagonal.fold(modulus.reduce(&sign), |product, pivot| modulus.reduce(&(product * pivot))))
            .cast(modulus.kind)
    })
}

pub(super) fn division(modulus: Modulus) -> Result<Derived> {
    Derived::ambivalent(Ranks::INFINITE, move |_, x, y| {
        let order = square(&y)?.tally();
        let x = match x {
            Some(x) if x.tally() == order => x,
            Some(_) => return Err(Class::Length.because("x and y must have as many items")),
            None => Noun::new(y.shape(), memory::collect((0..y.count()).map(|at| at / order == at % order))?),
        };
        let mut rows = rows(&modulus, &y, &x)?;
        triangulate(&modulus, &mut rows)?;
        for column in (0..order).rev() {
            let inverse = modulus.inverse(&rows[column][column])?;
            rows[column].iter_mut().for_each(|atom| *atom = modulus.reduce(&(&*atom * &inverse)));
            let (above, pivot) = rows.split_at_mut(column);
            for row in above {
                subtract(&modulus, &row[column].clone(), &pivot[0], row)?;
            }
        }
        let solution: Row = rows.into_iter().flat_map(|row| row.into_iter().skip(order)).collect();
        Noun::new(x.shape(), solution).cast(modulus.kind)
    })
}

fn square(y: &Noun) -> Result<&Noun> {
    let is_square = y.rank() <= 2 && y.tally() == y.item_count();
    if is_square { Ok(y) } else { Err(Class::Domain.because("the matrix must be square")) }
}

/// Each row of a square matrix, followed by the matching item of `beside`.
fn rows(modulus: &Modulus, matrix: &Noun, beside: &Noun) -> Result<Buffer<Row>> {
    let (left, right, order) = (matrix.to_atoms()?, beside.to_atoms()?, matrix.tally());
    let width = right.len() / order.max(1);
    let row = |index| left[index * order..][..order].iter().chain(&right[index * width..][..width]);
    memory::collect((0..order).map(|index| row(index).map(|atom| modulus.reduce(atom)).collect()))
}

/// Clears all below the diagonal, and gives the sign by which the determinant has changed.
fn triangulate(modulus: &Modulus, rows: &mut [Row]) -> Result<i8> {
    let mut sign = 1;
    for column in 0..rows.len() {
        let (done, below) = rows.split_at_mut(column + 1);
        let pivot = &mut done[column];
        for row in below {
            while !row[column].is_zero() {
                subtract(modulus, &(&pivot[column] / &row[column]), row, pivot)?;
                std::mem::swap(pivot, row);
                sign = -sign;
            }
        }
    }
    Ok(sign)
}

fn subtract(modulus: &Modulus, times: &Extended, source: &Row, target: &mut Row) -> Result<()> {
    if !times.is_zero() {
        target.iter_mut().zip(source).for_each(|(atom, source)| *atom = modulus.reduce(&(&*atom - times * source)));
    }
    interrupt::poll()
}
