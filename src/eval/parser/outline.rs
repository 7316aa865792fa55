//! What an error report is told of a verb and its arguments, which the verb itself consumes.

use super::machine::Entry;
use super::recording::{Operand, Step};
use crate::array::Noun;
use crate::error::{Application, Outline};
use crate::eval::{Interpreter, Value, Verb};

/// Taken before the parser applies a verb. `None` if the words are no verb with its arguments.
pub(super) fn of_words(words: &[Entry]) -> Option<Application> {
    let (x, verb, y) = match words {
        [verb, y] => (None, verb, y),
        [x, verb, y] => (Some(x.value()?.as_noun()?), verb, y),
        _ => return None,
    };
    Some(application(verb.value()?.as_verb()?, x.is_some(), [x, Some(y.value()?.as_noun()?)]))
}

/// Taken after a replayed step has failed, so that the steps which succeed pay nothing.
/// By then only locals and constants are left.
#[cold]
pub(super) fn of_step(j: &Interpreter, step: &Step) -> Option<Application> {
    let (x, verb, y) = match step {
        Step::Monad { verb, y, .. } => (None, verb, y),
        Step::Dyad { x, verb, y, .. } => (Some(x), verb, y),
        _ => return None,
    };
    let arguments = [x, Some(y)].map(|operand| surviving(j, operand?)?.as_noun());
    Some(application(surviving(j, verb)?.as_verb()?, x.is_some(), arguments))
}

fn surviving<'a>(j: &'a Interpreter, operand: &'a Operand) -> Option<&'a Value> {
    match operand {
        Operand::Local(slot) => j.frames.slot(*slot).as_ref(),
        Operand::Constant(value) => Some(value),
        _ => None,
    }
}

fn application(verb: &Verb, is_dyad: bool, arguments: [Option<&Noun>; 2]) -> Application {
    let outline = |noun: &Noun| Outline { kind: noun.kind().name(), shape: noun.shape().into() };
    let ranks = verb.ranks();
    let right = if is_dyad { ranks.right } else { ranks.monad };
    Application { ranks: [ranks.left, right], arguments: arguments.map(|noun| noun.map(outline)) }
}
