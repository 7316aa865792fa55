//! A matrix of floats, real or complex, with the steps that the factorisations share.

use crate::array::{Complex, Element, Noun, shape};
use crate::error::Result;
use crate::kernel::matrix::{self, Sizes};
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{NumberVec, Numbers};
use crate::kernel::plan::Plan;
use crate::kernel::{interrupt, memory, simd};
use num_complex::ComplexFloat;
use std::ops::Range;

/// Blocks of at most this many rows are worked by plain loops. Larger ones are halved, and joined by a product.
pub const BLOCK: usize = 16;

pub trait Field: Element + ComplexFloat<Real = f64> + From<f64> {
    /// The product, unless the kernel is in doubt.
    fn fast_product(x: &[Self], y: &[Self], sizes: Sizes) -> Result<Option<Buffer<Self>>>;

    fn real(number: f64) -> Self {
        number.into()
    }
}

impl Field for Complex {
    fn fast_product(x: &[Self], y: &[Self], sizes: Sizes) -> Result<Option<Buffer<Self>>> {
        complex_product(x, y, sizes)
    }
}

/// One real product does it, when each row of y is followed by the same row times `0j1`.
pub fn complex_product(x: &[Complex], y: &[Complex], sizes: Sizes) -> Result<Option<Buffer<Complex>>> {
    let (mut x_parts, mut y_parts) = (Buffer::reserve(2 * x.len())?, Buffer::reserve(4 * y.len())?);
    x_parts.extend(x.iter().flat_map(|atom| [atom.re, atom.im]));
    for row in y.chunks(sizes.columns) {
        y_parts.extend(row.iter().flat_map(|atom| [atom.re, atom.im]));
        y_parts.extend(row.iter().flat_map(|atom| [-atom.im, atom.re]));
    }
    let doubled = Sizes { inner: 2 * sizes.inner, columns: 2 * sizes.columns, ..sizes };
    let parts = f64::fast_product(&x_parts, &y_parts, doubled)?;
    parts.map(|parts| memory::collect(parts.chunks_exact(2).map(|pair| Complex::new(pair[0], pair[1])))).transpose()
}

impl Field for f64 {
    fn fast_product(x: &[f64], y: &[f64], sizes: Sizes) -> Result<Option<Buffer<f64>>> {
        match matrix::products(Numbers::Floats(x), Numbers::Floats(y), &Plan::default(), sizes)? {
            Some(NumberVec::Floats(product)) => Ok(Some(product)),
            _ => Ok(None),
        }
    }
}

/// It has at least one row and one column.
pub struct Matrix<T> {
    pub rows: usize,
    pub columns: usize,
    pub atoms: Buffer<T>,
}

impl<T: Field> Matrix<T> {
    /// The items of a noun are the rows.
    pub fn of(noun: &Noun) -> Result<Self> {
        Ok(Self { rows: noun.tally(), columns: noun.item_count(), atoms: memory::copied(&noun.to_atoms()?)? })
    }

    pub fn zeros(rows: usize, columns: usize) -> Result<Self> {
        Ok(Self { rows, columns, atoms: memory::filled(shape::checked_count(&[rows, columns])?, T::zero())? })
    }

    pub fn identity(size: usize) -> Result<Self> {
        let mut identity = Self::zeros(size, size)?;
        identity.atoms.iter_mut().step_by(size + 1).for_each(|atom| *atom = T::one());
        Ok(identity)
    }

    pub fn into_noun(self) -> Noun {
        Noun::new(&[self.rows, self.columns], self.atoms)
    }

    #[inline]
    pub fn at(&self, row: usize, column: usize) -> T {
        self.atoms[row * self.columns + column]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.atoms[row * self.columns..][..self.columns]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.atoms[row * self.columns..][..self.columns]
    }

