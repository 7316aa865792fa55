//! Writes down what the parser does, as steps that can be replayed without it.
//!
//! Whatever depends on no name is derived once, and becomes a constant. Each name gets a guard,
//! with a checkpoint from which the parser can resume if the guard fails.

use super::Sentence;
use super::machine::Entry;
use super::recording::{Checkpoint, Expected, MOST_TEMPORARIES, Operand, Recording, Step};
use super::sentence::Token;
use crate::error::Span;
use crate::eval::names::{Reference, Scope, spelled_names};
use crate::eval::{Id, Interpreter, Part, Ranks, Value, Verb};

/// Where a replay will find a value that is on the parser's stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Constant,
    /// The result of the last verb.
    Previous,
    /// A local noun, read from its slot when it is needed.
    Local(usize),
    Temporary(usize),
}

#[derive(Default)]
pub(super) struct Recorder {
    /// The words to blame for the steps now being recorded.
    pub place: (Span, [Option<Span>; 2]),
    recording: Recording,
    awaits_checkpoint: bool,
}

fn operand(entry: &Entry) -> Operand {
    match (entry.origin, &entry.token) {
        (Origin::Constant, Token::Value(value)) => Operand::Constant(value.clone()),
        (Origin::Local(slot), _) => Operand::Local(slot),
        (Origin::Temporary(index), _) => Operand::Temporary(index),
        _ => Operand::Previous,
    }
}

impl Recorder {
    fn push(&mut self, step: Step) {
        self.recording.steps.push(step);
        self.recording.places.push(self.place);
    }

