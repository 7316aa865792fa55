//! Calling a definition: a new frame, with its parameters in the first slots.

use super::Definition;
use super::body::Body;
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::machine::Executable;
use crate::eval::names::LocaleId;
use crate::eval::verb::{no_dyad, no_monad};
use crate::eval::{Action, Derived, Interpreter, Ranks, Value};
use crate::kernel::{interrupt, stack};
use std::rc::Rc;

pub(super) struct ExplicitVerb(pub Rc<Definition>);

impl Action for ExplicitVerb {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.0.apply(j, &[], None, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.0.apply(j, &[], Some(x), y)
    }
}

impl Definition {
    /// The compiled code of one valence, for the fuser to follow.
    pub(in crate::eval) fn code(&self, j: &mut Interpreter, has_x: bool) -> Option<Rc<Executable>> {
        let body = if has_x { &self.dyad } else { &self.monad }.as_ref()?;
        (!j.debugger.is_on).then(|| body.compiled(j))
    }

    pub fn derive(self: &Rc<Self>, j: &mut Interpreter, u: &Value, v: Option<&Value>) -> Result<Derived> {
        let operands: Vec<Value> = [u].into_iter().chain(v).cloned().collect();
        if !self.takes_arguments {
            j.refuse_speculation()?;
            let body = if v.is_some() { self.dyad.as_ref().or(self.monad.as_ref()) } else { self.monad.as_ref() };
            return Derived::value(self.run(j, body.ok_or_else(no_monad)?, &operands, [None, None], |result| {
                Ok(result.take().unwrap_or_else(|| Noun::empty_table().into()))
            })?);
        }
        // A modifier that was reached through a locative runs in that locale.
        let home: Option<LocaleId> = j.locales.caller.map(|_| j.locales.current);
        let definition = self.clone();
        Derived::ambivalent(Ranks::INFINITE, move |j, x, y| {
            let caller = j.locales.current;
            if let Some(home) = home {
                (j.locales.current, j.locales.caller) = (home, Some(caller));
            }
            let result = definition.apply(j, &operands, x, y);
            j.locales.current = caller;
            result
        })
    }

    #[inline(always)]
    fn apply(self: &Rc<Self>, j: &mut Interpreter, operands: &[Value], x: Option<Noun>, y: Noun) -> Result<Noun> {
        let body = if x.is_some() {
            self.dyad.as_ref().ok_or_else(no_dyad)
        } else {
            self.monad.as_ref().ok_or_else(no_monad)
        }?;
        self.run(j, body, operands, [x, Some(y)], |result| match Value::take_noun(result) {
            Some(noun) => Ok(noun),
            None => result.as_ref().map_or_else(|| Ok(Noun::empty_table()), |other| Err(no_noun(other))),
        })
    }

    #[inline(always)]
    fn run<T>(
        self: &Rc<Self>,
        j: &mut Interpreter,
        body: &Body,
        operands: &[Value],
        [x, y]: [Option<Noun>; 2],
        take_result: impl FnOnce(&mut Option<Value>) -> Result<T>,
    ) -> Result<T> {
        stack::check()?;
        interrupt::poll()?;
        let is_dyad = x.is_some();
        j.enter_frame(&self.layout, x, y);
        // u and v name any operand; m and n name only a noun.
        for (index, operand) in operands.iter().enumerate() {
            *j.frames.slot_mut(2 + 2 * index) = Some(operand.clone());
            *j.frames.slot_mut(3 + 2 * index) = operand.as_noun().cloned().map(Value::Noun);
        }
        let outcome = if j.debugger.is_on { self.step_through(j, body, is_dyad) } else { body.run(j) };
        let result = outcome.and_then(|()| take_result(j.frames.slot_mut(body.statements.result_register())));
        j.leave_frame();
        result
    }
}

#[cold]
pub(super) fn no_noun(result: &Value) -> Error {
    Class::NounRequired.because(format!("the last sentence gave a value of class {}", result.part().name()))
}
