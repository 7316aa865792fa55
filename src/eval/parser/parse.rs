//! The parser proper: words move from right to left onto a stack, where the table reduces them.

use super::joins::Joins;
use super::outline::Applied;
use super::sentence::{Sentence, Token};
use super::table::{self, Rule};
use crate::array::Noun;
use crate::error::{Class, Error, Result, Span};
use crate::eval::names::Target;
use crate::eval::{Interpreter, Value, Verb};
use crate::kernel::{interrupt, memory, stack};
use std::ops::Range;

#[derive(Clone)]
pub struct Entry {
    pub token: Token,
    pub span: Span,
}

pub struct Parser<'a> {
    pub sentence: &'a Sentence,
    /// The number of words not yet moved.
    pub unread: usize,
    /// The leftmost word is last.
    pub stack: Vec<Entry>,
    /// Whether the mark at the left end has been reached. It is imagined, not stacked.
    pub has_mark: bool,
    /// Words that have been read, but must be shifted again. The rightmost is last.
    unshifted: Vec<Entry>,
    joins: Joins,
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

pub enum Progress {
    Done(Value),
    /// The parser stopped short of a verb, as it was asked to.
    Paused,
}

/// Whether to stop before applying this verb to these arguments.
type Pauses = fn(&Verb, Option<&Noun>, &Noun) -> bool;

impl Entry {
    fn value(&self) -> Option<&Value> {
        if let Token::Value(value) = &self.token { Some(value) } else { None }
    }

    #[inline(always)]
    fn take(&mut self) -> Value {
        let Token::Value(value) = std::mem::replace(&mut self.token, Token::Open) else {
            unreachable!("the table matched a value here")
        };
        value
    }
}

impl<'a> Parser<'a> {
    pub fn new(sentence: &'a Sentence) -> Self {
        Self::resume(sentence, sentence.words.len(), Vec::new())
    }

    /// Goes over a stack again from its right end, since a name in it may have changed its part of speech.
    pub fn resume(sentence: &'a Sentence, unread: usize, mut unshifted: Vec<Entry>) -> Self {
        unshifted.reverse();
        let stack = Vec::with_capacity(8);
        Self { sentence, unread, stack, has_mark: false, unshifted, joins: Joins::default(), log: None }
    }

    pub fn finish(mut self, j: &mut Interpreter) -> Result<Value> {
        match self.run(j, |_, _, _| false)? {
            Progress::Done(value) => Ok(value),
            Progress::Paused => unreachable!("nothing asked for a pause"),
        }
    }

    pub fn run(&mut self, j: &mut Interpreter, pauses: Pauses) -> Result<Progress> {
        stack::check()?;
        let mut last_rule = None;
        loop {
            match table::rule_for(self.stack.iter().map(|entry| entry.token.classes()), self.has_mark) {
                Some(rule) => {
                    let places = rule.places_on_stack(self.stack.len(), self.has_mark);
                    last_rule = Some(rule);
                    if self.postpone_join(rule, &places)? {
                        continue;
                    }
                    if self.joins.place().is_some_and(|place| places.contains(&place)) {
                        self.finish_joins(j)?;
                    }
                    let has_more = self.unread > 0 || self.stack.len() > places.len();
                    if let Some((verb, x, y)) = application(rule, &self.stack[places.clone()])
                        && has_more
                        && self.joins.place().is_none()
                        && pauses(verb, x, y)
                    {
                        return Ok(Progress::Paused);
                    }
                    self.reduce(j, rule, places)?;
                }
                None if !self.unshifted.is_empty() => self.stack.extend(self.unshifted.pop()),
                None if self.unread > 0 => self.shift(j)?,
                None if !self.has_mark => self.has_mark = true,
                None => break,
            }
        }
        self.finish_joins(j)?;
        if !matches!(self.stack[..], [Entry { token: Token::Value(_), .. }]) {
            return Err(self.syntax_error());
        }
        self.sentence.ends_in_assignment.set(last_rule == Some(Rule::Assign));
        Ok(Progress::Done(self.stack[0].take()))
    }

    fn postpone_join(&mut self, rule: Rule, places: &Range<usize>) -> Result<bool> {
        let Some((verb, Some(x), y)) = application(rule, &self.stack[places.clone()]) else { return Ok(false) };
        let is_postponed = self.log.is_none() && self.joins.postpone(places.start, x, verb, y)?;
        if is_postponed {
            self.stack[places.start].span.start = self.stack[places.end - 1].span.start;
            self.stack.drain(places.start + 1..places.end);
        }
        Ok(is_postponed)
    }

    fn finish_joins(&mut self, j: &mut Interpreter) -> Result<()> {
        if let Some(Entry { token: Token::Value(Value::Noun(list)), span }) =
            self.joins.place().map(|place| &mut self.stack[place])
        {
            *list = self.joins.finish(j, list.clone()).map_err(|error| self.sentence.blame(error, *span, [None; 2]))?;
        }
        Ok(())
    }

    #[cold]
    fn syntax_error(&self) -> Error {
        let of_class = |class| self.stack.iter().rev().filter(move |entry| entry.token.classes() & class != 0);
        let (class, why) = match of_class(table::OPEN).count().cmp(&of_class(table::CLOSE).count()) {
            std::cmp::Ordering::Greater => (table::OPEN, "this ( is never closed"),
            std::cmp::Ordering::Less => (table::CLOSE, "this ) closes nothing"),
            std::cmp::Ordering::Equal => (table::ANY, "these words do not make a sentence"),
        };
        let mut spans = of_class(class).map(|entry| entry.span);
        let first = spans.next().unwrap_or_default();
        let focus = if class == table::ANY { first.through(spans.next_back().unwrap_or(first)) } else { first };
        self.sentence.blame(Class::Syntax.because(why), focus, [None; 2])
    }