    fn vacant_temporary<'a>(&mut self, live: impl Iterator<Item = &'a Entry> + Clone) -> usize {
        let is_vacant = |&index: &usize| live.clone().all(|entry| entry.origin != Origin::Temporary(index));
        let index = (0..).find(is_vacant).unwrap_or_default();
        self.recording.temporary_count = self.recording.temporary_count.max(index + 1);
        index
    }

    fn checkpoint(&mut self, unread: usize, stack: &[Entry]) -> usize {
        let without_value = |entry: &Entry| match entry.origin {
            Origin::Constant => entry.clone(),
            // Any token serves, since the replay puts the value back.
            _ => Entry { token: Token::Open, ..*entry },
        };
        self.recording.checkpoints.push(Checkpoint { unread, stack: stack.iter().map(without_value).collect() });
        self.recording.checkpoints.len() - 1
    }

    pub fn name(
        &mut self,
        j: &Interpreter,
        sentence: &Sentence,
        unread: usize,
        stack: &[Entry],
        reference: Reference,
        found: Option<&Value>,
    ) -> Origin {
        if let Some(slot) = reference.slot
            && matches!(j.frames.slot(slot), Some(Value::Noun(_)))
            && !may_change_midway(sentence, reference)
        {
            if !self.recording.local_nouns.contains(&slot) {
                self.recording.local_nouns.push(slot);
            }
            return Origin::Local(slot);
        }
        self.place = (sentence.tokens[unread - 1].1, [None; 2]);
        let checkpoint = self.checkpoint(unread, stack);
        let expected = match found {
            Some(value) if value.part() == Part::Noun || reference.is_parameter() => {
                let to = self.vacant_temporary(stack.iter());
                self.push(Step::Fetch { reference, part: value.part(), to, checkpoint });
                return Origin::Temporary(to);
            }
            Some(Value::Adverb(modifier) | Value::Conjunction(modifier)) => Expected::Modifier(modifier.clone()),
            _ => Expected::Verb(found.and_then(Value::as_verb).map_or(Ranks::INFINITE, Verb::ranks)),
        };
        self.push(Step::Expect { reference, expected, checkpoint });
        Origin::Constant
    }

    /// `words` are a verb with its arguments, and `stack` is all the rest.
    pub fn verb(&mut self, words: &[Entry], target: Option<(Reference, Scope)>, stack: &mut [Entry]) -> Origin {
        if let Some(waiting) = stack.iter().position(|entry| entry.origin == Origin::Previous) {
            let to = self.vacant_temporary(stack.iter().chain(words));
            self.push(Step::Save { to });
            stack[waiting].origin = Origin::Temporary(to);
        }
        let (verb, y) = (operand(&words[words.len() - 2]), operand(&words[words.len() - 1]));
        let constant = if let Operand::Constant(Value::Verb(verb)) = &verb { Some(verb.clone()) } else { None };
        let primitive = constant.as_ref().and_then(Verb::as_primitive);
        self.push(match words {
            [x, _, _] => {
                let operation = primitive.and_then(|primitive| primitive.atomic_dyad()?.operation);
                let target = target.filter(|_| constant.is_none_or(|verb| verb.action().updated_side().is_some()));
                Step::Dyad { operation, x: operand(x), verb, y, target }
            }
            _ => {
                let operation = primitive.and_then(|primitive| primitive.atomic_monad()?.operation);
                Step::Monad { operation, verb, y, target }
            }
        });
        Origin::Previous
    }

    pub fn derivation(&mut self, words: &[Entry], part: Part, is_repeatable: bool, stack: &[Entry]) -> Origin {
        if is_repeatable && words.iter().all(|entry| entry.origin == Origin::Constant) {
            return Origin::Constant;
        }
        let (to, checkpoint) = (self.vacant_temporary(stack.iter()), self.recording.checkpoints.len());
        self.push(Step::Derive { operands: words.iter().map(operand).collect(), part, to, checkpoint });
        self.awaits_checkpoint = true;
        Origin::Temporary(to)
    }

    /// A modifier's result is guarded once it is on the stack.
    pub fn reduced(&mut self, unread: usize, stack: &[Entry]) {
        if std::mem::take(&mut self.awaits_checkpoint) {
            self.checkpoint(unread, stack);
        }
    }

    pub fn assignment(&mut self, target: &Entry, scope: Scope, value: &Entry) {
        self.push(match target.token {
            Token::Name(Reference { slot: Some(slot), .. }) if scope == Scope::Local => {
                Step::AssignSlot { slot, value: operand(value) }
            }
            Token::Name(Reference { name, .. }) => Step::Assign { name, scope, value: operand(value) },
            _ => match (target.origin, target.value().and_then(Value::as_noun).map(spelled_names)) {
                (Origin::Constant, Some(Ok((names, false)))) if names.len() > 1 => {
                    Step::AssignItems { names, scope, value: operand(value) }
                }
                _ => Step::AssignSeveral { targets: operand(target), scope, value: operand(value) },
            },
        });
    }

    pub fn into_steps(self) -> Vec<Step> {
        self.recording.steps
    }

    pub fn finish(self, result: &Entry) -> Option<Recording> {
        (self.recording.temporary_count <= MOST_TEMPORARIES)
            .then(|| Recording { result: operand(result), ..self.recording })
    }
}

/// Whether the sentence may assign or erase a name before it has finished with the old value.
fn may_change_midway(sentence: &Sentence, reference: Reference) -> bool {
    let assigns = |pair: &[(Token, Span)]| match pair {
        [(Token::Name(target), _), (Token::Copula(_), _)] => target.name == reference.name,
        [_, (Token::Copula(_), _)] => true,
        _ => false,
    };
    sentence.tokens.windows(2).skip(1).any(assigns) || sentence.tokens().any(reaches_locals)
}

/// The words that change locals with no copula: execute, the foreigns, `name_:` and two of the library's.
fn reaches_locals(token: &Token) -> bool {
    match token {
        Token::Value(Value::Verb(verb)) => verb.is(Id::Do),
        Token::Value(Value::Adverb(adverb)) => adverb.spelling() == Some("_:"),
        Token::Value(Value::Conjunction(conjunction)) => conjunction.is(Id::Foreign),
        Token::Name(reference) => matches!(reference.name.spelling(), "do" | "erase"),
        _ => false,
    }
}
