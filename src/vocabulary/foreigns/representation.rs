//! The `5!:` foreigns: a name's value as a noun that shows how it is made, and back.

use crate::array::Noun;
use crate::display::{self, Representation};
use crate::error::Result;
use crate::eval::names::Name;
use crate::eval::{Derived, Interpreter, Monad, Primitive, Ranks, Value, Verb, gerund};

macro_rules! representation {
    ($spelling:literal, $name:literal, $representation:ident, $summary:literal) => {
        Primitive::verb($spelling).monad(
            Monad::interpreted($name, 0, |j, y| represent(j, &y, Representation::$representation))
                .help($summary, concat!("(+/ % #) {{ ", $spelling, " <'u' }}")),
        )
    };
}

pub static FOREIGNS: &[Primitive] = &[
    Primitive::adverb("5!:0", "Define", define)
        .help("The value that an atomic representation stands for.", "({. +/`-) 5!:0 ] 1 2 3"),
    representation!("5!:1", "Atomic representation", Atomic, "A boxed name's value as one box, as in a gerund."),
    representation!("5!:2", "Boxed representation", Boxed, "A boxed name's value, with a box round each phrase."),
    representation!("5!:4", "Tree representation", Tree, "A boxed name's value, drawn as a tree."),
    representation!("5!:5", "Linear representation", Linear, "The sentence that makes a boxed name's value."),
    representation!("5!:6", "Parenthesised representation", Parenthesised, "As 5!:5, with every phrase enclosed."),
];

fn define(j: &mut Interpreter, m: &Value) -> Result<Derived> {
    Derived::value(gerund::decode(j, m.noun()?)?)
}

/// A name that has no value stands for a verb of that name.
fn represent(j: &mut Interpreter, y: &Noun, representation: Representation) -> Result<Noun> {
    let name = Name::new(super::names::boxed_spelling(y)?)?;
    let value = j.lookup(&name)?.cloned().unwrap_or_else(|| Verb::named(name, Ranks::INFINITE).into());
    display::represent(j, &value, representation)
}
