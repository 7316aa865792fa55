//! The parser proper: words move from right to left onto a stack, where the table reduces them.

use super::recorder::{Origin, Recorder};
use super::recording::Recording;
use super::rehearsal::Foreseen;
use super::sentence::Token;
use super::table::{self, Classes, Rule};
use super::{Sentence, outline};
use crate::error::{Class, Error, Result, Span};
use crate::eval::names::{Reference, Scope, refer};
use crate::eval::{Interpreter, Modifier, ModifierForm, Value};
use crate::kernel::stack;
use smallvec::SmallVec;
use std::ops::Range;

#[derive(Clone)]
pub(super) struct Entry {
    pub token: Token,
    pub span: Span,
    /// Where a replay will find the value.
    pub origin: Origin,
}

pub(super) struct Machine<'a> {
    pub sentence: &'a Sentence,
    /// The number of words not yet moved.
    pub unread: usize,
    /// The leftmost word is last.
    pub stack: Vec<Entry>,
    /// Whether the mark at the left end has been reached. It is imagined, not stacked.
    pub has_mark: bool,
    pub recorder: Option<Recorder>,
    pub foreseen: Option<Foreseen>,
    /// Where a traced parse notes its steps.
    log: Option<&'a mut Vec<Reduction>>,
}

/// One step of a traced parse.
pub struct Reduction {
    pub rule: Rule,
    /// The words that the rule replaced, from the left. Punctuation and assigned names have no value.
    pub words: Vec<(Span, Option<Value>)>,
    /// `None` if the step failed.
    pub result: Option<Value>,
}

pub(super) struct Outcome {
    pub value: Value,
    pub ended_in_assignment: bool,
    pub recording: Option<Recording>,
}

impl Entry {
    fn classes(&self) -> Classes {
        self.token.classes()
    }

    pub fn value(&self) -> Option<&Value> {
        if let Token::Value(value) = &self.token { Some(value) } else { None }
    }

    fn into_value(self) -> Value {
        let Token::Value(value) = self.token else { unreachable!("the table matched a value here") };
        value
    }
}

impl<'a> Machine<'a> {
    pub fn new(sentence: &'a Sentence, records: bool) -> Self {
        let machine = Self::resume(sentence, sentence.tokens.len(), Vec::with_capacity(8));
        Self { recorder: records.then(Recorder::default), ..machine }
    }

    /// Picks up where a replay found that a name had changed.
    pub fn resume(sentence: &'a Sentence, unread: usize, stack: Vec<Entry>) -> Self {
        Self { sentence, unread, stack, has_mark: false, recorder: None, foreseen: None, log: None }
    }

    pub fn run(mut self, j: &mut Interpreter) -> Result<Outcome> {
        stack::check()?;
        let mut last_rule = None;
        loop {
            match self.rule() {
                Some(rule) => {
                    if self.log.is_none() && matches!(rule, Rule::Monad | Rule::InnerMonad | Rule::Dyad) {
                        self.foresee(j, rule)?;
                    }
                    self.reduce(j, rule)?;
                    last_rule = Some(rule);
                }
                None if self.unread > 0 => self.shift(j)?,
                None if !self.has_mark => self.has_mark = true,
                None => return self.finish(last_rule == Some(Rule::Assign)),
            }
        }
    }

    pub fn rule(&self) -> Option<Rule> {
        table::rule_for(self.stack.iter().map(Entry::classes), self.has_mark)
    }

    /// The part of the stack that a rule replaces.
    pub fn places(&self, rule: Rule) -> Range<usize> {
        rule.places_on_stack(self.stack.len(), self.has_mark)
    }

    fn finish(mut self, ended_in_assignment: bool) -> Result<Outcome> {
        if !matches!(self.stack[..], [Entry { token: Token::Value(_), .. }]) {
            return Err(self.syntax_error());
        }
        let entry = self.stack.remove(0);
        let recording = self.recorder.and_then(|recorder| recorder.finish(&entry));
        Ok(Outcome { value: entry.into_value(), ended_in_assignment, recording })
    }

    #[cold]
    fn syntax_error(&self) -> Error {
        let count = |class| self.stack.iter().filter(|entry| entry.classes() == class).count();
        let (class, why) = match count(table::OPEN).cmp(&count(table::CLOSE)) {
            std::cmp::Ordering::Greater => (table::OPEN, "this ( is never closed"),
            std::cmp::Ordering::Less => (table::CLOSE, "this ) closes nothing"),
            std::cmp::Ordering::Equal => (table::ANY, "these words do not make a sentence"),
        };
        let mut spans = self.stack.iter().rev().filter(|entry| entry.classes() & class != 0).map(|entry| entry.span);
        let first = spans.next().unwrap_or_default();
        let focus = if class == table::ANY { first.through(spans.next_back().unwrap_or(first)) } else { first };
        self.sentence.blame(Class::Syntax.because(why), focus, [None; 2])
    }

    pub fn shift(&mut self, j: &mut Interpreter) -> Result<()> {
        let (token, span) = self.sentence.tokens[self.unread - 1].clone();
        let mut entry = Entry { token, span, origin: Origin::Constant };
        let is_assigned = matches!(self.stack.last(), Some(Entry { token: Token::Copula(_), .. }));
        if let (&Token::Name(reference), false) = (&entry.token, is_assigned) {
            let found = j
                .fetch(reference)
                .map(|found| found.cloned())
                .map_err(|error| self.sentence.blame(error, span, [None; 2]))?;
            if let Some(recorder) = &mut self.recorder {
                entry.origin = recorder.name(j, self.sentence, self.unread, &self.stack, reference, found.as_ref());
            }
            entry.token = Token::Value(match found {
                Some(value) if reference.is_parameter() => value,
                found => refer(reference.name, found),
            });
        }
        self.stack.push(entry);
        self.unread -= 1;
        Ok(())
    }

