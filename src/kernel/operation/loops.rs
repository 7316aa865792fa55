//! The loop that runs a dyadic operation on each type of argument.

use super::Dyadic::{self, *};
use super::dyadic::circle_function;
use super::runs::{Run, each_pair, each_pair_alike};
use super::{comparison, products, residue, specialise};
use crate::kernel::elementary::{self, Function, doubting_nan};
use crate::kernel::numbers::Precision::{self, Boolean, Float, Integer};
use crate::kernel::output::Output;
use crate::kernel::tolerance::Tolerance;

/// Appends the results for two runs, at least one of them `Each`, and returns whether any is in doubt.
pub type RunLoop<T, Z> = fn(Run<T>, Run<T>, Tolerance, &mut Output<Z>) -> bool;

#[derive(Clone, Copy)]
pub enum DyadicLoop {
    Booleans(RunLoop<bool, bool>),
    Integers(RunLoop<i64, i64>),
    Floats(RunLoop<f64, f64>),
    Rounding(RunLoop<f64, i64>),
    CompareIntegers(RunLoop<i64, bool>),
    CompareFloats(RunLoop<f64, bool>),
}

/// Evaluates `$body` with `$run` as the typed function of a [`DyadicLoop`].
macro_rules! with_loop {
    ($loop:expr, $run:ident => $body:expr) => {
        match $loop {
            DyadicLoop::Booleans($run) => $body,
            DyadicLoop::Integers($run) => $body,
            DyadicLoop::Floats($run) => $body,
            DyadicLoop::Rounding($run) => $body,
            DyadicLoop::CompareIntegers($run) => $body,
            DyadicLoop::CompareFloats($run) => $body,
        }
    };
}
pub(crate) use with_loop;

impl DyadicLoop {
    /// The type that the arguments must be widened to.
    pub fn arguments(self) -> Precision {
        match self {
            Self::Booleans(_) => Boolean,
            Self::Integers(_) | Self::CompareIntegers(_) => Integer,
            Self::Floats(_) | Self::Rounding(_) | Self::CompareFloats(_) => Float,
        }
    }

    /// The type of the results.
    pub fn precision(self) -> Precision {
        match self {
            Self::Booleans(_) | Self::CompareIntegers(_) | Self::CompareFloats(_) => Boolean,
            Self::Integers(_) | Self::Rounding(_) => Integer,
            Self::Floats(_) => Float,
        }
    }
}

/// The loops of each operation, by the precisions of x and y.
static LOOPS: [[[[Option<DyadicLoop>; 2]; 3]; 3]; Dyadic::COUNT] = {
    let (mut table, mut entry) = ([[[[None; 2]; 3]; 3]; Dyadic::COUNT], 0);
    while entry < 9 * Dyadic::COUNT {
        let (number, x, y) = (entry / 9, entry / 3 % 3, entry % 3);
        // SAFETY: the operations are numbered from 0, and the compiler would refuse any other number.
        let operation = unsafe { std::mem::transmute::<u8, Dyadic>(number as u8) };
        table[number][x][y] = operation.both_loops(Precision::ALL[x], Precision::ALL[y]);
        entry += 1;
    }
    table
};

impl Dyadic {
    /// `Greater` is the last.
    const COUNT: usize = Greater as usize + 1;

    /// The loops to try in turn on arguments of these precisions, while the answer is in doubt.
    #[inline(always)]
    pub fn loops(self, x: Precision, y: Precision) -> impl Iterator<Item = DyadicLoop> {
        LOOPS[self as usize][x as usize][y as usize].iter().flatten().copied()
    }

    const fn both_loops(self, x: Precision, y: Precision) -> [Option<DyadicLoop>; 2] {
        match (self, x, y) {
            (MultiplyAtoms, Float, Integer | Float) | (MultiplyAtoms, Integer, Float) => {
                [Some(DyadicLoop::Floats(|x, y, _, out| each_pair(x, y, out, |x, y| doubting_nan(x * y + 0.0)))), None]
            }
            (MultiplyAtoms, ..) => Multiply.both_loops(x, y),
            (_, Boolean, Boolean) if let Some(logic) = self.for_booleans() => [logic.boolean_loop(), None],
            (Power, Integer, Boolean) => [
                Some(DyadicLoop::Integers(|x, y, _, out| {
                    each_pair_alike(x, y, out, |x, y| (if y == 0 { 1 } else { x }, false))
                })),
                None,
            ],
            (Power, _, Boolean | Integer) => {
                [Some(DyadicLoop::Floats(|x, y, _, out| products::whole_powers(x, y, out))), None]
            }
            // A boolean chooses between the float and a plain zero.
            (Multiply, Boolean, Float) => [Some(DyadicLoop::Floats(|x, y, _, out| products::masked(x, y, out))), None],
            (Multiply, Float, Boolean) => [Some(DyadicLoop::Floats(|x, y, _, out| products::masked(y, x, out))), None],
            (Residue, Integer, Float) => [
                Some(DyadicLoop::Rounding(|x, y, _, out| each_pair_alike(x, y, out, residue::of_whole_float))),
                self.float_loop(),
            ],
            (_, Float, _) | (_, _, Float) => [self.float_loop(), None],
            _ => [self.integer_loop(), self.float_loop()],
        }
    }

