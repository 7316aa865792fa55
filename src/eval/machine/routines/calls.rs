//! Calls whose arguments are too small for the fuser.

use super::{Callee, Input, Linked, Machine, Routine, general, routine};
use crate::array::Noun;
use crate::error::{Error, Result};
use crate::eval::machine::search;
use crate::eval::primitive::Pure;
use crate::eval::{Value, Verb, fuser};

pub fn choose(has_x: bool, callee: &Callee) -> Routine {
    match (callee, has_x) {
        (Callee::Pure(Pure::Monad(_)), _) => monad,
        (Callee::Pure(Pure::Dyad(_)), _) => dyad,
        (Callee::Pure(Pure::AtomicMonad(_)), _) => atomic_monad,
        (Callee::Pure(Pure::AtomicDyad(_)), _) => atomic_dyad,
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
        Callee::Pure(Pure::AtomicDyad(_)) => atomic_dyad(machine, linked),
        Callee::Pure(Pure::AtomicMonad(_)) => atomic_monad(machine, linked),
        Callee::Pure(Pure::Dyad(_)) => dyad(machine, linked),
        Callee::Pure(Pure::Monad(_)) => monad(machine, linked),
        _ => derived(machine, linked),
    }
}

#[inline(never)]
fn derived(machine: &mut Machine, linked: &Linked) -> usize {
    let has_x = machine.code.instructions[linked.at as usize].has_x();
    choose(has_x, &linked.callee)(machine, linked)
}

#[inline(never)]
fn monad(machine: &mut Machine, linked: &Linked) -> usize {
    let Callee::Pure(Pure::Monad(function)) = linked.callee else { return general(machine, linked) };
    pure_monad(machine, linked, function)
}

#[inline(never)]
fn atomic_monad(machine: &mut Machine, linked: &Linked) -> usize {
    let Callee::Pure(Pure::AtomicMonad(atomic)) = linked.callee else { return general(machine, linked) };
    pure_monad(machine, linked, |y| atomic.apply(y))
}

#[inline(never)]
fn dyad(machine: &mut Machine, linked: &Linked) -> usize {
    let Callee::Pure(Pure::Dyad(function)) = linked.callee else { return general(machine, linked) };
    pure_dyad(machine, linked, function)
}

#[inline(never)]
fn atomic_dyad(machine: &mut Machine, linked: &Linked) -> usize {
    let Callee::Pure(Pure::AtomicDyad(atomic)) = linked.callee else { return general(machine, linked) };
    pure_dyad(machine, linked, |x, y| atomic.apply_to_owned(x, y))
}

/// Whether a noun is one cell for the argument on this side, and is small.
#[inline(always)]
fn suits(linked: &Linked, side: usize, noun: &Noun) -> bool {
    noun.is_inline() || (noun.rank() <= linked.most_axes[side].into() && noun.count() <= linked.most_atoms)
}

#[inline(always)]
fn pure_monad(machine: &mut Machine, linked: &Linked, function: impl FnOnce(Noun) -> Result<Noun>) -> usize {
    match machine.take(&linked.y) {
        Some(y) if suits(linked, 1, &y) => conclude(machine, linked, function(y)),
        y => hand_over(machine, linked, None, y),
    }
}

#[inline(always)]
fn pure_dyad(machine: &mut Machine, linked: &Linked, function: impl FnOnce(Noun, Noun) -> Result<Noun>) -> usize {
    match (machine.take(&linked.x), machine.take(&linked.y)) {
        (Some(x), Some(y)) if suits(linked, 0, &x) && suits(linked, 1, &y) => {
            if linked.has_target {
                machine.register(linked.to).into_iter().for_each(Value::clear);
            }
            conclude(machine, linked, function(x, y))
        }
        (x, y) => hand_over(machine, linked, x, y),
    }
}

/// Puts back the arguments that were taken too soon.
#[inline(never)]
fn hand_over(machine: &mut Machine, linked: &Linked, x: Option<Noun>, y: Option<Noun>) -> usize {
    for (input, noun) in [(&linked.x, x), (&linked.y, y)] {
        if let (&Input::Moved(register), Some(noun)) = (input, noun) {
            machine.set(register, noun);
        }
    }
    general(machine, linked)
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
