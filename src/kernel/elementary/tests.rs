//! The estimates against the standard library, and runs against atoms.

use super::*;
use proptest::prelude::*;

const FUNCTIONS: [Function; 11] = [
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
];

/// Every kind of float, with weight on the ranges where the reductions change course.
fn floats() -> impl Strategy<Value = f64> {
    let special = [0.0, -0.0, 0.5, 1.0, -1.0, f64::INFINITY, f64::NEG_INFINITY, f64::NAN, f64::MAX, f64::MIN_POSITIVE];
    prop_oneof![
        any::<u64>().prop_map(f64::from_bits),
        proptest::sample::select(special.to_vec()),
        -1.0..1.0,
        -40.0..40.0,
        -760.0..760.0,
        (-1.0..1.0, 0..60).prop_map(|(y, halvings): (f64, i32)| y * 0.5f64.powi(halvings)),
        (-1.0..1.0, 0..60).prop_map(|(y, halvings): (f64, i32)| 1.0 + y * 0.5f64.powi(halvings)),
        (0..200_000_000).prop_map(|turns| f64::from(turns) * std::f64::consts::FRAC_PI_2),
        (-40..40).prop_map(f64::from),
    ]
}

/// Within two units in the last place, and exact for zeros, infinities and NaN.
fn is_close(found: f64, wanted: f64) -> bool {
    let allowed = if wanted == 0.0 || wanted.is_infinite() { 0 } else { 2 };
    if wanted.is_nan() { found.is_nan() } else { found.to_bits().abs_diff(wanted.to_bits()) <= allowed }
}

fn is_identical(found: f64, wanted: f64) -> bool {
    found.to_bits() == wanted.to_bits() || (found.is_nan() && wanted.is_nan())
}

proptest! {
    #[test]
    fn functions_follow_the_standard_library(run in proptest::collection::vec(floats(), 1..100)) {
        for function in FUNCTIONS {
            let mut results = vec![0.0; run.len()];
            let has_nan = function.run(&run, &mut Output::over(&mut results));
            prop_assert_eq!(has_nan, results.iter().any(|result| result.is_nan()));
            for (&y, &result) in run.iter().zip(&results) {
                prop_assert!(is_close(result, function.standard(y)), "{function:?} of {y:e} gave {result:e}");
                prop_assert!(is_identical(result, function.of(y)), "{function:?} of {y:e} differs as an atom");
            }
        }
    }

    #[test]
    fn angles_follow_the_standard_library(points in proptest::collection::vec((floats(), floats()), 1..400)) {
        for (across, up) in points {
            prop_assert!(is_close(angle(across, up), (up + 0.0).atan2(across + 0.0)), "{across:e} j. {up:e}");
        }
    }

    #[test]
    fn powers_follow_the_standard_library(pairs in proptest::collection::vec((floats(), floats()), 1..400)) {
        let (x, y): (Vec<f64>, Vec<f64>) = pairs.iter().copied().unzip();
        let mut results = vec![0.0; pairs.len()];
        powers(Run::Each(&x), Run::Each(&y), &mut Output::over(&mut results));
        for (&(x, y), &result) in pairs.iter().zip(&results) {
            prop_assert!(is_close(result, standard_power(x, y)), "{x:e} ^ {y:e} gave {result:e}");
            prop_assert!(is_identical(result, power(x, y)), "{x:e} ^ {y:e} differs as an atom");
        }
    }
}

#[test]
fn powers_that_a_float_can_hold_are_exact() {
    for base in 2..2000u64 {
        for exponent in (1..).take_while(|&exponent| base.checked_pow(exponent).is_some_and(|power| power < 1 << 53)) {
            assert_eq!(power(base as f64, exponent.into()), base.pow(exponent) as f64);
        }
    }
}
