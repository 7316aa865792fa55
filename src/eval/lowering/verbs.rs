//! The code for applying a verb that is known.

use super::builder::{Builder, Handle};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::code::{Instruction, Op};
use crate::eval::{INFINITE, Id, Interpreter, Reach, Verb, fuser};
use std::rc::Rc;

impl Builder<'_> {
    /// `x verb y`, or `verb y` if there is no x.
    pub fn apply(&mut self, verb: &Verb, x: Option<Handle>, y: Handle) -> Handle {
        self.attempt(|code| code.inline(verb, x.clone(), y.clone())).unwrap_or_else(|| self.call(verb, x, y))
    }

    /// Applies the verb whose index is `choice`. Any other choice is left to `otherwise`, with x and y.
    pub fn switch(
        &mut self,
        choice: Handle,
        verbs: &[Verb],
        (x, y): (Option<Handle>, Handle),
        otherwise: impl Fn(&mut Interpreter, Noun, Option<Noun>, Noun) -> Result<Noun> + 'static,
    ) -> Handle {
        self.emit_on(Op::Switch(verbs.len() as u32), &choice);
        let entries: Vec<usize> = verbs.iter().map(|_| self.emit_on(Op::Jump, &Handle::NONE)).collect();
        self.code.fallbacks.push(Rc::new(otherwise));
        let fallback = Op::Fallback(self.code.fallbacks.len() as u32 - 1);
        self.note.reaches_locals = verbs.iter().any(|verb| verb.reach() == Reach::Locals);
        let result = self.produce(fallback, [x.clone().unwrap_or(Handle::NONE), choice, y.clone()]);
        self.note.reaches_locals = false;
        let (mut producers, mut exits) = (std::mem::take(&mut self.producers), Vec::new());
        for (verb, entry) in verbs.iter().zip(entries) {
            exits.push(self.emit_on(Op::Jump, &Handle::NONE));
            self.land(entry);
            let case = self.apply(verb, x.clone(), y.clone());
            self.put(case, result.operand.index());
            producers.append(&mut self.producers);
        }
        exits.into_iter().for_each(|exit| self.land(exit));
        self.producers = producers;
        result
    }

    /// The verb's own code, if it has any.
    pub(super) fn inline(&mut self, verb: &Verb, x: Option<Handle>, y: Handle) -> Option<Handle> {
        if let Some(primitive) = verb.as_primitive() {
            return match primitive.id {
                Some(Id::Right) => Some(y),
                Some(Id::Left) => x.or(Some(y)),
                _ => primitive.constant.map(|constant| self.constant(constant())),
            };
        }
        self.budget = self.budget.checked_sub(1)?;
        let ranks = verb.cell_ranks();
        if x.as_ref().map_or(ranks.monad == INFINITE, |_| [ranks.left, ranks.right] == [INFINITE; 2]) {
            return verb.action().lower(self, x, y);
        }
        let (u, left) = (self.constant(verb.clone()), x.as_ref().unwrap_or(&Handle::NONE).operand);
        let framed = self.emit(Instruction::new(Op::CallIfFramed, left, u.operand, y.operand));
        self.note_call(framed, verb);
        let result = verb.action().lower(self, x, y)?;
        let result =
            if self.is_latest(&result) { result } else { self.produce(Op::Copy, [Handle::NONE, Handle::NONE, result]) };
        self.code.instructions[framed].to = result.operand.index() as u32;
        self.land(framed);
        self.producers.push(framed);
        Some(result)
    }

    pub(super) fn call(&mut self, verb: &Verb, x: Option<Handle>, y: Handle) -> Handle {
        let op = match (&x, verb.id()) {
            (None, Some(Id::Tally)) => Op::Tally,
            (Some(_), Some(Id::From)) => Op::From,
            (None, _) => verb.monadic_operation().map_or(Op::Call, Op::Monadic),
            (Some(_), _) => verb.dyadic_operation().map_or(Op::Call, Op::Dyadic),
        };
        let (follows_one_verb, u) = (self.producers == [self.here().wrapping_sub(1)], self.constant(verb.clone()));
        let result = self.produce(op, [x.unwrap_or(Handle::NONE), u, y]);
        self.note_call(self.here() - 1, verb);
        if follows_one_verb {
            self.rewrite_last_two();
        }
        result
    }

    fn note_call(&mut self, at: usize, verb: &Verb) {
        let instruction = &mut self.code.instructions[at];
        instruction.may_fuse = fuser::may_start(verb, instruction.has_x());
        self.code.notes[at].reaches_locals = verb.reach() == Reach::Locals;
    }
}
