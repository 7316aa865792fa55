//! An inverse that is found once, and again only when a name in its verb, or its left argument, has changed.

use super::Inverter;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Form, Id, Interpreter, Value, Verb};
use crate::kernel::{interrupt, stack};
use crate::vocabulary::modifiers::meanings::Meanings;
use std::cell::RefCell;
use std::rc::Rc;

pub struct Inverse {
    verb: Verb,
    found: RefCell<Option<Rc<Found>>>,
}

struct Found {
    inverse: Verb,
    x: Option<Noun>,
    meanings: Meanings,
}

impl Inverse {
    pub fn lazy(verb: &Verb) -> Self {
        Self { verb: verb.clone(), found: None.into() }
    }

    /// Fails at once if the verb has no inverse, and no name that might come to give it one.
    pub fn checked(j: &mut Interpreter, verb: &Verb) -> Result<Self> {
        let inverse = Self::lazy(verb);
        if !mentions_name(verb)? {
            inverse.get(j)?;
        }
        Ok(inverse)
    }

    pub fn get(&self, j: &mut Interpreter) -> Result<Verb> {
        self.bonded(j, None)
    }

    /// The inverse of `x&verb`, or without an x that of the monad.
    pub fn bonded(&self, j: &mut Interpreter, x: Option<Noun>) -> Result<Verb> {
        let known = self.found.borrow().clone();
        if let Some(found) = known.filter(|found| are_identical(&found.x, &x) && found.meanings.still_hold(j)) {
            return Ok(found.inverse.clone());
        }
        let verb = match &x {
            Some(x) => j.conjunction(x.clone(), Id::Compose, self.verb.clone())?,
            None => self.verb.clone(),
        };
        let mut inverter = Inverter::new(j);
        let inverse = inverter.invert(&verb)?;
        self.found.replace(Some(Rc::new(Found { inverse: inverse.clone(), x, meanings: inverter.meanings })));
        Ok(inverse)
    }
}

fn are_identical(known: &Option<Noun>, x: &Option<Noun>) -> bool {
    let (Some(known), Some(x)) = (known, x) else { return known.is_none() && x.is_none() };
    let integer = |noun: &Noun| noun.try_atoms::<i64>().filter(|_| noun.rank() == 0).map(|atom| atom[0]);
    known.is_same_array(x) || integer(known).is_some_and(|known| integer(x) == Some(known))
}

fn mentions_name(verb: &Verb) -> Result<bool> {
    stack::check()?;
    interrupt::poll()?;
    let mentions = |value: &Value| value.as_verb().map_or(Ok(false), mentions_name);
    Ok(match verb.form() {
        Form::Name(_) => true,
        Form::Adverb(u, _) => mentions(u)?,
        Form::Conjunction(u, _, v) => mentions(u)? || mentions(v)?,
        Form::Hook(f, g) => mentions_name(f)? || mentions_name(g)?,
        Form::Fork(f, g, h) => mentions(f)? || mentions_name(g)? || mentions_name(h)?,
        _ => verb.is(Id::CallersU) || verb.is(Id::CallersV),
    })
}
