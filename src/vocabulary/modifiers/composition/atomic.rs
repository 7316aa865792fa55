//! Which verbs are made only of atomic primitives, and so may take a whole array at each step.

use crate::array::{Kind, Noun};
use crate::eval::{Form, Id, Interpreter, Value, Verb};

/// Deeper compositions go atom by atom, so that asking stays cheap.
const DEEPEST: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Valence {
    Monad,
    Dyad,
}

pub fn is_atomic(j: &mut Interpreter, verb: &Verb, valence: Valence) -> bool {
    is_atomic_within(j, verb, valence, DEEPEST)
}

/// Whether one integer's overflow may have turned all these results into floats. That rounds the
/// others, which the next verb would have had exactly if the atoms went one by one.
pub fn may_have_overflowed(arguments: [&Noun; 2], results: &Noun) -> bool {
    const INEXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let is_inexact = |result: &f64| (INEXACT..f64::INFINITY).contains(&result.abs());
    arguments.iter().all(|argument| argument.kind() <= Kind::Integer)
        && results.try_atoms().is_some_and(|results| results.iter().any(is_inexact))
}

fn is_atomic_within(j: &mut Interpreter, verb: &Verb, valence: Valence, depth: usize) -> bool {
    use Valence::{Dyad, Monad};
    use Value::{Noun as N, Verb as V};
    let Some(depth) = depth.checked_sub(1) else { return false };
    if let Form::Name(_) = verb.form() {
        let value = j.resolved(verb);
        return is_atomic_within(j, &value, valence, depth);
    }
    let mut atomic = |verb, valence| is_atomic_within(j, verb, valence, depth);
    match verb.form() {
        Form::Primitive(primitive) if valence == Monad => primitive.atomic_monad().is_some(),
        Form::Primitive(primitive) => primitive.atomic_dyad().is_some(),
        Form::Adverb(V(u), adverb) => adverb.is(Id::Reflex) && atomic(u, Dyad),
        Form::Conjunction(u, conjunction, v) => match (u, conjunction.spelling().unwrap_or_default(), v) {
            (V(u), "@" | "@:", V(v)) => atomic(v, valence) && atomic(u, Monad),
            (V(u), "&" | "&:", V(v)) => atomic(v, Monad) && atomic(u, valence),
            (N(m), "&", V(u)) | (V(u), "&", N(m)) => valence == Monad && m.rank() == 0 && atomic(u, Dyad),
            _ => false,
        },
        _ => false,
    }
}
