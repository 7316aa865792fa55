//! Running a definition under the debugger: the parser takes each sentence, and an error or a stop suspends it.

use super::Definition;
use super::body::{Body, handler};
use super::call::no_noun;
use crate::error::{Class, Error, Place, Result};
use crate::eval::debugger::{Call, Order};
use crate::eval::lowering::{self, Sentences};
use crate::eval::machine::{Executable, Halt};
use crate::eval::{Interpreter, Value, machine};
use crate::kernel::interrupt;
use std::rc::Rc;

struct Stepper<'a> {
    body: &'a Body,
    code: Executable,
    /// The index of its call among the debugger's.
    depth: usize,
    /// The statement that ran last, so that a line stops once each time it is reached.
    last: Option<usize>,
    must_give_noun: bool,
}

/// What to do once a statement has run, or the user has decided.
enum Then {
    GoTo(usize),
    /// The same, without stopping there again.
    Resume(usize),
    Return(Value),
}

impl Definition {
    /// Runs a body in its frame, which has the parameters.
    #[cold]
    pub(super) fn step_through(self: &Rc<Self>, j: &mut Interpreter, body: &Body, is_dyad: bool) -> Result<()> {
        const X_U_V_Y: [usize; 4] = [1, 2, 4, 0];
        let slots = X_U_V_Y.into_iter().filter(|&slot| slot < 2 || self.is_modifier());
        let call = Call {
            name: j.debugger.callee.take(),
            definition: self.clone(),
            is_dyad,
            arguments: slots.filter_map(|slot| j.frames.slot(slot).clone()).collect(),
            line: 0,
            place: Place::new(&self.source, Default::default()),
            cause: None,
            frame: j.frames.current(),
        };
        let code = Executable::new(lowering::body(j, &body.statements, Sentences::Parsed));
        j.frames.claim(j.frames.base() + code.register_count);
        let mut stepper = Stepper {
            body,
            code,
            depth: j.debugger.calls.len(),
            last: None,
            must_give_noun: j.frames.slot(0).is_some(),
        };
        j.debugger.calls.push(call);
        let result = stepper.run(j);
        j.debugger.callee = j.debugger.calls.pop().and_then(|call| call.name);
        j.debugger.step_depth.take_if(|_| stepper.depth == 0);
        result
    }
}

