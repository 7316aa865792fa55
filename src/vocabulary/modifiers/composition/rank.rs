//! The rank conjunction.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Action, Cells, Derived, INFINITE, Interpreter, Pairing, Primitive, Rank, Ranks, Value, Verb};

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("\"", "Rank", rank)
    .help("Applies u to each cell of rank n. A noun in place of u gives a constant verb.", "+/\"1 i. 2 3")];

fn rank(_: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    let ranks = match v {
        Value::Verb(v) => v.ranks(),
        _ => ranks_from(v.noun()?)?,
    };
    match u {
        Value::Noun(constant) => Derived::verb(ranks.reported(), Constant { constant: constant.clone(), ranks }),
        _ => Derived::verb(ranks.reported(), Ranked { u: u.verb()?.clone(), ranks }),
    }
}

/// One number serves for all three ranks. Two are left and right, and the monad takes the right.
fn ranks_from(n: &Noun) -> Result<Ranks> {
    let clamp = |&rank: &i64| rank.clamp((-INFINITE).into(), INFINITE.into()) as Rank;
    match n.require_rank(1)?.to_saturated_integers()?.iter().map(clamp).collect::<Vec<_>>()[..] {
        [all] => Ok(Ranks::all(all)),
        [left, right] => Ok(Ranks::new(right, left, right)),
        [monad, left, right] => Ok(Ranks::new(monad, left, right)),
        _ => Err(Class::Length.because(format!("a rank is one, two or three numbers, not {}", n.count()))),
    }
}

struct Ranked {
    u: Verb,
    ranks: Ranks,
}

impl Action for Ranked {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        self.ranks
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.u.monad(j, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.u.dyad(j, x, y)
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        cells.apply(j, &self.u).map(Some)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        pairing.apply(j, &self.u).map(Some)
    }
}

struct Constant {
    constant: Noun,
    ranks: Ranks,
}

impl Action for Constant {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        self.ranks
    }

    fn monad(&self, _: &mut Interpreter, _: Noun) -> Result<Noun> {
        Ok(self.constant.clone())
    }

    fn dyad(&self, _: &mut Interpreter, _: Noun, _: Noun) -> Result<Noun> {
        Ok(self.constant.clone())
    }
}
