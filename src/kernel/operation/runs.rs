//! The loops that apply an operation along runs of numbers, gathering its doubts.

use crate::kernel::output::Output;
use crate::kernel::simd;
use std::mem::MaybeUninit;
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
pub fn each<T: Copy, Z: Copy>(y: &[T], out: &mut Output<Z>, operation: impl Fn(T) -> (Z, bool) + Copy) -> bool {
    simd::widest_or(
        out,
        #[inline(always)]
        move |out| out.extend_doubting(y.iter().copied(), operation),
        move |out| one_by_one(y.len(), out, &|at| operation(y[at])),
    )
}

#[inline(always)]
pub fn each_pair<T: Copy, Z: Copy>(
    x: Run<T>,
    y: Run<T>,
    out: &mut Output<Z>,
    operation: impl Fn(T, T) -> (Z, bool) + Copy,
) -> bool {
    // The runs were just stored a word at a time, so a wider copy of them would wait for those stores.
    let (x, y) = (&x, &y);
    simd::widest_or(
        out,
        #[inline(always)]
        move |out| match (*x, *y) {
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
        move |out| one_by_one(x.count_with(*y), out, &|at| operation(x.at(at), y.at(at))),
    )
}

/// As [`each_pair`], for a test of numbers. Blocks of a fixed length let the results be packed into bytes together.
#[inline(always)]
pub fn each_test<T: Copy>(x: Run<T>, y: Run<T>, out: &mut Output<bool>, test: impl Fn(T, T) -> bool + Copy) -> bool {
    /// Tests whole blocks from `done`, and moves that past them.
    #[inline(always)]
    fn blocks<T: Copy, const N: usize>(
        [x, y]: [&Run<T>; 2],
        done: &mut usize,
        slots: &mut [MaybeUninit<bool>],
        test: impl Fn(T, T) -> bool,
    ) {
        while let Some(slots) = slots[*done..].first_chunk_mut::<N>() {
            let block = |run: &Run<T>| match *run {
                Run::Each(values) => *values[*done..].first_chunk().expect("the runs are as long"),
                Run::Repeated(value) => [value; N],
            };
            let (x, y, mut results) = (block(x), block(y), [MaybeUninit::uninit(); N]);
            for lane in 0..N {
                results[lane].write(test(x[lane], y[lane]));
            }
            *slots = results;
            *done += N;
        }
    }
    let (x, y) = (&x, &y);
    simd::widest_or(
        out,
        #[inline(always)]
        move |out| {
            // SAFETY: the last loop reaches the last slot.
            unsafe {
                out.extend_slots(
                    x.count_with(*y).min(y.count_with(*x)).min(out.room()),
                    #[inline(always)]
                    |slots| {
                        let mut done = 0;
                        blocks::<T, 16>([x, y], &mut done, slots, test);
                        blocks::<T, 4>([x, y], &mut done, slots, test);
                        while done < slots.len() {
                            slots[done].write(test(x.at(done), y.at(done)));
                            done = simd::opaque(done + 1);
                        }
                    },
                );
            }
            false
        },
        move |out| one_by_one(x.count_with(*y), out, &|at| (test(x.at(at), y.at(at)), false)),
    )
}

/// As [`each_pair`], for an operation that does not vectorise, or is too long to build for each kind of run.
#[inline(always)]
pub fn each_pair_alike<T: Copy, Z: Copy>(
    x: Run<T>,
    y: Run<T>,
    out: &mut Output<Z>,
    operation: impl Fn(T, T) -> (Z, bool) + Copy,
) -> bool {
    const BLOCK: usize = 64;
    let count = x.count_with(y);
    let repeated = match (x, y) {
        (Run::Repeated(atom), _) | (_, Run::Repeated(atom)) => Some([atom; BLOCK]),
        _ => None,
    };
    let length = if repeated.is_some() { BLOCK } else { count.max(1) };
    (0..count).step_by(length).fold(false, |doubt, start| {
        let block = start..count.min(start + length);
        let (x, y) = (x.part(block.clone()), y.part(block.clone()));
        let [x, y] = match (&x, &y, &repeated) {
            (Run::Repeated(_), _, Some(copies)) => [&copies[..], y.values()],
            (_, Run::Repeated(_), Some(copies)) => [x.values(), &copies[..]],
            _ => [x.values(), y.values()],
        };
        doubt | each_of_two(x, y, out, operation)
    })
}

/// Ends with the shorter run.
#[inline(always)]
pub fn each_of_two<T: Copy, Z: Copy>(
    x: &[T],
    y: &[T],
    out: &mut Output<Z>,
    operation: impl Fn(T, T) -> (Z, bool) + Copy,
) -> bool {
    simd::widest_or(
        out,
        #[inline(always)]
        move |out| {
            out.extend_doubting(
                x.iter().zip(y),
                #[inline(always)]
                |(&x, &y)| operation(x, y),
            )
        },
        move |out| one_by_one(x.len().min(y.len()), out, &|at| operation(x[at], y[at])),
    )
}

/// One copy of this loop serves every operation.
#[cold]
#[inline(never)]
fn one_by_one<Z: Copy>(count: usize, out: &mut Output<Z>, result: &dyn Fn(usize) -> (Z, bool)) -> bool {
    out.extend_doubting(0..count, result)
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
