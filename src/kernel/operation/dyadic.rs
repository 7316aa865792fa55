//! Operations on two numbers.

use super::specialise;
use crate::kernel::numbers::{Number, Precision};
use crate::kernel::output::Output;
use crate::kernel::simd;
use crate::kernel::tolerance::Tolerance;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dyadic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Minimum,
    Maximum,
    Residue,
    Power,
    And,
    Or,
    Nand,
    Nor,
    BitAnd,
    BitOr,
    BitXor,
    BitClear,
    Rotate,
    Shift,
    SignedShift,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

use Dyadic::*;

/// One side of a loop: a run of values, or one value that meets them all.
#[derive(Clone, Copy)]
pub enum Run<'a, T> {
    Each(&'a [T]),
    Repeated(T),
}

/// Appends the results for two runs, at least one of them `Each`, and returns whether any is in doubt.
pub type RunLoop<T, Z> = fn(Run<T>, Run<T>, Tolerance, &mut Output<Z>) -> bool;

#[derive(Clone, Copy)]
pub enum DyadicLoop {
    Booleans(RunLoop<bool, bool>),
    Integers(RunLoop<i64, i64>),
    Floats(RunLoop<f64, f64>),
    CompareIntegers(RunLoop<i64, bool>),
    CompareFloats(RunLoop<f64, bool>),
}

impl Dyadic {
    #[inline(always)]
    pub const fn is_comparison(self) -> bool {
        matches!(self, Less | LessOrEqual | Equal | NotEqual | GreaterOrEqual | Greater)
    }

    /// The operation that this one amounts to on booleans, if its result is boolean too.
    #[inline(always)]
    pub const fn for_booleans(self) -> Option<Self> {
        match self {
            Multiply | Minimum => Some(And),
            Maximum => Some(Or),
            Residue => Some(Less),
            Power => Some(GreaterOrEqual),
            Add | Subtract | Divide | BitAnd | BitOr | BitXor | BitClear | Rotate | Shift | SignedShift => None,
            _ => Some(self),
        }
    }

    /// For the operations that [`Self::for_booleans`] gives.
    #[inline(always)]
    pub fn on_booleans(self, x: bool, y: bool) -> bool {
        match self {
            And => x & y,
            Or => x | y,
            Nand => !(x & y),
            Nor => !(x | y),
            _ => self.compare_exactly(x, y),
        }
    }

    #[inline(always)]
    pub fn on_integers(self, x: i64, y: i64) -> (i64, bool) {
        match self {
            // Overflow is read from the signs, since the processor's flag does not vectorise.
            Add => {
                let sum = x.wrapping_add(y);
                (sum, (x ^ sum) & (y ^ sum) < 0)
            }
            Subtract => {
                let difference = x.wrapping_sub(y);
                (difference, (x ^ y) & (x ^ difference) < 0)
            }
            Multiply => x.overflowing_mul(y),
            Minimum => (x.min(y), false),
            Maximum => (x.max(y), false),
            Residue => (residue(x, y), false),
            BitAnd => (x & y, false),
            BitOr => (x | y, false),
            BitXor => (x ^ y, false),
            BitClear => (x & !y, false),
            Rotate => (y.rotate_left(x as u32), false),
            Shift | SignedShift if x >= 0 => (if x < 64 { y << x } else { 0 }, false),
            Shift => (if x > -64 { (y as u64 >> -x) as i64 } else { 0 }, false),
            SignedShift => (y >> x.unsigned_abs().min(63), false),
            _ => (0, true),
        }
    }

    #[inline(always)]
    pub fn on_floats(self, x: f64, y: f64) -> (f64, bool) {
        let result = match self {
            Add => x + y,
            Subtract => x - y,
            Multiply => x * y,
            Divide => x / y,
            Minimum => return (if x < y { x } else { y }, x.is_nan() | y.is_nan()),
            Maximum => return (if x > y { x } else { y }, x.is_nan() | y.is_nan()),
            _ => f64::NAN,
        };
        (result, result.is_nan())
    }

    #[inline(always)]
    pub fn compare_exactly<T: PartialOrd>(self, x: T, y: T) -> bool {
        match self {
            Less => x < y,
            LessOrEqual => x <= y,
            Equal => x == y,
            NotEqual => x != y,
            GreaterOrEqual => x >= y,
            _ => x > y,
        }
    }

    #[inline(always)]
    pub fn compare_floats(self, x: f64, y: f64, tolerance: Tolerance) -> bool {
        let equal = tolerance.equal(x, y);
        match self {
            Less => (x < y) & !equal,
            LessOrEqual => (x < y) | equal,
            Equal => equal,
            NotEqual => !equal,
            GreaterOrEqual => (x > y) | equal,
            _ => (x > y) & !equal,
        }
    }

