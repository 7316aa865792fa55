//! Sums of floats, grouped as J groups them, so that even the rounding errors agree.
//!
//! The terms are dealt in groups of four lanes to eight accumulators, so that the last group goes to
//! the first. The accumulators are then added in pairs, and so are the lanes.

use super::output::Output;
use super::simd;
use num_traits::Num;
use std::array::from_fn;
use std::ops::Range;

#[inline(always)]
fn add<T: Num + Copy, const N: usize>(x: [T; N], y: [T; N]) -> [T; N] {
    let mut sums = x;
    for lane in 0..N {
        sums[lane] = x[lane] + y[lane];
    }
    sums
}

#[inline(always)]
fn in_pairs<T: Num + Copy, const N: usize>(accumulator: impl Fn(usize) -> [T; N]) -> [T; N] {
    let front = add(add(accumulator(0), accumulator(4)), add(accumulator(1), accumulator(5)));
    add(front, add(add(accumulator(2), accumulator(6)), add(accumulator(3), accumulator(7))))
}

/// The sum of the terms that `term` makes from each pair. The two are as long, and not empty.
#[inline(always)]
pub fn of_pairs<T: Num + Copy>(x: &[T], y: &[T], term: impl Fn(T, T) -> T) -> T {
    in_groups_of_four(x, &y[..x.len()], (x.len() - 1) / 4, term)
}

/// The list is not empty.
#[inline(never)]
pub fn of_list(atoms: &[f64]) -> f64 {
    of_pairs(atoms, atoms, |x, _| x)
}

/// As [`of_list`], with wider vectors if the list is long.
#[inline]
pub fn of_any_list(atoms: &[f64]) -> f64 {
    if atoms.len() < 128 {
        return of_list(atoms);
    }
    let mut sum = [0.0];
    rows(atoms, atoms.len(), &mut Output::over(&mut sum));
    sum[0]
}

/// Appends the sum of the products of each row of x with y.
pub fn products_of_rows(x: &[f64], y: &[f64], out: &mut Output<f64>) {
    simd::widest_or(
        out,
        #[inline(always)]
        |out| of_rows(x, y, y.len(), out, |x, y| x * y),
        |out| out.extend(x.chunks_exact(y.len()).map(|row| of_pairs(row, y, |x, y| x * y))),
    );
}

/// Appends the sum of the terms for each row of x, which meets y or, if y is empty, itself.
#[inline(always)]
fn of_rows<T: Num + Copy>(x: &[T], y: &[T], length: usize, out: &mut Output<T>, term: impl Fn(T, T) -> T + Copy) {
    macro_rules! with_constant_groups {
        ($($whole:literal),+) => {
            match (length - 1) / 4 {
                $($whole => {
                    for row in x.chunks_exact(length) {
                        out.push(in_groups_of_four(row, if y.is_empty() { row } else { y }, $whole, term));
                    }
                })+
                _ => {
                    for row in x.chunks_exact(length) {
                        out.push(of_pairs(row, if y.is_empty() { row } else { y }, term));
                    }
                }
            }
        };
    }
    with_constant_groups!(0, 1, 2, 3, 4, 5, 6, 7)
}

/// `whole` groups come before the last, which may be short.
#[inline(always)]
fn in_groups_of_four<T: Num + Copy>(x: &[T], y: &[T], whole: usize, term: impl Fn(T, T) -> T) -> T {
    let (x_groups, y_groups) = (&x.as_chunks::<4>().0[..whole], &y.as_chunks::<4>().0[..whole]);
    let group = |x: &[T; 4], y: &[T; 4]| [term(x[0], y[0]), term(x[1], y[1]), term(x[2], y[2]), term(x[3], y[3])];
    let mut sums = [[T::zero(); 4]; 8];
    for from_end in 1..8 {
        if let Some(at) = (whole % 8).checked_sub(from_end) {
            sums[8 - from_end] = group(&x_groups[at], &y_groups[at]);
        }
    }
    for (x, y) in x_groups.as_rchunks::<8>().1.iter().zip(y_groups.as_rchunks::<8>().1) {
        for accumulator in 0..8 {
            sums[accumulator] = add(sums[accumulator], group(&x[accumulator], &y[accumulator]));
        }
    }
    let last = match (x[4 * whole..].first_chunk(), y[4 * whole..].first_chunk()) {
        (Some(x), Some(y)) => group(x, y),
        _ => {
            let lane = |at: usize| if at < x.len().min(y.len()) { term(x[at], y[at]) } else { T::zero() };
            [lane(4 * whole), lane(4 * whole + 1), lane(4 * whole + 2), T::zero()]
        }
    };
    sums[0] = add(sums[0], last);
    let lanes = in_pairs(|accumulator| sums[accumulator]);
    (lanes[0] + lanes[2]) + (lanes[1] + lanes[3])
}

