//! The instructions of control structures.

use super::Machine;
use super::linked::RETURNED;
use crate::array::Noun;
use crate::array::compare::Match;
use crate::error::{Class, Result};
use crate::eval::Value;
use crate::eval::code::{Instruction, Op, Operand};
use crate::kernel::interrupt;
use crate::kernel::tolerance::Tolerance;

impl Machine<'_> {
    pub(super) fn control(&mut self, instruction: &Instruction, at: usize) -> Result<usize> {
        let goes_on = match instruction.op {
            Op::Return => return Ok(RETURNED),
            Op::Jump => false,
            Op::JumpUnless => self.test(instruction).is_none_or(|test| is_true(&test)),
            Op::Switch(cases) => {
                let choice = self.operands().noun(instruction.y).and_then(Noun::as_integer);
                let case = choice.filter(|choice| (0..cases.into()).contains(choice));
                return Ok(at + 1 + case.unwrap_or(cases.into()) as usize);
            }
            Op::Repeat => interrupt::poll().map(|()| false)?,
            Op::Keep => {
                let missing = || Class::Control.because("this needs a sentence to give it a noun");
                let kept = self.test(instruction).ok_or_else(missing)?;
                self.operands().set(instruction.to, kept);
                self.operands().set(instruction.to + 1, Noun::from_count(0));
                true
            }
            Op::NextItem => self.next_item(instruction)?,
            Op::JumpUnlessCase => {
                let (case, subject) = (self.test(instruction), self.stored(instruction.x)?);
                case.is_none_or(|case| is_case(&subject, &case))
            }
            Op::Assert => {
                let holds = |test: Noun| test.to_atoms::<bool>().is_ok_and(|atoms| !atoms.contains(&false));
                self.test(instruction).is_none_or(holds).then_some(true).ok_or(Class::Assertion)?
            }
            Op::Throw => return Err(Class::Throw.into()),
            Op::AssignsLoopIndex => return Err(Class::ReadOnly.because("a loop's index cannot be assigned")),
            _ => unreachable!("the rest are no control structures"),
        };
        Ok(if goes_on { at + 1 } else { instruction.jump as usize })
    }

    fn test(&mut self, instruction: &Instruction) -> Option<Noun> {
        Value::take_noun(&mut self.operands().registers[instruction.y.index()])
    }

    fn stored(&mut self, store: Operand) -> Result<Noun> {
        let missing = || Class::Control.because("a goto jumped into the middle of a structure");
        self.operands().noun(store).cloned().ok_or_else(missing)
    }

    /// Sets a loop's names, and says whether there was another item. After the last, the item is empty.
    fn next_item(&mut self, instruction: &Instruction) -> Result<bool> {
        let (store, counter) = (instruction.y, Operand::register(instruction.y.index() + 1));
        let (items, index) = (self.stored(store)?, self.stored(counter)?.to_integer()? as usize);
        let (has_item, mut operands) = (index < items.tally(), self.operands());
        if instruction.has_x() {
            operands.set(instruction.to, if has_item { items.item(index)? } else { Noun::empty() });
            operands.set(instruction.x.index() as u32, Noun::from_count(index));
        }
        operands.set(counter.index() as u32, Noun::from_count(index + 1));
        if !has_item {
            operands.registers[store.index()] = None;
        }
        Ok(has_item)
    }
}

/// A test fails only if its first atom is 0.
pub fn is_true(test: &Noun) -> bool {
    test.is_empty() || !test.atom_at(0).matches(&Noun::atom(false), Tolerance::EXACT)
}

/// Whether any box of the subject matches any box of the case. An open noun counts as one box.
fn is_case(subject: &Noun, case: &Noun) -> bool {
    fn boxes(noun: &Noun) -> &[Noun] {
        noun.try_atoms().unwrap_or(std::slice::from_ref(noun))
    }
    boxes(subject).iter().any(|subject| boxes(case).iter().any(|case| subject.matches(case, Tolerance::current())))
}
