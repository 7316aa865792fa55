//! Formulas: sentences and verbs, compiled for the case in which each result is one machine number.
//!
//! A formula changes nothing, so it may give up at any point: on an array, an overflow, an error,
//! Ctrl-C. The ordinary evaluator then does the same work from the start, and has the last word.

mod arithmetic;
mod backoff;
mod index;
mod scope;
mod statement;

pub use arithmetic::pair;
pub use backoff::Backoff;
pub use index::Index;
pub use scope::Scope;
pub use statement::{Statement, Store, Target};

use super::Value;
use super::names::Reference;
use crate::array::{Noun, Packed};
use crate::kernel::operation::{Dyadic, Monadic};
use std::rc::Rc;

type Computation = dyn Fn(&Scope) -> Option<Packed>;

#[derive(Clone)]
#[repr(u8)]
pub enum Formula {
    Constant(Packed),
    /// A local of the definition, whatever it holds now.
    Slot(usize),
    /// The y or the x of a tacit verb, which is known to be a number.
    Argument(usize),
    /// The common cases are data and not closures, since some processors predict indirect calls badly.
    Monadic(Rc<(Monadic, Formula)>),
    Dyadic(Rc<(Dyadic, Formula, Formula)>),
    Item(Rc<(Holder, Index)>),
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
            Self::Constant(noun) => Formula::Constant(noun.as_packed()?),
            Self::Slot(slot) => Formula::Slot(slot),
            Self::Name(_) => Formula::computed(move |scope| self.noun(scope)?.as_packed()),
        })
    }

    /// `# y`
    pub fn tally(self) -> Formula {
        Formula::computed(move |scope| Some(Packed::integer(self.noun(scope)?.tally() as i64)))
    }

    /// `x { y`
    pub fn item(self, index: Index) -> Formula {
        Formula::Item(Rc::new((self, index)))
    }
}

impl Formula {
    pub const Y: Self = Self::Argument(0);
    pub const X: Self = Self::Argument(1);

    pub fn computed(compute: impl Fn(&Scope) -> Option<Packed> + 'static) -> Self {
        Self::Computed(Rc::new(compute))
    }

    /// Whether the value costs nothing and cannot fail, so that a verb may use it twice or not at all.
    pub fn is_settled(&self) -> bool {
        matches!(self, Self::Constant(_) | Self::Argument(_))
    }

    #[inline(always)]
    pub fn value(&self, scope: &Scope) -> Option<Packed> {
        match self {
            Self::Constant(number) => Some(*number),
            Self::Slot(slot) | Self::Argument(slot) => {
                scope.slots[*slot].as_ref().and_then(Value::as_noun)?.as_packed()
            }
            Self::Monadic(parts) => arithmetic::monad(parts, scope),
            Self::Dyadic(parts) => arithmetic::dyad(parts, scope),
            Self::Item(parts) => item(parts, scope),
            Self::Computed(compute) => compute(scope),
        }
    }

    pub fn monadic(operation: Monadic, y: Self) -> Self {
        Self::Monadic(Rc::new((operation, y)))
    }

    pub fn dyadic(operation: Dyadic, x: Self, y: Self) -> Self {
        Self::Dyadic(Rc::new((operation, x, y)))
    }

    /// Hands the values of x and y to `apply`.
    pub fn applying(
        x: Option<Self>,
        y: Self,
        apply: impl Fn(&Scope, Option<Packed>, Packed) -> Option<Packed> + 'static,
    ) -> Self {
        match x {
            Some(x) => Self::computed(move |scope| apply(scope, Some(x.value(scope)?), y.value(scope)?)),
            None => Self::computed(move |scope| apply(scope, None, y.value(scope)?)),
        }
    }
}

#[inline(never)]
fn item((holder, index): &(Holder, Index), scope: &Scope) -> Option<Packed> {
    let (coordinates, array) = (index.coordinates(scope)?, holder.noun(scope)?);
    array.packed_at(index.position(coordinates, array.shape())?)
}
