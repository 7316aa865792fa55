//! Runs the parse table over a sentence with terms in place of values, and writes the code for each reduction.
//!
//! A name is taken to keep the part of speech that it was last seen with. Whatever depends on no noun
//! is derived here, once.

use super::builder::{Builder, Handle};
use super::stack::{Stack, Term};
use crate::array::Noun;
use crate::eval::code::Op;
use crate::eval::combine::train_part;
use crate::eval::names::{Reference, refer};
use crate::eval::parser::table::{self, Rule};
use crate::eval::parser::{Seen, Token};
use crate::eval::{Id, Part, Ranks, Reach, Value, Verb};
use std::ops::Range;

/// Each guard keeps a copy of the stack, which must stay cheap.
const MOST_WORDS: usize = 400;

impl Stack<'_, '_> {
    /// The sentence's value, unless it must be left to the parser. An instruction that takes the value can stop.
    pub fn lower(mut self) -> Option<(Handle, Part)> {
        if self.sentence.words.len() > MOST_WORDS {
            return None;
        }
        let mut last_rule = None;
        loop {
            match table::rule_for(self.terms.iter().map(|(term, _)| term.classes()), self.has_mark) {
                Some(rule) => self.reduce(*last_rule.insert(rule))?,
                None if self.unread > 0 => self.shift()?,
                None if !self.has_mark => self.has_mark = true,
                None => break,
            }
        }
        let [(term, _)] = &self.terms[..] else { return None };
        let part = term.part()?;
        self.sentence.ends_in_assignment.set(last_rule == Some(Rule::Assign));
        self.ready(0)?;
        let (term, _) = self.terms.pop()?;
        Some((self.handle(term), part))
    }

    /// Prepares for an instruction that checks a noun itself, or takes any other value as it is.
    pub fn ready(&mut self, at: usize) -> Option<()> {
        if let Term::Local { is_checked: false, .. } = self.terms[at].0 {
            self.checkpoint();
        } else {
            self.guard(at)?;
            self.code.note.checkpoint = None;
        }
        Some(())
    }

    fn shift(&mut self) -> Option<()> {
        let word = &self.sentence.words[self.unread - 1];
        let is_assigned = matches!(self.terms.last(), Some((Term::Token(Token::Copula(_)), _)));
        let term = match &word.token {
            Token::Name(reference) if !is_assigned => self.name(reference, word.seen.get())?,
            token => Term::Token(token.clone()),
        };
        self.terms.push((term, word.span));
        self.unread -= 1;
        Some(())
    }

    fn name(&mut self, reference: &Reference, seen: Option<Seen>) -> Option<Term> {
        let slot = reference.slot.filter(|_| self.layout.is_some());
        let value = self.code.j.peek(&reference.name);
        let part = match (seen, slot, &value) {
            (Some(seen), ..) => seen.part,
            // The frame that is running may not be this definition's, so its locals say nothing.
            (None, Some(_), _) if !matches!(reference.name.spelling(), "u" | "v") => Part::Noun,
            (None, None, Some(value)) => value.part(),
            _ => Part::Verb,
        };
        let named = |ranks| Term::Named { reference: reference.clone(), ranks, is_checked: false };
        Some(match (part, slot, value.filter(|value| value.part() == part)) {
            (Part::Noun, Some(slot), _) => Term::Local { reference: reference.clone(), slot, is_checked: false },
            _ if part == Part::Noun || reference.is_parameter() => {
                let op = Op::Load(part, self.code.reference(reference));
                self.checkpoint();
                Term::Held(self.produce_reaching_locals(op, [Handle::NONE; 3]), part)
            }
            (Part::Verb, _, Some(Value::Verb(verb))) if self.code.j.is_cap(&verb) => self.fixed(reference, verb.into()),
            (Part::Verb, _, Some(Value::Verb(verb))) => named(verb.ranks()),
            (Part::Verb, ..) => named(seen.map_or(Ranks::INFINITE, |seen| seen.ranks)),
            (_, _, modifier) => self.fixed(reference, modifier?),
        })
    }

    /// A name that must go on standing for this very value.
    fn fixed(&mut self, reference: &Reference, value: Value) -> Term {
        self.expect_same(reference, value.clone());
        refer(&reference.name, Some(value)).into()
    }

    fn produce_reaching_locals(&mut self, op: Op, operands: [Handle; 3]) -> Handle {
        self.code.note.reaches_locals = true;
        let result = self.code.produce(op, operands);
        self.code.note.reaches_locals = false;
        result
    }

