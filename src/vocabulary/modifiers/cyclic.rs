//! The operand of a modifier that takes a verb or a gerund, whose verbs are used in turn.

use crate::error::{Class, Error, Result};
use crate::eval::{Interpreter, Value, Verb, gerund};

pub struct Cyclic(Vec<Verb>);

impl Cyclic {
    pub fn new(j: &mut Interpreter, operand: &Value) -> Result<Self> {
        let verbs = match operand {
            Value::Noun(noun) => gerund::verbs(j, noun.require_rank(1)?)?,
            _ => vec![operand.verb()?.clone()],
        };
        if verbs.is_empty() { Err(empty_gerund()) } else { Ok(Self(verbs)) }
    }

    /// The verb for the piece with this index.
    #[inline]
    pub fn verb(&self, index: usize) -> &Verb {
        self.single().unwrap_or_else(|| &self.0[index % self.0.len()])
    }

    /// The verb, if there is only one.
    #[inline]
    pub fn single(&self) -> Option<&Verb> {
        if let [verb] = &self.0[..] { Some(verb) } else { None }
    }

    pub fn mentions_self(&self) -> bool {
        self.0.iter().any(Verb::mentions_self)
    }
}

#[cold]
pub fn empty_gerund() -> Error {
    Class::Length.because("a gerund of at least one verb is needed")
}
