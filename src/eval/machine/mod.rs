//! The machine, which runs code over nouns.
//!
//! [`quick`] runs instructions for as long as they need only registers: arithmetic on single numbers, jumps, and
//! most primitives. This module does whatever that stops at, through [`call`], [`control`] and [`search`].

mod call;
mod control;
mod operands;
mod quick;
mod search;

use super::code::{Code, Instruction, Op};
use super::names::require_items;
use super::parser::Applied;
use super::{Id, Interpreter, Part, Ranks, Value};
use crate::array::Noun;
use crate::error::{Error, Place, Result};
use operands::Operands;
use smallvec::SmallVec;

pub(super) use control::is_true;

/// Some code, running with its registers from `base`.
struct Machine<'a> {
    j: &'a mut Interpreter,
    code: &'a Code,
    base: usize,
    /// The arguments of the verb that is running, where it was worth noting them.
    applied: Option<Box<Applied>>,
}

/// The instruction to go on from. `None` stops the machine, with nothing changed, for the parser to take over.
type Next = Result<Option<usize>>;

pub enum Halt {
    /// The result is the y of the instruction.
    Returned,
    ForParser,
}

/// Runs from instruction `at`, which is left at the one that returns, stops or fails.
pub fn run(j: &mut Interpreter, code: &Code, base: usize, at: &mut usize) -> Result<Halt> {
    let (mut machine, mut next) = (Machine { j, code, base, applied: None }, *at);
    let failure = loop {
        if code.instructions[next].may_be_quick() {
            let mut failure = None;
            next = quick::run(code, machine.j.frames.registers(base), next, &mut failure);
            if failure.is_some() {
                break failure;
            }
        }
        let instruction = &code.instructions[next];
        if let Op::Return = instruction.op {
            *at = next;
            return Ok(Halt::Returned);
        }
        match machine.perform(instruction, next) {
            Ok(Some(after)) => next = after,
            Ok(None) => break None,
            Err(error) => break Some(error),
        }
    };
    *at = next;
    failure.map_or(Ok(Halt::ForParser), |error| Err(machine.blame(error, next)))
}

/// Takes the value that the instruction `at` returns.
pub fn result(j: &mut Interpreter, code: &Code, base: usize, at: usize) -> Value {
    let mut operands = Operands { constants: &code.constants, registers: j.frames.registers(base) };
    operands.take(code.instructions[at].y).expect("a sentence has a value")
}

/// Runs the code of a tacit verb, which has no guards.
#[inline(always)]
pub fn run_tacit(j: &mut Interpreter, code: &Code, x: Option<Noun>, y: Noun) -> Result<Noun> {
    let base = j.frames.top();
    j.frames.claim(base + code.register_count);
    let registers = j.frames.registers(base);
    Value::store_noun(&mut registers[0], y);
    x.into_iter().for_each(|x| Value::store_noun(&mut registers[1], x));
    // Much tacit code never leaves the inner loop.
    let mut failure = None;
    let mut at = if code.instructions[0].may_be_quick() { quick::run(code, registers, 0, &mut failure) } else { 0 };
    if failure.is_none() && !matches!(code.instructions[at].op, Op::Return) {
        failure = run(j, code, base, &mut at).err();
    }
    let mut operands = Operands { constants: &code.constants, registers: j.frames.registers(base) };
    let result = match failure {
        None => Ok(operands.take_noun(code.instructions[at].y).expect("a tacit verb gives a noun")),
        Some(error) => Err(error),
    };
    j.frames.release(base);
    result
}

/// Whether a guard on a name holds, given the name's value.
pub(super) fn is_expected(code: &Code, instruction: &Instruction, value: Option<&Value>) -> bool {
    match (instruction.op, value) {
        (Op::ExpectRanks(ranks, _), None) => ranks == Ranks::INFINITE,
        (Op::ExpectRanks(ranks, _), Some(Value::Verb(verb))) => verb.ranks() == ranks && !verb.is(Id::Cap),
        (Op::ExpectSame(_), Some(value)) => code.constant(instruction.u).is_some_and(|same| same.is_same(value)),
        _ => false,
    }
}

impl Machine<'_> {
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
                match self.j.fetch(&code.references[name as usize]) {
                    Ok(Some(Value::Noun(noun))) if part == Part::Noun => {
                        let noun = noun.clone();
                        self.operands().set(instruction.to, noun);
                    }
                    Ok(Some(value)) if value.part() == part => {
                        let value = value.clone();
                        self.operands().registers[instruction.to as usize] = Some(value);
                    }
                    _ => return Ok(None),
                }
                Ok(Some(at + 1))
            }
            Op::Store(scope, name) if let Some(noun) = self.operands().take_noun(instruction.y) => {
                self.j.assign_noun(&code.references[name as usize].name, scope, noun).map(|()| Some(at + 1))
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
            Op::Amend => return self.amend(instruction, at),
            Op::Search(search) => return self.search(search, instruction, at),
            Op::CallOnTranspose => return self.call_on_transpose(instruction, at),
            Op::Copy | Op::Check | Op::ExpectPart(_) | Op::Parse => return Ok(None),
            Op::Move => self.operands().registers[to as usize] = self.operands().take(y),
            Op::Fallback(fallback) => {
                let [x, choice, y] = [x, u, y].map(|operand| self.operands().take_noun(operand));
                let (Some(choice), Some(y)) = (choice, y) else { unreachable!("the arguments were checked") };
                let result = self.code.fallbacks[fallback as usize](self.j, choice, x, y)?;
                self.operands().set(to, result);
            }
            Op::Derive => {
                let values: SmallVec<[Value; 3]> =
                    [x, u, y].into_iter().filter_map(|it| self.operands().take(it)).collect();
                self.operands().registers[to as usize] = Some(self.j.combine(&values)?);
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

    #[cold]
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
