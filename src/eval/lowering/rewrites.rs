//! Phrases that are settled by the first or last 1 or 0 of a comparison or of `E.`, and so can stop there.
//!
//! The rules match instructions, so `+./ x = y`, `x +./@:= y` and `x ([: +./ =) y` are one case.
//! One more finds `(|: x) u . v y`, which need not make the transpose.

use super::builder::Builder;
use crate::eval::code::{Code, Instruction, Op, Operand, Search};
use crate::eval::{Id, Value, Verb};
use crate::kernel::numbers::Number;
use crate::kernel::operation::Dyadic;

/// What is done with the booleans, b.
#[derive(PartialEq)]
enum Phrase {
    /// `u/ b`
    Insert(Id),
    /// `b u 1`
    Before(Id, bool),
    /// `1 u b`
    After(bool, Id),
}

const REWRITES: [(Phrase, Search); 10] = [
    (Phrase::Insert(Id::Or), Search::Any(true)),
    (Phrase::Insert(Id::Greater), Search::Any(true)),
    (Phrase::Insert(Id::And), Search::All),
    (Phrase::Insert(Id::Lesser), Search::All),
    (Phrase::After(true, Id::Member), Search::Any(true)),
    (Phrase::After(false, Id::Member), Search::Any(false)),
    (Phrase::Before(Id::IndexOf, true), Search::First(true)),
    (Phrase::Before(Id::IndexOf, false), Search::First(false)),
    (Phrase::Before(Id::IndexOfLast, true), Search::Last(true)),
    (Phrase::Before(Id::IndexOfLast, false), Search::Last(false)),
];

impl Builder<'_> {
    /// Puts an attempt before the last two instructions, if it can stand for them.
    pub(super) fn rewrite_last_two(&mut self) {
        let at = self.here() - 2;
        let [first, second] = [at, at + 1].map(|at| self.code.instructions[at]);
        if is_product_of_transpose(&self.code, &first, &second) {
            return self.attempt_first(at, Instruction { op: Op::CallOnTranspose, x: first.y, ..second });
        }
        let gives_booleans =
            |verb: &Verb| verb.is(Id::Find) || verb.dyadic_operation().is_some_and(Dyadic::is_comparison);
        if !(first.op.is_call() && first.has_x() && verb_of(&self.code, &first).is_some_and(gives_booleans)) {
            return;
        }
        let phrase = phrase(&self.code, &second, Operand::register(first.to as usize));
        let Some(&(_, search)) = REWRITES.iter().find(|rule| Some(&rule.0) == phrase.as_ref()) else { return };
        self.attempt_first(at, Instruction { op: Op::Search(search), to: second.to, ..first });
    }

    fn attempt_first(&mut self, at: usize, attempt: Instruction) {
        self.code.instructions.insert(at, Instruction { jump: at as u32 + 3, ..attempt });
        self.code.notes.insert(at, self.code.notes[at].clone());
        self.producers = vec![at, at + 2];
    }
}

fn is_product_of_transpose(code: &Code, first: &Instruction, second: &Instruction) -> bool {
    let transpose = Operand::register(first.to as usize);
    first.op.is_call()
        && !first.has_x()
        && verb_of(code, first).is_some_and(|verb| verb.is(Id::Transpose))
        && (second.x == transpose && second.y != transpose)
        && verb_of(code, second).is_some_and(|verb| verb.under_conjunction(Id::Dot).is_some())
}

fn verb_of<'a>(code: &'a Code, instruction: &Instruction) -> Option<&'a Verb> {
    code.constant(instruction.u).and_then(Value::as_verb)
}

fn phrase(code: &Code, instruction: &Instruction, booleans: Operand) -> Option<Phrase> {
    let (verb, &Instruction { x, y, .. }) = (verb_of(code, instruction)?, instruction);
    let bit = |operand| match code.constant(operand)?.as_noun()?.as_number()? {
        Number::Boolean(bit) => Some(bit),
        _ => None,
    };
    match (x == booleans, y == booleans) {
        (false, true) if !instruction.has_x() => Some(Phrase::Insert(verb.inserted()?.id()?)),
        (false, true) => Some(Phrase::After(bit(x)?, verb.id()?)),
        (true, false) => Some(Phrase::Before(verb.id()?, bit(y)?)),
        _ => None,
    }
}
