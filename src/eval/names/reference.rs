//! What a name becomes in a sentence. A noun is read at once, but a verb or a modifier stays a name,
//! and is looked up again each time it is applied.

use super::Name;
use crate::error::Result;
use crate::eval::{Interpreter, Modifier, ModifierForm, Ranks, Value, Verb};
use crate::kernel::stack;

/// A name in a sentence, with its slot if the definition has one for it.
#[derive(Clone)]
pub struct Reference {
    pub name: Name,
    pub slot: Option<usize>,
}

impl Reference {
    /// Whether this is an argument or operand of the running definition. Those are read at once, even as verbs.
    pub fn is_parameter(&self) -> bool {
        self.slot.is_some() && self.name.is_parameter()
    }
}

impl Interpreter {
    #[inline]
    pub fn fetch(&mut self, reference: &Reference) -> Result<Option<&Value>> {
        match reference.slot {
            Some(slot) if self.frames.slot(slot).is_some() => Ok(self.frames.slot(slot).as_ref()),
            _ if reference.name.is_simple() && self.frames.get(&reference.name).is_none() => {
                self.global(self.locales.current, &reference.name)
            }
            _ => self.lookup(&reference.name),
        }
    }

    /// What the parser puts on its stack for a name.
    pub fn read(&mut self, reference: &Reference) -> Result<Value> {
        Ok(match self.fetch(reference)?.cloned() {
            Some(value) if reference.is_parameter() => value,
            found => refer(&reference.name, found),
        })
    }

    /// What a name stands for in a sentence: a noun's value, or a late-bound reference.
    pub fn reference_to(&mut self, name: &Name) -> Result<Value> {
        Ok(refer(name, self.glance(name)?))
    }
}

/// An undefined name is taken for a verb that will be defined later.
pub fn refer(name: &Name, value: Option<Value>) -> Value {
    match value {
        Some(value) if is_nameless(&value) && value.as_verb().is_none() => value,
        Some(Value::Verb(verb)) => Verb::named(name.clone(), verb.ranks()).into(),
        Some(modifier) => Modifier::new(ModifierForm::Name(name.clone())).into_value(modifier.part()),
        None => Verb::named(name.clone(), Ranks::INFINITE).into(),
    }
}

/// A modifier made only of primitives and nouns, such as `&.>`, needs no late binding.
fn is_nameless(value: &Value) -> bool {
    match value {
        Value::Noun(_) => true,
        Value::Verb(verb) => verb.as_primitive().is_some(),
        Value::Adverb(modifier) | Value::Conjunction(modifier) => match modifier.form() {
            ModifierForm::Primitive(_) => true,
            ModifierForm::Train(train) => stack::deeper(|| train.iter().all(is_nameless)),
            ModifierForm::Name(_) | ModifierForm::Explicit(_) => false,
        },
    }
}
