//! Copies, branches and loops.

use super::{Input, Linked, Machine};
use crate::array::Noun;
use crate::eval::Value;
use crate::eval::code::Op;
use crate::kernel::interrupt;

#[inline(always)]
pub fn copy(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let noun = machine.take(&linked.y)?;
    Some(machine.finish(linked, noun))
}

#[inline(always)]
pub fn check(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    machine.noun(&linked.y).map(|_| linked.next)
}

#[inline(always)]
pub fn clear(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    Value::clear(machine.register(linked.to)?);
    Some(linked.next)
}

#[inline(always)]
pub fn repeat(_: &mut Machine, linked: &Linked) -> Option<u32> {
    interrupt::is_quiet().then_some(linked.jump)
}

#[inline(always)]
pub fn branch(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let Input::Register(test) = linked.y else { return None };
    let place = machine.register(test)?;
    let number = place.as_ref()?.as_noun()?.as_integer()?;
    Value::clear(place);
    Some(if number == 0 { linked.jump } else { linked.next })
}

#[inline(always)]
pub fn switch(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let at = linked.at as usize;
    let Op::Switch(cases) = machine.code.instructions.get(at)?.op else { return None };
    let choice = machine.noun(&linked.y)?.as_integer().filter(|choice| (0..cases.into()).contains(choice))?;
    Some(machine.code.linked.get(at + 1 + choice as usize)?.jump)
}

/// Any item but the one after the last.
#[inline(always)]
pub fn next_item(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let (&Input::Register(store), &Input::Register(index_name)) = (&linked.y, &linked.x) else { return None };
    let index = machine.register(store + 1)?.as_ref()?.as_noun()?.as_integer()? as usize;
    let items = machine.noun(&linked.y).filter(|items| items.rank() > 0 && index < items.tally())?;
    if index_name != u32::MAX {
        let item = items.item(index).ok()?;
        machine.set(linked.to, item);
        machine.set(index_name, Noun::from_count(index));
    }
    machine.set(store + 1, Noun::from_count(index + 1));
    Some(linked.next)
}