    pub fn reduce(&mut self, j: &mut Interpreter, rule: Rule) -> Result<()> {
        let places = self.places(rule);
        let words: SmallVec<[Entry; 3]> = self.stack.drain(places.clone()).rev().collect();
        let span = words[0].span.through(words[words.len() - 1].span);
        let (focus, arguments) = match (rule, &words[..]) {
            (Rule::Monad | Rule::InnerMonad, [verb, y]) => (verb.span, [None, Some(y.span)]),
            (Rule::Adverb, [u, adverb]) => (adverb.span, [Some(u.span), None]),
            (Rule::Dyad | Rule::Conjunction, [x, verb, y]) => (verb.span, [Some(x.span), Some(y.span)]),
            (Rule::Assign, [target, ..]) => (target.span, [None; 2]),
            _ => (span, [None; 2]),
        };
        if let Some(recorder) = &mut self.recorder {
            recorder.place = (focus, arguments);
        }
        let application = outline::of_words(&words);
        let traced = self.log.is_some().then(|| words.iter().map(|word| (word.span, word.value().cloned())).collect());
        let reduced = match rule {
            Rule::Monad | Rule::InnerMonad | Rule::Dyad => self.apply_verb(j, words),
            Rule::Assign => self.assign(j, words),
            Rule::Parentheses => Ok((words[1].clone().into_value(), words[1].origin)),
            _ => self.derive(j, words),
        };
        if let (Some(log), Some(words)) = (&mut self.log, traced) {
            log.push(Reduction { rule, words, result: reduced.as_ref().ok().map(|(value, _)| value.clone()) });
        }
        let (value, origin) =
            reduced.map_err(|error| self.sentence.blame(error, focus, arguments).applying(application))?;
        self.stack.insert(places.start, Entry { token: Token::Value(value), span, origin });
        if let Some(recorder) = &mut self.recorder {
            recorder.reduced(self.unread, &self.stack);
        }
        Ok(())
    }

    /// The name that the value now being computed will be assigned to, if the next words say so.
    fn assignment_ahead(&self) -> Option<(Reference, Scope)> {
        match (self.sentence.tokens[..self.unread].last()?, self.stack.last()?) {
            (&(Token::Name(target), _), &Entry { token: Token::Copula(scope), .. }) => Some((target, scope)),
            _ => None,
        }
    }

    fn apply_verb(&mut self, j: &mut Interpreter, words: SmallVec<[Entry; 3]>) -> Result<(Value, Origin)> {
        let target = self.assignment_ahead();
        let origin =
            self.recorder.as_mut().map_or(Origin::Constant, |recorder| recorder.verb(&words, target, &mut self.stack));
        if let Some(result) = self.take_foreseen() {
            return Ok((result.into(), origin));
        }
        let mut values = words.into_iter().rev().map(Entry::into_value);
        let result = match (values.next(), values.next(), values.next(), target) {
            (Some(Value::Noun(y)), Some(Value::Verb(verb)), Some(Value::Noun(x)), Some((target, scope))) => {
                j.apply_for_assignment(target, scope, &verb, x, y)
            }
            (Some(Value::Noun(y)), Some(Value::Verb(verb)), Some(Value::Noun(x)), _) => {
                verb.as_self(j, |j| verb.dyad(j, x, y))
            }
            (Some(Value::Noun(y)), Some(Value::Verb(verb)), _, Some((target, scope))) => {
                j.monad_for_assignment(target, scope, &verb, y)
            }
            (Some(Value::Noun(y)), Some(Value::Verb(verb)), ..) => verb.as_self(j, |j| verb.monad(j, y)),
            _ => unreachable!("the table matched a verb and its arguments"),
        };
        Ok((result?.into(), origin))
    }

    fn derive(&mut self, j: &mut Interpreter, words: SmallVec<[Entry; 3]>) -> Result<(Value, Origin)> {
        let values: SmallVec<[Value; 3]> = words.iter().cloned().map(Entry::into_value).collect();
        let effects = j.effects;
        let value = j.combine(&values)?;
        let is_repeatable = j.effects == effects && !values.iter().any(is_explicit_modifier_that_runs);
        let origin = self
            .recorder
            .as_mut()
            .map(|recorder| recorder.derivation(&words, value.part(), is_repeatable, &self.stack));
        Ok((value, origin.unwrap_or(Origin::Constant)))
    }

    fn assign(&mut self, j: &mut Interpreter, words: SmallVec<[Entry; 3]>) -> Result<(Value, Origin)> {
        let (&Token::Copula(scope), value) = (&words[1].token, words[2].clone().into_value()) else {
            unreachable!("the table matched a copula")
        };
        match &words[0].token {
            Token::Name(target) => j.assign(target.name, scope, value.clone())?,
            _ => j.assign_several(words[0].clone().into_value().noun()?, scope, &value)?,
        }
        if let Some(recorder) = &mut self.recorder {
            recorder.assignment(&words[0], scope, &words[2]);
        }
        Ok((value, words[2].origin))
    }
}

impl Sentence {
    /// Runs a sentence that has words, and notes each step of its parse, up to any that fails.
    pub fn trace(&self, j: &mut Interpreter, log: &mut Vec<Reduction>) -> Result<Value> {
        Ok(Machine { log: Some(log), ..Machine::new(self, false) }.run(j)?.value)
    }
}

fn is_explicit_modifier_that_runs(value: &Value) -> bool {
    let form = value.as_modifier().map(Modifier::form);
    matches!(form, Some(ModifierForm::Explicit(definition)) if !definition.takes_arguments)
}
