//! Words that stand for an operand: `[.` `].` `]:` in trains of modifiers, and `u.` `v.` in definitions.

use crate::array::Noun;
use crate::error::{Error, Result};
use crate::eval::names::Name;
use crate::eval::{Derived, Dyad, INFINITE, Interpreter, Monad, Primitive};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("[.", "Lev", |_, u, _| Derived::value(u.clone()))
        .help("The left operand.", "(+/ ([. % ].) #) 1 2 6"),
    Primitive::conjunction("].", "Dex", |_, _, v| Derived::value(v.clone())).help("The right operand.", "(+ ]. -) 5"),
    Primitive::adverb("]:", "Ident", |_, u| Derived::value(u.clone())).help("The operand itself.", "(*: (]: + -)) 3"),
    Primitive::verb("u.")
        .monad(Monad::interpreted("Caller's u", INFINITE, |j, y| in_caller(j, "u", None, y)).help(U, "- {{ u. y }} 3"))
        .dyad(
            Dyad::interpreted("Caller's u", [INFINITE; 2], |j, x, y| in_caller(j, "u", Some(x), y))
                .help(U, "5 - {{ x u. y }} 3"),
        ),
    Primitive::verb("v.")
        .monad(
            Monad::interpreted("Caller's v", INFINITE, |j, y| in_caller(j, "v", None, y)).help(V, "+ {{ v. y }} - 3"),
        )
        .dyad(
            Dyad::interpreted("Caller's v", [INFINITE; 2], |j, x, y| in_caller(j, "v", Some(x), y))
                .help(V, "5 + {{ x v. y }} - 3"),
        ),
];

const U: &str = "Applies u among the names of whoever called the modifier.";
const V: &str = "Applies v among the names of whoever called the modifier.";

fn in_caller(j: &mut Interpreter, operand: &str, x: Option<Noun>, y: Noun) -> Result<Noun> {
    let verb = j.frames.get(&Name::new(operand)?).ok_or_else(|| Error::undefined(operand))?.verb()?.clone();
    j.in_caller(|j| verb.as_self(j, |j| verb.apply(j, x, y)))
}
