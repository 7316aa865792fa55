//! Comparisons and logic. Operations that differ only by a swap or a negation share one loop.

use super::Dyadic;
use super::runs::{Run, each, each_of_two, each_pair, each_test};
use crate::kernel::output::Output;
use crate::kernel::tolerance::Tolerance;

/// Any function of two booleans is an exclusive or of 1, x, y and their and, so one loop serves them all.
#[inline(always)]
pub fn logic(operation: Dyadic, x: Run<bool>, y: Run<bool>, out: &mut Output<bool>) -> bool {
    #[inline(never)]
    fn run([one, of_x, of_y, of_both]: [bool; 4], x: Run<bool>, y: Run<bool>, out: &mut Output<bool>) -> bool {
        let (one, of_atom, atoms) = match (&x, &y) {
            (&Run::Repeated(x), y) => (one ^ (of_x & x), of_y ^ (of_both & x), y.values()),
            (x, &Run::Repeated(y)) => (one ^ (of_y & y), of_x ^ (of_both & y), x.values()),
            (Run::Each(x), Run::Each(y)) => {
                return each_of_two(x, y, out, move |x, y| (one ^ (of_x & x) ^ (y & (of_y ^ (of_both & x))), false));
            }
        };
        each(atoms, out, move |atom| (one ^ (of_atom & atom), false))
    }
    let at = |x, y| operation.on_booleans(x, y);
    let [neither, only_x, only_y, both] = [at(false, false), at(true, false), at(false, true), at(true, true)];
    run([neither, neither ^ only_x, neither ^ only_y, neither ^ only_x ^ only_y ^ both], x, y, out)
}

#[inline(never)]
pub fn less(x: Run<i64>, y: Run<i64>, wanted: bool, out: &mut Output<bool>) -> bool {
    each_test(x, y, out, move |x, y| (x < y) == wanted)
}

#[inline(never)]
pub fn equal(x: Run<i64>, y: Run<i64>, wanted: bool, out: &mut Output<bool>) -> bool {
    each_test(x, y, out, move |x, y| (x == y) == wanted)
}

#[inline(never)]
pub fn less_floats(x: Run<f64>, y: Run<f64>, tolerance: Tolerance, out: &mut Output<bool>) -> bool {
    each_test(x, y, out, move |x, y| Dyadic::Less.compare_floats(x, y, tolerance))
}

/// Because of NaN, this is not the negation of any other.
#[inline(never)]
pub fn at_most_floats(x: Run<f64>, y: Run<f64>, tolerance: Tolerance, out: &mut Output<bool>) -> bool {
    each_test(x, y, out, move |x, y| Dyadic::LessOrEqual.compare_floats(x, y, tolerance))
}

#[inline(never)]
pub fn equal_floats(x: Run<f64>, y: Run<f64>, tolerance: Tolerance, wanted: bool, out: &mut Output<bool>) -> bool {
    each_test(x, y, out, move |x, y| tolerance.equal(x, y) == wanted)
}

#[inline(never)]
pub fn equal_bytes(x: Run<u8>, y: Run<u8>, wanted: bool, out: &mut Output<bool>) -> bool {
    each_pair(x, y, out, move |x, y| ((x == y) == wanted, false))
}
