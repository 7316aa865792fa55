//! What two or three values make side by side: a noun, a derived verb, a train of verbs, or a train of
//! modifiers, which is itself a modifier and waits for its operands.

use super::{Interpreter, Modifier, ModifierForm, Part, Value, Verb};
use crate::error::{Class, Error, Result};

/// Dropping a verb or a train recurses through its parts, and cannot fail.
const DEEPEST_NESTING: u32 = 10_000;

#[inline(always)]
fn within_limit(value: Value) -> Result<Value> {
    if value.depth() > DEEPEST_NESTING {
        return Err(too_deep());
    }
    Ok(value)
}

#[cold]
fn too_deep() -> Error {
    Class::Limit.because(format!("derived verbs and trains nest at most {DEEPEST_NESTING} deep"))
}

impl Interpreter {
    /// What two or three values make when they stand side by side in parentheses.
    pub fn combine(&mut self, values: &[Value]) -> Result<Value> {
        use Value::{Adverb, Conjunction, Noun as N, Verb as V};
        let combined = match values {
            [V(_), N(_)] | [N(_), V(_), N(_)] if self.speculation.is_some() => Err(Class::Nonce.into()),
            [V(verb), N(y)] => verb.as_self(self, |j| verb.monad(j, y.clone())).map(N),
            [N(x), V(verb), N(y)] => verb.as_self(self, |j| verb.dyad(j, x.clone(), y.clone())).map(N),
            [u @ (N(_) | V(_)), Adverb(adverb)] => adverb.derive(self, u, None),
            [u @ (N(_) | V(_)), Conjunction(conjunction), v @ (N(_) | V(_))] => conjunction.derive(self, u, Some(v)),
            [V(f), V(g)] => Ok(Verb::hook(f.clone(), g.clone()).into()),
            [f @ (N(_) | V(_)), V(g), V(h)] => Verb::fork(self, f.clone(), g.clone(), h.clone()).map(V),
            _ => {
                let parts: Vec<Part> = values.iter().map(Value::part).collect();
                let part = train_part(&parts).ok_or_else(|| no_rule(&parts))?;
                Ok(Modifier::new(ModifierForm::Train(values.to_vec())).into_value(part))
            }
        };
        combined.and_then(within_limit)
    }
}

#[cold]
fn no_rule(parts: &[Part]) -> Error {
    let names: Vec<&str> = parts.iter().map(|part| part.name()).collect();
    Class::Syntax.because(format!("J has no rule for: {}", names.join(" ")))
}

/// The part of speech of a modifier train.
pub(super) fn train_part(parts: &[Part]) -> Option<Part> {
    use Part::{Adverb as A, Conjunction as C, Noun as N, Verb as V};
    match parts {
        [N | V, C] | [C, N | V] | [A, V | A | C] => Some(A),
        [V, N, C] | [N, V, A] | [N | V, C, A] | [A, V, V] | [A, A, A] | [A, C, N | V] => Some(A),
        [C, A | C] => Some(C),
        [N | V, V | C, C] | [A, A, V] | [A, C, A | C] | [C, V, V | C] | [C, A, A] | [C, C, _] => Some(C),
        _ => None,
    }
}

/// Applies a train of modifiers to its operands.
pub(super) fn derive_train(j: &mut Interpreter, train: &[Value], u: &Value, v: Option<&Value>) -> Result<Value> {
    use Value::{Adverb as A, Conjunction as C, Noun as N, Verb as V};
    // A modifier at an end of the train takes the operands; an adverb takes the one on its side.
    let applied = |j: &mut Interpreter, end: &Value, side: &Value| match end {
        A(adverb) => adverb.derive(j, side, None),
        C(conjunction) => conjunction.derive(j, u, v),
        _ => Ok(end.clone()),
    };
    let values = match train {
        [left @ (N(_) | V(_)), conjunction] => vec![left.clone(), conjunction.clone(), u.clone()],
        [conjunction @ C(_), right @ (N(_) | V(_))] => vec![u.clone(), conjunction.clone(), right.clone()],
        [first @ A(_), conjunction @ C(_)] => vec![applied(j, first, u)?, conjunction.clone(), u.clone()],
        [first, second @ C(_)] => vec![applied(j, first, u)?, applied(j, second, u)?],
        [first, second] => vec![applied(j, first, u)?, second.clone()],
        [verb @ V(_), noun @ N(_), conjunction] => {
            vec![j.combine(&[verb.clone(), noun.clone()])?, conjunction.clone(), u.clone()]
        }
        [first, second @ A(_), third @ A(_)] => {
            let operand = applied(j, first, u)?;
            vec![j.combine(&[operand, second.clone()])?, third.clone()]
        }
        [first, second @ A(_), verb] => vec![applied(j, first, u)?, applied(j, second, v.unwrap_or(u))?, verb.clone()],
        [first, middle, last] => {
            let last = applied(j, last, v.unwrap_or(u))?;
            vec![applied(j, first, u)?, middle.clone(), last]
        }
        _ => return Err(Class::Syntax.into()),
    };
    j.combine(&values)
}