    fn reduce(&mut self, rule: Rule) -> Option<()> {
        let places = rule.places_on_stack(self.terms.len(), self.has_mark);
        let spans: Vec<_> = self.terms[places.clone()].iter().rev().map(|(_, span)| *span).collect();
        (self.code.note.focus, self.code.note.arguments) = rule.blamed(&spans);
        // Looking up a locative can fail, which it must do in its turn.
        self.settle_where(|at, term| !places.contains(&at) && term.reference().is_some_and(|it| !it.name.is_simple()));
        // The words on either side chose the rule, by their parts of speech. Any further right, if it were a verb,
        // might have had to run before an assignment.
        let first = if rule == Rule::Assign { 0 } else { places.start.saturating_sub(1) };
        for at in (first..places.start).chain(places.end..self.terms.len()) {
            self.confirm(at);
        }
        let term = match rule {
            Rule::Monad | Rule::InnerMonad | Rule::Dyad => self.apply(places.clone())?,
            Rule::Assign => self.assign(places.start)?,
            Rule::Parentheses => self.take(places.clone()).swap_remove(1),
            _ => self.derive(places.clone(), self.sentence.derived(spans[1]))?,
        };
        let is_unsure = !matches!(rule, Rule::Assign | Rule::Parentheses) && self.ends_in_derive();
        self.terms.insert(places.start, (term.clone(), spans[0].through(spans[spans.len() - 1])));
        if let (true, Term::Held(handle, part)) = (is_unsure, term) {
            self.checkpoint();
            let at = self.code.emit_on(Op::ExpectPart(part), &handle);
            self.code.code.notes[at].reaches_locals = true;
        }
        Some(())
    }

    fn ends_in_derive(&self) -> bool {
        self.code.code.instructions.last().is_some_and(|last| last.op == Op::Derive)
    }

    /// Removes some terms, and gives them from the right.
    pub fn take(&mut self, places: Range<usize>) -> Vec<Term> {
        self.terms.drain(places).map(|(term, _)| term).collect()
    }

    /// Removes a verb and its arguments.
    fn take_application(&mut self, places: Range<usize>) -> Option<(Option<Handle>, Term, Handle)> {
        let mut terms = self.take(places).into_iter();
        let (y, verb) = (self.handle(terms.next()?), terms.next()?);
        Some((terms.next().map(|x| self.handle(x)), verb, y))
    }

    fn apply(&mut self, places: Range<usize>) -> Option<Term> {
        let at_verb = places.start + 1;
        if let Some(adverb) = self.sentence.adverb.as_ref().filter(|_| !matches!(self.terms[at_verb].0, Term::Amend(_)))
        {
            self.guard(at_verb)?;
            let verb = self.terms[at_verb].0.constant()?.clone();
            let (verb, names) = self.code.j.speculate(&[verb, adverb.clone()])?;
            self.terms[at_verb].0 = names.is_empty().then_some(verb)?.into();
        }
        let constant = self.terms[at_verb].0.constant().and_then(Value::as_verb).cloned();
        if let Some(term) = constant.as_ref().and_then(|verb| self.apply_without_call(verb, places.clone())) {
            return Some(term);
        }
        if !matches!(self.terms[at_verb].0, Term::Amend(_)) && constant.is_none_or(|verb| verb.reach() == Reach::Locals)
        {
            self.settle_where(|at, _| !places.contains(&at));
        }
        self.checkpoint();
        self.code.note.is_whole_verb = true;
        let (x, verb, y) = self.take_application(places)?;
        let result = match verb {
            Term::Token(Token::Value(Value::Verb(verb))) if !verb.mentions_self() => self.code.call(&verb, x, y),
            Term::Amend(indices) => {
                let indices = self.handle(*indices);
                self.code.produce(Op::Amend, [x.unwrap_or(Handle::NONE), indices, y])
            }
            Term::Named { reference, .. } => {
                let op = Op::CallName(self.code.reference(&reference));
                let result = self.produce_reaching_locals(op, [x.unwrap_or(Handle::NONE), Handle::NONE, y]);
                self.code.code.instructions.last_mut()?.may_fuse = reference.name.is_simple();
                result
            }
            verb => {
                let verb = self.handle(verb);
                self.produce_reaching_locals(Op::CallAsSelf, [x.unwrap_or(Handle::NONE), verb, y])
            }
        };
        self.code.note.is_whole_verb = false;
        Some(Term::Held(result, Part::Noun))
    }

    /// A known verb's result as a constant, as one of its arguments, or by its own code written out in line.
    fn apply_without_call(&mut self, verb: &Verb, places: Range<usize>) -> Option<Term> {
        let (at_y, at_x) = (places.start, Some(places.start + 2).filter(|at| places.contains(at)));
        if let Some(noun) = self.folded(verb, at_x, at_y) {
            self.take(places);
            return Some(Value::from(noun).into());
        }
        let is_passed_on = matches!(verb.id(), Some(Id::Left | Id::Right));
        if !is_passed_on && (self.code.code.runs_once || verb.mentions_self() || !self.has_code(verb, at_x.is_some())) {
            return None;
        }
        if verb.reach() == Reach::Locals {
            self.settle_where(|_, _| true);
        }
        at_x.into_iter().chain([at_y]).try_for_each(|at| self.guard(at))?;
        self.code.note.checkpoint = None;
        let kept = self.terms[at_x.filter(|_| verb.is(Id::Left)).unwrap_or(at_y)].0.clone();
        let kept = is_passed_on.then_some(kept);
        let (x, _, y) = self.take_application(places)?;
        let temporaries: Vec<usize> = x.iter().chain([&y]).filter_map(Handle::temporary_register).collect();
        self.code.budget = Builder::BUDGET;
        let result = self.code.apply(verb, x, y);
        let term = kept.unwrap_or_else(|| match result.temporary_register() {
            Some(_) => Term::Held(result, Part::Noun),
            None => Term::Held(self.code.produce(Op::Copy, [Handle::NONE, Handle::NONE, result]), Part::Noun),
        });
        // An argument that was not used must not go on sharing its array.
        for register in temporaries {
            if self.code.is_vacant(register) {
                self.code.emit_into(Op::Clear, &Handle::NONE, register);
            }
        }
        Some(term)
    }

