//! The machine, which runs code over nouns.
//!
//! [`Machine::perform`] can do any instruction, through [`call`], [`control`] and [`search`]. When code is
//! [`linked`], most instructions get one of the [`routines`], which do the usual case with less work.

mod call;
mod control;
mod linked;
mod operands;
mod routines;
mod search;

use super::code::{Code, Instruction, Op};
use super::names::require_items;
use super::parser::Applied;
use super::{Id, Interpreter, Ranks, Value};
use crate::array::Noun;
use crate::error::{Error, Place, Result};
use linked::{RETURNED, STOPPED};
use operands::Operands;

pub(super) use control::is_true;
pub(super) use linked::Executable;

/// Some code, running with its registers from `base`.
struct Machine<'a> {
    j: &'a mut Interpreter,
    code: &'a Executable,
    base: usize,
    /// The arguments of the verb that is running, where it was worth noting them.
    applied: Option<Box<Applied>>,
    failure: Option<Error>,
}

/// The instruction to go on from. `None` stops the machine, with nothing changed, for the parser to take over.
type Next = Result<Option<usize>>;

pub enum Halt {
    Returned,
    ForParser,
}

/// Runs from instruction `at`, which is left at any that stops or fails.
#[inline(always)]
pub fn run(j: &mut Interpreter, code: &Executable, base: usize, at: &mut usize) -> Result<Halt> {
    let mut machine = Machine::new(j, code, base);
    match machine.run(*at) {
        RETURNED => {
            machine.retire();
            Ok(Halt::Returned)
        }
        stop => {
            *at = stop - STOPPED;
            machine.failure.map_or(Ok(Halt::ForParser), Err)
        }
    }
}

/// Takes the value that a sentence's code has returned.
pub fn result(j: &mut Interpreter, code: &Code, base: usize) -> Value {
    let mut operands = Operands { constants: &code.constants, registers: j.frames.registers(base) };
    code.instructions.last().and_then(|last| operands.take(last.y)).expect("a sentence has a value")
}

/// Runs the code of a tacit verb, which has no guards.
#[inline(always)]
pub fn run_tacit(j: &mut Interpreter, code: &Executable, x: Option<Noun>, y: Noun) -> Result<Noun> {
    let base = j.frames.push_arguments(code.register_count, x, Some(y));
    let mut machine = Machine::new(j, code, base);
    if machine.run(0) != RETURNED {
        let failure = machine.failure.expect("only a failure stops a tacit verb");
        j.frames.release(base);
        return Err(failure);
    }
    let result = machine.take(&code.result).expect("a tacit verb gives a noun");
    machine.retire();
    j.frames.release(base);
    Ok(result)
}

/// Whether a guard on a name holds, given the name's value.
#[inline(always)]
pub(super) fn is_expected(code: &Code, instruction: &Instruction, value: Option<&Value>) -> bool {
    match (instruction.op, value) {
        (Op::ExpectRanks(ranks, _), None) => ranks == Ranks::INFINITE,
        (Op::ExpectRanks(ranks, _), Some(Value::Verb(verb))) => verb.ranks() == ranks && !verb.is(Id::Cap),
        (Op::ExpectSame(_), Some(value)) => code.constant(instruction.u).is_some_and(|same| same.is_same(value)),
        _ => false,
    }
}

impl<'a> Machine<'a> {
    #[inline(always)]
    fn new(j: &'a mut Interpreter, code: &'a Executable, base: usize) -> Self {
        Self { j, code, base, applied: None, failure: None }
    }

    /// A machine that has met no error has nothing to drop, and so needs no call to do it.
    #[inline(always)]
    fn retire(self) {
        debug_assert!(self.failure.is_none() && self.applied.is_none());
        std::mem::forget(self);
    }

    /// Gives [`RETURNED`], or [`STOPPED`] with the place of the last instruction.
    #[inline(always)]
    fn run(&mut self, mut next: usize) -> usize {
        let all = &self.code.linked[..];
        while let Some(linked) = all.get(next) {
            next = (linked.routine)(self, linked);
        }
        next
    }

