//! A matrix of floats, real or complex, with the steps that the factorisations share.

use crate::array::{Complex, Element, Noun, shape};
use crate::error::Result;
use crate::kernel::matrix::{self, Factor, Sizes};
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

    /// Subtracts the product from the matrix that starts `atoms`, whose rows are `row_stride` apart.
    fn subtract_product(atoms: &mut [Self], row_stride: usize, x: Part<Self>, y: Part<Self>) -> Result<()> {
        let product = x.copy()?.times(&y.copy()?)?;
        for (row, terms) in atoms.chunks_mut(row_stride).zip(product.atoms.chunks(product.columns)) {
            row.iter_mut().zip(terms).for_each(|(atom, &term)| *atom = *atom - term);
        }
        Ok(())
    }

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

    fn subtract_product(atoms: &mut [f64], row_stride: usize, x: Part<f64>, y: Part<f64>) -> Result<()> {
        let [x, y] = [x, y].map(|part| Factor::new(part.atoms, part.row_stride).part(part.rows, part.columns));
        matrix::subtract_product(atoms, row_stride, x, y)
    }
}

/// Some rows and columns of a matrix, which stay where they are.
pub struct Part<'a, T> {
    atoms: &'a [T],
    row_stride: usize,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl<T: Field> Part<'_, T> {
    fn copy(&self) -> Result<Matrix<T>> {
        let (rows, columns) = (self.rows.len(), self.columns.len());
        let mut atoms = Buffer::reserve(rows * columns)?;
        for row in self.rows.clone() {
            atoms.extend_from_slice(&self.atoms[row * self.row_stride..][self.columns.clone()]);
        }
        Ok(Matrix { rows, columns, atoms })
    }

    pub fn transpose(&self) -> Result<Matrix<T>> {
        let mut transpose = Matrix::zeros(self.columns.len(), self.rows.len())?;
        for band in (0..self.rows.len()).step_by(BLOCK) {
            for (place, column) in self.columns.clone().enumerate() {
                let source = self.atoms[(self.rows.start + band) * self.row_stride + column..].chunks(self.row_stride);
                let atoms = transpose.row_mut(place)[band..].iter_mut().take(BLOCK);
                atoms.zip(source).for_each(|(atom, row)| *atom = row[0]);
            }
        }
        Ok(transpose)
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

    pub fn part(&self, rows: Range<usize>, columns: Range<usize>) -> Part<'_, T> {
        Part { atoms: &self.atoms, row_stride: self.columns, rows, columns }
    }

    pub fn whole(&self) -> Part<'_, T> {
        self.part(0..self.rows, 0..self.columns)
    }

    pub fn block(&self, rows: Range<usize>, columns: Range<usize>) -> Result<Self> {
        self.part(rows, columns).copy()
    }

    /// Subtracts a product from the atoms that it covers when its first is at `corner`.
    pub fn subtract_product(&mut self, [row, column]: [usize; 2], x: Part<T>, y: Part<T>) -> Result<()> {
        T::subtract_product(&mut self.atoms[row * self.columns + column..], self.columns, x, y)
    }

    pub fn is_lower_triangle(&self) -> bool {
        (0..self.rows).all(|row| self.row(row)[row + 1..].iter().all(T::is_zero))
    }

    pub fn copy(&self) -> Result<Self> {
        Ok(Self { atoms: memory::copied(&self.atoms)?, ..*self })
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
        let mut adjoint = self.whole().transpose()?;
        adjoint.atoms.iter_mut().for_each(|atom| *atom = atom.conj());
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

    /// Divides `numerator` by one triangle of this square matrix.
    pub fn divide(&self, triangle: Triangle, mut numerator: Self) -> Result<Self> {
        let columns = numerator.columns;
        self.substitute(triangle, &mut numerator, 0..self.rows, &|_| columns).map(|()| numerator)
    }

    /// The inverse of the lower triangle, whose rows end at the diagonal.
    pub fn lower_inverse(&self, triangle: Triangle) -> Result<Self> {
        let mut inverse = Self::identity(self.rows)?;
        self.substitute(triangle, &mut inverse, 0..self.rows, &|rows| rows).map(|()| inverse)
    }

    /// `used` says how many columns are not all zeros in so many first rows of the quotient.
    fn substitute(
        &self,
        triangle: Triangle,
        numerator: &mut Self,
        rows: Range<usize>,
        used: &dyn Fn(usize) -> usize,
    ) -> Result<()> {
        let is_upper = triangle == Triangle::Upper;
        if rows.len() > BLOCK {
            let [early, late] = halves(rows);
            let (first, second) = if is_upper { (late, early) } else { (early, late) };
            self.substitute(triangle, numerator, first.clone(), used)?;
            let width = numerator.columns;
            let ranges = [&first, &second].map(|rows| rows.start * width..rows.end * width);
            let [solved, unsolved] = numerator.atoms.get_disjoint_mut(ranges).expect("the halves differ");
            let solved = Part { atoms: solved, row_stride: width, rows: 0..first.len(), columns: 0..used(first.end) };
            T::subtract_product(unsolved, width, self.part(second.clone(), first), solved)?;
            return self.substitute(triangle, numerator, second, used);
        }
        let width = used(rows.end);
        for step in 0..rows.len() {
            let row = if is_upper { rows.end - 1 - step } else { rows.start + step };
            for solved in if is_upper { row + 1..rows.end } else { rows.start..row } {
                let [target, source] = numerator.two_rows([row, solved]);
                subtract_multiple(&mut target[..width], self.at(row, solved), source);
            }
            if triangle != Triangle::UnitLower {
                divide_each(&mut numerator.row_mut(row)[..width], self.at(row, row));
            }
        }
        interrupt::poll()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Triangle {
    /// The atoms below the diagonal, with ones on it.
    UnitLower,
    Lower,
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

pub fn divide_each<T: Field>(atoms: &mut [T], divisor: T) {
    simd::widest(
        #[inline(always)]
        || atoms.iter_mut().for_each(|atom| *atom = *atom / divisor),
    );
}
