//! The rank conjunction, on a verb, a constant or a gerund.

use crate::array::{Noun, shape};
use crate::error::{Class, Result};
use crate::eval::verb::rank::frame_rank;
use crate::eval::{
    Action, Builder, Cells, Derived, Form, Handle, INFINITE, Id, Interpreter, Pairing, Primitive, Rank, Ranks, Value,
    Verb,
};
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::modifiers::delegate::Delegate;
use crate::vocabulary::verbs::structure::reshape_rounding;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("\"", "Rank", rank).help(
    "Applies u to each cell of rank n. The verbs of a gerund take turns; any other noun gives a constant verb.",
    "+/\"1 i. 2 3",
)];

fn rank(j: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    let ranks = match v {
        Value::Verb(v) => v.ranks(),
        _ => ranks_from(v.noun()?)?,
    };
    let Value::Noun(m) = u else {
        let u = u.verb()?;
        if v.as_noun().is_some() && ranks == u.ranks() && !matches!(u.form(), Form::Name(_)) {
            return Derived::value(u.clone());
        }
        return Derived::verb(ranks.reported(), Delegate { monad: u.clone(), dyad: u.clone(), cell_ranks: ranks });
    };
    let may_be_gerund = m.is_boxed() && m.rank() == 1 && ranks != Ranks::INFINITE;
    match may_be_gerund.then(|| Cyclic::new(j, u)) {
        Some(Ok(verbs)) => {
            let first = j.conjunction(verbs.verb(0).clone(), Id::Rank, v.clone())?;
            Derived::verb(Ranks::INFINITE, InTurn { verbs, first, ranks })
        }
        _ => Derived::verb(ranks.reported(), Constant { constant: m.clone(), ranks }),
    }
}

fn ranks_from(n: &Noun) -> Result<Ranks> {
    let [monad, left, right] = for_each_valence(n)?.map(|rank| rank.clamp((-INFINITE).into(), INFINITE.into()) as Rank);
    Ok(Ranks::new(monad, left, right))
}

/// Ranks or levels, as monad, left and right. One number serves for all, and of two the monad takes the right.
pub fn for_each_valence(n: &Noun) -> Result<[i64; 3]> {
    match n.require_rank(1)?.to_saturated_integers()?[..] {
        [all] => Ok([all; 3]),
        [left, right] => Ok([right, left, right]),
        [monad, left, right] => Ok([monad, left, right]),
        _ => Err(Class::Length.because(format!("the right operand is one, two or three numbers, not {}", n.count()))),
    }
}

struct Constant {
    constant: Noun,
    ranks: Ranks,
}

impl Constant {
    fn in_frame(&self, frame: &[usize]) -> Result<Option<Noun>> {
        let item = self.constant.clone().reshaped(&shape::joined(&[1], self.constant.shape()))?;
        reshape_rounding(&Noun::from_counts(frame), item, None, None).map(Some)
    }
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

    fn lower(&self, code: &mut Builder, _: Option<Handle>, _: Handle) -> Option<Handle> {
        Some(code.constant(self.constant.clone()))
    }

    fn monad_framed(&self, _: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        self.in_frame(cells.frame())
    }

    fn dyad_framed(&self, _: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        self.in_frame(&pairing.frame())
    }
}

/// `gerund"n`. It runs its own frame, since each application starts again from the first verb.
struct InTurn {
    verbs: Cyclic,
    /// The first verb at these ranks, for an empty frame.
    first: Verb,
    ranks: Ranks,
}

impl InTurn {
    fn turns<'a>(&'a self) -> impl FnMut() -> &'a Verb {
        let mut taken = 0;
        move || {
            taken += 1;
            self.verbs.verb(taken - 1)
        }
    }
}

impl Action for InTurn {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let (mut cells, mut next) = (Cells::whole(&y), self.turns());
        cells.frame_rank = frame_rank(self.ranks.monad, y.rank());
        if cells.frame().contains(&0) { self.first.monad(j, y) } else { cells.each(&mut |y| next().monad(j, y)) }
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let (mut pairing, mut next) = (Pairing::whole(&x, &y), self.turns());
        pairing.split(self.ranks.left, self.ranks.right)?;
        if pairing.plan.count() == 0 {
            return self.first.dyad(j, x.clone(), y.clone());
        }
        pairing.each(&mut |x, y| next().dyad(j, x, y))
    }

    fn mentions_self(&self) -> bool {
        self.verbs.mentions_self()
    }
}
