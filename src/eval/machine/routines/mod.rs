//! The quick ways to do the commonest instructions.
//!
//! A routine does its instruction and gives the next. Each takes only the usual case: on anything else it changes
//! nothing, and hands over to a more general routine. The last of those is [`general`], which can do everything.

mod atoms;
mod calls;
mod control;
mod items;
mod names;

use super::Machine;
use super::linked::{Callee, Input, Linked, RETURNED, STOPPED};
use crate::array::Noun;
use crate::eval::code::{Code, Op};
use crate::eval::{Part, Value};

pub(super) type Routine = fn(&mut Machine, &Linked) -> usize;

/// A routine that makes an attempt, and hands over if that gives `None`.
macro_rules! routine {
    ($attempt:expr, $otherwise:path) => {
        |machine, linked| match $attempt(machine, linked) {
            Some(next) => next as usize,
            None => $otherwise(machine, linked),
        }
    };
}
use routine;

pub(super) fn choose(code: &Code, at: usize, callee: &Callee) -> Routine {
    if code.runs_once {
        return general;
    }
    let (instruction, following) = (&code.instructions[at], &code.instructions[at + 1..]);
    let of_call = || calls::choose(instruction.has_x(), callee);
    match instruction.op {
        Op::Dyadic(operation) => atoms::choose_dyadic(operation, instruction, following).unwrap_or_else(of_call),
        Op::Monadic(operation) => atoms::choose_monadic(operation).unwrap_or_else(of_call),
        Op::Call => items::choose_indexing(code, at).unwrap_or_else(of_call),
        Op::CallName(_) => of_call(),
        Op::CallAsSelf => routine!(calls::operand, general),
        Op::CallIfFramed => routine!(calls::pass_one_cell, general),
        Op::Tally => routine!(items::tally, calls::any),
        Op::From => routine!(items::from_list, calls::any),
        Op::Amend => routine!(items::amend_atom, general),
        Op::Unpack(_) => routine!(items::unpack, general),
        Op::Item(_) => routine!(items::item, general),
        Op::Search(_) => routine!(calls::pass_short_lists, general),
        Op::Copy => routine!(control::copy, general),
        Op::Check => routine!(control::check, general),
        Op::Clear => routine!(control::clear, general),
        Op::Jump => |_, linked| linked.jump as usize,
        Op::Return => |_, _| RETURNED,
        Op::Repeat => routine!(control::repeat, general),
        Op::JumpUnless => routine!(control::branch, general),
        Op::Switch(_) => routine!(control::switch, general),
        Op::NextItem => routine!(control::next_item, general),
        Op::Load(Part::Noun, _) => routine!(names::load, general),
        Op::Derive => derive,
        Op::Store(..) => routine!(names::store, general),
        Op::ExpectRanks(..) | Op::ExpectSame(_) => routine!(names::guard, general),
        _ => general,
    }
}

#[inline(never)]
fn general(machine: &mut Machine, linked: &Linked) -> usize {
    let at = linked.at as usize;
    match machine.perform(&machine.code.instructions[at], at) {
        Ok(next) => next.unwrap_or(STOPPED + at),
        Err(error) => machine.fail(error, at),
    }
}

fn derive(machine: &mut Machine, linked: &Linked) -> usize {
    let at = linked.at as usize;
    match machine.derive(&machine.code.instructions[at]) {
        Ok(()) => linked.next as usize,
        Err(error) => machine.fail(error, at),
    }
}

impl Machine<'_> {
    #[inline(always)]
    fn register(&mut self, register: u32) -> Option<&mut Option<Value>> {
        self.j.frames.register_mut(self.base + register as usize)
    }

    #[inline(always)]
    fn noun<'a>(&'a self, input: &'a Input) -> Option<&'a Noun> {
        match *input {
            Input::Constant(ref noun) => Some(noun),
            Input::Register(register) | Input::Moved(register) => {
                self.j.frames.register(self.base + register as usize)?.as_noun()
            }
        }
    }

    /// The noun itself at a register's last use, and otherwise a clone.
    #[inline(always)]
    pub(super) fn take(&mut self, input: &Input) -> Option<Noun> {
        match *input {
            Input::Moved(register) => Value::take_noun(self.register(register)?),
            _ => self.noun(input).cloned(),
        }
    }

    /// Drops a noun that has been read for the last time.
    #[inline(always)]
    fn release(&mut self, input: &Input) {
        if let Input::Moved(register) = *input {
            drop(self.register(register).and_then(Value::take_noun));
        }
    }

    #[inline(always)]
    fn set(&mut self, register: u32, noun: Noun) {
        Value::store_noun(self.register(register).expect("the frame has the register"), noun);
    }

    /// Stores the instruction's result, and gives the next instruction.
    #[inline(always)]
    fn finish(&mut self, linked: &Linked, result: Noun) -> u32 {
        self.set(linked.to, result);
        linked.next
    }
}