    /// Two different rows.
    #[inline]
    pub fn two_rows(&mut self, rows: [usize; 2]) -> [&mut [T]; 2] {
        let ranges = rows.map(|row| row * self.columns..(row + 1) * self.columns);
        self.atoms.get_disjoint_mut(ranges).expect("the rows differ")
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Result<Self> {
        let mut atoms = Buffer::reserve(rows.len() * columns.len())?;
        rows.clone().for_each(|row| atoms.extend_from_slice(&self.row(row)[columns.clone()]));
        Ok(Self { rows: rows.len(), columns: columns.len(), atoms })
    }

    pub fn copy(&self) -> Result<Self> {
        self.block(0..self.rows, 0..self.columns)
    }

    /// Combines a block with the atoms that it covers when its first is at `corner`.
    pub fn merge(&mut self, corner: [usize; 2], block: &Self, combine: impl Fn(T, T) -> T) {
        for row in 0..block.rows {
            let atoms = self.row_mut(corner[0] + row)[corner[1]..].iter_mut();
            atoms.zip(block.row(row)).for_each(|(atom, &other)| *atom = combine(*atom, other));
        }
    }

    /// The conjugate of the transpose.
    pub fn adjoint(&self) -> Result<Self> {
        let mut adjoint = Self::zeros(self.columns, self.rows)?;
        for band in (0..self.rows).step_by(BLOCK) {
            for column in 0..self.columns {
                let atoms = adjoint.row_mut(column)[band..].iter_mut().take(BLOCK);
                atoms.zip(band..).for_each(|(atom, row)| *atom = self.at(row, column).conj());
            }
        }
        Ok(adjoint)
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let (rows, inner, columns) = (self.rows, self.columns, other.columns);
        if let Some(atoms) = T::fast_product(&self.atoms, &other.atoms, Sizes { rows, inner, columns })? {
            return Ok(Self { rows, columns, atoms });
        }
        let mut product = Self::zeros(rows, columns)?;
        for row in 0..rows {
            interrupt::poll()?;
            (0..inner).for_each(|step| subtract_multiple(product.row_mut(row), -self.at(row, step), other.row(step)));
        }
        Ok(product)
    }

    /// Divides `numerator` in place by one triangle of this square matrix.
    pub fn substitute(&self, triangle: Triangle, numerator: &mut Self) -> Result<()> {
        self.substitute_rows(triangle, numerator, 0..self.rows)
    }

    fn substitute_rows(&self, triangle: Triangle, numerator: &mut Self, rows: Range<usize>) -> Result<()> {
        let is_upper = triangle == Triangle::Upper;
        if rows.len() > BLOCK {
            let [early, late] = halves(rows);
            let (first, second) = if is_upper { (late, early) } else { (early, late) };
            self.substitute_rows(triangle, numerator, first.clone())?;
            let solved = numerator.block(first.clone(), 0..numerator.columns)?;
            numerator.merge([second.start, 0], &self.block(second.clone(), first)?.times(&solved)?, T::sub);
            return self.substitute_rows(triangle, numerator, second);
        }
        for step in 0..rows.len() {
            let row = if is_upper { rows.end - 1 - step } else { rows.start + step };
            for solved in if is_upper { row + 1..rows.end } else { rows.start..row } {
                let [target, source] = numerator.two_rows([row, solved]);
                subtract_multiple(target, self.at(row, solved), source);
            }
            if is_upper {
                numerator.row_mut(row).iter_mut().for_each(|atom| *atom = *atom / self.at(row, row));
            }
        }
        interrupt::poll()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Triangle {
    /// The atoms below the diagonal, with ones on it.
    UnitLower,
    Upper,
}

pub fn halves(range: Range<usize>) -> [Range<usize>; 2] {
    let middle = range.start.midpoint(range.end);
    [range.start..middle, middle..range.end]
}

#[inline]
pub fn subtract_multiple<T: Field>(target: &mut [T], factor: T, source: &[T]) {
    #[inline(always)]
    fn run<T: Field>(target: &mut [T], factor: T, source: &[T]) {
        target.iter_mut().zip(source).for_each(|(atom, &other)| *atom = *atom - factor * other);
    }
    if target.len() <= BLOCK {
        return run(target, factor, source);
    }
    simd::widest(
        #[inline(always)]
        || run(target, factor, source),
    );
}
