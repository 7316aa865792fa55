//! Counting, reading and amending single items.

use super::{Input, Linked, Machine, Routine, calls, routine};
use crate::array::{Kind, Noun, shape};
use crate::eval::code::{Code, Instruction, Op, Operand};
use crate::eval::{Id, Value};

#[inline(always)]
pub fn tally(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    // The tally of exact numbers is itself extended.
    let tally = machine.noun(&linked.y).filter(|y| !y.kind().is_big())?.tally();
    machine.release(&linked.y);
    Some(machine.finish(linked, Noun::from_count(tally)))
}

#[inline(always)]
pub fn from_list(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let (index, array) = (machine.noun(&linked.x)?.as_integer()?, machine.noun(&linked.y)?);
    let item = array.item(shape::position(index, *array.shape().first()?)?).ok()?;
    machine.release(&linked.y);
    Some(machine.finish(linked, item))
}

#[inline(always)]
pub fn unpack(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let Op::Unpack(names) = machine.code.instructions.get(linked.at as usize)?.op else { return None };
    (machine.noun(&linked.y)?.shape() == [names as usize]).then_some(linked.next)
}

#[inline(always)]
pub fn item(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let Op::Item(index) = machine.code.instructions.get(linked.at as usize)?.op else { return None };
    let list = machine.noun(&linked.y).filter(|list| list.rank() == 1)?;
    let item = match list.try_atoms::<Noun>() {
        Some(boxes) => boxes[index as usize].clone(),
        None => list.item(index as usize).ok()?,
    };
    machine.release(&linked.y);
    Some(machine.finish(linked, item))
}

/// `a =. x i} a`, where i picks one atom.
#[inline(always)]
pub fn amend_atom(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let operand = machine.code.instructions.get(linked.at as usize)?.u;
    let index = machine.j.frames.register(machine.base + operand.as_register()?)?.as_noun()?;
    let position = match index.as_integer() {
        Some(index) => position_in(machine.noun(&linked.y)?, &[index])?,
        None => {
            let indices = Some(index).filter(|index| index.rank() == 0 && index.is_boxed())?.opened_atom();
            position_in(machine.noun(&linked.y)?, indices.try_atoms().filter(|_| indices.rank() == 1)?)?
        }
    };
    let next = amend_at(machine, linked, position)?;
    machine.operands().release(operand);
    Some(next)
}

/// Amends a local that nothing else holds, with an atom that fits it.
#[inline(always)]
fn amend_at(machine: &mut Machine, amend: &Linked, position: usize) -> Option<u32> {
    let atom = machine.noun(&amend.x).filter(|atom| atom.is_inline())?.clone();
    let (Input::Register(register) | Input::Moved(register)) = amend.y else { return None };
    let Some(Value::Noun(array)) = machine.register(register).filter(|_| register == amend.to)? else { return None };
    match array.kind() {
        Kind::Integer => array.unshared_atoms()?[position] = atom.as_integer()?,
        Kind::Boolean => array.unshared_atoms()?[position] = atom.try_atoms::<bool>()?[0],
        Kind::Float => array.unshared_atoms()?[position] = atom.as_number()?.to_float(),
        Kind::Character => array.unshared_atoms()?[position] = atom.as_character()?,
        _ => return None,
    }
    Some(amend.next)
}

/// The place of an atom, given an index for every axis.
#[inline(always)]
fn position_in(array: &Noun, indices: &[i64]) -> Option<usize> {
    let mut axes = (array.rank() == indices.len()).then(|| array.shape().iter().zip(indices))?;
    axes.try_fold(0, |outer, (&length, &index)| Some(outer * length + shape::position(index, length)?))
}

/// `(< i) { a` and `(< i , k) { a`, and the same with `}`, need not make their index.
pub fn choose_indexing(code: &Code, at: usize) -> Option<Routine> {
    let applies = |instruction: &Instruction, id, has_x| {
        let verb = code.constant(instruction.u).and_then(Value::as_verb);
        instruction.op == Op::Call && instruction.has_x() == has_x && verb.is_some_and(|verb| verb.is(id))
    };
    let result = |instruction: &Instruction| Operand::register(instruction.to as usize).moving();
    let is_boxed_index = |boxing: &Instruction, user: &Instruction| {
        let (index, others) = if user.op == Op::From { (user.x, [user.y; 2]) } else { (user.u, [user.x, user.y]) };
        applies(boxing, Id::Less, false)
            && matches!(user.op, Op::From | Op::Amend)
            && index == result(boxing)
            && others.iter().all(|other| other.as_register() != index.as_register())
    };
    match &code.instructions[at..] {
        [boxing, user, ..] if is_boxed_index(boxing, user) => Some(routine!(by_list, calls::any)),
        [pair, boxing, user, ..]
            if applies(pair, Id::Append, true)
                && boxing.y == result(pair)
                && [user.x, user.y]
                    .iter()
                    .all(|it| *it == result(boxing) || it.as_register() != Some(pair.to as usize))
                && is_boxed_index(boxing, user) =>
        {
            Some(routine!(by_pair, calls::any))
        }
        _ => None,
    }
}

#[inline(always)]
fn by_list(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let user = machine.code.linked.get(linked.at as usize + 1)?;
    let indices = machine.noun(&linked.y).filter(|indices| indices.rank() == 1)?.try_atoms()?;
    let position = position_in(machine.noun(&user.y)?, indices)?;
    // The result may be about to take the register of the indices.
    let is_overwritten = matches!(linked.y, Input::Moved(register) if register == user.to);
    let next = use_position(machine, user, position)?;
    if !is_overwritten {
        machine.release(&linked.y);
    }
    Some(next)
}

#[inline(always)]
fn by_pair(machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let user = machine.code.linked.get(linked.at as usize + 2)?;
    let indices = [machine.noun(&linked.x)?.as_integer()?, machine.noun(&linked.y)?.as_integer()?];
    let position = position_in(machine.noun(&user.y)?, &indices)?;
    use_position(machine, user, position)
}

#[inline(always)]
fn use_position(machine: &mut Machine, user: &Linked, position: usize) -> Option<u32> {
    if machine.code.instructions.get(user.at as usize)?.op == Op::Amend {
        return amend_at(machine, user, position);
    }
    let atom = machine.noun(&user.y)?.atom_at(position);
    machine.release(&user.y);
    Some(machine.finish(user, atom))
}
