//! The foreign conjunction. Each foreign has a primitive's record, spelled `m!:n`.

mod appearance;
mod first;
mod report;
mod representation;
pub mod scripts;
mod time;

use super::Family;
use crate::error::{Error, Result};
use crate::eval::primitive::Role;
use crate::eval::{Derived, Interpreter, Primitive, Ranks, Value};

pub static FAMILY: Family = &[&[Primitive::conjunction("!:", "Foreign", foreign)
    .help("The system's verbs, numbered by family: files, names, time, settings.", "3!:0 'text'")]];

static FOREIGNS: Family =
    &[appearance::FOREIGNS, report::FOREIGNS, representation::FOREIGNS, first::FOREIGNS, time::FOREIGNS];

pub fn all() -> impl Iterator<Item = &'static Primitive> {
    FOREIGNS.iter().copied().flatten()
}

fn foreign(_: &mut Interpreter, m: &Value, n: &Value) -> Result<Derived> {
    let spelling = format!("{}!:{}", m.noun()?.to_integer()?, n.noun()?.to_integer()?);
    match all().find(|foreign| foreign.spelling == spelling) {
        Some(foreign) if matches!(foreign.role, Role::Verb) => Derived::verb(foreign.ranks, foreign),
        Some(foreign) => Derived::value(foreign.value()),
        None => Derived::ambivalent(Ranks::INFINITE, move |_, _, _| Err(Error::nonce(&spelling))),
    }
}
