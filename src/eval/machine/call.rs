//! Instructions that apply a verb.

use super::{Machine, Next};
use crate::array::Noun;
use crate::error::Result;
use crate::eval::code::{Instruction, Op};
use crate::eval::names::Name;
use crate::eval::parser::Applied;
use crate::eval::{Id, Reach, Value, Verb, fuser};

impl Machine<'_> {
    pub(super) fn call(&mut self, verb: &Verb, instruction: &Instruction, at: usize) -> Next {
        let (runs_once, mut operands) = (self.code.runs_once, self.operands());
        let (x, Some(y)) = (operands.noun(instruction.x), operands.noun(instruction.y)) else { return Ok(None) };
        if x.is_none() && instruction.has_x() {
            return Ok(None);
        }
        if instruction.op == Op::CallIfFramed && verb.takes_whole(x, y) {
            return Ok(Some(at + 1));
        }
        if runs_once || (instruction.may_fuse && fuser::is_large(verb, x, y)) {
            return self.call_with_care(verb, instruction, at);
        }
        let (x, y) = (operands.take_noun(instruction.x), operands.take_noun(instruction.y));
        self.apply(verb, x, y, instruction, at)
    }

    /// Where time allows, tries the fuser, and notes the arguments in case the verb fails.
    #[inline(never)]
    fn call_with_care(&mut self, verb: &Verb, instruction: &Instruction, at: usize) -> Next {
        let operands = self.operands();
        let (x, y) = (operands.noun(instruction.x), operands.noun(instruction.y));
        let applied = Applied::new(verb, x.is_some(), [x, y]);
        let is_large = y.is_some_and(|y| fuser::is_large(verb, x, y));
        if let Some(next) = (instruction.may_fuse && is_large).then(|| self.fuse(at)).transpose()?.flatten() {
            return Ok(Some(next));
        }
        let (x, y) = (self.operands().take_noun(instruction.x), self.operands().take_noun(instruction.y));
        self.apply(verb, x, y, instruction, at).inspect_err(|_| self.applied = Some(applied.into()))
    }

    fn fuse(&mut self, at: usize) -> Next {
        fuser::run_ahead(self.j, self.code, self.base, at)
    }

    #[inline(always)]
    fn apply(&mut self, verb: &Verb, x: Option<Noun>, y: Option<Noun>, instruction: &Instruction, at: usize) -> Next {
        let y = y.expect("the argument was checked");
        let result = match instruction.has_target {
            true => self.apply_for_target(verb, x, y, at)?,
            false => verb.apply(self.j, x, y)?,
        };
        self.operands().set(instruction.to, result);
        Ok(Some(if let Op::CallIfFramed = instruction.op { instruction.jump as usize } else { at + 1 }))
    }

    /// A local that nothing can see again is given up first. Any other name stays whole until the verb has succeeded.
    #[inline(never)]
    pub(super) fn apply_for_target(&mut self, verb: &Verb, x: Option<Noun>, y: Noun, at: usize) -> Result<Noun> {
        let instruction = &self.code.instructions[at];
        if instruction.frees_result && verb.reach() != Reach::Locals {
            Value::clear(&mut self.operands().registers[instruction.to as usize]);
        } else if let Some(target) = &self.code.notes[at].target {
            return self.j.apply_for(target, verb, x, y);
        }
        verb.apply(self.j, x, y)
    }

    pub(super) fn call_name(&mut self, name: &Name, instruction: &Instruction, at: usize) -> Next {
        let Some(callee) = self.j.callee_in_sentence(name) else { return Ok(None) };
        let (code, base, applied) = (self.code, self.base, &mut self.applied);
        callee.call(self.j, name, |j, verb| {
            let mut inner = Machine::new(j, code, base);
            inner.call(verb, instruction, at).inspect_err(|_| *applied = inner.applied.take())
        })
    }

    pub(super) fn call_as_self(&mut self, instruction: &Instruction, at: usize) -> Next {
        let operands = self.operands();
        let Some(Value::Verb(verb)) = operands.get(instruction.u).cloned() else { unreachable!("it was checked") };
        let outer = verb.mentions_self().then(|| self.j.recursion.replace(verb.clone()));
        let next = self.call(&verb, instruction, at);
        outer.into_iter().for_each(|outer| self.j.recursion = outer);
        if let (Ok(Some(_)), true) = (&next, instruction.u.index() != instruction.to as usize) {
            // The verb may hold an array that is about to be updated.
            self.operands().release(instruction.u);
        }
        next
    }

    pub(super) fn amend(&mut self, instruction: &Instruction, at: usize) -> Next {
        let (&Instruction { x, u, y, to, .. }, mut operands) = (instruction, self.operands());
        if [u, y].into_iter().chain(instruction.has_x().then_some(x)).any(|it| operands.noun(it).is_none()) {
            return Ok(None);
        }
        let [x, indices, y] = [x, u, y].map(|operand| operands.take_noun(operand));
        let (indices, mut y) = indices.zip(y).expect("both were checked");
        let may_be_gerund = indices.is_boxed() && indices.rank() == 1;
        let Some(x) = x.clone().filter(|_| !may_be_gerund) else {
            let verb = self.j.adverb(indices, Id::Amend)?;
            return self.apply(&verb, x, Some(y), instruction, at);
        };
        let amend = self.j.vocabulary.amend;
        if instruction.frees_result {
            Value::clear(&mut self.operands().registers[to as usize]);
        } else if let Some(target) = &self.code.notes[at].target
            && let Some(held) = self.j.noun_of(target).filter(|held| held.is_same_array(&y))
        {
            drop(y);
            amend(&x, &indices, held)?;
            y = held.clone();
            self.operands().set(to, y);
            return Ok(Some(at + 1));
        }
        amend(&x, &indices, &mut y)?;
        self.operands().set(to, y);
        Ok(Some(at + 1))
    }
}
