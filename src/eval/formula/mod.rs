//! Formulas: sentences and verbs, compiled for the case in which each result is one machine number.
//!
//! A formula changes nothing, so it may give up at any point: on an array, an overflow, an error,
//! Ctrl-C. The ordinary evaluator then does the same work from the start, and has the last word.

mod backoff;
mod scope;
mod statement;

pub use backoff::Backoff;
pub use scope::Scope;
pub use statement::{Statement, Store};

use super::Value;
use super::names::Reference;
use crate::array::Noun;
use crate::kernel::numbers::{Number, Numbers};
use crate::kernel::operation::{Dyadic, Monadic, specialise};
use std::rc::Rc;

type Computation = dyn Fn(&Scope) -> Packed;

/// An optional number as a tag and its bits, which a call returns in registers and not through memory.
#[derive(Clone, Copy)]
pub struct Packed(u64, u64);

impl Packed {
    #[inline(always)]
    fn new(number: Option<Number>) -> Self {
        match number {
            Some(Number::Boolean(atom)) => Self(0, atom.into()),
            Some(Number::Integer(atom)) => Self(1, atom.cast_unsigned()),
            Some(Number::Float(atom)) => Self(2, atom.to_bits()),
            None => Self(3, 0),
        }
    }

    #[inline(always)]
    fn number(self) -> Option<Number> {
        match self {
            Self(0, bits) => Some(Number::Boolean(bits != 0)),
            Self(1, bits) => Some(Number::Integer(bits.cast_signed())),
            Self(2, bits) => Some(Number::Float(f64::from_bits(bits))),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub enum Formula {
    Constant(Number),
    /// A local of the definition, whatever it holds now.
    Slot(usize),
    /// The y or the x of a tacit verb, which is known to be a number.
    Argument(usize),
    Computed(Rc<Computation>),
}

/// Where a formula finds a noun that need not be an atom.
#[derive(Clone)]
pub enum Holder {
    Constant(Noun),
    Slot(usize),
    Name(Reference),
}

impl Holder {
    #[inline(always)]
    fn noun<'a>(&'a self, scope: &Scope<'a>) -> Option<&'a Noun> {
        match *self {
            Self::Constant(ref noun) => Some(noun),
            Self::Slot(slot) | Self::Name(Reference { slot: Some(slot), .. }) => scope.slots[slot].as_ref()?.as_noun(),
            Self::Name(Reference { name, slot: None }) => scope.peek(name)?.as_noun(),
        }
    }

    /// The noun itself, if it is an atom.
    pub fn atom(self) -> Option<Formula> {
        Some(match self {
            Self::Constant(noun) => Formula::Constant(noun.as_number()?),
            Self::Slot(slot) => Formula::Slot(slot),
            Self::Name(_) => Formula::computed(move |scope| self.noun(scope)?.as_number()),
        })
    }

    /// `# y`
    pub fn tally(self) -> Formula {
        Formula::computed(move |scope| Some(Number::Integer(self.noun(scope)?.tally() as i64)))
    }

    /// `x { y`
    pub fn item(self, index: Formula) -> Formula {
        Formula::computed(move |scope| {
            let list = self.noun(scope).filter(|noun| noun.rank() == 1)?;
            let at = position(index.value(scope)?, list.count())?;
            Some(match list.as_numbers()? {
                Numbers::Booleans(atoms) => Number::Boolean(atoms[at]),
                Numbers::Integers(atoms) => Number::Integer(atoms[at]),
                Numbers::Floats(atoms) => Number::Float(atoms[at]),
            })
        })
    }
}

impl Formula {
    pub const Y: Self = Self::Argument(0);
    pub const X: Self = Self::Argument(1);

    pub fn computed(compute: impl Fn(&Scope) -> Option<Number> + 'static) -> Self {
        Self::Computed(Rc::new(move |scope| Packed::new(compute(scope))))
    }

    /// Whether the value costs nothing and cannot fail, so that a verb may use it twice or not at all.
    pub fn is_settled(&self) -> bool {
        matches!(self, Self::Constant(_) | Self::Argument(_))
    }

    #[inline(always)]
    pub fn value(&self, scope: &Scope) -> Option<Number> {
        match self {
            Self::Constant(number) => Some(*number),
            Self::Slot(slot) | Self::Argument(slot) => {
                scope.slots[*slot].as_ref().and_then(Value::as_noun)?.as_number()
            }
            Self::Computed(compute) => compute(scope).number(),
        }
    }

    /// The common operations get a closure each, which saves choosing among them at every step.
    pub fn monadic(operation: Monadic, y: Self) -> Self {
        let common = specialise!(operation, OP: Monadic in [Increment, Decrement, Floor, Halve, Double, Square] => {
            let y = y.clone();
            Self::computed(move |scope| OP.on_atom(y.value(scope)?))
        });
        common.unwrap_or_else(|| Self::computed(move |scope| operation.on_atom(y.value(scope)?)))
    }

    pub fn dyadic(operation: Dyadic, x: Self, y: Self) -> Self {
        let common = specialise!(operation, OP: Dyadic in [
            Add, Subtract, Multiply, Divide, Minimum, Maximum, Residue, And, Or, BitAnd, BitXor,
            Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater
        ] => {
            let (x, y) = (x.clone(), y.clone());
            Self::computed(move |scope| OP.on_atoms(x.value(scope)?, y.value(scope)?))
        });
        common.unwrap_or_else(|| Self::computed(move |scope| operation.on_atoms(x.value(scope)?, y.value(scope)?)))
    }

    /// Hands the values of x and y to `apply`.
    pub fn applying(
        x: Option<Self>,
        y: Self,
        apply: impl Fn(&Scope, Option<Number>, Number) -> Option<Number> + 'static,
    ) -> Self {
        match x {
            Some(x) => Self::computed(move |scope| apply(scope, Some(x.value(scope)?), y.value(scope)?)),
            None => Self::computed(move |scope| apply(scope, None, y.value(scope)?)),
        }
    }
}

/// The place in a list that an index selects.
#[inline(always)]
pub fn position(index: Number, length: usize) -> Option<usize> {
    let index = index.as_integer()?;
    let position = if index < 0 { index.wrapping_add(length as i64) } else { index } as usize;
    (position < length).then_some(position)
}
