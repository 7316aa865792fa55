//! The operations on complex numbers that have SIMD loops.
//!
//! Each is the usual case of the verb's exact definition, and is in doubt wherever that might differ.

use super::runs::{Run, each, each_pair, each_pair_alike, mend};
use super::{Dyadic, Monadic, monadic, specialise};
use crate::kernel::elementary::{self, Function, doubting_nan};
use crate::kernel::numbers::{Lane, Numbers};
use crate::kernel::output::Output;
use crate::kernel::tolerance::Tolerance;
use std::ops::Range;

pub type Complex = num_complex::Complex64;

#[derive(Clone, Copy)]
pub enum DyadicLoop {
    Complexes(super::RunLoop<Complex, Complex>),
    Compare(super::RunLoop<Complex, bool>),
}

#[derive(Clone, Copy)]
pub enum MonadicLoop {
    Complexes(monadic::RunLoop<Complex, Complex>),
    Floats(monadic::RunLoop<Complex, f64>),
}

/// Machine numbers, real or complex.
#[derive(Clone, Copy)]
pub enum Values<'a> {
    Reals(Numbers<'a>),
    Complexes(&'a [Complex]),
}

impl<'a> Values<'a> {
    #[inline]
    pub fn count(self) -> usize {
        match self {
            Self::Reals(numbers) => numbers.len(),
            Self::Complexes(all) => all.len(),
        }
    }

    #[inline]
    pub fn at(self, index: usize) -> Complex {
        match self {
            Self::Reals(numbers) => f64::widen_one(numbers, index).into(),
            Self::Complexes(all) => all[index],
        }
    }

    /// Some of the values as complex numbers. A copy goes in `scratch`.
    #[inline]
    pub fn widen(self, range: Range<usize>, scratch: &'a mut Vec<Complex>) -> &'a [Complex] {
        let count = range.len();
        let numbers = match self {
            Self::Complexes(all) => return &all[range],
            Self::Reals(numbers) => numbers.part(range),
        };
        crate::kernel::output::refill(scratch, count, |out| match numbers {
            Numbers::Booleans(all) => each(all, out, |y| (f64::from_small(y.into()).into(), false)),
            Numbers::Integers(all) => each(all, out, |y| ((y as f64).into(), false)),
            Numbers::Floats(all) => each(all, out, |y| (y.into(), false)),
        });
        scratch
    }
}

#[inline(always)]
fn doubting(result: Complex) -> (Complex, bool) {
    (result, result.re.is_nan() | result.im.is_nan())
}

/// As in J, neither part of a product is a negative zero.
#[inline(always)]
pub fn product(x: Complex, y: Complex) -> Complex {
    x * y + Complex::ZERO
}

/// Smith's method, with each choice made by a selection.
#[inline(always)]
fn quotient(x: Complex, y: Complex) -> (Complex, bool) {
    let is_flat = y.re.abs() >= y.im.abs();
    let (larger, smaller) = (if is_flat { y.re } else { y.im }, if is_flat { y.im } else { y.re });
    let ratio = smaller / larger;
    let (re_share, im_share) = (x.re * ratio, x.im * ratio);
    let re = if is_flat { x.re + im_share } else { re_share + x.im };
    let im = if is_flat { x.im - re_share } else { im_share - x.re };
    let (re, im) = (if y.im == 0.0 { x.re } else { re }, if y.im == 0.0 { x.im } else { im });
    let divisor = if y.im == 0.0 { y.re } else { larger + smaller * ratio };
    let (result, doubt) = doubting(Complex::new(re / divisor, im / divisor));
    (result, doubt | (divisor.abs() == f64::INFINITY))
}

/// McDonnell's floor: a Gaussian integer that is always less than 1 away.
#[inline(always)]
pub fn floor(tolerance: Tolerance, y: Complex) -> Complex {
    let corner = Complex::new(tolerance.floor(y.re), tolerance.floor(y.im));
    let rest = y - corner;
    let moves = !(doubting(rest).1 | tolerance.less(rest.re + rest.im, 1.0));
    let (up, across) = (moves & (rest.re < rest.im), moves & (rest.re >= rest.im));
    Complex::new(if across { corner.re + 1.0 } else { corner.re }, if up { corner.im + 1.0 } else { corner.im })
}

/// Whether the two are so far apart that they cannot be tolerantly equal. This needs no square root.
#[inline(always)]
pub fn plainly_differ(x: Complex, y: Complex, tolerance: Tolerance) -> bool {
    let size = |y: Complex| y.re.abs() + y.im.abs();
    size(x - y) > 2.0 * tolerance.0 * (size(x) + size(y))
}

#[inline(always)]
fn equal(x: Complex, y: Complex, tolerance: Tolerance) -> (bool, bool) {
    let is_same = (x.re == y.re) & (x.im == y.im);
    (is_same, !(is_same | plainly_differ(x, y, tolerance)))
}

#[inline(always)]
fn residue(x: Complex, y: Complex, tolerance: Tolerance) -> (Complex, bool) {
    let (ratio, is_unusual) = quotient(y, x);
    let (is_whole, is_close) =
        equal(ratio, Complex::new(ratio.re.round_ties_even(), ratio.im.round_ties_even()), tolerance);
    let (rest, has_nan) = doubting(y - x * floor(tolerance, ratio));
    let are_real = (x.im == 0.0) & (y.im == 0.0);
    let re = if are_real {
        tolerance.residue(x.re, y.re)
    } else if is_whole {
        0.0
    } else {
        rest.re
    };
    (Complex::new(re, if are_real | is_whole { 0.0 } else { rest.im }), is_unusual | is_close | has_nan)
}

/// The plain square root where the squares are safely in range, and otherwise NaN.
#[inline(always)]
fn estimate_magnitude(y: Complex) -> f64 {
    let square = y.norm_sqr();
    let is_safe = (1e-280..1e280).contains(&square) | ((y.re == 0.0) & (y.im == 0.0));
    if is_safe { square.sqrt() } else { f64::NAN }
}

#[inline]
pub fn magnitude(y: Complex) -> f64 {
    Some(estimate_magnitude(y)).filter(|estimate| !estimate.is_nan()).unwrap_or_else(|| y.norm())
}

fn magnitudes(y: &[Complex], _: Tolerance, out: &mut Output<f64>) -> bool {
    each(y, out, |y| doubting_nan(estimate_magnitude(y))) && mend(out.last_mut(y.len()), |at| y[at].norm())
}

pub(super) fn magnitudes_of_parts(x: Run<f64>, y: Run<f64>, out: &mut Output<f64>) -> bool {
    each_pair_alike(x, y, out, |x, y| doubting_nan(estimate_magnitude(Complex::new(x, y))))
}

pub(super) fn angles_of_parts(x: Run<f64>, y: Run<f64>, tolerance: Tolerance, out: &mut Output<f64>) -> bool {
    const BLOCK: usize = 64;
    let count = x.count_with(y);
    (0..count).step_by(BLOCK).any(|start| {
        let point = |at: usize| Complex::new(x.at((start + at).min(count - 1)), y.at((start + at).min(count - 1)));
        angles(&std::array::from_fn::<_, BLOCK, _>(point)[..BLOCK.min(count - start)], tolerance, out)
    })
}

fn angles(y: &[Complex], _: Tolerance, out: &mut Output<f64>) -> bool {
    let has_gaps = each(
        y,
        out,
        #[inline(always)]
        |y| doubting_nan(elementary::estimate_angle(y.re, y.im)),
    );
    has_gaps && mend(out.last_mut(y.len()), |at| elementary::angle(y[at].re, y[at].im))
}

/// The real loops take the parts a block at a time.
fn exponentials(y: &[Complex], _: Tolerance, out: &mut Output<Complex>) -> bool {
    const BLOCK: usize = 128;
    let (mut parts, mut values) = ([0.0; BLOCK], [[0.0; BLOCK]; 3]);
    y.chunks(BLOCK).any(|y| {
        let mut doubt = false;
        for (function, values) in [Function::Exponential, Function::Cosine, Function::Sine].iter().zip(&mut values) {
            let is_length = matches!(function, Function::Exponential);
            parts.iter_mut().zip(y).for_each(|(part, y)| *part = if is_length { y.re } else { y.im });
            doubt |= function.run(&parts[..y.len()], &mut Output::over(values));
        }
        let [lengths, cosines, sines] = &values;
        doubt
            | out.extend_doubting(0..y.len(), |at| match lengths[at] {
                0.0 => (Complex::ZERO, false),
                length => doubting(Complex::new(length * cosines[at], length * sines[at])),
            })
    })
}

impl Dyadic {
    /// For the four operations.
    #[inline(always)]
    pub fn on_complexes(self, x: Complex, y: Complex) -> (Complex, bool) {
        match self {
            Self::Add => doubting(x + y),
            Self::Subtract => doubting(x - y),
            Self::Multiply => doubting(product(x, y)),
            Self::Divide => quotient(x, y),
            _ => (Complex::ZERO, true),
        }
    }

    /// The loop for arguments of which at least one is complex.
    pub fn complex_loop(self) -> Option<DyadicLoop> {
        match self {
            Self::Divide => Some(DyadicLoop::Complexes(|x, y, _, out| {
                each_pair_alike(
                    x,
                    y,
                    out,
                    #[inline(always)]
                    |x, y| Self::Divide.on_complexes(x, y),
                )
            })),
            Self::Residue => Some(DyadicLoop::Complexes(|x, y, tolerance, out| {
                each_pair_alike(
                    x,
                    y,
                    out,
                    #[inline(always)]
                    move |x, y| residue(x, y, tolerance),
                )
            })),
            Self::Power => Some(DyadicLoop::Complexes(|x, y, tolerance, out| match y {
                Run::Repeated(Complex { re: 2.0, im: 0.0 }) => with_itself(Self::Multiply, x.values(), tolerance, out),
                _ => true,
            })),
            Self::Equal => Some(DyadicLoop::Compare(|x, y, tolerance, out| compare(true, x, y, tolerance, out))),
            Self::NotEqual => Some(DyadicLoop::Compare(|x, y, tolerance, out| compare(false, x, y, tolerance, out))),
            _ => specialise!(self, OP: Dyadic in [Add, Subtract, Multiply] =>
                DyadicLoop::Complexes(|x, y, _, out| each_pair(x, y, out, |x, y| OP.on_complexes(x, y)))),
        }
    }
}

fn compare(wanted: bool, x: Run<Complex>, y: Run<Complex>, tolerance: Tolerance, out: &mut Output<bool>) -> bool {
    each_pair_alike(x, y, out, move |x, y| {
        let (is_equal, doubt) = equal(x, y, tolerance);
        (is_equal == wanted, doubt)
    })
}

/// Runs the loop of a dyad, so that a monad needs none of its own.
fn as_dyad(
    operation: Dyadic,
    x: Run<Complex>,
    y: Run<Complex>,
    tolerance: Tolerance,
    out: &mut Output<Complex>,
) -> bool {
    let Some(DyadicLoop::Complexes(run)) = operation.complex_loop() else { return true };
    run(x, y, tolerance, out)
}

fn with_itself(operation: Dyadic, y: &[Complex], tolerance: Tolerance, out: &mut Output<Complex>) -> bool {
    as_dyad(operation, Run::Each(y), Run::Each(y), tolerance, out)
}

impl Monadic {
    pub fn complex_loop(self) -> Option<MonadicLoop> {
        use Dyadic::{Add, Divide, Multiply, Subtract};
        use Run::Each;
        const fn real(number: f64) -> Run<'static, Complex> {
            Run::Repeated(Complex::new(number, 0.0))
        }
        Some(MonadicLoop::Complexes(match self {
            Self::Magnitude => return Some(MonadicLoop::Floats(magnitudes)),
            Self::Negate => |y, tolerance, out| as_dyad(Subtract, real(0.0), Each(y), tolerance, out),
            Self::Increment => |y, tolerance, out| as_dyad(Add, Each(y), real(1.0), tolerance, out),
            Self::Decrement => |y, tolerance, out| as_dyad(Subtract, Each(y), real(1.0), tolerance, out),
            Self::Not => |y, tolerance, out| as_dyad(Subtract, real(1.0), Each(y), tolerance, out),
            Self::Halve => |y, tolerance, out| as_dyad(Divide, Each(y), real(2.0), tolerance, out),
            Self::Reciprocal => |y, tolerance, out| as_dyad(Divide, real(1.0), Each(y), tolerance, out),
            Self::PiTimes => |y, tolerance, out| as_dyad(Multiply, real(std::f64::consts::PI), Each(y), tolerance, out),
            Self::Double => |y, tolerance, out| with_itself(Add, y, tolerance, out),
            Self::Square => |y, tolerance, out| with_itself(Multiply, y, tolerance, out),
            Self::Floor => |y, tolerance, out| {
                each(
                    y,
                    out,
                    #[inline(always)]
                    move |y| (floor(tolerance, y), false),
                )
            },
            Self::Exponential => exponentials,
            _ => return None,
        }))
    }
}

/// The loop for the function that `o.` gives this number, if it takes a part of a complex number.
pub fn circle_loop(number: f64) -> Option<MonadicLoop> {
    Some(MonadicLoop::Floats(match number {
        9.0 => |y, _, out| each(y, out, |y| (y.re, doubting(y).1)),
        10.0 => magnitudes,
        11.0 => |y, _, out| each(y, out, |y| (y.im + 0.0, doubting(y).1)),
        12.0 => angles,
        _ => return None,
    }))
}
