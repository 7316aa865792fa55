//! A long chain such as `a ; b ; c ; …` is joined once at its end, since each `;` or `,` would copy all the rest.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Id, Interpreter, Verb};
use crate::kernel::memory;

/// A shorter list is copied.
const SHORTEST: usize = 256;

/// Pieces that belong in front of one list on the parser's stack.
#[derive(Default)]
pub struct Joins {
    /// That list's index in the stack.
    place: usize,
    /// The leftmost is last.
    pieces: Vec<Noun>,
}

impl Joins {
    /// The index in the stack of a list that is not yet whole.
    #[inline]
    pub fn place(&self) -> Option<usize> {
        (!self.pieces.is_empty()).then_some(self.place)
    }

    /// Keeps x for later, if `x verb y` would only put it in front of the long list y.
    #[inline]
    pub fn postpone(&mut self, place: usize, x: &Noun, verb: &Verb, y: &Noun) -> Result<bool> {
        if y.rank() != 1 || y.count() < SHORTEST || self.place().is_some_and(|other| other != place) {
            return Ok(false);
        }
        let piece = match verb.id() {
            Some(Id::Link) if y.is_boxed() => x.clone().boxed(),
            Some(Id::Append) if x.rank() <= 1 && !x.is_empty() && x.kind().common(y.kind()) == Some(y.kind()) => {
                x.clone()
            }
            _ => return Ok(false),
        };
        memory::grow(&mut self.pieces, 1)?;
        self.pieces.push(piece);
        self.place = place;
        Ok(true)
    }

    pub fn finish(&mut self, j: &mut Interpreter, last: Noun) -> Result<Noun> {
        let front = match &self.pieces[..] {
            [only] => only.clone(),
            pieces => j.monad(Id::Link, Noun::list(memory::collect(pieces.iter().rev().cloned())?))?,
        };
        self.pieces.clear();
        j.dyad(front, Id::Append, last)
    }
}
