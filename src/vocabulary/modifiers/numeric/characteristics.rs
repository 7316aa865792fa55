//! `b.`: the ranks, identity function and inverse of a verb. With a noun, it is a function of bits.

use super::bitwise;
use crate::array::Noun;
use crate::display;
use crate::error::{Class, Result};
use crate::eval::verb::no_dyad;
use crate::eval::{Derived, INFINITE, Id, Interpreter, Primitive, Ranks, Value, Verb};
use crate::vocabulary::modifiers::composition::inverse::inverse_of;
use crate::vocabulary::modifiers::insertion::identity::identity;

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("b.", "Boolean, Bitwise, Basic", basic).help(
    "m b. is the boolean function with truth table m (0 to 15), its bitwise form (16 to 31), or a rotate or shift \
     (32 to 34). u b. 0 gives the ranks of u, u b. 1 its identity function and u b. _1 its inverse.",
    "12 (17 b.) 10",
)];

fn basic(_: &mut Interpreter, u: &Value) -> Result<Derived> {
    let Some(u) = u.as_verb().cloned() else { return bitwise::derive(u.noun()?) };
    Derived::ambivalent(Ranks::all(0), move |j, x, y| match (x, y.to_integer()?) {
        (Some(_), _) => Err(no_dyad()),
        (_, 0) => ranks(&u),
        (_, 1) => identity_function(j, &u),
        (_, -1) => inverse_of(j, &u).and_then(|inverse| display::linear(j, &inverse.into())).map(Noun::list),
        _ => Err(Class::Domain.because("u b. takes 0 for ranks, 1 for the identity function or _1 for the inverse")),
    })
}

fn ranks(u: &Verb) -> Result<Noun> {
    let Ranks { monad, left, right } = u.ranks().reported();
    let ranks = [monad, left, right];
    Ok(if ranks.contains(&INFINITE) {
        Noun::list(ranks.map(|rank| if rank == INFINITE { f64::INFINITY } else { rank.into() }).to_vec())
    } else {
        Noun::list(ranks.map(i64::from).to_vec())
    })
}

/// The source of a verb that gives `u/ y` for a y with no items.
fn identity_function(j: &mut Interpreter, u: &Verb) -> Result<Noun> {
    let u = j.resolved(u);
    if u.is(Id::Append) {
        return Ok(Noun::text("i.@(0&,)@(2&}.)@$"));
    }
    let for_rows = identity(j, &u, &Noun::new::<bool>(&[0, 2], Vec::new()))?;
    if for_rows.rank() == 2 {
        return Ok(Noun::text("=@/:@{."));
    }
    if u.is(Id::From) || u.is(Id::Cycle) {
        return Ok(Noun::text("/:@{."));
    }
    let mut source = display::linear(j, &for_rows.item(0)?.into())?;
    source.extend(b" $~ }.@$");
    Ok(Noun::list(source))
}
