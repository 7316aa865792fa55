//! All the roots of a polynomial in floats, by Aberth's method: Newton's steps, with the roots repelling one another.

use crate::array::Complex;
use crate::error::{Class, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};

const MOST_ROUNDS: usize = 1000;

/// The last coefficient is not zero.
pub fn roots(coefficients: &[Complex]) -> Result<Buffer<Complex>> {
    let zeros = coefficients.iter().take_while(|&&atom| atom == Complex::ZERO).count();
    let coefficients = &coefficients[zeros..];
    let mut roots = first_guesses(coefficients)?;
    let mut unsettled = memory::collect(0..roots.len())?;
    for _ in 0..MOST_ROUNDS {
        for index in std::mem::take(&mut unsettled) {
            interrupt::poll()?;
            let (root, Step { ratio, is_root }) = (roots[index], newton(coefficients, roots[index]));
            let repulsion: Complex =
                roots.iter().filter(|&&other| other != root).map(|other| (root - other).finv()).sum();
            let correction = ratio.fdiv(1.0 - ratio * repulsion);
            roots[index] -= if correction.is_finite() { correction } else { Complex::ZERO };
            unsettled.extend((!is_root).then_some(index));
        }
    }
    if !unsettled.is_empty() {
        return Err(Class::Limit.because("the search for the roots did not converge"));
    }
    merge_repeated(coefficients, &mut roots)?;
    for root in &mut roots {
        let noise = 1e-14 * root.norm();
        [root.re, root.im] = [root.re, root.im].map(|part| if part.abs() < noise { 0.0 } else { part });
    }
    roots.resize(roots.len() + zeros, Complex::ZERO);
    Ok(roots)
}

/// Points on circles whose radii are the slopes of the upper hull of the coefficients' logarithms.
fn first_guesses(coefficients: &[Complex]) -> Result<Buffer<Complex>> {
    let height = |place: usize| coefficients[place].norm().ln();
    let (mut guesses, mut start) = (Buffer::reserve(coefficients.len())?, 0);
    while start + 1 < coefficients.len() {
        interrupt::poll()?;
        let slope = |end: usize| (height(end) - height(start)) / (end - start) as f64;
        let end = (start + 1..coefficients.len()).max_by(|&x, &y| slope(x).total_cmp(&slope(y))).unwrap_or(start + 1);
        // The offset breaks the symmetries that would keep a guess on an axis.
        let angle = |turn: usize| std::f64::consts::TAU * turn as f64 / (end - start) as f64 + 0.7 + start as f64;
        guesses.extend((0..end - start).map(|turn| Complex::from_polar((-slope(end)).exp(), angle(turn))));
        start = end;
    }
    Ok(guesses)
}

struct Step {
    /// The value over the derivative.
    ratio: Complex,
    /// Whether the value is no more than its own rounding.
    is_root: bool,
}

/// Outside the unit circle the polynomial is read backwards at the reciprocal, so that no power overflows.
fn newton(coefficients: &[Complex], point: Complex) -> Step {
    let (is_outside, degree) = (point.norm_sqr() > 1.0, coefficients.len() - 1);
    let at = if is_outside { point.finv() } else { point };
    let (mut value, mut slope, mut size, radius) = (Complex::ZERO, Complex::ZERO, 0.0, at.norm());
    for step in 0..=degree {
        let coefficient = coefficients[if is_outside { step } else { degree - step }];
        (value, slope) = (value * at + coefficient, slope * at + value);
        size = size * radius + coefficient.l1_norm();
    }
    let ratio = if is_outside { point * value.fdiv(degree as f64 * value - at * slope) } else { value.fdiv(slope) };
    Step { ratio, is_root: value.norm() <= 2.0 * (degree + 1) as f64 * f64::EPSILON * size }
}

/// A repeated root is found as a loose cluster, but it is a simple root of a derivative.
fn merge_repeated(coefficients: &[Complex], roots: &mut [Complex]) -> Result<()> {
    for index in 0..roots.len() {
        interrupt::poll()?;
        let (mut centre, reach) = (roots[index], 1e-3 * roots[index].norm());
        let cluster: Vec<usize> =
            (index..roots.len()).filter(|&other| (roots[other] - centre).l1_norm() < reach).collect();
        if cluster.len() < 2 || cluster.iter().all(|&other| roots[other] == centre) {
            continue;
        }
        let mut derivative = memory::copied(coefficients)?;
        for _ in 1..cluster.len() {
            derivative = derivative.iter().enumerate().skip(1).map(|(power, atom)| atom * power as f64).collect();
        }
        (0..8).for_each(|_| centre -= newton(&derivative, centre).ratio);
        if (centre - roots[index]).norm() < reach && newton(coefficients, centre).is_root {
            cluster.iter().for_each(|&member| roots[member] = centre);
        }
    }
    Ok(())
}