    fn shift(&mut self, j: &mut Interpreter) -> Result<()> {
        const BETWEEN_POLLS: usize = 256;
        if self.unread.is_multiple_of(BETWEEN_POLLS) {
            interrupt::poll()?;
        }
        let word = &self.sentence.words[self.unread - 1];
        let is_assigned = matches!(self.stack.last(), Some(Entry { token: Token::Copula(_), .. }));
        let token = match &word.token {
            Token::Name(reference) if !is_assigned => {
                let value = j.read(reference).map_err(|error| self.sentence.blame(error, word.span, [None; 2]))?;
                word.note(&value);
                Token::Value(value)
            }
            token => token.clone(),
        };
        memory::grow(&mut self.stack, 1)?;
        self.stack.push(Entry { token, span: word.span });
        self.unread -= 1;
        Ok(())
    }

    /// The result takes the place of the rightmost word, and the others then go.
    fn reduce(&mut self, j: &mut Interpreter, rule: Rule, places: Range<usize>) -> Result<()> {
        let words = &self.stack[places.clone()];
        let applied = application(rule, words).map(|(verb, x, y)| Applied::new(verb, x.is_some(), [x, Some(y)]));
        let traced =
            self.log.is_some().then(|| words.iter().rev().map(|word| (word.span, word.value().cloned())).collect());
        let target = self.assignment_ahead(&places);
        let words = &mut self.stack[places.clone()];
        let reduced = match (rule, &mut *words) {
            (Rule::Monad | Rule::InnerMonad | Rule::Dyad, _) => apply(j, self.sentence, words, target).map(Value::Noun),
            (Rule::Assign, [value, copula, targets]) => assign(j, targets, copula, value.take()),
            (Rule::Parentheses, [_, inner, _]) => Ok(inner.take()),
            (_, [right, left]) => j.combine(&[left.take(), right.take()]),
            (_, [right, middle, left]) => j.combine(&[left.take(), middle.take(), right.take()]),
            _ => unreachable!("a rule takes two words or three"),
        };
        if let (Some(log), Some(words)) = (&mut self.log, traced) {
            log.push(Reduction { rule, words, result: reduced.as_ref().ok().cloned() });
        }
        let value = reduced.map_err(|error| {
            let (focus, arguments) = rule.blamed(&words.iter().rev().map(|word| word.span).collect::<Vec<_>>());
            self.sentence.blame(error, focus, arguments).applying(applied.map(|applied| applied.describe(j)))
        })?;
        if !matches!(rule, Rule::Monad | Rule::InnerMonad | Rule::Dyad | Rule::Assign | Rule::Parentheses) {
            self.sentence.note_derived(words[words.len() - 2].span, value.part());
        }
        words[0] = Entry { token: Token::Value(value), span: words[words.len() - 1].span.through(words[0].span) };
        (places.end..self.stack.len()).for_each(|at| self.stack.swap(at, at + 1 - places.len()));
        self.stack.truncate(self.stack.len() + 1 - places.len());
        Ok(())
    }

    /// The name that the value now being computed will be assigned to, if the next words say so.
    fn assignment_ahead(&self, places: &Range<usize>) -> Option<Target> {
        match (&self.stack[places.end..], &self.sentence.words[..self.unread].last()?.token) {
            (&[Entry { token: Token::Copula(scope), .. }], Token::Name(reference)) if self.unshifted.is_empty() => {
                Some(Target { reference: reference.clone(), scope })
            }
            _ => None,
        }
    }
}

/// The words are y, the verb and any x.
fn apply(j: &mut Interpreter, sentence: &Sentence, words: &mut [Entry], target: Option<Target>) -> Result<Noun> {
    let (Value::Noun(y), Value::Verb(mut verb)) = (words[0].take(), words[1].take()) else {
        unreachable!("the table matched a verb and its arguments")
    };
    let x = Value::take_noun(&mut words.get_mut(2).map(Entry::take));
    if let Some(adverb) = &sentence.adverb {
        verb = j.combine(&[verb.into(), adverb.clone()])?.verb()?.clone();
    }
    verb.as_self(j, |j| match target {
        Some(target) => j.apply_for(&target, &verb, x, y),
        None => verb.apply(j, x, y),
    })
}

/// The verb and its arguments, if these entries of the stack are such.
#[inline]
fn application(rule: Rule, entries: &[Entry]) -> Option<(&Verb, Option<&Noun>, &Noun)> {
    let x = match rule {
        Rule::Monad | Rule::InnerMonad => None,
        Rule::Dyad => entries[2].value()?.as_noun(),
        _ => return None,
    };
    Some((entries[1].value()?.as_verb()?, x, entries[0].value()?.as_noun()?))
}

fn assign(j: &mut Interpreter, targets: &Entry, copula: &Entry, value: Value) -> Result<Value> {
    match (&targets.token, &copula.token) {
        (Token::Name(target), &Token::Copula(scope)) => j.assign(&target.name, scope, value.clone())?,
        (Token::Value(targets), &Token::Copula(scope)) => j.assign_several(targets.noun()?, scope, &value)?,
        _ => unreachable!("the table matched a copula"),
    }
    Ok(value)
}

impl Sentence {
    /// Runs a sentence that has words, and notes each step of its parse, up to any that fails.
    pub fn trace(&self, j: &mut Interpreter, log: &mut Vec<Reduction>) -> Result<Value> {
        Parser { log: Some(log), ..Parser::new(self) }.finish(j)
    }
}
