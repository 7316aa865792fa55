//! The elementary functions of floats, in a form that vectorises.
//!
//! Each has an *estimate* with no branch and no table: a reduction of the argument, then a Taylor
//! series whose leading terms are kept in twice the precision. It is nearly always the correctly
//! rounded value. Outside its range it is NaN, and the standard library answers instead.
//!
//! Atoms and arrays share the estimates, and every multiply-add is fused, so an answer has the same
//! bits whatever the length of the array or the width of the vectors.

mod exponential;
mod pair;
#[cfg(test)]
mod tests;
mod trigonometric;

pub(super) use pair::SHIFT;

use super::operation::runs::{each, mend};
use super::operation::{Run, specialise};
use super::output::Output;
use super::simd;
use pair::Pair;
pub(super) use trigonometric::angle_of_point as estimate_angle;

/// J refuses an angle so large that half the digits of its sine would be noise.
pub const LARGEST_ANGLE: f64 = 298156826.0;

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Exponential,
    Logarithm,
    Sine,
    Cosine,
    Tangent,
    Arcsine,
    Arccosine,
    Arctangent,
    HyperbolicSine,
    HyperbolicCosine,
    HyperbolicTangent,
}

use Function::*;

impl Function {
    #[inline(always)]
    fn estimate(self, y: f64) -> f64 {
        match self {
            Exponential => exponential::exponential(Pair::exactly(y)),
            Logarithm => exponential::logarithm(y).rounded(),
            Sine => trigonometric::sine(y),
            Cosine => trigonometric::cosine(y),
            Tangent => trigonometric::tangent(y),
            Arcsine => trigonometric::arcsine(y),
            Arccosine => trigonometric::arccosine(y),
            Arctangent => trigonometric::arctangent(y),
            HyperbolicSine => exponential::hyperbolic_sine(y),
            HyperbolicCosine => exponential::hyperbolic_cosine(y),
            HyperbolicTangent => exponential::hyperbolic_tangent(y),
        }
    }

    fn standard(self, y: f64) -> f64 {
        match self {
            Sine | Cosine | Tangent if y.abs() > LARGEST_ANGLE => f64::NAN,
            Exponential => y.exp(),
            Logarithm => y.ln(),
            Sine => y.sin(),
            Cosine => y.cos(),
            Tangent => y.tan(),
            Arcsine => y.asin(),
            Arccosine => y.acos(),
            Arctangent => y.atan(),
            HyperbolicSine => y.sinh(),
            HyperbolicCosine => y.cosh(),
            HyperbolicTangent => y.tanh(),
        }
    }

    /// NaN where the function has no real value.
    #[inline(never)]
    pub fn of(self, y: f64) -> f64 {
        let estimate = simd::widest(
            #[inline(always)]
            move || self.estimate(y),
        );
        if estimate.is_nan() { self.standard(y) } else { estimate }
    }

    /// Appends the values for a run, and returns whether any is NaN.
    pub fn run(self, y: &[f64], out: &mut Output<f64>) -> bool {
        let has_gaps = specialise!(self,
        FUNCTION: Function in [
            Exponential, Logarithm, Sine, Cosine, Tangent, Arcsine, Arccosine, Arctangent, HyperbolicSine,
            HyperbolicCosine, HyperbolicTangent
        ] => simd::widest_for_arithmetic(
            #[inline(always)] || out.extend_doubting(y.iter(), #[inline(always)] |&y| doubting_nan(FUNCTION.estimate(y)))
        ));
        has_gaps == Some(true) && mend(out.last_mut(y.len()), |index| self.standard(y[index]))
    }
}

#[inline(always)]
pub(super) fn doubting_nan(result: f64) -> (f64, bool) {
    (result, result.is_nan())
}

#[inline(always)]
fn estimate_power(x: f64, y: f64) -> f64 {
    exponential::exponential(exponential::logarithm_of_power(x, y))
}

fn standard_power(x: f64, y: f64) -> f64 {
    match y {
        0.5 => x.sqrt(),
        _ if x < 0.0 && y != 0.0 => f64::NAN,
        _ => x.powf(y),
    }
}

/// NaN for a negative base, whose powers are complex in J even when the exponent is whole.
#[inline(never)]
pub fn power(x: f64, y: f64) -> f64 {
    let estimate = simd::widest(
        #[inline(always)]
        move || estimate_power(x, y),
    );
    if estimate.is_nan() { standard_power(x, y) } else { estimate }
}

/// Appends the powers for two runs, and returns whether any is NaN.
pub fn powers(x: Run<f64>, y: Run<f64>, out: &mut Output<f64>) -> bool {
    if let (Run::Each(x), Run::Repeated(0.5)) = (x, y) {
        return each(x, out, |x| doubting_nan(x.sqrt()));
    }
    // In one loop the two halves make so long a chain that the processor cannot overlap its turns.
    const BLOCK: usize = 256;
    let (count, mut has_gaps) = (x.count_with(y), false);
    let (mut highs, mut lows) = ([0.0; BLOCK], [0.0; BLOCK]);
    for start in (0..count).step_by(BLOCK) {
        let block = start..count.min(start + BLOCK);
        let (highs, lows) = (&mut highs[..block.len()], &mut lows[..block.len()]);
        logarithms_of_powers(x.part(block.clone()), y.part(block), highs, lows);
        has_gaps |= simd::widest_for_arithmetic(
            #[inline(always)]
            || {
                out.extend_doubting(
                    highs.iter().zip(&*lows),
                    #[inline(always)]
                    |(&high, &low)| doubting_nan(exponential::exponential(Pair { high, low })),
                )
            },
        );
    }
    has_gaps && mend(out.last_mut(count), |index| standard_power(x.at(index), y.at(index)))
}

fn logarithms_of_powers(x: Run<f64>, y: Run<f64>, highs: &mut [f64], lows: &mut [f64]) {
    #[inline(always)]
    fn fill(pairs: impl Iterator<Item = (f64, f64)>, highs: &mut [f64], lows: &mut [f64]) {
        for ((high, low), (x, y)) in highs.iter_mut().zip(lows).zip(pairs) {
            Pair { high: *high, low: *low } = exponential::logarithm_of_power(x, y);
        }
    }
    simd::widest_for_arithmetic(
        #[inline(always)]
        move || match (x, y) {
            (Run::Each(x), Run::Each(y)) => fill(x.iter().copied().zip(y.iter().copied()), highs, lows),
            (Run::Each(x), Run::Repeated(y)) => fill(x.iter().map(|&x| (x, y)), highs, lows),
            (Run::Repeated(x), y) => fill(y.values().iter().map(|&y| (x, y)), highs, lows),
        },
    );
}

/// The angle of a point, above `_1p1` and up to `1p1`. The sign of a zero does not count.
#[inline(never)]
pub fn angle(across: f64, up: f64) -> f64 {
    let estimate = simd::widest(
        #[inline(always)]
        move || estimate_angle(across, up),
    );
    if estimate.is_nan() { (up + 0.0).atan2(across + 0.0) } else { estimate }
}
