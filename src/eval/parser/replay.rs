//! Runs a recorded sentence.

use super::Sentence;
use super::machine::Machine;
use super::recorder::Origin;
use super::recording::{Checkpoint, Expected, MOST_TEMPORARIES, Operand, Recording, Step};
use super::sentence::Token;
use super::{fusion, outline};
use crate::array::{Noun, Packed};
use crate::error::{Class, Error, Result};
use crate::eval::verb::LARGE;
use crate::eval::{Interpreter, Part, Ranks, Value, Verb, formula};
use smallvec::SmallVec;
use std::mem::replace;

/// Where a replay goes after a step.
enum Next {
    /// On by this many steps.
    Ahead(usize),
    /// To the parser, at this checkpoint, since a guard has failed.
    Parser(usize),
}

pub(super) struct Registers<'a> {
    previous: Noun,
    temporaries: &'a mut [Option<Value>],
}

impl Recording {
    #[inline(always)]
    pub fn replay(&self, j: &mut Interpreter, sentence: &Sentence) -> Result<Value> {
        if !self.local_nouns.iter().all(|&slot| matches!(j.frames.slot(slot), Some(Value::Noun(_)))) {
            return sentence.parse(j);
        }
        match self.temporary_count {
            0 => self.run(j, sentence, &mut []),
            1..=2 => self.run(j, sentence, &mut [const { None }; 2]),
            3..=6 => self.run(j, sentence, &mut [const { None }; 6]),
            _ => self.run(j, sentence, &mut [const { None }; MOST_TEMPORARIES]),
        }
    }

    fn run(&self, j: &mut Interpreter, sentence: &Sentence, temporaries: &mut [Option<Value>]) -> Result<Value> {
        let mut registers = Registers::new(temporaries);
        let mut index = 0;
        while index < self.steps.len() {
            match registers.perform(j, &self.steps[index..]) {
                Ok(Next::Ahead(count)) => index += count,
                Ok(Next::Parser(checkpoint)) => return registers.resume(j, sentence, &self.checkpoints[checkpoint]),
                Err(error) => {
                    let (focus, arguments) = self.places[index];
                    return Err(sentence
                        .blame(error, focus, arguments)
                        .applying(outline::of_step(j, &self.steps[index])));
                }
            }
        }
        if let Operand::Previous = self.result {
            Ok(registers.previous.into())
        } else {
            registers.take(j, &self.result)
        }
    }
}

impl<'r> Registers<'r> {
    #[inline(always)]
    pub fn new(temporaries: &'r mut [Option<Value>]) -> Self {
        Self { previous: Noun::atom(false), temporaries }
    }

    /// Performs the first of the steps, or several if they fuse.
    #[inline(always)]
    fn perform(&mut self, j: &mut Interpreter, steps: &[Step]) -> Result<Next> {
        match &steps[0] {
            Step::Dyad { operation, x, verb, y, target } => {
                let quick =
                    operation.and_then(|operation| formula::pair(operation, self.number(j, x)?, self.number(j, y)?));
                let result = match quick {
                    Some(number) => number.into(),
                    None => {
                        if operation.is_some()
                            && let Some(count) = self.fuse(j, steps, [x, y])?
                        {
                            return Ok(Next::Ahead(count));
                        }
                        let (x, y) = (self.take_noun(j, x)?, self.take_noun(j, y)?);
                        self.with_verb(j, verb, |j, verb| match *target {
                            Some((target, scope)) => j.apply_for_assignment(target, scope, verb, x, y),
                            None => verb.as_self(j, |j| verb.dyad(j, x, y)),
                        })?
                    }
                };
                drop(replace(&mut self.previous, result));
            }
            Step::Monad { operation, verb, y, target } => {
                let result = match operation.and_then(|operation| operation.on_atom(self.number(j, y)?.number())) {
                    Some(number) => number.into(),
                    None => {
                        if operation.is_some()
                            && let Some(count) = self.fuse(j, steps, [y, y])?
                        {
                            return Ok(Next::Ahead(count));
                        }
                        let y = self.take_noun(j, y)?;
                        self.with_verb(j, verb, |j, verb| match *target {
                            Some((target, scope)) => j.monad_for_assignment(target, scope, verb, y),
                            None => verb.as_self(j, |j| verb.monad(j, y)),
                        })?
                    }
                };
                drop(replace(&mut self.previous, result));
            }
            Step::Save { to } => {
                Value::store_noun(&mut self.temporaries[*to], replace(&mut self.previous, Noun::atom(false)))
            }
            Step::Fetch { reference, part, to, checkpoint } => match j.fetch(*reference)? {
                Some(Value::Noun(noun)) if *part == Part::Noun => {
                    Value::store_noun(&mut self.temporaries[*to], noun.clone())
                }
                Some(value) if value.part() == *part => self.temporaries[*to] = Some(value.clone()),
                _ => return Ok(Next::Parser(*checkpoint)),
            },
            Step::Expect { reference, expected, checkpoint } => {
                let holds = match (expected, j.fetch(*reference)?) {
                    (Expected::Verb(ranks), Some(Value::Verb(verb))) => verb.ranks() == *ranks,
                    (Expected::Verb(ranks), None) => *ranks == Ranks::INFINITE,
                    (Expected::Modifier(modifier), Some(value)) => {
                        value.as_modifier().is_some_and(|now| now.is_same(modifier))
                    }
                    _ => false,
                };
                return Ok(if holds { Next::Ahead(1) } else { Next::Parser(*checkpoint) });
            }
            Step::Derive { operands, part, to, checkpoint } => {
                return Ok(if self.derive(j, operands, *to)? == *part {
                    Next::Ahead(1)
                } else {
                    Next::Parser(*checkpoint)
                });
            }
            Step::AssignSlot { slot, value: Operand::Previous } => j.frames.set_noun(*slot, self.previous.clone()),
            Step::AssignSlot { slot, value } => *j.frames.slot_mut(*slot) = Some(self.copy(j, value)?),
            Step::Assign { name, scope, value } => {
                let value = self.copy(j, value)?;
                j.assign(*name, *scope, value)?;
            }
            Step::AssignItems { names, scope, value } => {
                let value = self.copy(j, value)?;
                j.assign_items(names, *scope, &value, |j, item| j.open_item(item))?;
            }
            Step::AssignSeveral { targets, scope, value } => {
                let (targets, value) = (self.take_noun(j, targets)?, self.copy(j, value)?);
                j.assign_several(&targets, *scope, &value)?;
            }
        }
        Ok(Next::Ahead(1))
    }

