//! Verbs built from a phrase of J, in which u and v (or m and n, if nouns) stand for two operands.

use crate::error::{Result, Source};
use crate::eval::explicit::{self, Kind};
use crate::eval::{Interpreter, Value, Verb};
use hashbrown::HashMap;

/// Each phrase as an explicit conjunction, so that it is read only once.
#[derive(Default)]
struct Templates(HashMap<&'static str, Value>);

pub fn instantiate(
    j: &mut Interpreter,
    phrase: &'static str,
    u: impl Into<Value>,
    v: impl Into<Value>,
) -> Result<Verb> {
    fill_in(j, phrase, u.into(), v.into())
}

fn fill_in(j: &mut Interpreter, phrase: &'static str, u: Value, v: Value) -> Result<Verb> {
    j.repeatably(|j| {
        let conjunction = match j.state::<Templates>().0.get(phrase) {
            Some(known) => known.clone(),
            None => {
                let conjunction = explicit::define(j, Kind::Conjunction, Source::typed(phrase))?;
                j.state::<Templates>().0.insert(phrase, conjunction.clone());
                conjunction
            }
        };
        j.combine(&[u, conjunction, v])?.verb().cloned()
    })
}
