//! Inverses, found from how a verb is written.

mod cache;

pub use cache::Inverse;

use super::template::instantiate;
use crate::error::{Class, Error, Result};
use crate::eval::names::Name;
use crate::eval::{Form, Interpreter, Value, Verb};
use crate::kernel::stack;

/// The verb that undoes the monad, or `domain error`.
pub fn inverse_of(j: &mut Interpreter, verb: &Verb) -> Result<Verb> {
    Inverter::new(j).invert(verb)
}

struct Inverter<'a> {
    j: &'a mut Interpreter,
    names: Vec<(Name, Verb)>,
    follows_names: bool,
    met_name: bool,
}

#[cold]
fn no_inverse() -> Error {
    Class::Domain.because("this verb has no known inverse; u :. v gives it one")
}

impl<'a> Inverter<'a> {
    fn new(j: &'a mut Interpreter) -> Self {
        Self { j, names: Vec::new(), follows_names: true, met_name: false }
    }

    fn without_names(j: &'a mut Interpreter) -> Self {
        Self { follows_names: false, ..Self::new(j) }
    }

    /// The verb behind any names.
    fn resolve(&mut self, verb: &Verb) -> Result<Verb> {
        stack::check()?;
        let &Form::Name(name) = verb.form() else { return Ok(verb.clone()) };
        self.met_name = true;
        if !self.follows_names {
            return Err(no_inverse());
        }
        let value = self.j.lookup(name)?.ok_or_else(|| Error::undefined(name.spelling()))?.verb()?.clone();
        self.names.push((name, value.clone()));
        self.resolve(&value)
    }

    fn invert(&mut self, verb: &Verb) -> Result<Verb> {
        let verb = self.resolve(verb)?;
        match verb.form() {
            Form::Primitive(primitive) => {
                instantiate(self.j, primitive.inverse.ok_or_else(no_inverse)?, verb.clone(), verb.clone())
            }
            Form::Conjunction(_, conjunction, Value::Verb(v)) if conjunction.is(":.") => Ok(v.clone()),
            _ => Err(no_inverse()),
        }
    }
}
