//! One valence of a definition, and the loop that runs its control structures.

use super::command::{self, Command};
use super::formulas;
use crate::array::compare::Match;
use crate::array::{Kind, Noun, Packed};
use crate::error::{Class, Error, Place, Result, Source};
use crate::eval::names::Layout;
use crate::eval::parser::Sentence;
use crate::eval::{Interpreter, Value, formula};
use crate::kernel::interrupt;
use crate::kernel::operation::Dyadic;
use crate::kernel::tolerance::Tolerance;
use crate::syntax::control::{self, Instruction};
use crate::syntax::words::Word;
use std::sync::Arc;

pub(super) struct Body {
    source: Arc<Source>,
    pub commands: Vec<Command>,
    /// The span and the handlers of each command.
    instructions: Vec<Instruction>,
}

impl Body {
    pub fn compile(j: &mut Interpreter, source: &Arc<Source>, words: &[Word], layout: &mut Layout) -> Result<Self> {
        let control::Program { instructions, store_count } = control::compile(source, words)?;
        layout.hidden_count = layout.hidden_count.max(2 * store_count);
        let commands = command::compile(j, source, words, &instructions, layout)?;
        Ok(Self { source: source.clone(), commands, instructions })
    }

    /// The value of the last sentence that ran outside a test.
    pub fn run(&self, j: &mut Interpreter) -> Result<Value> {
        let (mut next, mut result, mut test) = (0, None, None);
        while let Some(mut command) = self.commands.get(next) {
            if let Command::Run(sentence) | Command::Branch { test: sentence, .. } = command
                && sentence.statement().is_some()
                && test.is_none()
            {
                next = formulas::run(j, &self.commands, next, &mut result);
                let Some(after) = self.commands.get(next) else { break };
                command = after;
            }
            next = match self.perform(j, command, next, &mut result, &mut test) {
                Ok(next) => next,
                Err(error) => {
                    (result, test) = (None, None);
                    self.handler(j, next, error)?
                }
            };
        }
        Ok(result.unwrap_or_else(|| Noun::empty_table().into()))
    }

    /// Gives the index of the next command.
    #[inline(always)]
    fn perform(
        &self,
        j: &mut Interpreter,
        command: &Command,
        at: usize,
        result: &mut Option<Value>,
        test: &mut Option<Noun>,
    ) -> Result<usize> {
        let jump_unless = |condition: bool, target: usize| Ok(if condition { at + 1 } else { target });
        match *command {
            Command::Run(ref sentence) => {
                // The last result may share an array that this sentence could change in place.
                *result = None;
                *result = Some(sentence.evaluate(j)?);
            }
            Command::Test(ref sentence) | Command::Branch { test: ref sentence, .. } => {
                match sentence.statement().filter(|test| test.target().is_none()).and_then(|test| test.perform(j)) {
                    Some(number) => *test = Some(number.into()),
                    None => return self.test(j, sentence, at, test),
                }
            }
            Command::Jump(target) => return interrupt::poll().map(|()| target),
            Command::JumpUnlessTest(target) => {
                return jump_unless(test.take().is_none_or(|test| is_true(&test)), target);
            }
            Command::Keep { store } => {
                let missing = || self.blame(at, Class::Control.because("this needs a sentence to give it a noun"));
                j.frames.set_noun(store, test.take().ok_or_else(missing)?);
                j.frames.set_noun(store + 1, Noun::from_count(0));
            }
            Command::NextItem { store, item_and_index, exit } => {
                return jump_unless(next_item(j, store, item_and_index)?, exit);
            }
            Command::JumpUnlessCase { store, otherwise } => {
                let subject = stored(j, store)?;
                return jump_unless(test.take().is_none_or(|case| is_case(subject, &case)), otherwise);
            }
            Command::Assert => {
                if !test.take().is_none_or(|test| test.to_atoms::<bool>().is_ok_and(|atoms| !atoms.contains(&false))) {
                    return Err(self.blame(at, Class::Assertion.into()));
                }
            }
            Command::Return => return Ok(usize::MAX),
            Command::Throw => return Err(self.blame(at, Class::Throw.into())),
            Command::AssignsLoopIndex => {
                return Err(self.blame(at, Class::ReadOnly.because("a loop's index cannot be assigned")));
            }
        }
        Ok(at + 1)
    }

