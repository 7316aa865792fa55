//! Names that are where they were last found.

use super::{Callee, Linked, Machine};
use crate::eval::code::Op;
use crate::eval::machine::is_expected;

#[inline(always)]
pub fn load(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let Callee::Name(name) = &linked.callee else { return None };
    let noun = machine.j.recall(name)?.as_noun()?.clone();
    Some(machine.finish(linked, noun))
}

#[inline(always)]
pub fn store(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let (Callee::Name(name), Op::Store(scope, _)) = (&linked.callee, machine.code.instructions[linked.at as usize].op)
    else {
        return None;
    };
    let binding = machine.j.assignable(name, scope)?;
    let noun = machine.take(&linked.y)?;
    machine.j.locales.store(binding, noun);
    Some(linked.next)
}

#[inline(always)]
pub fn guard(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let Callee::Name(name) = &linked.callee else { return None };
    let instruction = machine.code.instructions.get(linked.at as usize)?;
    is_expected(machine.code, instruction, Some(machine.j.recall(name)?)).then_some(linked.next)
}
