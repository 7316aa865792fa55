//! A derived verb that only hands its arguments, and any frame, to another.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Action, Builder, Cells, Derived, Handle, Interpreter, Pairing, Ranks, Verb};

pub struct Delegate {
    pub monad: Verb,
    pub dyad: Verb,
    /// The cells that are handed on. They may be negative.
    pub cell_ranks: Ranks,
}

impl Delegate {
    /// A verb with the monad of one verb and the dyad of another, at their own ranks.
    pub fn derive(monad: &Verb, dyad: &Verb) -> Result<Derived> {
        let ranks = Ranks { monad: monad.ranks().monad, ..dyad.ranks() };
        Derived::verb(ranks, Self { monad: monad.clone(), dyad: dyad.clone(), cell_ranks: Ranks::INFINITE })
    }
}

impl Action for Delegate {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        self.cell_ranks
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        Some(code.apply(if x.is_some() { &self.dyad } else { &self.monad }, x, y))
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.monad.monad(j, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.dyad.dyad(j, x, y)
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        cells.apply(j, &self.monad).map(Some)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        pairing.apply(j, &self.dyad).map(Some)
    }

    fn mentions_self(&self) -> bool {
        self.monad.mentions_self()
    }
}
