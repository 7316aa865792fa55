//! A sentence as a formula, and where its value is stored.

use super::{Backoff, Formula, Index, Scope};
use crate::array::{Kind, Noun};
use crate::eval::names::{self, Name, Reference};
use crate::eval::{Interpreter, Value};
use crate::kernel::numbers::Number;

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
    Append(Reference, names::Scope),
    /// `array =. formula index} array`
    Amend(Reference, names::Scope, Index),
}

impl Statement {
    pub fn new(formula: Formula, store: Store) -> Self {
        Self { formula, store, backoff: Backoff::default() }
    }

    /// The sentence's value. If there is none, nothing has changed.
    #[inline(always)]
    pub fn perform(&self, j: &mut Interpreter) -> Option<Noun> {
        if self.backoff.is_due() { self.backoff.note(self.attempt(j)) } else { None }
    }

    #[inline(always)]
    fn attempt(&self, j: &mut Interpreter) -> Option<Noun> {
        let number = self.formula.value(&Scope::new(j))?;
        match self.store {
            Store::Nowhere => {}
            Store::Slot(slot) => j.frames.set_slot(slot, Noun::from(number).into()),
            _ => return self.store_in_name(j, number),
        }
        Some(number.into())
    }

    #[inline(never)]
    fn store_in_name(&self, j: &mut Interpreter, number: Number) -> Option<Noun> {
        match self.store {
            Store::Append(target, scope) => {
                let list = array_in(j, target, scope).filter(|list| list.rank() == 1)?;
                match widened(number, list.kind())? {
                    Number::Boolean(atom) => list.append_items(1, &[atom]).ok()?,
                    Number::Integer(atom) => list.append_items(1, &[atom]).ok()?,
                    Number::Float(atom) => list.append_items(1, &[atom]).ok()?,
                }
                Some(list.clone())
            }
            Store::Amend(target, scope, ref index) => {
                let (lengths, rank) = match *array_in(j, target, scope)?.shape() {
                    [length] => ([length, 0], 1),
                    [rows, columns] => ([rows, columns], 2),
                    _ => return None,
                };
                let (at, list) = (index.position(&Scope::new(j), &lengths[..rank])?, array_in(j, target, scope)?);
                match widened(number, list.kind())? {
                    Number::Boolean(atom) => list.edit(|atoms| atoms[at] = atom).ok()?,
                    Number::Integer(atom) => list.edit(|atoms| atoms[at] = atom).ok()?,
                    Number::Float(atom) => list.edit(|atoms| atoms[at] = atom).ok()?,
                }
                Some(list.clone())
            }
            Store::Name(target, scope) => {
                j.assign(target, scope, Noun::from(number).into()).ok().map(|()| number.into())
            }
            Store::Nowhere | Store::Slot(_) => None,
        }
    }
}

/// The array, with atoms, that a name holds, if reading the name and assigning it reach the same one.
#[inline(always)]
fn array_in(j: &mut Interpreter, target: Reference, scope: names::Scope) -> Option<&mut Noun> {
    if scope == names::Scope::Global && target.name.may_be_local() && j.frames.get(target.name).is_some() {
        return None;
    }
    match j.value_mut(target, scope).ok()?? {
        Value::Noun(array) if !array.is_empty() => Some(array),
        _ => None,
    }
}

#[inline(always)]
fn widened(number: Number, kind: Kind) -> Option<Number> {
    match (kind, number) {
        (Kind::Boolean, Number::Boolean(_)) => Some(number),
        (Kind::Integer, _) => number.as_integer().map(Number::Integer),
        (Kind::Float, _) => Some(Number::Float(number.to_float())),
        _ => None,
    }
}
