//! Operations on one number.

use super::runs::each;
use super::{Dyadic, specialise, to_integer};
use crate::kernel::elementary::Function;
use crate::kernel::numbers::{Number, Precision};
use crate::kernel::output::Output;
use crate::kernel::tolerance::Tolerance;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monadic {
    Negate,
    Increment,
    Decrement,
    Double,
    Halve,
    PiTimes,
    Square,
    SquareRoot,
    Reciprocal,
    Magnitude,
    Not,
    BitNot,
    Floor,
    Ceiling,
    Signum,
    Exponential,
    Logarithm,
}

use Monadic::*;

/// Appends the results for a run, and returns whether any is in doubt.
pub type RunLoop<T, Z> = fn(&[T], Tolerance, &mut Output<Z>) -> bool;

#[derive(Clone, Copy)]
pub enum MonadicLoop {
    /// The result is the argument.
    Same,
    Booleans(RunLoop<bool, bool>),
    Integers(RunLoop<i64, i64>),
    Floats(RunLoop<f64, f64>),
    Rounding(RunLoop<f64, i64>),
}

impl MonadicLoop {
    /// The type of the results, if there are new ones.
    pub fn precision(self) -> Option<Precision> {
        match self {
            Self::Same => None,
            Self::Booleans(_) => Some(Precision::Boolean),
            Self::Integers(_) | Self::Rounding(_) => Some(Precision::Integer),
            Self::Floats(_) => Some(Precision::Float),
        }
    }

    /// The type that its argument must be widened to.
    pub fn argument(self) -> Precision {
        match self {
            Self::Same | Self::Booleans(_) => Precision::Boolean,
            Self::Integers(_) => Precision::Integer,
            Self::Floats(_) | Self::Rounding(_) => Precision::Float,
        }
    }
}

/// The loop of each operation for each precision.
static LOOPS: [[Option<MonadicLoop>; 3]; Monadic::COUNT] = {
    let (mut table, mut entry) = ([[None; 3]; Monadic::COUNT], 0);
    while entry < 3 * Monadic::COUNT {
        // SAFETY: the operations are numbered from 0, and the compiler would refuse any other number.
        let operation = unsafe { std::mem::transmute::<u8, Monadic>((entry / 3) as u8) };
        table[entry / 3][entry % 3] = operation.loop_for(Precision::ALL[entry % 3]);
        entry += 1;
    }
    table
};

impl Monadic {
    /// `Logarithm` is the last.
    const COUNT: usize = Logarithm as usize + 1;

    /// Whether every number of this type is its own result.
    #[inline(always)]
    const fn keeps(self, precision: Precision) -> bool {
        match precision {
            Precision::Boolean => matches!(self, Square | SquareRoot | Magnitude | Floor | Ceiling | Signum),
            Precision::Integer => matches!(self, Floor | Ceiling),
            Precision::Float => false,
        }
    }

    #[inline(always)]
    const fn rounds(self) -> bool {
        matches!(self, Floor | Ceiling | Signum)
    }

    #[inline(always)]
    fn on_integer(self, y: i64) -> (i64, bool) {
        match self {
            Negate => Dyadic::Subtract.on_integers(0, y),
            Increment => Dyadic::Add.on_integers(y, 1),
            Decrement => Dyadic::Subtract.on_integers(y, 1),
            Double => Dyadic::Add.on_integers(y, y),
            Square => (y.wrapping_mul(y), y.unsigned_abs() > i64::MAX.isqrt() as u64),
            Magnitude => (y.wrapping_abs(), y == i64::MIN),
            Not => Dyadic::Subtract.on_integers(1, y),
            BitNot => (!y, false),
            Signum => (y.signum(), false),
            Floor | Ceiling => (y, false),
            _ => (0, true),
        }
    }

    #[inline(always)]
    fn on_float(self, y: f64) -> (f64, bool) {
        let result = match self {
            Negate => -y,
            Increment => y + 1.0,
            Decrement => y - 1.0,
            Double => y + y,
            Halve => y * 0.5,
            PiTimes => std::f64::consts::PI * y,
            Square => y * y,
            SquareRoot => y.sqrt(),
            Reciprocal => 1.0 / y,
            Magnitude => y.abs(),
            Not => 1.0 - y,
            Exponential => Function::Exponential.of(y),
            Logarithm => Function::Logarithm.of(y),
            _ => f64::NAN,
        };
        (result, result.is_nan())
    }

    #[inline(always)]
    fn round(self, y: f64, tolerance: Tolerance) -> (i64, bool) {
        match self {
            Floor => to_integer(tolerance.floor(y)),
            Ceiling => to_integer(tolerance.ceiling(y)),
            _ => (if y.abs() < tolerance.0 { 0 } else { i64::from(y > 0.0) - i64::from(y < 0.0) }, y.is_nan()),
        }
    }

    /// The answer for an atom, unless it is in doubt.
    #[inline(always)]
    pub fn on_atom(self, y: Number) -> Option<Number> {
        let integer = |(result, doubt): (i64, bool)| (!doubt).then_some(Number::Integer(result));
        let float = |(result, doubt): (f64, bool)| (!doubt).then_some(Number::Float(result));
        match y {
            Number::Boolean(_) if self.keeps(Precision::Boolean) => Some(y),
            Number::Boolean(y) if self == Not => Some(Number::Boolean(!y)),
            Number::Float(y) if self.rounds() => integer(self.round(y, Tolerance::current())),
            Number::Float(y) => float(self.on_float(y)),
            Number::Boolean(y) => integer(self.on_integer(y.into())).or_else(|| float(self.on_float(y.into()))),
            Number::Integer(y) => integer(self.on_integer(y)).or_else(|| float(self.on_float(y as f64))),
        }
    }

    /// The loops to try in turn on an argument of this precision, while the answer is in doubt.
    #[inline(always)]
    pub fn loops(self, y: Precision) -> impl Iterator<Item = MonadicLoop> {
        LOOPS[self as usize][y as usize..].iter().flatten().copied()
    }

    /// The loop that takes an argument of exactly this precision.
    const fn loop_for(self, precision: Precision) -> Option<MonadicLoop> {
        match precision {
            _ if self.keeps(precision) => Some(MonadicLoop::Same),
            Precision::Boolean if matches!(self, Not) => {
                Some(MonadicLoop::Booleans(|y, _, out| each(y, out, |y| (!y, false))))
            }
            Precision::Boolean => None,
            Precision::Integer => specialise!(self,
                OP: Monadic in [Negate, Increment, Decrement, Double, Square, Magnitude, Not, BitNot, Signum] =>
                MonadicLoop::Integers(|y, _, out| each(y, out, |y| OP.on_integer(y)))),
            Precision::Float if self.rounds() => specialise!(self,
                OP: Monadic in [Floor, Ceiling, Signum] =>
                MonadicLoop::Rounding(|y, tolerance, out| each(y, out, move |y| OP.round(y, tolerance)))),
            Precision::Float if matches!(self, Exponential) => {
                Some(MonadicLoop::Floats(|y, _, out| Function::Exponential.run(y, out)))
            }
            Precision::Float if matches!(self, Logarithm) => {
                Some(MonadicLoop::Floats(|y, _, out| Function::Logarithm.run(y, out)))
            }
            Precision::Float => specialise!(self,
                OP: Monadic in [
                    Negate, Increment, Decrement, Double, Halve, PiTimes, Square, SquareRoot, Reciprocal, Magnitude, Not
                ] => MonadicLoop::Floats(|y, _, out| each(y, out, |y| OP.on_float(y)))),
        }
    }
}
