//! `&` and `&:`: a verb applied after a monad has prepared each argument.

use super::atop::Atop;
use super::{bond, boxes};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Action, Builder, Cells, Derived, Handle, Id, Interpreter, Pairing, Primitive, Ranks, Value, Verb};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("&", "Bond / Compose", compose).help(
        "With a noun, fixes one argument of a dyad. Between verbs, applies v to each cell of each argument, then u.",
        "3 +&*: 2&+ 2",
    ),
    Primitive::conjunction("&:", "Appose", appose)
        .help("Applies v to each whole argument, then u to the results.", "1 2 ,&:- 3 4"),
];

fn compose(_: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    match (u, v) {
        (Value::Verb(u), Value::Verb(v)) => Derived::verb(Ranks::all(v.ranks().monad), Compose::new(u, v)),
        _ => bond::bond(u, v),
    }
}

fn appose(_: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    Derived::verb(Ranks::INFINITE, Compose::new(u.verb()?, v.verb()?))
}

/// The monad is that of `u@v`.
pub(super) struct Compose(Atop);

impl Compose {
    pub fn new(u: &Verb, v: &Verb) -> Self {
        Self(Atop { u: u.clone(), v: v.clone() })
    }
}

impl Action for Compose {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.0.monad(j, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let right = self.0.v.monad(j, y)?;
        let left = self.0.v.monad(j, x)?;
        self.0.u.dyad(j, left, right)
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let right = code.apply(&self.0.v, None, y);
        let left = x.map(|x| code.apply(&self.0.v, None, x));
        Some(code.apply(&self.0.u, left, right))
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        self.0.monad_framed(j, cells)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        let Atop { u, v } = &self.0;
        if v.is(Id::More) && pairing.x_cell.is_empty() && pairing.y_cell.is_empty() {
            return boxes::on_paired_contents(j, u, pairing);
        }
        Ok(None)
    }
}
