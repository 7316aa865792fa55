//! Deriving a verb ahead of time, so that compiled code need not derive it again on every run.

use super::names::Name;
use super::{Interpreter, Value};
use crate::error::{Class, Result};

/// What a derivation has depended on so far.
#[derive(Default)]
pub(super) struct Speculation {
    /// The names that it needed only for their part of speech and ranks, or as modifiers.
    names: Vec<Name>,
    /// Whether it read something that no guard covers.
    is_spoiled: bool,
}

impl Interpreter {
    /// What the values make, and the names to guard, if making it changes nothing and is repeatable.
    pub(super) fn speculate(&mut self, values: &[Value]) -> Option<(Value, Vec<Name>)> {
        let outer = self.speculation.replace(Speculation::default());
        let value = self.combine(values);
        let Speculation { names, is_spoiled } = std::mem::replace(&mut self.speculation, outer)?;
        Some((value.ok().filter(|_| !is_spoiled)?, names))
    }

    /// A modifier calls this before it does what must be done afresh each time, as `M.` does.
    pub fn refuse_speculation(&mut self) -> Result<()> {
        self.spoil_speculation();
        if self.speculation.is_some() { Err(Class::Nonce.into()) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn spoil_speculation(&mut self) {
        if let Some(speculation) = &mut self.speculation {
            speculation.is_spoiled = true;
        }
    }

    /// Runs work whose result depends on nothing that can change, though it uses names or caches of its own.
    pub fn repeatably<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.speculation.take();
        let result = work(self);
        self.speculation = outer;
        result
    }

    /// Looks up a name that will stay a name.
    pub(super) fn glance(&mut self, name: &Name) -> Result<Option<Value>> {
        if !name.is_simple() {
            self.refuse_speculation()?;
        }
        let value = self.repeatably(|j| j.lookup(name).map(Option::<&Value>::cloned))?;
        if let Some(speculation) = &mut self.speculation {
            speculation.is_spoiled |= matches!(value, Some(Value::Noun(_)));
            speculation.names.push(name.clone());
        }
        Ok(value)
    }
}
