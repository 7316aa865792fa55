//! Tie, which makes gerunds, and `` `: ``, which turns them back into verbs.

use crate::array::Noun;
use crate::array::assemble::Assembler;
use crate::error::{Class, Result};
use crate::eval::parser::grammar::reduce;
use crate::eval::{Action, Derived, Id, Interpreter, Primitive, Ranks, Value, Verb, gerund};
use crate::vocabulary::modifiers::cyclic::empty_gerund;
use crate::vocabulary::modifiers::delegate::Delegate;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("`", "Tie", tie)
        .help("Joins verbs into a gerund: a list of boxes that other modifiers take.", "+`*/ 1 2 3 4"),
    Primitive::conjunction("`:", "Evoke Gerund", evoke).help(
        "With 0, applies each verb of the gerund; with 3, inserts them in turn; with 6, makes them a train.",
        "+:`*:`-`:0 ] 5",
    ),
];

fn tie(j: &mut Interpreter, u: &Value, v: &Value) -> Result<Derived> {
    let as_noun = |value: &Value| value.as_noun().map_or_else(|| gerund::to_atomic(value), |noun| Ok(noun.clone()));
    Derived::value(j.dyad(as_noun(u)?, Id::Append, as_noun(v)?)?)
}

fn evoke(j: &mut Interpreter, m: &Value, n: &Value) -> Result<Derived> {
    let m = m.as_noun().filter(|m| !m.is_empty()).ok_or_else(empty_gerund)?;
    match n.noun()?.to_integer()? {
        0 => {
            let gerund = m.clone();
            with_gerund(gerund::verbs(j, m)?, move |j, verbs, x, y| {
                let mut results = Assembler::new(verbs.len());
                verbs.iter().try_for_each(|verb| results.push(verb.apply(j, x.clone(), y.clone())?))?;
                results.finish(gerund.shape())
            })
        }
        3 => {
            let insert = j.adverb(m.clone(), Id::Insert)?;
            Delegate::derive(&insert, &insert)
        }
        6 => {
            let values = m.require_rank(1)?.to_boxes()?.iter().map(|contents| gerund::from_contents(j, contents));
            let values = values.collect::<Result<_>>()?;
            Derived::value(train(j, values)?)
        }
        _ => Err(Class::Domain.because("the right operand of `: is 0, 3 or 6")),
    }
}

/// The value of some words side by side.
pub(super) fn train(j: &mut Interpreter, values: Vec<Value>) -> Result<Value> {
    if values.is_empty() { Err(empty_gerund()) } else { reduce(j, values) }
}

/// A verb of infinite rank that works with the verbs of a gerund.
pub fn with_gerund(
    verbs: Vec<Verb>,
    apply: impl Fn(&mut Interpreter, &[Verb], Option<Noun>, Noun) -> Result<Noun> + 'static,
) -> Result<Derived> {
    Derived::verb(Ranks::INFINITE, WithGerund { verbs, apply })
}

struct WithGerund<F> {
    verbs: Vec<Verb>,
    apply: F,
}

impl<F: Fn(&mut Interpreter, &[Verb], Option<Noun>, Noun) -> Result<Noun>> Action for WithGerund<F> {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        (self.apply)(j, &self.verbs, None, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        (self.apply)(j, &self.verbs, Some(x), y)
    }

    fn mentions_self(&self) -> bool {
        self.verbs.iter().any(Verb::mentions_self)
    }
}
