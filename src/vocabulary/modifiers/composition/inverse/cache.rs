//! An inverse that is found once, and again only when a name in its verb has changed.

use super::Inverter;
use crate::error::Result;
use crate::eval::names::Name;
use crate::eval::{Interpreter, Value, Verb};
use std::cell::RefCell;
use std::rc::Rc;

pub struct Inverse {
    verb: Verb,
    found: RefCell<Option<Rc<Found>>>,
}

struct Found {
    inverse: Verb,
    /// The names that were looked through, with the values that they had.
    names: Vec<(Name, Verb)>,
}

impl Inverse {
    pub fn lazy(verb: &Verb) -> Self {
        Self { verb: verb.clone(), found: None.into() }
    }

    /// Fails at once if the verb has no inverse, whatever its names may come to mean.
    pub fn checked(j: &mut Interpreter, verb: &Verb) -> Result<Self> {
        let mut inverter = Inverter::without_names(j);
        let found = match inverter.invert(verb) {
            _ if inverter.met_name => None,
            inverse => Some(Rc::new(Found { inverse: inverse?, names: Vec::new() })),
        };
        Ok(Self { verb: verb.clone(), found: found.into() })
    }

    pub fn get(&self, j: &mut Interpreter) -> Result<Verb> {
        let known = self.found.borrow().clone();
        if let Some(found) = known.filter(|found| found.names.iter().all(|(name, verb)| still_means(j, *name, verb))) {
            return Ok(found.inverse.clone());
        }
        let mut inverter = Inverter::new(j);
        let inverse = inverter.invert(&self.verb)?;
        self.found.replace(Some(Rc::new(Found { inverse: inverse.clone(), names: inverter.names })));
        Ok(inverse)
    }
}

fn still_means(j: &mut Interpreter, name: Name, verb: &Verb) -> bool {
    matches!(j.lookup(name), Ok(Some(Value::Verb(value))) if std::ptr::eq(value.form(), verb.form()))
}
