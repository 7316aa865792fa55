//! Products that are too small or too thin to repay packing.

use super::Sizes;
use crate::kernel::output::Output;
use crate::kernel::{simd, sum};

/// Appends the product of some rows of x with y.
pub fn floats(x: &[f64], y: &[f64], sizes: Sizes, out: &mut Output<f64>) {
    if sizes.columns == 1 {
        return sum::products_of_rows(x, y, out);
    }
    simd::widest(
        #[inline(always)]
        || by_rows(x, y, sizes, out, |sum, x, y| sum + x * y),
    );
}

/// As [`floats`], for integers whose sums cannot overflow.
pub fn integers(x: &[i64], y: &[i64], sizes: Sizes, out: &mut Output<i64>) {
    let add_product = |sum: i64, x: i64, y: i64| sum.wrapping_add(x.wrapping_mul(y));
    if sizes.columns == 1 {
        let dot = |row: &[i64]| row.iter().zip(y).fold(0, |sum, (&x, &y)| add_product(sum, x, y));
        return out.extend(x.chunks_exact(sizes.inner).map(dot));
    }
    by_rows(x, y, sizes, out, add_product);
}

#[inline(always)]
fn by_rows<T: Copy + Default>(x: &[T], y: &[T], sizes: Sizes, out: &mut Output<T>, add: impl Fn(T, T, T) -> T) {
    match sizes.columns {
        2 => narrow::<T, 2>(x, y, sizes.inner, out, add),
        3 => narrow::<T, 3>(x, y, sizes.inner, out, add),
        4 => narrow::<T, 4>(x, y, sizes.inner, out, add),
        _ => {
            for row in x.chunks_exact(sizes.inner) {
                wide(row, y, sizes.columns, out, &add);
            }
        }
    }
}

/// A row of the result is held in registers.
#[inline(always)]
fn narrow<T: Copy + Default, const COLUMNS: usize>(
    mut x: &[T],
    y: &[T],
    inner: usize,
    out: &mut Output<T>,
    add: impl Fn(T, T, T) -> T,
) {
    let y = y.as_chunks::<COLUMNS>().0;
    while let Some((row, rest)) = x.split_at_checked(inner) {
        let mut sums = [T::default(); COLUMNS];
        for (&x, y) in row.iter().zip(y) {
            for column in 0..COLUMNS {
                sums[column] = add(sums[column], x, y[column]);
            }
        }
        out.push_all(sums);
        x = rest;
    }
}

/// Four rows of y are taken at once, so that the sums are loaded and stored less often.
#[inline(always)]
fn wide<T: Copy + Default>(row: &[T], y: &[T], columns: usize, out: &mut Output<T>, add: impl Fn(T, T, T) -> T) {
    out.extend((0..columns).map(|_| T::default()));
    let (sums, (fours, rest)) = (out.last_mut(columns), row.as_chunks::<4>());
    let y_row = |index: usize| &y[index * columns..][..columns];
    for (group, &[a, b, c, d]) in fours.iter().enumerate() {
        let y = [y_row(4 * group), y_row(4 * group + 1), y_row(4 * group + 2), y_row(4 * group + 3)];
        for at in 0..columns {
            sums[at] = add(add(add(add(sums[at], a, y[0][at]), b, y[1][at]), c, y[2][at]), d, y[3][at]);
        }
    }
    for (index, &x) in (4 * fours.len()..).zip(rest) {
        sums.iter_mut().zip(y_row(index)).for_each(|(sum, &y)| *sum = add(*sum, x, y));
    }
}

/// The sum of the products, unless some factor has more than 31 bits or the sum might overflow.
pub fn integer_dot(x: &[i64], y: &[i64]) -> Option<i64> {
    let (sum, x_bits, y_bits) = simd::widest(
        #[inline(always)]
        || {
            x.iter().zip(y).fold((0i64, 0, 0), |(sum, x_bits, y_bits), (&x, &y)| {
                let product = i64::from(x as i32) * i64::from(y as i32);
                (sum.wrapping_add(product), x_bits | (x ^ (x >> 63)), y_bits | (y ^ (y >> 63)))
            })
        },
    );
    let bound = (x_bits as f64 + 1.0) * (y_bits as f64 + 1.0) * x.len() as f64;
    ((x_bits | y_bits) >> 31 == 0 && bound < super::SAFE_INTEGER).then_some(sum)
}
