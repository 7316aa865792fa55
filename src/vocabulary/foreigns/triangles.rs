//! `128!:10` The LU decomposition, with the pivots that J chooses.
//!
//! `%.` has one of its own, which always takes the largest pivot and knows no exact numbers.

use crate::array::{Complex, Kind, Noun, Rational};
use crate::error::{Class, Result};
use crate::eval::{Monad, Primitive};
use crate::kernel::{interrupt, memory};
use dashu_base::Abs;
use num_traits::Zero;
use std::ops::{Div, Mul, SubAssign};

pub static FOREIGNS: &[Primitive] = &[Primitive::verb("128!:10")
    .monad(Monad::new("LU decomposition", 2, decompose).help(
    "An order of the rows of y, and the two triangles whose product is those rows. L's diagonal of ones is left out.",
    "128!:10 ] 2 2 $ 1 2 3 4",
))];

fn decompose(y: Noun) -> Result<Noun> {
    /// Floats keep their order of rows for as long as each pivot is larger than this.
    const SMALL: f64 = 1e-6;
    let size = match *y.shape() {
        [rows, columns] if rows == columns => rows,
        [_, _] => return Err(Class::Length.because("the matrix must be square")),
        _ => return Err(Class::Rank.because("y must be a matrix")),
    };
    let (order, triangles) = match y.kind() {
        Kind::Extended | Kind::Rational => {
            let finite = |atom: &Rational| match atom {
                Rational::Finite(atom) => Ok(atom.clone()),
                _ => Err(Class::Domain.because("an exact matrix must be finite")),
            };
            let mut atoms = memory::try_collect(y.to_atoms()?.iter().map(finite))?;
            let order = eliminate(&mut atoms, size, |atom| atom.clone().abs())?;
            (order, Noun::new(y.shape(), memory::collect(atoms.into_iter().map(Rational::Finite))?))
        }
        Kind::Complex => {
            let mut atoms = memory::copied(y.atoms::<Complex>())?;
            (eliminate(&mut atoms, size, |atom| atom.norm())?, Noun::new(y.shape(), atoms))
        }
        _ => {
            let mut atoms = memory::copied(&y.to_atoms::<f64>()?)?;
            let order = eliminate(&mut atoms, size, |atom| if atom.abs() > SMALL { 1.0 } else { atom.abs() })?;
            if atoms.iter().step_by(size + 1).any(Zero::is_zero) {
                return Err(Class::Domain.because("the matrix is singular: its columns depend on one another"));
            }
            (order, Noun::new(y.shape(), atoms))
        }
    };
    Ok(Noun::list([Noun::from_counts(&order), triangles]))
}

/// Leaves L below the diagonal and U in the rest, and gives the order of the rows. Each pivot is the first
/// candidate of the greatest merit.
fn eliminate<T, M: PartialOrd>(atoms: &mut [T], size: usize, merit: impl Fn(&T) -> M) -> Result<Vec<usize>>
where
    T: Clone + Zero + SubAssign + Mul<Output = T> + Div<Output = T>,
{
    let mut order: Vec<usize> = (0..size).collect();
    for step in 0..size {
        let merit_of = |row: usize| merit(&atoms[row * size + step]);
        let best = (step..size).fold(step, |best, row| if merit_of(row) > merit_of(best) { row } else { best });
        order.swap(step, best);
        (0..size).for_each(|column| atoms.swap(step * size + column, best * size + column));
        let (pivot, below) = atoms[step * size..].split_at_mut(size);
        for row in below.chunks_exact_mut(size).filter(|_| !pivot[step].is_zero()) {
            interrupt::poll()?;
            let factor = row[step].clone() / pivot[step].clone();
            for (atom, above) in row[step + 1..].iter_mut().zip(&pivot[step + 1..]) {
                *atom -= factor.clone() * above.clone();
            }
            row[step] = factor;
        }
    }
    Ok(order)
}
