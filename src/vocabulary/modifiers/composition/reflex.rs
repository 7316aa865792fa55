//! `~`: an argument used twice, the arguments swapped, or the value of a name.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::names::Name;
use crate::eval::verb::Side;
use crate::eval::{
    Action, Builder, Cells, Derived, Handle, INFINITE, Interpreter, Pairing, Primitive, Rank, Ranks, Value, Verb,
};

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("~", "Reflex / Passive / Evoke", reflex)
    .help("u~ y is y u y, and x u~ y is y u x. After a string, gives what that name stands for.", "2 -~ *~ 3")];

fn reflex(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    if let Value::Noun(spelling) = u {
        return Derived::value(j.reference_to(&Name::new(spelling.require_rank(1)?.to_atoms::<u8>()?)?)?);
    }
    let u = u.verb()?.clone();
    Derived::verb(Ranks::new(INFINITE, u.ranks().right, u.ranks().left), Reflex(u))
}

struct Reflex(Verb);

impl Action for Reflex {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        Ranks::INFINITE
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.0.dyad(j, y.clone(), y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.0.dyad(j, y, x)
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let right = x.unwrap_or_else(|| y.clone());
        Some(code.apply(&self.0, Some(y), right))
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        let (mut pairing, rank) = (Pairing::whole(cells.noun, cells.noun), cells.cell_shape().len() as Rank);
        pairing.split(rank, rank)?;
        pairing.apply(j, &self.0).map(Some)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        pairing.swap_arguments();
        pairing.apply(j, &self.0).map(Some)
    }

    fn updated_side(&self) -> Option<Side> {
        self.0.action().updated_side().map(Side::opposite)
    }

    fn update(&self, target: &mut Noun, other: &Noun) -> Result<bool> {
        self.0.action().update(target, other)
    }
}
