//! `::`: a second verb to try when the first fails.

use crate::error::Result;
use crate::eval::{Derived, Interpreter, Primitive, Ranks, Value};

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("::", "Adverse", adverse)
    .help("Applies u, or v if u gives an error. A noun in place of v is the result itself.", "5 ({ :: _1:) 1 2 3")];

fn adverse(_: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    let (u, v) = (u.verb()?.clone(), v.clone());
    Derived::ambivalent(Ranks::INFINITE, move |j, x, y| match j.catching(|j| u.apply(j, x.clone(), y.clone())) {
        Err(error) if error.class().is_catchable() => {
            j.last_error = Some(error.abridged());
            v.as_noun().map_or_else(|| v.verb()?.apply(j, x, y), |noun| Ok(noun.clone()))
        }
        outcome => outcome,
    })
}
