//! The monad and the dyad of a primitive verb.

use super::{AtomicDyad, AtomicMonad, Help};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Cells, INFINITE, Interpreter, Pairing, Rank};
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::stack;

type FramedMonad = fn(&Cells) -> Result<Option<Noun>>;
type FramedDyad = fn(&Pairing) -> Result<Option<Noun>>;
pub type FittedMonad = fn(fit: &Noun, y: Noun) -> Result<Noun>;
pub type FittedDyad = fn(fit: &Noun, x: Noun, y: Noun) -> Result<Noun>;
type InPlaceDyad = fn(x: &mut Noun, y: &Noun) -> Result<bool>;

/// What `!.` changes in a valence.
#[derive(Clone, Copy)]
pub enum Fit<Function> {
    Nothing,
    Tolerance,
    /// This function runs instead, on cells of the verb's reported rank.
    Function(Function),
}

/// A valence that needs no interpreter.
#[derive(Clone, Copy)]
pub enum Pure {
    Monad(fn(Noun) -> Result<Noun>),
    Dyad(fn(Noun, Noun) -> Result<Noun>),
    AtomicMonad(&'static AtomicMonad),
    AtomicDyad(&'static AtomicDyad),
}

#[derive(Clone, Copy)]
enum MonadBody {
    Pure(fn(Noun) -> Result<Noun>),
    Interpreted(fn(&mut Interpreter, Noun) -> Result<Noun>),
    Atomic(AtomicMonad),
}

#[derive(Clone, Copy)]
enum DyadBody {
    Pure(fn(Noun, Noun) -> Result<Noun>),
    Interpreted(fn(&mut Interpreter, Noun, Noun) -> Result<Noun>),
    Atomic(AtomicDyad),
}

#[derive(Clone, Copy)]
pub struct Monad {
    pub help: Help,
    pub rank: Rank,
    pub fit: Fit<FittedMonad>,
    body: MonadBody,
    takes_any_rank: bool,
    framed: Option<FramedMonad>,
}

#[derive(Clone, Copy)]
pub struct Dyad {
    pub help: Help,
    pub ranks: [Rank; 2],
    pub fit: Fit<FittedDyad>,
    pub(super) in_place: Option<InPlaceDyad>,
    body: DyadBody,
    takes_any_rank: bool,
    framed: Option<FramedDyad>,
}

/// The options that the two valences share.
macro_rules! options {
    ($framed:ty, $fitted:ty) => {
        pub const fn help(mut self, summary: &'static str, example: &'static str) -> Self {
            self.help = Help { summary, example, ..self.help };
            self
        }

        /// The function takes arguments of any rank, and deals with their frames itself.
        pub const fn any_rank(mut self) -> Self {
            self.takes_any_rank = true;
            self
        }

        /// A fast path for a whole frame of cells. `None` leaves them to the loop.
        pub const fn framed(mut self, framed: $framed) -> Self {
            self.framed = Some(framed);
            self
        }

        /// `!.` sets the tolerance.
        pub const fn tolerant(mut self) -> Self {
            self.fit = Fit::Tolerance;
            self
        }

        /// `!.` passes its noun to this function.
        pub const fn fit(mut self, fitted: $fitted) -> Self {
            self.fit = Fit::Function(fitted);
            self
        }
    };
}

impl Monad {
    const fn with_body(name: &'static str, rank: Rank, body: MonadBody) -> Self {
        Self { help: Help::named(name), rank, fit: Fit::Nothing, body, takes_any_rank: false, framed: None }
    }

    pub const fn new(name: &'static str, rank: Rank, function: fn(Noun) -> Result<Noun>) -> Self {
        Self::with_body(name, rank, MonadBody::Pure(function))
    }

    /// A monad that needs the interpreter: its names, its settings or its streams.
    pub const fn interpreted(
        name: &'static str,
        rank: Rank,
        function: fn(&mut Interpreter, Noun) -> Result<Noun>,
    ) -> Self {
        Self::with_body(name, rank, MonadBody::Interpreted(function))
    }

    /// A monad that gives an atom for each atom.
    pub const fn atomic(name: &'static str, operation: Option<Monadic>, exact: fn(&Noun) -> Result<Noun>) -> Self {
        Self::with_body(name, 0, MonadBody::Atomic(AtomicMonad { operation, exact })).any_rank()
    }

    options!(FramedMonad, FittedMonad);

    pub(super) fn as_atomic(&self) -> Option<&AtomicMonad> {
        if let MonadBody::Atomic(atomic) = &self.body { Some(atomic) } else { None }
    }

    pub(super) fn is_interpreted(&self) -> bool {
        matches!(self.body, MonadBody::Interpreted(_))
    }

    pub(super) fn cell_rank(&self) -> Rank {
        if self.takes_any_rank { INFINITE } else { self.rank }
    }

    #[inline(always)]
    pub(super) fn apply(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        match &self.body {
            MonadBody::Interpreted(function) => stack::check().and_then(|()| function(j, y)),
            MonadBody::Pure(function) => function(y),
            MonadBody::Atomic(atomic) => atomic.apply(y),
        }
    }

    pub(super) fn pure(&'static self) -> Option<Pure> {
        match &self.body {
            MonadBody::Pure(function) => Some(Pure::Monad(*function)),
            MonadBody::Interpreted(_) => None,
            MonadBody::Atomic(atomic) => Some(Pure::AtomicMonad(atomic)),
        }
    }

    pub(super) fn apply_framed(&self, cells: &Cells) -> Result<Option<Noun>> {
        match self.as_atomic() {
            Some(atomic) => atomic.apply(cells.noun.clone()).map(Some),
            None => self.framed.map_or(Ok(None), |framed| framed(cells)),
        }
    }
}

impl Dyad {
    const fn with_body(name: &'static str, ranks: [Rank; 2], body: DyadBody) -> Self {
        Self {
            help: Help::named(name),
            ranks,
            fit: Fit::Nothing,
            in_place: None,
            body,
            takes_any_rank: false,
            framed: None,
        }
    }

    pub const fn new(name: &'static str, ranks: [Rank; 2], function: fn(Noun, Noun) -> Result<Noun>) -> Self {
        Self::with_body(name, ranks, DyadBody::Pure(function))
    }

    /// A dyad that needs the interpreter: its names, its settings or its streams.
    pub const fn interpreted(
        name: &'static str,
        ranks: [Rank; 2],
        function: fn(&mut Interpreter, Noun, Noun) -> Result<Noun>,
    ) -> Self {
        Self::with_body(name, ranks, DyadBody::Interpreted(function))
    }

    /// A dyad that gives an atom for each pair of atoms.
    pub const fn atomic(name: &'static str, operation: Option<Dyadic>, exact: fn(&Pairing) -> Result<Noun>) -> Self {
        Self::with_body(name, [0, 0], DyadBody::Atomic(AtomicDyad { operation, exact })).any_rank()
    }

    options!(FramedDyad, FittedDyad);

    /// Turns x into the result, for `a =. a , b`. On `false` or an error, x must be unchanged.
    pub const fn in_place(mut self, update: InPlaceDyad) -> Self {
        self.in_place = Some(update);
        self
    }

    pub(super) fn as_atomic(&self) -> Option<&AtomicDyad> {
        if let DyadBody::Atomic(atomic) = &self.body { Some(atomic) } else { None }
    }

    pub(super) fn is_interpreted(&self) -> bool {
        matches!(self.body, DyadBody::Interpreted(_))
    }

    pub(super) fn cell_ranks(&self) -> [Rank; 2] {
        if self.takes_any_rank { [INFINITE; 2] } else { self.ranks }
    }

    #[inline(always)]
    pub(super) fn apply(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        match &self.body {
            DyadBody::Interpreted(function) => stack::check().and_then(|()| function(j, x, y)),
            DyadBody::Pure(function) => function(x, y),
            DyadBody::Atomic(atomic) => atomic.apply_to_owned(x, y),
        }
    }

    pub(super) fn pure(&'static self) -> Option<Pure> {
        match &self.body {
            DyadBody::Pure(function) => Some(Pure::Dyad(*function)),
            DyadBody::Interpreted(_) => None,
            DyadBody::Atomic(atomic) => Some(Pure::AtomicDyad(atomic)),
        }
    }

    pub(super) fn apply_framed(&self, pairing: &mut Pairing) -> Result<Option<Noun>> {
        match self.as_atomic() {
            Some(atomic) => atomic.apply(pairing).map(Some),
            None => self.framed.map_or(Ok(None), |framed| framed(pairing)),
        }
    }
}
