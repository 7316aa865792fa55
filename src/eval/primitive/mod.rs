//! The record of a primitive. The lexer's look-up, `b. 0`, `help`, completion and the vocabulary
//! page all come from it. Foreigns and built-in library names use the same record.

mod atomic;
mod identity;
mod short;
mod valence;

pub use atomic::{AtomicDyad, AtomicMonad};
pub use identity::Id;
pub use valence::{Dyad, Fit, FittedDyad, FittedMonad, Monad, Pure};

use super::verb::{Reach, Side, no_dyad, no_monad};
use super::{Action, Cells, Derived, Form, INFINITE, Interpreter, Modifier, Pairing, Ranks, Value, Verb};
use crate::array::Noun;
use crate::error::Result;

type DeriveAdverb = fn(&mut Interpreter, &Value) -> Result<Derived>;
type DeriveConjunction = fn(&mut Interpreter, &Value, &Value) -> Result<Derived>;

pub struct Primitive {
    pub spelling: &'static str,
    pub id: Option<Id>,
    pub role: Role,
    pub ranks: Ranks,
    pub monad: Option<Monad>,
    pub dyad: Option<Dyad>,
    /// For a noun or modifier. A verb has help for each valence.
    pub help: Help,
    /// The inverse of the monad, as J source.
    pub inverse: Option<&'static str>,
    /// The identity element of the dyad, as the J source of a noun.
    pub identity: Option<&'static str>,
    /// The result of a verb such as `2:`.
    pub constant: Option<fn() -> Noun>,
}

#[derive(Clone, Copy)]
pub enum Role {
    Noun(fn() -> Noun),
    Verb,
    Adverb(DeriveAdverb),
    Conjunction(DeriveConjunction),
}

#[derive(Clone, Copy)]
pub struct Help {
    pub name: &'static str,
    pub summary: &'static str,
    /// One sentence, which runs as a test.
    pub example: &'static str,
}

impl Help {
    const fn named(name: &'static str) -> Self {
        Self { name, summary: "", example: "" }
    }
}

impl Primitive {
    const fn new(spelling: &'static str, name: &'static str, role: Role) -> Self {
        let help = Help::named(name);
        Self {
            spelling,
            id: Id::of(spelling),
            role,
            ranks: Ranks::INFINITE,
            monad: None,
            dyad: None,
            help,
            inverse: None,
            identity: None,
            constant: None,
        }
    }

    pub const fn noun(spelling: &'static str, name: &'static str, make: fn() -> Noun) -> Self {
        Self::new(spelling, name, Role::Noun(make))
    }

    pub const fn verb(spelling: &'static str) -> Self {
        Self::new(spelling, "", Role::Verb)
    }

    pub const fn adverb(spelling: &'static str, name: &'static str, derive: DeriveAdverb) -> Self {
        Self::new(spelling, name, Role::Adverb(derive))
    }

    pub const fn conjunction(spelling: &'static str, name: &'static str, derive: DeriveConjunction) -> Self {
        Self::new(spelling, name, Role::Conjunction(derive))
    }

    pub const fn help(mut self, summary: &'static str, example: &'static str) -> Self {
        self.help = Help { summary, example, ..self.help };
        self
    }

    pub const fn monad(mut self, monad: Monad) -> Self {
        (self.ranks.monad, self.monad) = (monad.rank, Some(monad));
        self
    }

    pub const fn dyad(mut self, dyad: Dyad) -> Self {
        (self.ranks.left, self.ranks.right, self.dyad) = (dyad.ranks[0], dyad.ranks[1], Some(dyad));
        self
    }

    /// For the few verbs that report a rank for a valence that they lack.
    pub const fn ranks(mut self, ranks: Ranks) -> Self {
        self.ranks = ranks;
        self
    }

    pub const fn inverse(mut self, source: &'static str) -> Self {
        self.inverse = Some(source);
        self
    }

    pub const fn identity(mut self, source: &'static str) -> Self {
        self.identity = Some(source);
        self
    }

    pub const fn constant(mut self, make: fn() -> Noun) -> Self {
        self.constant = Some(make);
        self
    }

    pub fn value(&'static self) -> Value {
        match self.role {
            Role::Noun(make) => Value::Noun(make()),
            Role::Verb => Value::Verb(Verb::new(Form::Primitive(self), self.ranks, Box::new(self))),
            Role::Adverb(_) => Value::Adverb(Modifier::primitive(self)),
            Role::Conjunction(_) => Value::Conjunction(Modifier::primitive(self)),
        }
    }

    /// The valence, if it has it and that needs no interpreter.
    pub fn pure(&'static self, is_dyad: bool) -> Option<Pure> {
        if is_dyad { self.dyad.as_ref()?.pure() } else { self.monad.as_ref()?.pure() }
    }

    /// Names this primitive in an error.
    #[inline(always)]
    pub fn blamed(&self, mut result: Result<Noun>) -> Result<Noun> {
        if let Err(error) = result {
            result = Err(error.in_primitive(self.spelling));
        }
        result
    }

    pub fn atomic_monad(&self) -> Option<&AtomicMonad> {
        self.monad.as_ref()?.as_atomic()
    }

    pub fn atomic_dyad(&self) -> Option<&AtomicDyad> {
        self.dyad.as_ref()?.as_atomic()
    }
}

impl Action for &'static Primitive {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        let monad = self.monad.as_ref().map_or(INFINITE, Monad::cell_rank);
        let [left, right] = self.dyad.as_ref().map_or([INFINITE; 2], Dyad::cell_ranks);
        Ranks { monad, left, right }
    }

    #[inline(always)]
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let Some(monad) = &self.monad else { return Err(no_monad().in_primitive(self.spelling)) };
        self.blamed(monad.apply(j, y))
    }

    #[inline(always)]
    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let Some(dyad) = &self.dyad else { return Err(no_dyad().in_primitive(self.spelling)) };
        self.blamed(dyad.apply(j, x, y))
    }

    fn monad_framed(&self, _: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        let result = self.monad.as_ref().map_or(Ok(None), |monad| monad.apply_framed(cells));
        result.map_err(|error| error.in_primitive(self.spelling))
    }

    fn dyad_framed(&self, _: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        let result = self.dyad.as_ref().map_or(Ok(None), |dyad| dyad.apply_framed(pairing));
        result.map_err(|error| error.in_primitive(self.spelling))
    }

    fn reach(&self) -> Option<Reach> {
        let is_interpreted = self.monad.as_ref().is_some_and(Monad::is_interpreted)
            || self.dyad.as_ref().is_some_and(Dyad::is_interpreted);
        let is_foreign_or_name = self.spelling.ends_with(char::is_alphanumeric);
        Some(match self.id {
            Some(Id::Do | Id::SelfReference | Id::CallersU | Id::CallersV) => Reach::Locals,
            _ if is_interpreted && is_foreign_or_name => Reach::Locals,
            _ if is_interpreted || is_foreign_or_name => Reach::State,
            _ => Reach::Nothing,
        })
    }

    fn record(&self) -> Option<&'static Primitive> {
        Some(self)
    }

    fn updated_side(&self) -> Option<Side> {
        self.dyad.as_ref()?.in_place.map(|_| Side::Left)
    }

    fn update(&self, x: &mut Noun, y: &Noun) -> Result<bool> {
        self.dyad.as_ref().and_then(|dyad| dyad.in_place).map_or(Ok(false), |update| update(x, y))
    }
}
