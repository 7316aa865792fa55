//! A name used as a verb. It is bound late: each application looks it up.

use super::{Action, Cells, Form, Pairing, Ranks, Verb};
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::names::{LocaleId, Name};
use crate::eval::{Interpreter, Value};
use crate::kernel::stack;

struct Named(Name);

/// The verb that a name stands for, and the locale that a locative runs it in.
pub struct Callee {
    pub verb: Verb,
    pub locale: Option<LocaleId>,
}

impl Verb {
    /// A reference to a name, with the ranks that its value has now.
    pub fn named(name: Name, ranks: Ranks) -> Self {
        Self::new(Form::Name(name.clone()), ranks, Box::new(Named(name)))
    }
}

impl Interpreter {
    /// The verb behind any plain names. Locatives stay, since they also change the locale.
    pub fn resolved(&mut self, verb: &Verb) -> Verb {
        const LONGEST_CHAIN: usize = 16;
        let mut verb = verb.clone();
        for _ in 0..LONGEST_CHAIN {
            let Form::Name(name) = verb.form() else { break };
            match name.is_simple().then(|| self.lookup_verb(name)) {
                Some(Ok(Some(Value::Verb(value)))) if !value.mentions_self() => verb = value.clone(),
                _ => break,
            }
        }
        verb
    }

    #[inline(always)]
    pub(in crate::eval) fn callee(&mut self, name: &Name) -> Result<Callee> {
        let locale = self.locale_of(name)?;
        match self.verb_from(locale, name)? {
            Some(Value::Verb(verb)) => Ok(Callee { verb: verb.clone(), locale: (!name.is_simple()).then_some(locale) }),
            other => Err(not_a_verb(name, other)),
        }
    }

    /// The verb that a name stands for, if it needs no search and can simply be applied.
    #[inline(always)]
    pub(in crate::eval) fn plain_callee(&mut self, name: &Name) -> Option<Verb> {
        self.spoil_speculation();
        self.recall(name)?.as_verb().filter(|verb| !verb.mentions_self() && !self.debugger.is_on).cloned()
    }

    /// As [`Self::callee`], for a name in a sentence, which a local noun does hide.
    #[inline(always)]
    pub(in crate::eval) fn callee_in_sentence(&mut self, name: &Name) -> Option<Callee> {
        if let Some(local) = self.frames.get(name) {
            return Some(Callee { verb: local.as_verb()?.clone(), locale: None });
        }
        let locale = self.locale_of(name).ok()?;
        let verb = self.global(locale, name.simple()).ok()??.as_verb()?.clone();
        Some(Callee { verb, locale: (!name.is_simple()).then_some(locale) })
    }
}

impl Callee {
    #[inline(never)]
    pub fn call<T>(
        &self,
        j: &mut Interpreter,
        name: &Name,
        apply: impl FnOnce(&mut Interpreter, &Verb) -> Result<T>,
    ) -> Result<T> {
        let outer = j.debugger.is_on.then(|| j.debugger.callee.replace(name.clone()));
        let result = j.in_locale(self.locale, |j| self.verb.as_self(j, |j| apply(j, &self.verb)));
        outer.into_iter().for_each(|outer| j.debugger.callee = outer);
        result.map_err(|error| error.in_definition(name.spelling()))
    }
}

#[cold]
fn not_a_verb(name: &Name, value: Option<&Value>) -> Error {
    match value {
        Some(_) => Class::Domain.because(format!("{} is no longer a verb", name.spelling())),
        None => Error::undefined(name.spelling()),
    }
}

#[inline(always)]
fn apply(j: &mut Interpreter, name: &Name, x: Option<Noun>, y: Noun) -> Result<Noun> {
    stack::check()?;
    match j.plain_callee(name) {
        Some(verb) => verb.apply(j, x, y).map_err(|error| error.in_definition(name.spelling())),
        None => j.callee(name)?.call(j, name, |j, verb| verb.apply(j, x, y)),
    }
}

impl Named {
    fn call<T>(&self, j: &mut Interpreter, apply: impl FnOnce(&mut Interpreter, &Verb) -> Result<T>) -> Result<T> {
        j.spoil_speculation();
        j.callee(&self.0)?.call(j, &self.0, apply)
    }
}

impl Action for Named {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        Ranks::INFINITE
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        apply(j, &self.0, None, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        apply(j, &self.0, Some(x), y)
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        self.call(j, |j, verb| cells.apply(j, verb)).map(Some)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        self.call(j, |j, verb| pairing.apply(j, verb)).map(Some)
    }
}