/// The same grouping for terms of any kind, with no zeros added.
pub fn in_groups<T: Copy>(terms: &[T], mut add: impl FnMut(T, T) -> Option<T>) -> Option<T> {
    let mut add = |x: Option<T>, y: Option<T>| x.zip(y).map_or(x.or(y), |(x, y)| add(x, y));
    let (whole, mut sums) = ((terms.len() - 1) / 4, [[None; 8]; 4]);
    for (at, &term) in terms.iter().enumerate() {
        let sum = &mut sums[at % 4][(at / 4 + 7 * whole) % 8];
        *sum = add(*sum, Some(term));
    }
    let mut of_four = |[a, b, c, d]: [Option<T>; 4]| {
        let (front, back) = (add(a, b), add(c, d));
        add(front, back)
    };
    let [a, b, c, d] = sums.map(|s| {
        let (front, back) = (of_four([s[0], s[4], s[1], s[5]]), of_four([s[2], s[6], s[3], s[7]]));
        of_four([front, None, back, None])
    });
    of_four([a, c, b, d])
}

/// Appends the sum of each row. With a constant length, the compiler runs SIMD across the rows.
pub fn rows(atoms: &[f64], length: usize, out: &mut Output<f64>) {
    simd::widest_or(
        out,
        // A sum starts from 0, so it is never a negative zero.
        #[inline(always)]
        |out| match length {
            2 => out.extend(atoms.as_chunks().0.iter().map(|[a, b]| a + b + 0.0)),
            3 => out.extend(atoms.as_chunks().0.iter().map(|[a, b, c]| (a + c) + b + 0.0)),
            4 => out.extend(atoms.as_chunks().0.iter().map(|[a, b, c, d]| (a + c) + (b + d) + 0.0)),
            5 => out.extend(atoms.as_chunks().0.iter().map(|[a, b, c, d, e]| (a + e + c) + (b + d) + 0.0)),
            _ => of_rows(atoms, &[], length, out, |x, _| x),
        },
        |out| out.extend(atoms.chunks_exact(length).map(of_list)),
    );
}

/// Appends the sum of each window of `length` atoms that starts in the range.
pub fn windows(atoms: &[f64], length: usize, starts: Range<usize>, out: &mut Output<f64>) {
    const ABREAST: usize = 32;
    let (whole, abreast_end) = ((length - 1) / 4, starts.end - starts.len() % ABREAST);
    simd::widest(
        #[inline(always)]
        || {
            for start in (starts.start..abreast_end).step_by(ABREAST) {
                let mut lanes = [[0.0; ABREAST]; 4];
                for (lane, sums) in lanes.iter_mut().enumerate().take(length) {
                    *sums = in_pairs(
                        #[inline(always)]
                        |accumulator| {
                            let (mut at, mut terms) = ((whole + accumulator) % 8 * 4 + lane, [0.0; ABREAST]);
                            while at < length {
                                let shifted = &atoms[start + at..][..ABREAST];
                                (at, terms) = (at + 32, add(terms, from_fn(|window| shifted[window])));
                            }
                            terms
                        },
                    );
                }
                out.push_all(add(add(lanes[0], lanes[2]), add(lanes[1], lanes[3])));
            }
        },
    );
    (abreast_end..starts.end).for_each(|start| rows(&atoms[start..][..length], length, out));
}

/// Neumaier's sum, which carries the rounding error along.
pub fn compensated(terms: impl Iterator<Item = f64>) -> f64 {
    let (sum, error) = terms.fold((0.0f64, 0.0), |(sum, error), term| {
        let (larger, smaller) = if sum.abs() >= term.abs() { (sum, term) } else { (term, sum) };
        (sum + term, error + ((larger - (sum + term)) + smaller))
    });
    if sum.is_finite() { sum + error } else { sum }
}
