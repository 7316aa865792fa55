//! `@` and `@:`: a monad applied to the result of another verb.
//!
//! Given a frame, `<@v` and `u@>` run straight over the boxes, and an insert after a comparison takes
//! all its bits at once.

use super::{boxes, idiom};
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Action, Builder, Cells, Derived, Handle, Id, Interpreter, Pairing, Primitive, Ranks, Value, Verb};
use crate::kernel::operation::Dyadic;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("@", "Atop", atop)
        .help("Applies u to the result of v, for each cell that v takes.", "#@> 'a' ; 'bcd'"),
    Primitive::conjunction("@:", "At", at).help("Applies u to the whole result of v.", "+/@:*: 1 2 3"),
];

fn atop(_: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    let outer = u.verb()?.clone();
    if let Some(constant) = v.as_noun().cloned() {
        return Derived::ambivalent(Ranks::INFINITE, move |j, _, _| outer.monad(j, constant.clone()));
    }
    let inner = v.verb()?.clone();
    idiom::derive(u, Id::Atop, v, inner.ranks(), Atop { u: outer, v: inner })
}

fn at(_: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    idiom::derive(u, Id::At, v, Ranks::INFINITE, Atop { u: u.verb()?.clone(), v: v.verb()?.clone() })
}

pub(super) struct Atop {
    pub u: Verb,
    pub v: Verb,
}

impl Action for Atop {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let inner = self.v.monad(j, y)?;
        self.u.monad(j, inner)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let inner = self.v.dyad(j, x, y)?;
        self.u.monad(j, inner)
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let inner = code.apply(&self.v, x, y);
        Some(code.apply(&self.u, None, inner))
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        if self.u.is(Id::Less) {
            boxes::boxed_cells(j, &self.v, cells).map(Some)
        } else if self.v.is(Id::More) && cells.cell_shape().is_empty() {
            boxes::on_contents(j, &self.u, cells)
        } else {
            Ok(None)
        }
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        if self.u.is(Id::Less) {
            boxes::boxed_pairs(j, &self.v, pairing).map(Some)
        } else if self.counts_comparisons(j, pairing) {
            let (frame_rank, bits) = (pairing.plan.axes.len(), pairing.apply(j, &self.v)?);
            let mut cells = Cells::whole(&bits);
            cells.frame_rank = frame_rank;
            cells.apply(j, &self.u).map(Some)
        } else {
            Ok(None)
        }
    }
}

impl Atop {
    /// Whether this is like `+/@:="1` on text, which the fuser leaves alone, with a modest number of bits to make.
    fn counts_comparisons(&self, j: &mut Interpreter, pairing: &Pairing) -> bool {
        const MOST_BITS: usize = 1 << 26;
        let cell_count = shape::count(pairing.x_cell).max(shape::count(pairing.y_cell));
        let inserted = self.u.inserted();
        (1..=MOST_BITS).contains(&pairing.plan.count().saturating_mul(cell_count))
            && inserted.is_some_and(|u| u.dyadic_operation().is_some())
            && j.resolved(&self.v).dyadic_operation().is_some_and(Dyadic::is_comparison)
    }
}