impl Stepper<'_> {
    fn run(&mut self, j: &mut Interpreter) -> Result<()> {
        let (mut next, mut may_stop) = (0, true);
        loop {
            let mut at = self.code.starts[next];
            let halt = machine::run(j, &self.code, j.frames.base(), &mut at);
            let result = j.frames.slot_mut(self.body.statements.result_register());
            let failure = match (halt, result.as_ref(), self.last) {
                // A misspelt name makes a sentence a verb, and that is found only here.
                (Ok(Halt::Returned), Some(result), Some(last)) if self.must_give_noun && result.as_noun().is_none() => {
                    at = self.code.starts[last];
                    Some(no_noun(result).at(j.debugger.calls[self.depth].place.clone()))
                }
                (Ok(Halt::Returned), ..) => return Ok(()),
                (halt, ..) => halt.err(),
            };
            (next, may_stop) = match self.statement(j, at, failure, may_stop)? {
                Then::GoTo(statement) => (statement, true),
                Then::Resume(statement) => (statement, false),
                Then::Return(result) => {
                    *j.frames.slot_mut(self.body.statements.result_register()) = Some(result);
                    return Ok(());
                }
            };
        }
    }

    fn line(&self, statement: usize) -> usize {
        let statements = &self.body.statements;
        statements.source.line_of(statements.list[statement].span.start) - self.body.first_line
    }

    fn statement(&mut self, j: &mut Interpreter, at: usize, failure: Option<Error>, may_stop: bool) -> Result<Then> {
        let index = self.code.notes[at].statement;
        let (statement, line) = (&self.body.statements.list[index], self.line(index));
        let is_new_line = self.last.replace(index).is_none_or(|last| last >= index || self.line(last) != line);
        let (debugger, depth) = (&mut j.debugger, self.depth);
        let call = &mut debugger.calls[depth];
        (call.line, call.place.focus) = (line, statement.span);
        let has_stop =
            call.name.as_ref().is_some_and(|name| debugger.stops.has(name.simple().spelling(), call.is_dyad, line));
        let is_step = debugger.step_depth.is_some_and(|deepest| depth < deepest);
        if failure.is_none() && may_stop && is_new_line && (has_stop || is_step) && can_suspend(j) {
            return self.suspend(j, index, self.stop(j));
        }
        let parse = |j: &mut Interpreter| failure.map_or_else(|| self.body.parse(j, &self.code, at), Err);
        let Err(error) = (if statement.catches_while_debugging { j.catching(parse) } else { parse(j) }) else {
            return Ok(Then::GoTo(index + 1));
        };
        if j.debugger.order.take_if(|order| matches!(order, Order::Cut)).is_some() {
            j.debugger.is_unwinding = false;
            return self.suspend(j, index, self.stop(j));
        }
        let is_uncaught = j.debugger.catchers == 0 && !statement.catches_while_debugging;
        let class = error.class();
        if can_suspend(j)
            && (class == Class::Attention || (is_uncaught && class.is_catchable() && class != Class::Stack))
        {
            interrupt::clear();
            return self.suspend(j, index, error);
        }
        self.body.forget_values(j);
        handler(j, statement, error).map(Then::GoTo)
    }

    fn stop(&self, j: &Interpreter) -> Error {
        Error::from(Class::Stop).at(j.debugger.calls[self.depth].place.clone())
    }

    fn suspend(&mut self, j: &mut Interpreter, index: usize, error: Error) -> Result<Then> {
        let named = |error: Error, call: &Call| {
            call.name.iter().fold(error, |error, name| error.in_definition(name.spelling()))
        };
        let (callers, own) = j.debugger.calls.split_at(self.depth);
        let cause =
            callers.iter().rev().fold(named(error, &own[0]), |error, call| named(error.at(call.place.clone()), call));
        j.debugger.calls[self.depth].cause = Some(cause.clone());
        j.last_error = Some(cause.clone());
        // The user's sentences come from the keyboard, and nothing around them catches their errors.
        let (scripts, catchers) = (std::mem::take(&mut j.scripts), std::mem::take(&mut j.debugger.catchers));
        (j.debugger.step_depth, j.debugger.callee) = (None, None);
        let order = j.debugger.console.map_or(Ok(Order::Clear), |console| console(j, &cause));
        (j.scripts, j.debugger.catchers, j.debugger.calls[self.depth].cause) = (scripts, catchers, None);
        self.obey(j, index, order?)
    }

    fn obey(&mut self, j: &mut Interpreter, index: usize, order: Order) -> Result<Then> {
        let count = self.body.statements.list.len();
        let first_of = |line: usize| (0..count).find(|&statement| self.line(statement) >= line).unwrap_or(count);
        j.debugger.step_depth = match order {
            Order::StepInto => Some(usize::MAX),
            Order::StepOver => Some(self.depth + 1),
            Order::StepOut => Some(self.depth),
            _ => None,
        };
        match order {
            Order::Run | Order::StepOver | Order::StepInto | Order::StepOut => Ok(Then::Resume(index)),
            Order::Next => Ok(Then::GoTo(first_of(self.line(index) + 1))),
            Order::Jump(line) => Ok(Then::Resume(first_of(line))),
            Order::Return(result) => Ok(Then::Return(result.into())),
            Order::Cut | Order::Clear => {
                // Nothing catches this, so it unwinds to the caller that takes the order, or to the console.
                j.debugger.is_unwinding = true;
                j.debugger.order = Some(order);
                Err(Class::Attention.into())
            }
        }
    }
}

fn can_suspend(j: &Interpreter) -> bool {
    j.debugger.is_on && j.debugger.console.is_some() && !j.debugger.is_unwinding
}
