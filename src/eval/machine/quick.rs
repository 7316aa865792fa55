//! The inner loop: instructions that need nothing but registers, and cannot fail.

use super::control::is_true;
use super::operands::Operands;
use crate::array::{Kind, Noun, shape};
use crate::eval::Value;
use crate::eval::code::{Code, Instruction, Op};
use crate::kernel::interrupt;
use crate::kernel::operation::{Dyadic, specialise};

/// Runs from `at`, and gives the first instruction that needs more.
#[inline(always)]
pub(super) fn run(code: &Code, mut operands: Operands, mut at: usize) -> usize {
    loop {
        match perform(code, &mut operands, at) {
            Some(next) => at = next,
            None => return at,
        }
    }
}

#[inline(always)]
fn perform(code: &Code, operands: &mut Operands, at: usize) -> Option<usize> {
    let instruction = &code.instructions[at];
    let &Instruction { x, y, to, .. } = instruction;
    match instruction.op {
        Op::Dyadic(operation) => {
            let result = on_atoms(operation, operands.noun(x)?, operands.noun(y)?)?;
            operands.set(to, result);
        }
        Op::Monadic(operation) => operands.set(to, operation.on_atom(operands.noun(y)?.as_number()?)?.into()),
        Op::Copy => {
            let noun = operands.take_noun(y)?;
            operands.set(to, noun);
        }
        Op::Check => _ = operands.noun(y)?,
        Op::ExpectPart(part) => _ = operands.get(y).filter(|value| value.part() == part)?,
        Op::Clear => Value::clear(&mut operands.registers[to as usize]),
        Op::Tally => {
            let tally = operands.noun(y)?.tally();
            operands.release(y);
            operands.set(to, Noun::from_count(tally));
        }
        Op::From => {
            let list = operands.noun(y).filter(|list| list.rank() == 1)?;
            let atom = list.atom_at(shape::position(index(operands.noun(x)?)?, list.count())?);
            operands.release(y);
            operands.set(to, atom);
        }
        Op::Amend => amend_atom(operands, instruction)?,
        Op::Unpack(names) => _ = operands.noun(y).filter(|items| items.shape() == [names as usize])?,
        Op::Item(index) => {
            let list = operands.noun(y).filter(|list| list.rank() == 1)?;
            let index = index as usize;
            let item = list.try_atoms::<Noun>().map_or_else(|| list.atom_at(index), |boxes| boxes[index].clone());
            operands.release(y);
            operands.set(to, item);
        }
        Op::CallIfFramed => {
            let verb = code.constants[instruction.u.index()].as_ref()?.as_verb()?;
            verb.takes_whole(operands.noun(x), operands.noun(y)?).then_some(())?;
        }
        Op::Jump => return Some(instruction.jump as usize),
        Op::Repeat => return (!interrupt::is_pending()).then_some(instruction.jump as usize),
        Op::JumpUnless => {
            if !Value::take_noun(&mut operands.registers[y.index()]).is_none_or(|test| is_true(&test)) {
                return Some(instruction.jump as usize);
            }
        }
        Op::Switch(cases) => {
            return Some(match operands.noun(y).and_then(index).filter(|choice| (0..cases.into()).contains(choice)) {
                Some(choice) => code.instructions[at + 1 + choice as usize].jump as usize,
                None => at + 1 + cases as usize,
            });
        }
        Op::NextItem => {
            let items = operands.noun(y).filter(|items| items.rank() == 1)?;
            let next = index(operands.registers[y.index() + 1].as_ref()?.as_noun()?)? as usize;
            if next >= items.count() {
                return None;
            }
            if instruction.has_x() {
                operands.set(to, items.atom_at(next));
                operands.set(x.index() as u32, Noun::from_count(next));
            }
            operands.set(y.index() as u32 + 1, Noun::from_count(next + 1));
        }
        _ => return None,
    }
    Some(at + 1)
}

#[inline(always)]
fn index(noun: &Noun) -> Option<i64> {
    noun.as_number()?.as_integer()
}

/// The commonest operations get code of their own, in which the choice of operation has been made.
#[inline(always)]
fn on_atoms(operation: Dyadic, x: &Noun, y: &Noun) -> Option<Noun> {
    let (Some(left), Some(right)) = (x.as_number(), y.as_number()) else { return on_characters(operation, x, y) };
    let own = specialise!(
        operation,
        OP: Dyadic in [Add, Subtract, Multiply, Residue, Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater]
            => OP.on_atoms(left, right).map(Noun::from)
    );
    own.unwrap_or_else(|| on_numbers(operation, x, y))
}

#[inline(never)]
fn on_numbers(operation: Dyadic, x: &Noun, y: &Noun) -> Option<Noun> {
    operation.on_atoms(x.as_number()?, y.as_number()?).map(Noun::from)
}

#[inline(always)]
fn on_characters(operation: Dyadic, x: &Noun, y: &Noun) -> Option<Noun> {
    let character = |noun: &Noun| (noun.rank() == 0 && noun.kind() == Kind::Character).then(|| noun.atoms::<u8>()[0]);
    let is_equality = matches!(operation, Dyadic::Equal | Dyadic::NotEqual);
    is_equality.then(|| Some(Noun::atom(operation.compare_exactly(character(x)?, character(y)?))))?
}

/// `a =. x i} a`, for an atom that fits a list which nothing else holds.
#[inline(always)]
fn amend_atom(operands: &mut Operands, instruction: &Instruction) -> Option<()> {
    let &Instruction { x, u, y, to, .. } = instruction;
    if y.as_register() != Some(to as usize) {
        return None;
    }
    let (atom, index) = (operands.noun(x).filter(|atom| atom.rank() == 0)?.clone(), index(operands.noun(u)?)?);
    let Some(Value::Noun(list)) = &mut operands.registers[to as usize] else { return None };
    let position = shape::position(index, list.count()).filter(|_| list.rank() == 1)?;
    match list.kind() {
        Kind::Boolean => list.unshared_atoms()?[position] = atom.try_atoms::<bool>()?[0],
        Kind::Integer => list.unshared_atoms()?[position] = atom.as_number()?.as_integer()?,
        Kind::Float => list.unshared_atoms()?[position] = atom.as_number()?.to_float(),
        Kind::Character => list.unshared_atoms()?[position] = atom.try_atoms::<u8>()?[0],
        _ => return None,
    }
    Some(())
}