    #[inline(never)]
    fn test(&self, j: &mut Interpreter, sentence: &Sentence, at: usize, test: &mut Option<Noun>) -> Result<usize> {
        match sentence.evaluate(j)? {
            Value::Noun(noun) => *test = Some(noun),
            _ if matches!(self.commands.get(at + 1), Some(Command::Test(_) | Command::Branch { .. })) => {}
            _ => return Err(self.blame(at, Class::NounRequired.because("a test must give a noun"))),
        }
        Ok(at + 1)
    }

    #[cold]
    fn blame(&self, at: usize, error: Error) -> Error {
        error.at(Place::new(&self.source, self.instructions[at].span))
    }

    /// Where the `try.` around a command catches this error.
    #[cold]
    fn handler(&self, j: &mut Interpreter, at: usize, error: Error) -> Result<usize> {
        let Instruction { catch, catch_throw, .. } = self.instructions[at];
        match (error.class(), catch, catch_throw) {
            (Class::Throw, _, Some(handler)) if !matches!(self.commands[at], Command::Throw) => Ok(handler),
            (class, Some(handler), _) if class.is_catchable() => {
                j.last_error = Some(error);
                Ok(handler)
            }
            _ => Err(error),
        }
    }
}

#[inline]
fn stored(j: &Interpreter, slot: usize) -> Result<&Noun> {
    let missing = || Class::Control.because("a goto jumped into the middle of a structure");
    j.frames.slot(slot).as_ref().and_then(Value::as_noun).ok_or_else(missing)
}

/// Sets a loop's names, and says whether there was another item. After the last, the item is empty.
#[inline(always)]
pub(super) fn next_item(j: &mut Interpreter, store: usize, item_and_index: Option<[usize; 2]>) -> Result<bool> {
    let (items, index) = (stored(j, store)?, stored(j, store + 1)?.as_packed().and_then(Packed::as_integer));
    let index = index.unwrap_or(0) as usize;
    let has_item = index < items.tally();
    if let Some([item_slot, index_slot]) = item_and_index {
        let number = if has_item && items.rank() == 1 { items.packed_at(index) } else { None };
        let item = match number {
            Some(number) => number.into(),
            None if has_item => items.item(index)?,
            None => Noun::empty(),
        };
        j.frames.set_noun(item_slot, item);
        j.frames.set_noun(index_slot, Noun::from_count(index));
    }
    j.frames.set_noun(store + 1, Noun::from_count(index + 1));
    if !has_item {
        *j.frames.slot_mut(store) = None;
    }
    Ok(has_item)
}

/// A test fails only if its first atom is 0.
#[inline(always)]
fn is_true(test: &Noun) -> bool {
    match test.as_packed() {
        Some(number) => !number.is_zero(),
        _ => test.is_empty() || !test.atom_at(0).matches(&Noun::atom(false), Tolerance::EXACT),
    }
}

/// Whether any box of the subject matches any box of the case. An open noun counts as one box.
fn is_case(subject: &Noun, case: &Noun) -> bool {
    if let (Some(subject), Some(case)) = (subject.as_packed(), case.as_packed()) {
        return formula::pair(Dyadic::Equal, subject, case).is_some_and(|is_equal| !is_equal.is_zero());
    }
    fn boxes(noun: &Noun) -> &[Noun] {
        if noun.kind() == Kind::Boxed { noun.atoms() } else { std::slice::from_ref(noun) }
    }
    boxes(subject).iter().any(|subject| boxes(case).iter().any(|case| subject.matches(case, Tolerance::current())))
}
