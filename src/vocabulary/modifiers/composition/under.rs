//! `&.` and `&.:`: do v, then u, then undo v.
//!
//! - `u&.>` runs straight over the boxes.
//! - A *structural* v, such as `,` or `m&{`, is undone by putting the result back where it came from.
//! - A *semidual*, `` v`a: `` or `` a:`v ``, applies v to only one argument.
//! - Any other v is undone by its inverse.

use super::boxes::Each;
use super::compose::Compose;
use super::inverse::Inverse;
use super::structural::Structural;
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::verb::{Side, no_monad};
use crate::eval::{Action, Builder, Derived, Handle, Id, Interpreter, Primitive, Ranks, Reach, Value, Verb, gerund};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("&.", "Under", |j, u, v| under(j, u.verb()?, v, true))
        .help("For each cell that v takes: applies v, then u, then the inverse of v.", "|.&.> 'abc' ; 1 2"),
    Primitive::conjunction("&.:", "Under (whole)", |j, u, v| under(j, u.verb()?, v, false))
        .help("Applies v to each whole argument, then u, then the inverse of v.", "+/&.:*: 3 4"),
];

fn under(j: &mut Interpreter, u: &Verb, v: &Value, by_cell: bool) -> Result<Derived> {
    let Value::Verb(v) = v else { return semidual(j, u, v.noun()?, by_cell) };
    let ranks = if by_cell { Ranks::all(v.ranks().monad) } else { Ranks::INFINITE };
    if by_cell && v.is(Id::More) {
        return Derived::verb(ranks, Each(u.clone()));
    }
    if let Some(structural) = Structural::new(u, v).filter(|_| by_cell) {
        return Derived::verb(ranks, structural);
    }
    let inverse = Inverse::checked(j, v)?;
    Derived::verb(ranks, Under { composed: Compose::new(u, v), is_fixed: v.reach() != Reach::Locals, inverse })
}

struct Under {
    composed: Compose,
    /// Whether v has no names, and so will always have the same inverse.
    is_fixed: bool,
    inverse: Inverse,
}

impl Action for Under {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let (inverse, changed) = (self.inverse.get(j)?, self.composed.monad(j, y)?);
        inverse.monad(j, changed)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let (inverse, changed) = (self.inverse.get(j)?, self.composed.dyad(j, x, y)?);
        inverse.monad(j, changed)
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let inverse = self.is_fixed.then(|| self.inverse.get(code.j).ok())??;
        let changed = self.composed.lower(code, x, y)?;
        Some(code.apply(&inverse, None, changed))
    }
}

fn semidual(j: &mut Interpreter, u: &Verb, pair: &Noun, by_cell: bool) -> Result<Derived> {
    let (side, contents) = match pair.require_rank(1)?.to_boxes()? {
        [left, right] if right.is_empty() && !left.is_empty() => (Side::Left, left),
        [left, right] if left.is_empty() && !right.is_empty() => (Side::Right, right),
        _ => return Err(Class::Domain.because("a semidual is two boxes, v`a: or a:`v")),
    };
    let v = gerund::from_contents(j, contents)?.verb()?.clone();
    let (rank, dyad) = (v.ranks().monad, u.ranks());
    let ranks = match side {
        _ if !by_cell => Ranks::INFINITE,
        Side::Left => Ranks::new(rank, rank, dyad.right),
        Side::Right => Ranks::new(rank, dyad.left, rank),
    };
    let (u, inverse) = (u.clone(), Inverse::checked(j, &v)?);
    Derived::ambivalent(ranks, move |j, x, y| {
        let x = x.ok_or_else(no_monad)?;
        let (x, y) = if side == Side::Left { (v.monad(j, x)?, y) } else { (x, v.monad(j, y)?) };
        let changed = u.dyad(j, x, y)?;
        inverse.get(j)?.monad(j, changed)
    })
}