    #[inline(always)]
    fn operands(&mut self) -> Operands<'_> {
        Operands { constants: &self.code.constants, registers: self.j.frames.registers(self.base) }
    }

    #[inline(always)]
    fn perform(&mut self, instruction: &Instruction, at: usize) -> Next {
        let code = self.code;
        match instruction.op {
            Op::Call | Op::Monadic(_) | Op::Dyadic(_) | Op::Tally | Op::From | Op::CallIfFramed => {
                let Some(Value::Verb(verb)) = &code.constants[instruction.u.index()] else {
                    unreachable!("the verb is a constant")
                };
                self.call(verb, instruction, at)
            }
            Op::CallName(name) => self.call_name(&code.references[name as usize].name, instruction, at),
            Op::Load(part, name) => {
                let value = self.j.fetch(&code.references[name as usize]).ok().flatten();
                let Some(value) = value.filter(|value| value.part() == part).cloned() else { return Ok(None) };
                self.operands().registers[instruction.to as usize] = Some(value);
                Ok(Some(at + 1))
            }
            Op::ExpectRanks(_, name) | Op::ExpectSame(name) => {
                let value = self.j.fetch(&code.references[name as usize]);
                Ok(value.is_ok_and(|value| is_expected(code, instruction, value)).then_some(at + 1))
            }
            _ => self.perform_rarer(instruction, at),
        }
    }

    /// Kept apart, so that a recursion does not carry the locals of all these on the stack.
    #[inline(never)]
    fn perform_rarer(&mut self, instruction: &Instruction, at: usize) -> Next {
        let &Instruction { op, x, u, y, to, .. } = instruction;
        match op {
            Op::CallAsSelf => return self.call_as_self(instruction, at),
            Op::Derive => self.derive(instruction)?,
            Op::Amend => return self.amend(instruction, at),
            Op::Search(search) => return self.search(search, instruction, at),
            Op::CallOnTranspose => return self.call_on_transpose(instruction, at),
            Op::Parse => return Ok(None),
            Op::Copy | Op::Check if self.operands().noun(y).is_none() => return Ok(None),
            Op::ExpectPart(part) if self.operands().get(y).is_none_or(|value| value.part() != part) => return Ok(None),
            Op::Check | Op::ExpectPart(_) => {}
            Op::Clear => self.operands().registers[to as usize] = None,
            Op::Copy | Op::Move => self.operands().registers[to as usize] = self.operands().take(y),
            Op::Fallback(fallback) => {
                let [x, choice, y] = [x, u, y].map(|operand| self.operands().take_noun(operand));
                let (Some(choice), Some(y)) = (choice, y) else { unreachable!("the arguments were checked") };
                let result = self.code.fallbacks[fallback as usize](self.j, choice, x, y)?;
                self.operands().set(to, result);
            }
            Op::Store(scope, name) => {
                let value = self.operands().take(y).expect("the value was checked");
                self.j.assign(&self.code.references[name as usize].name, scope, value)?;
            }
            Op::StoreSeveral(scope) => {
                let (targets, value) = (self.operands().take_noun(x), self.operands().take(y));
                let (targets, value) = targets.zip(value).expect("both were checked");
                self.j.assign_several(&targets, scope, &value)?;
            }
            Op::Unpack(names) => require_items(self.operands().noun(y).expect("the noun was checked"), names as usize)?,
            Op::Item(index) => {
                let items = self.operands().take_noun(y).expect("the noun was checked");
                let item = self.j.open_item(items.item(if items.rank() > 0 { index as usize } else { 0 })?)?;
                self.operands().registers[to as usize] = Some(item);
            }
            _ => return self.control(instruction, at).map(Some),
        }
        Ok(Some(at + 1))
    }

    #[inline(always)]
    fn derive(&mut self, &Instruction { x, u, y, to, .. }: &Instruction) -> Result<()> {
        let mut operands = self.operands();
        let value = match (operands.take(x), operands.take(u), operands.take(y)) {
            (Some(left), Some(middle), Some(right)) => self.j.combine(&[left, middle, right]),
            (Some(left), Some(right), None) => self.j.combine(&[left, right]),
            _ => unreachable!("a phrase has two words or three"),
        }?;
        self.operands().registers[to as usize] = Some(value);
        Ok(())
    }

    /// Gives what a routine returns for an error.
    #[cold]
    fn fail(&mut self, error: Error, at: usize) -> usize {
        self.failure = Some(self.blame(error, at));
        STOPPED + at
    }

    fn blame(&mut self, error: Error, at: usize) -> Error {
        let (code, instruction, note) = (self.code, &self.code.instructions[at], &self.code.notes[at]);
        let Some(source) = code.source.as_ref().filter(|_| instruction.op != Op::Repeat) else { return error };
        let applied = self.applied.take().map(|applied| *applied).or_else(|| {
            let verb = match instruction.op {
                Op::CallName(name) => self.j.peek(&code.references[name as usize].name)?,
                _ => code.constant(instruction.u)?.clone(),
            };
            // What was moved into the verb is gone.
            let operands = self.operands();
            let arguments = [instruction.x, instruction.y].map(|operand| operands.noun(operand));
            Some(Applied::new(verb.as_verb()?, instruction.has_x(), arguments))
        });
        let application = applied.filter(|_| note.is_whole_verb).map(|applied| applied.describe(self.j));
        error.at(Place { arguments: note.arguments, ..Place::new(source, note.focus) }).applying(application)
    }
}
