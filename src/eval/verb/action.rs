//! What a verb does.

use super::{Cells, Pairing, Ranks, Verb};
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::lowering::{Builder, Handle};
use crate::eval::{Interpreter, Primitive};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// What a verb may read or change besides its arguments.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Nothing,
    /// Globals, settings and files, but not the locals of its caller.
    State,
    Locals,
}

/// A verb's behaviour on one cell, or one pair of cells. The rank engine supplies the frame.
///
/// Arguments come by value, so a buffer with one owner may be overwritten.
pub trait Action {
    fn monad(&self, _j: &mut Interpreter, _y: Noun) -> Result<Noun> {
        Err(no_monad())
    }

    fn dyad(&self, _j: &mut Interpreter, _x: Noun, _y: Noun) -> Result<Noun> {
        Err(no_dyad())
    }

    /// Writes the code that does what `monad` or `dyad` does. Without any, the action is called instead.
    fn lower(&self, _code: &mut Builder, _x: Option<Handle>, _y: Handle) -> Option<Handle> {
        None
    }

    /// The cells that `monad` and `dyad` take, given the ranks that the verb reports.
    fn cell_ranks(&self, ranks: Ranks) -> Ranks {
        ranks
    }

    /// Takes a whole frame, which is never empty, at once. `None` leaves it to the loop over cells.
    fn monad_framed(&self, _j: &mut Interpreter, _cells: &Cells) -> Result<Option<Noun>> {
        Ok(None)
    }

    /// As [`Self::monad_framed`]. The pairing must be left as it was, unless a result is given.
    fn dyad_framed(&self, _j: &mut Interpreter, _pairing: &mut Pairing) -> Result<Option<Noun>> {
        Ok(None)
    }

    /// The argument that [`Self::update`] can turn into the result, as in `a =. a , b`.
    fn updated_side(&self) -> Option<Side> {
        None
    }

    /// Applies the dyad in place. On `false` or an error, `target` must be unchanged.
    fn update(&self, _target: &mut Noun, _other: &Noun) -> Result<bool> {
        Ok(false)
    }

    /// A plainer dyad with the same result, and its arguments, so that it can be the one to update in place.
    fn plainer_dyad(&self, _j: &mut Interpreter, _x: &Noun, _y: &Noun) -> Result<Option<(Noun, Verb, Noun)>> {
        Ok(None)
    }

    /// An x and a dyad that give the monad's result for this y, so that the dyad can update y in place.
    fn monad_as_update(&self, _j: &mut Interpreter, _y: &Noun) -> Result<Option<(Noun, Verb)>> {
        Ok(None)
    }

    /// The dyad with `|: x` on the left, if it can read x where it lies.
    fn dyad_of_transpose(&self, _j: &mut Interpreter, _x: &Noun, _y: &Noun) -> Result<Option<Noun>> {
        Ok(None)
    }

    /// The record that the verb runs, as primitives, foreigns and `17 b.` do.
    fn record(&self) -> Option<&'static Primitive> {
        None
    }

    /// The verb whose dyad this one applies by NumPy's rule.
    fn broadcast_verb(&self) -> Option<&Verb> {
        None
    }

    /// The verb's reach, where its form does not show it.
    fn reach(&self) -> Option<Reach> {
        None
    }

    /// Whether the verb holds a `$:` that its form does not show, as a gerund may.
    fn mentions_self(&self) -> bool {
        false
    }
}

#[cold]
pub fn no_monad() -> Error {
    Class::Valence.because("this verb needs a left argument")
}

#[cold]
pub fn no_dyad() -> Error {
    Class::Valence.because("this verb takes no left argument")
}
