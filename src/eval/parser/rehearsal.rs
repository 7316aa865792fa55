//! Lets a sentence fuse its atomic verbs on its first run, when there is no recording yet.
//!
//! A copy of the parser runs ahead, recording but computing nothing, for as long as it meets only
//! simple names and primitives. The real one then passes over the verbs that were fused.

use super::fusion;
use super::machine::{Entry, Machine};
use super::recorder::{Origin, Recorder};
use super::recording::Step;
use super::replay::Registers;
use super::sentence::Token;
use super::table::Rule;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::verb::LARGE;
use crate::eval::{Id, Interpreter, Value};
use crate::kernel::tuning;

const MOST_MOVES: usize = 200;

/// The result of the next few verbs together.
pub(super) struct Foreseen {
    result: Noun,
    /// How many of them the parser has still to pass over.
    verbs: usize,
}

impl Machine<'_> {
    /// The next verb's result, if it is foreseen. Only the last of the fused verbs needs a true one.
    pub(super) fn take_foreseen(&mut self) -> Option<Noun> {
        self.foreseen.as_mut()?.verbs -= 1;
        Some(self.foreseen.take_if(|foreseen| foreseen.verbs == 0).map_or(Noun::atom(false), |last| last.result))
    }

    /// Fuses from this rule onwards, if it applies an atomic verb to a large array.
    #[inline]
    pub(super) fn foresee(&mut self, j: &mut Interpreter, rule: Rule) -> Result<()> {
        let mut nouns = self.stack[self.places(rule)].iter().filter_map(|entry| entry.value()?.as_noun());
        match nouns.find(|noun| noun.count() >= LARGE).cloned() {
            Some(large) if self.foreseen.is_none() && tuning::fast_paths() => self.fuse(j, large.shape()),
            _ => Ok(()),
        }
    }

    #[cold]
    fn fuse(&mut self, j: &mut Interpreter, shape: &[usize]) -> Result<()> {
        let stack = self.stack.iter().map(|entry| Entry { origin: Origin::Constant, ..entry.clone() });
        let mut copy = Machine::resume(self.sentence, self.unread, stack.collect());
        copy.has_mark = self.has_mark;
        copy.recorder = Some(Recorder::default());
        copy.foreseen = Some(Foreseen { result: Noun::atom(false), verbs: usize::MAX });
        (0..MOST_MOVES).try_for_each(|_| copy.rehearse_move(j));
        let steps = copy.recorder.map(Recorder::into_steps).unwrap_or_default();
        self.foreseen = fusion::fuse(j, &Registers::new(&mut []), &steps, shape)?.map(|(result, count)| {
            let verbs = steps[..count].iter().filter(|step| matches!(step, Step::Monad { .. } | Step::Dyad { .. }));
            Foreseen { result, verbs: verbs.count() }
        });
        Ok(())
    }

    /// Makes one move, unless it could change something.
    fn rehearse_move(&mut self, j: &mut Interpreter) -> Option<()> {
        match self.rule() {
            Some(rule @ (Rule::Monad | Rule::InnerMonad | Rule::Dyad | Rule::Parentheses)) => self.reduce(j, rule).ok(),
            Some(Rule::Adverb) => {
                let adverb = self.stack[self.places(Rule::Adverb)][0].value().and_then(Value::as_modifier)?;
                if adverb.is(Id::Insert) { self.reduce(j, Rule::Adverb).ok() } else { None }
            }
            Some(_) => None,
            None if self.unread == 0 && self.has_mark => None,
            None if self.unread == 0 => {
                self.has_mark = true;
                Some(())
            }
            None => match self.sentence.tokens[self.unread - 1].0 {
                Token::Name(reference) if !reference.name.is_simple() => None,
                _ => self.shift(j).ok(),
            },
        }
    }
}