    fn has_code(&mut self, verb: &Verb, has_x: bool) -> bool {
        verb.code(self.code.j, has_x).is_some()
    }

    /// The result of one of the verbs that are used to write constants, such as `2 2 $ 0 1 1 0` or `;: 'a b'`.
    fn folded(&mut self, verb: &Verb, at_x: Option<usize>, at_y: usize) -> Option<Noun> {
        const MOST_ATOMS: usize = 1024;
        let constant = |at: usize| self.terms[at].0.constant()?.as_noun().filter(|noun| noun.count() <= MOST_ATOMS);
        let (x, y) = (at_x.map_or(Some(None), |at| constant(at).map(Some))?, constant(at_y)?);
        let is_modest = match (verb.id()?, x) {
            (Id::Shape, Some(x)) => {
                let extent = |count: usize, &length: &i64| count.saturating_mul(length.unsigned_abs() as usize);
                x.rank() <= 1 && x.to_integers().ok()?.iter().fold(y.count(), extent) <= MOST_ATOMS * MOST_ATOMS / 64
            }
            (Id::Append | Id::Link | Id::Laminate, _) | (Id::Less | Id::Words, None) => true,
            _ => false,
        };
        let (x, y) = (x.cloned(), y.clone());
        is_modest.then(|| verb.apply(self.code.j, x, y).ok())?
    }

    /// `seen` is what the parser has found this phrase to give, if that was no verb.
    fn derive(&mut self, places: Range<usize>, seen: Option<Part>) -> Option<Term> {
        let modifier = self.terms[places.end - 2].0.constant().and_then(Value::as_modifier).cloned();
        let id = modifier.as_ref().and_then(|modifier| modifier.id());
        let left = &self.terms[places.end - 1].0;
        if id == Some(Id::Amend) && places.len() == 2 && left.part() == Some(Part::Noun) && left.constant().is_none() {
            return Some(Term::Amend(Box::new(self.take(places).pop()?)));
        }
        places.clone().try_for_each(|at| self.guard(at))?;
        if let Some(value) = self.derive_now(places.clone()) {
            self.take(places);
            return Some(value.into());
        }
        let parts: Vec<Part> =
            self.terms[places.clone()].iter().rev().map(|(term, _)| term.part()).collect::<Option<_>>()?;
        let is_train = parts.iter().all(|part| matches!(part, Part::Noun | Part::Verb));
        let reaches_locals =
            !is_train && matches!(id, None | Some(Id::Fix | Id::Reflex | Id::Define | Id::Evoke | Id::Agenda));
        if reaches_locals {
            self.settle_where(|at, _| !places.contains(&at));
        }
        let gives_noun = id == Some(Id::Tie) || modifier.is_some_and(|modifier| modifier.spelling() == Some("_:"));
        let part = seen.or(train_part(&parts)).unwrap_or(if gives_noun { Part::Noun } else { Part::Verb });
        let mut operands = [Handle::NONE; 3];
        for (operand, term) in operands.iter_mut().zip(self.take(places).into_iter().rev()) {
            *operand = self.handle(term);
        }
        (self.code.note.checkpoint, self.code.note.reaches_locals) = (None, reaches_locals);
        let result = self.code.produce(Op::Derive, operands);
        self.code.note.reaches_locals = false;
        Some(Term::Held(result, part))
    }

    /// What constants make, with a guard on each name that went into it.
    fn derive_now(&mut self, places: Range<usize>) -> Option<Value> {
        let values: Vec<Value> =
            self.terms[places].iter().rev().map(|(term, _)| term.constant().cloned()).collect::<Option<_>>()?;
        let (value, names) = self.code.j.speculate(&values)?;
        for name in names {
            let (value, reference) = (self.code.j.peek(&name), Reference { name, slot: None });
            match value {
                None => self.expect_ranks(&reference, Ranks::INFINITE),
                Some(Value::Verb(verb)) if !self.code.j.is_cap(&verb) => self.expect_ranks(&reference, verb.ranks()),
                Some(value) => self.expect_same(&reference, value),
            }
        }
        Some(value)
    }
}