    /// Runs a chain of steps at once if an argument of the first is large, and gives their number.
    #[inline(always)]
    fn fuse(&mut self, j: &mut Interpreter, steps: &[Step], arguments: [&Operand; 2]) -> Result<Option<usize>> {
        let large = |operand| self.noun(j, operand).filter(|noun| noun.count() >= LARGE).cloned();
        let Some(large) = large(arguments[0]).or_else(|| large(arguments[1])) else { return Ok(None) };
        Ok(fusion::fuse(j, self, steps, large.shape())?.map(|(result, count)| {
            self.previous = result;
            count
        }))
    }

    #[inline(never)]
    fn derive(&mut self, j: &mut Interpreter, operands: &[Operand], to: usize) -> Result<Part> {
        let mut values: SmallVec<[Value; 3]> = SmallVec::new();
        for operand in operands {
            values.push(self.take(j, operand)?);
        }
        Ok(self.temporaries[to].insert(j.combine(&values)?).part())
    }

    #[inline(always)]
    fn number(&self, j: &Interpreter, operand: &Operand) -> Option<Packed> {
        self.noun(j, operand)?.as_packed()
    }

    #[inline(always)]
    pub fn noun<'a>(&'a self, j: &'a Interpreter, operand: &'a Operand) -> Option<&'a Noun> {
        match operand {
            Operand::Previous => Some(&self.previous),
            _ => self.stored(j, operand)?.as_noun(),
        }
    }

    #[inline(always)]
    fn stored<'a>(&'a self, j: &'a Interpreter, operand: &'a Operand) -> Option<&'a Value> {
        match operand {
            Operand::Previous => None,
            Operand::Local(slot) => j.frames.slot(*slot).as_ref(),
            Operand::Temporary(index) => self.temporaries[*index].as_ref(),
            Operand::Constant(value) => Some(value),
        }
    }

    #[inline(always)]
    fn copy(&self, j: &Interpreter, operand: &Operand) -> Result<Value> {
        match operand {
            Operand::Previous => Ok(self.previous.clone().into()),
            _ => self.stored(j, operand).cloned().ok_or_else(vanished),
        }
    }

    /// Results are moved, not copied, so that the next verb may own its argument.
    #[inline(always)]
    fn take(&mut self, j: &Interpreter, operand: &Operand) -> Result<Value> {
        match operand {
            Operand::Previous => Ok(replace(&mut self.previous, Noun::atom(false)).into()),
            Operand::Temporary(index) => self.temporaries[*index].take().ok_or_else(vanished),
            _ => self.copy(j, operand),
        }
    }

    #[inline(always)]
    fn take_noun(&mut self, j: &Interpreter, operand: &Operand) -> Result<Noun> {
        match operand {
            Operand::Previous => Ok(replace(&mut self.previous, Noun::atom(false))),
            Operand::Temporary(index) => match &mut self.temporaries[*index] {
                Some(Value::Noun(noun)) => Ok(replace(noun, Noun::atom(false))),
                _ => Err(vanished()),
            },
            _ => self.stored(j, operand).and_then(Value::as_noun).cloned().ok_or_else(vanished),
        }
    }

    #[inline(always)]
    fn with_verb(
        &mut self,
        j: &mut Interpreter,
        operand: &Operand,
        apply: impl FnOnce(&mut Interpreter, &Verb) -> Result<Noun>,
    ) -> Result<Noun> {
        let taken;
        let verb = if let Operand::Constant(value) = operand {
            value
        } else {
            taken = self.take(j, operand)?;
            &taken
        };
        apply(j, verb.verb()?)
    }

    #[cold]
    fn resume(mut self, j: &mut Interpreter, sentence: &Sentence, checkpoint: &Checkpoint) -> Result<Value> {
        let mut stack = checkpoint.stack.clone();
        for entry in &mut stack {
            let operand = match entry.origin {
                Origin::Constant => continue,
                Origin::Previous => Operand::Previous,
                Origin::Local(slot) => Operand::Local(slot),
                Origin::Temporary(index) => Operand::Temporary(index),
            };
            entry.token = Token::Value(self.take(j, &operand)?);
        }
        Ok(Machine::resume(sentence, checkpoint.unread, stack).run(j)?.value)
    }
}

#[cold]
fn vanished() -> Error {
    Class::Value.because("a local noun was erased or redefined in the middle of the sentence that uses it")
}
