//! Operations on two numbers.

use super::{products, residue};
use crate::kernel::elementary::{self, Function};
use crate::kernel::numbers::Number;
use crate::kernel::tolerance::Tolerance;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dyadic {
    Add,
    Subtract,
    Multiply,
    /// The products of many pairs that J would take one at a time, and so would never make a negative zero.
    /// It has only loops, and is no primitive's operation.
    MultiplyAtoms,
    Divide,
    FloorDivide,
    CeilingDivide,
    Minimum,
    Maximum,
    Residue,
    Power,
    Root,
    Logarithm,
    Circle,
    /// The magnitude of a complex number, from its parts.
    Hypotenuse,
    /// Its angle, likewise.
    Angle,
    /// On integers, the least common multiple.
    And,
    /// On integers, the greatest common divisor.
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

impl Dyadic {
    #[inline(always)]
    pub const fn is_comparison(self) -> bool {
        matches!(self, Less | LessOrEqual | Equal | NotEqual | GreaterOrEqual | Greater)
    }

    /// The operation whose loops give what this one does for each pair of atoms alone.
    pub fn between_atoms(self) -> Self {
        if self == Multiply { MultiplyAtoms } else { self }
    }

    /// The operation that this one amounts to on booleans, if its result is boolean too.
    #[inline(always)]
    pub const fn for_booleans(self) -> Option<Self> {
        match self {
            Multiply | Minimum => Some(And),
            Maximum => Some(Or),
            Residue => Some(Less),
            Power => Some(GreaterOrEqual),
            And | Or | Nand | Nor => Some(self),
            _ if self.is_comparison() => Some(self),
            _ => None,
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

    /// The result, and whether it is in doubt. It always is for an operation that gives no integer.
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
            Residue => (residue::of_integers(x, y), false),
            FloorDivide => residue::quotient(x, y, false),
            CeilingDivide => residue::quotient(x, y, true),
            And => products::least_common_multiple(x, y),
            Or => products::greatest_common_divisor(x, y),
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
            Divide => x / if (x == 0.0) & (y == 0.0) { 1.0 } else { y },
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
        let (left, right) = match (x, y) {
            (Number::Integer(x), Number::Integer(y)) => (x, y),
            (Number::Integer(x), Number::Boolean(y)) => (x, y.into()),
            (Number::Boolean(x), Number::Integer(y)) => (x.into(), y),
            (Number::Boolean(x), Number::Boolean(y)) => match self.for_booleans() {
                Some(logic) => return Some(Number::Boolean(logic.on_booleans(x, y))),
                None => (x.into(), y.into()),
            },
            _ => return self.on_float_atoms(x, y),
        };
        if self.is_comparison() {
            return Some(Number::Boolean(self.compare_exactly(left, right)));
        }
        match self.on_integers(left, right) {
            (result, false) => Some(Number::Integer(result)),
            _ => self.on_float_atoms(x, y),
        }
    }

    #[inline(always)]
    fn on_float_atoms(self, x: Number, y: Number) -> Option<Number> {
        if self.is_comparison() {
            return Some(Number::Boolean(self.compare_floats(x.to_float(), y.to_float(), Tolerance::current())));
        }
        match self.on_floats(x.to_float(), y.to_float()) {
            // In J only a product of arrays may be a negative zero.
            (result, false) if self == Multiply => Some(Number::Float(result + 0.0)),
            (result, false) => Some(Number::Float(result)),
            _ => self.on_atoms_out_of_line(x, y),
        }
    }

    /// The operations that are too long to inline.
    #[inline(never)]
    fn on_atoms_out_of_line(self, x: Number, y: Number) -> Option<Number> {
        let (left, right) = (x.to_float(), y.to_float());
        let result = match (self, x, y) {
            (Power, Number::Integer(x), Number::Boolean(y)) => return Some(Number::Integer(if y { x } else { 1 })),
            (Power, _, Number::Boolean(y)) => products::whole_power(left, y.into()),
            (Power, _, Number::Integer(y)) => products::whole_power(left, y),
            (Power, ..) => elementary::power(left, right),
            (Root, ..) => elementary::power(right, 1.0 / left),
            (Logarithm, ..) => Function::Logarithm.of(right) / Function::Logarithm.of(left),
            (Circle, ..) => circle_function(left)?.of(right),
            (Residue, ..) => match (x, residue::of_whole_float(left, right)) {
                (Number::Integer(_), (whole, false)) => return Some(Number::Integer(whole)),
                _ if left.is_finite() && right.is_finite() => Tolerance::current().residue(left, right),
                _ => return None,
            },
            _ => return None,
        };
        (!result.is_nan()).then_some(Number::Float(result))
    }
}

/// The function that `o.` gives this number, if it is an elementary one.
pub fn circle_function(number: f64) -> Option<Function> {
    Some(match number {
        1.0 => Function::Sine,
        2.0 => Function::Cosine,
        3.0 => Function::Tangent,
        5.0 => Function::HyperbolicSine,
        6.0 => Function::HyperbolicCosine,
        7.0 => Function::HyperbolicTangent,
        -1.0 => Function::Arcsine,
        -2.0 => Function::Arccosine,
        -3.0 => Function::Arctangent,
        _ => return None,
    })
}
