//! A name used as a verb. It is bound late: each application looks it up.

use super::{Action, Cells, Form, Pairing, Ranks, Verb};
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::names::Name;
use crate::eval::{Interpreter, Value};

struct Named(Name);

impl Verb {
    /// A reference to a name, with the ranks that its value has now.
    pub fn named(name: Name, ranks: Ranks) -> Self {
        Self::new(Form::Name(name), ranks, Box::new(Named(name)))
    }
}

impl Interpreter {
    /// The verb behind any plain names. Locatives stay, since they also change the locale.
    pub fn resolved(&mut self, verb: &Verb) -> Verb {
        const LONGEST_CHAIN: usize = 16;
        let mut verb = verb.clone();
        for _ in 0..LONGEST_CHAIN {
            let &Form::Name(name) = verb.form() else { break };
            match name.is_simple().then(|| self.lookup(name)) {
                Some(Ok(Some(Value::Verb(value)))) if !value.mentions_self() => verb = value.clone(),
                _ => break,
            }
        }
        verb
    }
}

impl Named {
    #[inline(always)]
    fn call<T>(&self, j: &mut Interpreter, apply: impl FnOnce(&mut Interpreter, &Verb) -> Result<T>) -> Result<T> {
        let name = self.0;
        let verb = match j.lookup(name)? {
            Some(Value::Verb(verb)) => verb.clone(),
            other => return Err(not_a_verb(name, other)),
        };
        j.in_locale_of(name, |j| verb.as_self(j, |j| apply(j, &verb)))
            .map_err(|error| error.in_definition(name.spelling()))
    }
}

#[cold]
fn not_a_verb(name: Name, value: Option<&Value>) -> Error {
    match value {
        Some(_) => Class::Domain.because(format!("{} is no longer a verb", name.spelling())),
        None => Error::undefined(name.spelling()),
    }
}

impl Action for Named {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        Ranks::INFINITE
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.call(j, |j, verb| verb.monad(j, y))
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.call(j, |j, verb| verb.dyad(j, x, y))
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        self.call(j, |j, verb| cells.apply(j, verb)).map(Some)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        self.call(j, |j, verb| pairing.apply(j, verb)).map(Some)
    }
}
