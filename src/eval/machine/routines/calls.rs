//! Calls whose arguments are too small for the fuser.

use super::{Callee, Linked, Machine, Routine, general, routine};
use crate::array::Noun;
use crate::error::{Error, Result};
use crate::eval::code::Instruction;
use crate::eval::machine::search;
use crate::eval::primitive::Pure;
use crate::eval::{Value, Verb, fuser};

pub fn choose(instruction: &Instruction, callee: &Callee) -> Routine {
    match (callee, instruction.has_x()) {
        (Callee::Pure(_), false) => pure_monad,
        (Callee::Pure(_), true) => pure_dyad,
        (Callee::Name(_), false) => routine!(named::<false>, general),
        (Callee::Name(_), true) => routine!(named::<true>, general),
        (_, false) => routine!(constant::<false>, general),
        (_, true) => routine!(constant::<true>, general),
    }
}

/// For a routine that has no quicker way after all.
#[inline(always)]
pub fn any(machine: &mut Machine, linked: &Linked) -> usize {
    match linked.callee {
        Callee::Pure(Pure::Monad(_) | Pure::AtomicMonad(_)) => pure_monad(machine, linked),
        Callee::Pure(_) => pure_dyad(machine, linked),
        _ => general(machine, linked),
    }
}

/// Whether a noun is one cell for the argument on this side, and is small.
#[inline(always)]
fn suits(linked: &Linked, side: usize, noun: Option<&Noun>) -> bool {
    noun.is_some_and(|noun| {
        noun.is_inline() || (noun.rank() <= linked.most_axes[side].into() && noun.count() <= linked.most_atoms)
    })
}

#[inline(never)]
fn pure_monad(machine: &mut Machine, linked: &Linked) -> usize {
    if !suits(linked, 1, machine.noun(&linked.y)) {
        return general(machine, linked);
    }
    let result = match (machine.take(&linked.y), &linked.callee) {
        (Some(y), Callee::Pure(Pure::Monad(function))) => function(y),
        (Some(y), Callee::Pure(Pure::AtomicMonad(atomic))) => atomic.apply(y),
        _ => unreachable!("the monad is pure"),
    };
    conclude(machine, linked, result)
}

#[inline(never)]
fn pure_dyad(machine: &mut Machine, linked: &Linked) -> usize {
    if !suits(linked, 0, machine.noun(&linked.x)) || !suits(linked, 1, machine.noun(&linked.y)) {
        return general(machine, linked);
    }
    let (x, y) = (machine.take(&linked.x).expect("x was checked"), machine.take(&linked.y).expect("y was checked"));
    if linked.has_target {
        machine.register(linked.to).into_iter().for_each(Value::clear);
    }
    let result = match linked.callee {
        Callee::Pure(Pure::Dyad(function)) => function(x, y),
        Callee::Pure(Pure::AtomicDyad(atomic)) => atomic.apply_to_owned(x, y),
        _ => unreachable!("the dyad is pure"),
    };
    conclude(machine, linked, result)
}

#[inline(always)]
fn constant<const HAS_X: bool>(machine: &mut Machine, linked: &Linked) -> Option<usize> {
    let Callee::Verb(verb) = &linked.callee else { return None };
    apply(machine, linked, verb, HAS_X)
}

#[inline(always)]
fn named<const HAS_X: bool>(machine: &mut Machine, linked: &Linked) -> Option<usize> {
    let Callee::Name(name) = &linked.callee else { return None };
    let verb = machine.j.plain_callee(name)?;
    apply(machine, linked, &verb, HAS_X)
}

/// A verb in a register, as `u` is.
#[inline(always)]
pub fn operand(machine: &mut Machine, linked: &Linked) -> Option<usize> {
    let instruction = &machine.code.instructions[linked.at as usize];
    let place = machine.register(instruction.u.as_register()? as u32)?;
    let verb = place.as_ref()?.as_verb().filter(|verb| !verb.mentions_self())?.clone();
    let next = apply(machine, linked, &verb, instruction.has_x())?;
    if instruction.u.index() != instruction.to as usize && machine.failure.is_none() {
        // The verb may hold an array that is about to be updated.
        machine.operands().release(instruction.u);
    }
    Some(next)
}

#[inline(always)]
fn apply(machine: &mut Machine, linked: &Linked, verb: &Verb, has_x: bool) -> Option<usize> {
    let x = if has_x { Some(machine.noun(&linked.x)?) } else { None };
    let y = machine.noun(&linked.y)?;
    if linked.most_atoms < usize::MAX && fuser::is_large(verb, x, y) {
        return None;
    }
    let x = if has_x { machine.take(&linked.x) } else { None };
    let y = machine.take(&linked.y).expect("y was checked");
    let result = match linked.has_target {
        true => machine.apply_for_target(verb, x, y, linked.at as usize),
        false => verb.apply(machine.j, x, y),
    };
    Some(conclude(machine, linked, result))
}

#[inline(always)]
fn conclude(machine: &mut Machine, linked: &Linked, result: Result<Noun>) -> usize {
    match result {
        Ok(result) => machine.finish(linked, result) as usize,
        Err(error) => fail(machine, linked, error),
    }
}

#[cold]
fn fail(machine: &mut Machine, linked: &Linked, error: Error) -> usize {
    let at = linked.at as usize;
    let verb = machine.code.constant(machine.code.instructions[at].u).and_then(Value::as_verb);
    let error = match (&linked.callee, verb.and_then(Verb::as_primitive)) {
        (Callee::Pure(_), Some(primitive)) => error.in_primitive(primitive.spelling),
        (Callee::Name(name), _) => error.in_definition(name.spelling()),
        _ => error,
    };
    machine.fail(error, at)
}

/// Goes on to the code for one cell, if that is all there is.
#[inline(always)]
pub fn pass_one_cell(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let [left, right] = linked.most_axes.map(usize::from);
    let is_one_cell =
        machine.noun(&linked.y)?.rank() <= right && machine.noun(&linked.x).is_none_or(|x| x.rank() <= left);
    is_one_cell.then_some(linked.next)
}

#[inline(always)]
pub fn pass_short_lists(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    (machine.noun(&linked.x)?.count().max(machine.noun(&linked.y)?.count()) < search::SHORTEST).then_some(linked.next)
}