    const fn boolean_loop(self) -> Option<DyadicLoop> {
        specialise!(self,
            OP: Dyadic in [And, Or, Nand, Nor, Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater] =>
            DyadicLoop::Booleans(|x, y, _, out| comparison::logic(OP, x, y, out)))
    }

    const fn integer_loop(self) -> Option<DyadicLoop> {
        match self {
            Multiply => Some(DyadicLoop::Integers(|x, y, _, out| products::multiply(x, y, out))),
            Residue => Some(DyadicLoop::Integers(|x, y, _, out| residue::of_integer_runs(x, y, out))),
            FloorDivide => Some(DyadicLoop::Integers(|x, y, _, out| residue::quotients::<false>(x, y, out))),
            CeilingDivide => Some(DyadicLoop::Integers(|x, y, _, out| residue::quotients::<true>(x, y, out))),
            And | Or => specialise!(self, OP: Dyadic in [And, Or] => DyadicLoop::Integers(|x, y, _, out| {
                if products::are_bits(x, y) {
                    each_pair_alike(x, y, out, |x, y| (if OP == And { x & y } else { x | y }, false))
                } else {
                    each_pair_alike(x, y, out, |x, y| OP.on_integers(x, y))
                }
            })),
            Less => Some(DyadicLoop::CompareIntegers(|x, y, _, out| comparison::less(x, y, true, out))),
            Greater => Some(DyadicLoop::CompareIntegers(|x, y, _, out| comparison::less(y, x, true, out))),
            GreaterOrEqual => Some(DyadicLoop::CompareIntegers(|x, y, _, out| comparison::less(x, y, false, out))),
            LessOrEqual => Some(DyadicLoop::CompareIntegers(|x, y, _, out| comparison::less(y, x, false, out))),
            Equal => Some(DyadicLoop::CompareIntegers(|x, y, _, out| comparison::equal(x, y, true, out))),
            NotEqual => Some(DyadicLoop::CompareIntegers(|x, y, _, out| comparison::equal(x, y, false, out))),
            _ => specialise!(self,
                OP: Dyadic in [Add, Subtract, Minimum, Maximum, BitAnd, BitOr, BitXor, BitClear, Rotate, Shift, SignedShift] =>
                DyadicLoop::Integers(|x, y, _, out| each_pair(x, y, out, |x, y| OP.on_integers(x, y)))),
        }
    }

    const fn float_loop(self) -> Option<DyadicLoop> {
        match self {
            Power => Some(DyadicLoop::Floats(|x, y, _, out| elementary::powers(x, y, out))),
            Residue => Some(DyadicLoop::Floats(|x, y, tolerance, out| {
                each_pair_alike(x, y, out, move |x, y| residue::of_floats(x, y, tolerance))
            })),
            Root | Logarithm | Circle => specialise!(self, OP: Dyadic in [Root, Logarithm, Circle] =>
                DyadicLoop::Floats(|x, y, _, out| OP.with_parameter(x, y, out))),
            Hypotenuse => Some(DyadicLoop::Floats(|x, y, _, out| super::complex::magnitudes_of_parts(x, y, out))),
            Angle => Some(DyadicLoop::Floats(super::complex::angles_of_parts)),
            Less => Some(DyadicLoop::CompareFloats(comparison::less_floats)),
            Greater => Some(DyadicLoop::CompareFloats(|x, y, by, out| comparison::less_floats(y, x, by, out))),
            LessOrEqual => Some(DyadicLoop::CompareFloats(comparison::at_most_floats)),
            GreaterOrEqual => {
                Some(DyadicLoop::CompareFloats(|x, y, by, out| comparison::at_most_floats(y, x, by, out)))
            }
            Equal => Some(DyadicLoop::CompareFloats(|x, y, by, out| comparison::equal_floats(x, y, by, true, out))),
            NotEqual => Some(DyadicLoop::CompareFloats(|x, y, by, out| comparison::equal_floats(x, y, by, false, out))),
            _ => specialise!(self,
                OP: Dyadic in [Add, Subtract, Multiply, Divide, Minimum, Maximum] =>
                DyadicLoop::Floats(|x, y, _, out| each_pair(x, y, out, |x, y| OP.on_floats(x, y)))),
        }
    }

    /// For the operations whose x is nearly always one number: the degree, the base or the function.
    fn with_parameter(self, x: Run<f64>, y: Run<f64>, out: &mut Output<f64>) -> bool {
        let (Run::Repeated(x), Run::Each(values)) = (x, y) else { return true };
        match self {
            Root => elementary::powers(y, Run::Repeated(1.0 / x), out),
            Circle => circle_function(x).is_none_or(|function| function.run(values, out)),
            _ => {
                let base = Function::Logarithm.of(x);
                let has_nan = Function::Logarithm.run(values, out);
                out.last_mut(values.len()).iter_mut().for_each(|logarithm| *logarithm /= base);
                has_nan || !base.is_normal()
            }
        }
    }
}
