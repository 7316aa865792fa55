//! A sentence as a formula, and where its value is stored.

use super::{Backoff, Formula, Index, Scope};
use crate::array::{Kind, Noun, Packed};
use crate::eval::names::{self, Name, Reference};
use crate::eval::{Interpreter, Value};

pub struct Statement {
    pub formula: Formula,
    pub store: Store,
    backoff: Backoff,
}

pub enum Store {
    Nowhere,
    Slot(usize),
    Name(Name, names::Scope),
    /// `list =. list , formula`
    Append(Target),
    /// `array =. formula index} array`
    Amend(Target, Index),
}

/// A name whose array a statement changes in place.
#[derive(Clone, Copy)]
pub struct Target(pub Reference, pub names::Scope);

impl Statement {
    pub fn new(formula: Formula, store: Store) -> Self {
        Self { formula, store, backoff: Backoff::default() }
    }

    #[inline(always)]
    pub fn is_pure(&self) -> bool {
        matches!(self.store, Store::Nowhere)
    }

    /// The name whose array is the sentence's value, if that is not the formula's number.
    #[inline(always)]
    pub fn target(&self) -> Option<Target> {
        if let Store::Append(target) | Store::Amend(target, _) = self.store { Some(target) } else { None }
    }

    /// Stores the formula's number, and gives it. If there is none, nothing has changed.
    #[inline(always)]
    pub fn perform(&self, j: &mut Interpreter) -> Option<Packed> {
        if self.backoff.is_due() { self.backoff.note(self.attempt(j)) } else { None }
    }

    #[inline(always)]
    fn attempt(&self, j: &mut Interpreter) -> Option<Packed> {
        let number = self.formula.value(&Scope::new(j))?;
        match self.store {
            Store::Nowhere => {}
            Store::Slot(slot) => j.frames.set_noun(slot, number.into()),
            _ => self.store_in_name(j, number)?,
        }
        Some(number)
    }

    #[inline(never)]
    fn store_in_name(&self, j: &mut Interpreter, number: Packed) -> Option<()> {
        macro_rules! in_type_of {
            ($array:ident, $atom:ident => $store:expr) => {
                match ($array.kind(), number) {
                    (Kind::Integer, _) => number.as_integer().and_then(|$atom| $store.ok()),
                    (Kind::Boolean, Packed::Boolean(bit)) => Some(bit != 0).and_then(|$atom| $store.ok()),
                    (Kind::Float, _) => Some(number.number().to_float()).and_then(|$atom| $store.ok()),
                    _ => None,
                }
            };
        }
        match self.store {
            Store::Append(target) => {
                let list = target.array(j).filter(|list| list.rank() == 1)?;
                in_type_of!(list, atom => list.append_items(1, &[atom]))
            }
            Store::Amend(target, ref index) => {
                let coordinates = index.coordinates(&Scope::new(j))?;
                let array = target.array(j)?;
                let at = index.position(coordinates, array.shape())?;
                in_type_of!(array, atom => array.edit(|atoms| atoms[at] = atom))
            }
            Store::Name(name, scope) => j.assign(name, scope, Noun::from(number).into()).ok(),
            Store::Nowhere | Store::Slot(_) => None,
        }
    }
}

impl Target {
    /// The array, with atoms, that the name holds, if reading the name and assigning it reach the same one.
    #[inline(always)]
    pub fn array(self, j: &mut Interpreter) -> Option<&mut Noun> {
        let value = match self {
            Self(Reference { slot: Some(slot), .. }, names::Scope::Local) => j.frames.slot_mut(slot).as_mut()?,
            Self(Reference { name, .. }, names::Scope::Global)
                if name.may_be_local() && j.frames.get(name).is_some() =>
            {
                return None;
            }
            Self(reference, scope) => j.value_mut(reference, scope).ok()??,
        };
        if let Value::Noun(array) = value { Some(array).filter(|array| !array.is_empty()) } else { None }
    }
}
