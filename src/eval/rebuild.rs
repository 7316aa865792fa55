//! Making a verb or modifier again from changed parts, as `f.` does, and as `u.` and `v.` need.

use super::explicit::Definition;
use super::names::Name;
use super::{Form, Interpreter, Modifier, ModifierForm, Value};
use crate::error::Result;
use crate::eval::Id;
use crate::kernel::{interrupt, stack};

pub type Change<'a> = &'a mut dyn FnMut(&mut Interpreter, &Value) -> Result<Value>;

impl Interpreter {
    /// The value with `change` applied to each of the words that it was combined from.
    pub fn rebuilt(&mut self, value: &Value, change: Change) -> Result<Value> {
        stack::check()?;
        interrupt::poll()?;
        let parts = match (value.as_verb().map(|verb| verb.form()), value.as_modifier().map(Modifier::form)) {
            (Some(Form::Adverb(u, adverb)), _) => vec![u.clone(), Value::Adverb(adverb.clone())],
            (Some(Form::Conjunction(u, conjunction, v)), _) => {
                vec![u.clone(), Value::Conjunction(conjunction.clone()), v.clone()]
            }
            (Some(Form::Hook(f, g)), _) => vec![f.clone().into(), g.clone().into()],
            (Some(Form::Fork(f, g, h)), _) => vec![f.clone(), g.clone().into(), h.clone().into()],
            (_, Some(ModifierForm::Train(train))) => train.clone(),
            _ => return Ok(value.clone()),
        };
        let changed = parts.iter().map(|part| change(self, part)).collect::<Result<Vec<_>>>()?;
        self.combine(&changed)
    }

    /// What `u.` or `v.` stands for in the running definition.
    pub fn implicit_operand(&mut self, value: &Value) -> Option<Value> {
        let spelling = match value.as_verb()?.id()? {
            Id::CallersU => "u",
            Id::CallersV => "v",
            _ => return None,
        };
        self.spoil_speculation();
        self.frames.get(&Name::new(spelling).ok()?).cloned()
    }

    /// A modifier's result is back among its caller's names, so `u.` and `v.` give way to the operands.
    pub(super) fn with_operands(&mut self, value: &Value, u: &Value, v: Option<&Value>) -> Result<Value> {
        match (value.as_verb(), v) {
            (Some(verb), _) if verb.is(Id::CallersU) => Ok(u.verb()?.clone().into()),
            (Some(verb), Some(v)) if verb.is(Id::CallersV) => Ok(v.verb()?.clone().into()),
            _ => self.rebuilt(value, &mut |j, part| j.with_operands(part, u, v)),
        }
    }
}

pub(super) fn mentions_implicit_operand(definition: &Definition) -> bool {
    definition.source.text.windows(2).any(|pair| matches!(pair, b"u." | b"v."))
}
