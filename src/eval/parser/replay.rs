//! Runs a recorded sentence.

use super::Sentence;
use super::machine::{Entry, Machine};
use super::recorder::Origin;
use super::sentence::Token;
use crate::array::Noun;
use crate::error::{Class, Error, Result, Span};
use crate::eval::names::{Name, Reference, Scope};
use crate::eval::{Interpreter, Modifier, Part, Ranks, Value, Verb};
use crate::kernel::numbers::Number;
use crate::kernel::operation::{Dyadic, Monadic};
use smallvec::SmallVec;

pub(super) const MOST_TEMPORARIES: usize = 24;

#[derive(Clone, Default)]
pub(super) enum Operand {
    #[default]
    Previous,
    Local(usize),
    Temporary(usize),
    Constant(Value),
}

impl Operand {
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Previous, Self::Previous) => true,
            (Self::Local(this), Self::Local(that)) | (Self::Temporary(this), Self::Temporary(that)) => this == that,
            (Self::Constant(Value::Noun(this)), Self::Constant(Value::Noun(that))) => {
                this.as_number() == that.as_number()
            }
            _ => false,
        }
    }
}

pub(super) enum Expected {
    /// A verb of these ranks, or no value at all if they are infinite.
    Verb(Ranks),
    Modifier(Modifier),
}

pub(super) enum Step {
    /// With an operation, two atoms are computed on the spot.
    Dyad {
        operation: Option<Dyadic>,
        x: Operand,
        verb: Operand,
        y: Operand,
        target: Option<(Reference, Scope)>,
    },
    Monad {
        operation: Option<Monadic>,
        verb: Operand,
        y: Operand,
    },
    /// Moves the previous result out of the next one's way.
    Save {
        to: usize,
    },
    Fetch {
        reference: Reference,
        part: Part,
        to: usize,
        checkpoint: usize,
    },
    Expect {
        reference: Reference,
        expected: Expected,
        checkpoint: usize,
    },
    Derive {
        operands: Vec<Operand>,
        part: Part,
        to: usize,
        checkpoint: usize,
    },
    AssignSlot {
        slot: usize,
        value: Operand,
    },
    Assign {
        name: Name,
        scope: Scope,
        value: Operand,
    },
    AssignSeveral {
        targets: Operand,
        scope: Scope,
        value: Operand,
    },
}

/// The parser's state at a guard, less the values that the replay holds.
pub(super) struct Checkpoint {
    pub unread: usize,
    pub stack: Vec<Entry>,
}

#[derive(Default)]
pub(super) struct Recording {
    /// The slots that must hold nouns when the sentence starts.
    pub local_nouns: Vec<usize>,
    pub steps: Vec<Step>,
    pub result: Operand,
    pub temporary_count: usize,
    pub checkpoints: Vec<Checkpoint>,
    /// For each step, the verb and the arguments to blame.
    pub places: Vec<(Span, [Option<Span>; 2])>,
}

struct Registers<'a> {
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
        let mut registers = Registers { previous: Noun::atom(false), temporaries };
        for (index, step) in self.steps.iter().enumerate() {
            match registers.perform(j, step) {
                Ok(None) => {}
                Ok(Some(checkpoint)) => return registers.resume(j, sentence, &self.checkpoints[checkpoint]),
                Err(error) => return Err(sentence.blame(error, self.places[index].0, self.places[index].1)),
            }
        }
        registers.take(j, &self.result)
    }
}

impl Registers<'_> {
    /// Gives the checkpoint to resume from if the step is a guard that fails.
    #[inline(always)]
    fn perform(&mut self, j: &mut Interpreter, step: &Step) -> Result<Option<usize>> {
        match step {
            Step::Dyad { operation, x, verb, y, target } => {
                let quick = operation.and_then(|operation| operation.on_atoms(self.number(j, x)?, self.number(j, y)?));
                self.previous = match quick {
                    Some(number) => number.into(),
                    None => {
                        let (x, y) = (self.take_noun(j, x)?, self.take_noun(j, y)?);
                        self.with_verb(j, verb, |j, verb| match *target {
                            Some((target, scope)) => j.apply_for_assignment(target, scope, verb, x, y),
                            None => verb.as_self(j, |j| verb.dyad(j, x, y)),
                        })?
                    }
                };
            }
            Step::Monad { operation, verb, y } => {
                self.previous = match operation.and_then(|operation| operation.on_atom(self.number(j, y)?)) {
                    Some(number) => number.into(),
                    None => {
                        let y = self.take_noun(j, y)?;
                        self.with_verb(j, verb, |j, verb| verb.as_self(j, |j| verb.monad(j, y)))?
                    }
                };
            }
            Step::Save { to } => self.temporaries[*to] = Some(self.take(j, &Operand::Previous)?),
            Step::Fetch { reference, part, to, checkpoint } => match j.fetch(*reference)? {
                Some(value) if value.part() == *part => self.temporaries[*to] = Some(value.clone()),
                _ => return Ok(Some(*checkpoint)),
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
                return Ok((!holds).then_some(*checkpoint));
            }
            Step::Derive { operands, part, to, checkpoint } => {
                return Ok((self.derive(j, operands, *to)? != *part).then_some(*checkpoint));
            }
            Step::AssignSlot { slot, value } => *j.frames.slot_mut(*slot) = Some(self.copy(j, value)?),
            Step::Assign { name, scope, value } => {
                let value = self.copy(j, value)?;
                j.assign(*name, *scope, value)?;
            }
            Step::AssignSeveral { targets, scope, value } => {
                let (targets, value) = (self.take_noun(j, targets)?, self.copy(j, value)?);
                j.assign_several(&targets, *scope, &value)?;
            }
        }
        Ok(None)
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
    fn number(&self, j: &Interpreter, operand: &Operand) -> Option<Number> {
        match operand {
            Operand::Previous => self.previous.as_number(),
            _ => self.stored(j, operand)?.as_noun()?.as_number(),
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
            Operand::Previous => Ok(std::mem::replace(&mut self.previous, Noun::atom(false)).into()),
            Operand::Temporary(index) => self.temporaries[*index].take().ok_or_else(vanished),
            _ => self.copy(j, operand),
        }
    }

    #[inline(always)]
    fn take_noun(&mut self, j: &Interpreter, operand: &Operand) -> Result<Noun> {
        match operand {
            Operand::Previous => Ok(std::mem::replace(&mut self.previous, Noun::atom(false))),
            Operand::Temporary(index) => match self.temporaries[*index].take() {
                Some(Value::Noun(noun)) => Ok(noun),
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
