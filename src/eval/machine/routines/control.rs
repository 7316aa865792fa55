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
    let registers = machine.j.frames.registers(machine.base);
    let [Some(Value::Noun(items)), Some(Value::Noun(counter)), ..] = registers.get_mut(store as usize..)? else {
        return None;
    };
    let index = counter.as_integer().map(|index| index as usize).filter(|&index| index < items.tally())?;
    let item = if index_name == u32::MAX { None } else { Some(items.item(index).ok()?) };
    *counter = Noun::from_count(index + 1);
    if let Some(item) = item {
        Value::store_noun(&mut registers[linked.to as usize], item);
        Value::store_noun(&mut registers[index_name as usize], Noun::from_count(index));
    }
    Some(linked.next)
}
