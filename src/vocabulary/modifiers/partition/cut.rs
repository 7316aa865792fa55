//! Cut, whose right operand chooses among three ways of taking pieces.

use super::frets::Frets;
use super::{subarray, tiles};
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Action, Derived, INFINITE, Interpreter, Primitive, Ranks, Value};
use crate::vocabulary::modifiers::cyclic::Cyclic;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction(";.", "Cut", cut).help(
    "Applies u to pieces of y: a subarray if n is 0, runs that begin (1) or end (2) at a fret, or tiles (3). \
     A negative n drops the frets, or the incomplete tiles.",
    "<;._1 ',one,two,three'",
)];

#[derive(Clone, Copy)]
enum Method {
    Subarray,
    Frets(Frets),
    Tiles { keeps_shards: bool },
}

fn cut(j: &mut Interpreter, u: &Value, n: &Value) -> Result<Derived> {
    let (left_rank, method) = match n.noun()?.to_integer()? {
        0 => (2, Method::Subarray),
        n @ (1 | -1 | 2 | -2) => (1, Method::Frets(Frets { begin_pieces: n.abs() == 1, are_kept: n > 0 })),
        n @ (3 | -3) => (2, Method::Tiles { keeps_shards: n > 0 }),
        n => return Err(Class::Domain.because(format!("the kind of cut is from _3 to 3, not {n}").replace('-', "_"))),
    };
    Derived::verb(Ranks::new(INFINITE, left_rank, INFINITE), Cut { verbs: Cyclic::new(j, u)?, method })
}

struct Cut {
    verbs: Cyclic,
    method: Method,
}

impl Action for Cut {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        match self.method {
            Method::Subarray => self.verbs.verb(0).monad(j, subarray::reversed(&y)?),
            Method::Frets(frets) => frets.cut_at_own_item(j, &self.verbs, &y),
            Method::Tiles { keeps_shards } => {
                let side = y.shape().iter().copied().min().unwrap_or(0);
                tiles::apply(j, &self.verbs, &Noun::from_counts(&vec![side; y.rank()]), &y, keeps_shards)
            }
        }
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        match self.method {
            Method::Subarray => self.verbs.verb(0).monad(j, subarray::chosen(&x, &y)?),
            Method::Frets(frets) => frets.cut_at_marks(j, &self.verbs, &x, &y),
            Method::Tiles { keeps_shards } => tiles::apply(j, &self.verbs, &x, &y, keeps_shards),
        }
    }

    fn mentions_self(&self) -> bool {
        self.verbs.mentions_self()
    }
}