    /// The answer for two atoms, unless it is in doubt.
    #[inline(always)]
    pub fn on_atoms(self, x: Number, y: Number) -> Option<Number> {
        let (x, y) = match (x, y) {
            (Number::Integer(x), Number::Integer(y)) => (x, y),
            (Number::Integer(x), Number::Boolean(y)) if self != Power => (x, y.into()),
            (Number::Boolean(x), Number::Integer(y)) => (x.into(), y),
            (Number::Boolean(x), Number::Boolean(y)) => match self.for_booleans() {
                Some(logic) => return Some(Number::Boolean(logic.on_booleans(x, y))),
                None => (x.into(), y.into()),
            },
            _ => return self.on_float_atoms(x.to_float(), y.to_float()),
        };
        match self {
            Divide => self.on_float_atoms(x as f64, y as f64),
            _ if self.is_comparison() => Some(Number::Boolean(self.compare_exactly(x, y))),
            _ => match self.on_integers(x, y) {
                (result, false) => Some(Number::Integer(result)),
                _ => None,
            },
        }
    }

    #[inline(always)]
    fn on_float_atoms(self, x: f64, y: f64) -> Option<Number> {
        if self.is_comparison() {
            return Some(Number::Boolean(self.compare_floats(x, y, Tolerance::current())));
        }
        let (result, doubt) = self.on_floats(x, y);
        (!doubt).then_some(Number::Float(result))
    }

    /// The loop that takes arguments of exactly this precision.
    pub fn loop_for(self, precision: Precision) -> Option<DyadicLoop> {
        match precision {
            Precision::Boolean => specialise!(self.for_booleans()?,
                OP: Dyadic in [And, Or, Nand, Nor, Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater] =>
                DyadicLoop::Booleans(|x, y, _, out| run(x, y, out, |x, y| (OP.on_booleans(x, y), false)))),
            Precision::Integer if self.is_comparison() => specialise!(self,
                OP: Dyadic in [Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater] =>
                DyadicLoop::CompareIntegers(|x, y, _, out| run(x, y, out, |x, y| (OP.compare_exactly(x, y), false)))),
            Precision::Integer => specialise!(self,
                OP: Dyadic in [Add, Subtract, Multiply, Minimum, Maximum, Residue, BitAnd, BitOr, BitXor, BitClear, Rotate, Shift, SignedShift] =>
                DyadicLoop::Integers(|x, y, _, out| run(x, y, out, |x, y| OP.on_integers(x, y)))),
            Precision::Float if self.is_comparison() => specialise!(self,
            OP: Dyadic in [Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater] =>
            DyadicLoop::CompareFloats(|x, y, tolerance, out| {
                run(x, y, out, |x, y| (OP.compare_floats(x, y, tolerance), false))
            })),
            Precision::Float => specialise!(self,
                OP: Dyadic in [Add, Subtract, Multiply, Divide, Minimum, Maximum] =>
                DyadicLoop::Floats(|x, y, _, out| run(x, y, out, |x, y| OP.on_floats(x, y)))),
        }
    }
}

/// J's residue has the sign of x, and `0 | y` is y.
#[inline(always)]
fn residue(x: i64, y: i64) -> i64 {
    if x > 0 && x & (x - 1) == 0 {
        return y & (x - 1);
    }
    let remainder = if x == 0 { return y } else { y.wrapping_rem(x) };
    if remainder != 0 && (remainder ^ x) < 0 { remainder + x } else { remainder }
}

#[inline(always)]
fn run<T: Copy, Z: Copy>(x: Run<T>, y: Run<T>, out: &mut Output<Z>, operation: impl Fn(T, T) -> (Z, bool)) -> bool {
    simd::widest(
        #[inline(always)]
        move || {
            let mut doubts = 0u64;
            let mut apply = |x, y| {
                let (result, doubt) = operation(x, y);
                doubts |= u64::from(doubt);
                result
            };
            match (x, y) {
                (Run::Each(x), Run::Each(y)) => out.extend(x.iter().zip(y).map(|(&x, &y)| apply(x, y))),
                (Run::Each(x), Run::Repeated(y)) => out.extend(x.iter().map(|&x| apply(x, y))),
                (Run::Repeated(x), Run::Each(y)) => out.extend(y.iter().map(|&y| apply(x, y))),
                (Run::Repeated(x), Run::Repeated(y)) => out.push(apply(x, y)),
            }
            doubts != 0
        },
    )
}
