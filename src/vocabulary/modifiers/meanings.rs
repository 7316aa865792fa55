//! What some names meant when a verb was worked out from them, so that the work can be kept until one changes.

use crate::error::{Error, Result};
use crate::eval::names::Name;
use crate::eval::{Form, Interpreter, Value, Verb};
use crate::kernel::stack;

#[derive(Default)]
pub struct Meanings {
    names: Vec<(Name, Verb)>,
    is_fleeting: bool,
}

impl Meanings {
    /// The verb behind any names.
    pub fn resolve(&mut self, j: &mut Interpreter, verb: &Verb) -> Result<Verb> {
        stack::check()?;
        let Form::Name(name) = verb.form() else { return Ok(verb.clone()) };
        let value = j.lookup_verb(name)?.ok_or_else(|| Error::undefined(name.spelling()))?.verb()?.clone();
        if self.names.iter().all(|known| known.0 != *name) {
            self.names.push((name.clone(), value.clone()));
        }
        self.resolve(j, &value)
    }

    /// The work depended on more than names, and cannot be kept.
    pub fn make_fleeting(&mut self) {
        self.is_fleeting = true;
    }

    #[inline]
    pub fn still_hold(&self, j: &mut Interpreter) -> bool {
        let holds = |(name, verb): &(Name, Verb)| matches!(j.lookup_verb(name), Ok(Some(Value::Verb(now))) if now.is_same(verb));
        !self.is_fleeting && self.names.iter().all(holds)
    }
}
