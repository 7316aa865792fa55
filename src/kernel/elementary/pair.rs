//! Numbers of twice a float's precision, and the polynomials that the estimates are made of.

use std::ops::{Add, Div, Neg, Sub};

/// Adding it rounds a small float to a whole number, and leaves that in the low bits.
pub const SHIFT: f64 = (3u64 << 51) as f64;

/// The sum of a float and a much smaller one.
#[derive(Clone, Copy)]
pub struct Pair {
    pub high: f64,
    pub low: f64,
}

impl Pair {
    pub const ONE: Self = Self::exactly(1.0);

    #[inline(always)]
    pub const fn exactly(high: f64) -> Self {
        Self { high, low: 0.0 }
    }

    /// The exact sum, if the first is 0 or the larger in magnitude.
    #[inline(always)]
    pub fn sum(larger: f64, smaller: f64) -> Self {
        let high = larger + smaller;
        Self { high, low: (larger - high) + smaller }
    }

    #[inline(always)]
    pub fn product(x: f64, y: f64) -> Self {
        let high = x * y;
        Self { high, low: x.mul_add(y, -high) }
    }

    #[inline(always)]
    pub fn rounded(self) -> f64 {
        self.high + self.low
    }

    /// The same number, with as much as possible in the high part.
    #[inline(always)]
    pub fn normalised(self) -> Self {
        Self::sum(self.high, self.low)
    }

    /// The factor is a power of two, or its negative.
    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Self {
        Self { high: self.high * factor, low: self.low * factor }
    }

    #[inline(always)]
    pub fn square_root(self) -> Self {
        let high = self.high.sqrt();
        Self { high, low: (high.mul_add(-high, self.high) + self.low) / (high + high) }
    }

    /// Chooses part by part, which vectorises where a branch between two pairs may not.
    #[inline(always)]
    pub fn choose(first: bool, x: Self, y: Self) -> Self {
        Self { high: if first { x.high } else { y.high }, low: if first { x.low } else { y.low } }
    }
}

impl Neg for Pair {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Add for Pair {
    type Output = Self;

    /// Knuth's two-sum, which needs no order between the magnitudes.
    #[inline(always)]
    fn add(self, y: Self) -> Self {
        let high = self.high + y.high;
        let from_y = high - self.high;
        Self::sum(high, (self.high - (high - from_y)) + (y.high - from_y) + (self.low + y.low))
    }
}

impl Sub for Pair {
    type Output = Self;

    #[inline(always)]
    fn sub(self, y: Self) -> Self {
        self + -y
    }
}

impl Div for Pair {
    type Output = Self;

    /// The divisor is normalised.
    #[inline(always)]
    fn div(self, y: Self) -> Self {
        let reciprocal = 1.0 / y.high;
        let high = self.high * reciprocal;
        Self { high, low: high.mul_add(-y.low, high.mul_add(-y.high, self.high) + self.low) * reciprocal }
    }
}

/// Horner's rule on the odd and even terms side by side, which halves the wait for the result.
#[inline(always)]
pub fn polynomial<const N: usize>(coefficients: &[f64; N], y: f64) -> f64 {
    let (square, mut next) = (y * y, N - 2);
    let (mut upper, mut lower) = (coefficients[N - 1], coefficients[N - 2]);
    while next > 1 {
        next -= 1;
        (upper, lower) = (lower, upper.mul_add(square, coefficients[next]));
    }
    upper.mul_add(y, lower).mul_add(y, coefficients[0])
}

/// `first` over the factorial of `degree`, and so on for every `step`-th degree, each `sign` times the last.
pub const fn over_factorials<const N: usize>(first: f64, sign: f64, degree: usize, step: usize) -> [f64; N] {
    let (mut terms, mut above, mut factorial, mut at) = ([0.0; N], first, 1.0, 1);
    while at <= degree + step * (N - 1) {
        factorial *= at as f64;
        if at >= degree && (at - degree).is_multiple_of(step) {
            terms[(at - degree) / step] = above / factorial;
            above *= sign;
        }
        at += 1;
    }
    terms
}

/// `ratio / 3`, `ratio² / 5`, `ratio³ / 7`…
pub const fn over_odd_numbers<const N: usize>(ratio: f64) -> [f64; N] {
    let (mut terms, mut above, mut at) = ([0.0; N], ratio, 0);
    while at < N {
        terms[at] = above / (2 * at + 3) as f64;
        (above, at) = (above * ratio, at + 1);
    }
    terms
}
