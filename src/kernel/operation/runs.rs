//! The loops that apply an operation along runs of numbers, gathering its doubts.

use crate::kernel::output::Output;
use crate::kernel::simd;
use std::ops::Range;

/// One side of a loop: a run of values, or one value that meets them all.
#[derive(Clone, Copy)]
pub enum Run<'a, T> {
    Each(&'a [T]),
    Repeated(T),
}

impl<T: Copy> Run<'_, T> {
    #[inline(always)]
    pub fn at(self, index: usize) -> T {
        match self {
            Self::Each(values) => values[index],
            Self::Repeated(value) => value,
        }
    }

    #[inline(always)]
    pub fn part(self, range: Range<usize>) -> Self {
        if let Self::Each(values) = self { Self::Each(&values[range]) } else { self }
    }

    #[inline(always)]
    pub fn values(&self) -> &[T] {
        match self {
            Self::Each(values) => values,
            Self::Repeated(value) => std::slice::from_ref(value),
        }
    }

    /// The number of pairs that the two runs make.
    #[inline(always)]
    pub fn count_with(self, y: Self) -> usize {
        match (self, y) {
            (Self::Each(values), _) | (_, Self::Each(values)) => values.len(),
            _ => 1,
        }
    }

    /// The bitwise or of a measure of each value.
    #[inline(always)]
    pub fn union(self, measure: impl Fn(T) -> u64) -> u64 {
        match self {
            Self::Each(values) => simd::widest(
                #[inline(always)]
                move || values.iter().fold(0, |union, &value| union | measure(value)),
            ),
            Self::Repeated(value) => measure(value),
        }
    }
}

#[inline(always)]
pub fn each<T: Copy, Z: Copy>(y: &[T], out: &mut Output<Z>, operation: impl Fn(T) -> (Z, bool)) -> bool {
    simd::widest(
        #[inline(always)]
        move || out.extend_doubting(y.iter().copied(), operation),
    )
}

#[inline(always)]
pub fn each_pair<T: Copy, Z: Copy>(
    x: Run<T>,
    y: Run<T>,
    out: &mut Output<Z>,
    operation: impl Fn(T, T) -> (Z, bool),
) -> bool {
    simd::widest(
        #[inline(always)]
        move || match (x, y) {
            (Run::Each(x), Run::Each(y)) => out.extend_doubting(
                x.iter().zip(y),
                #[inline(always)]
                |(&x, &y)| operation(x, y),
            ),
            (Run::Each(x), Run::Repeated(y)) => out.extend_doubting(
                x.iter(),
                #[inline(always)]
                |&x| operation(x, y),
            ),
            (Run::Repeated(x), y) => out.extend_doubting(
                y.values().iter(),
                #[inline(always)]
                |&y| operation(x, y),
            ),
        },
    )
}

/// Replaces each NaN by the value for its index, and returns whether any remains.
pub fn mend(results: &mut [f64], value: impl Fn(usize) -> f64) -> bool {
    let mut remains = false;
    for (index, result) in results.iter_mut().enumerate().filter(|(_, result)| result.is_nan()) {
        *result = value(index);
        remains |= result.is_nan();
    }
    remains
}
