//! The inner loop: instructions that need nothing but registers.

use super::control::is_true;
use super::operands::Operands;
use crate::array::{Kind, Noun, shape};
use crate::error::Error;
use crate::eval::code::{Code, Instruction, Op};
use crate::eval::{Value, fuser};
use crate::kernel::interrupt;
use crate::kernel::operation::{Dyadic, Monadic, specialise};

/// Runs from `at`, and gives the first instruction that needs more, or that has failed.
#[inline(never)]
pub(super) fn run(code: &Code, registers: &mut [Option<Value>], mut at: usize, failure: &mut Option<Error>) -> usize {
    let (instructions, mut operands) = (&code.instructions[..], Operands { constants: &code.constants, registers });
    loop {
        match perform(instructions, &mut operands, at) {
            Some(next) => at = next,
            None if instructions[at].is_pure
                && call_pure(code, operands.registers, &instructions[at], failure).is_some() =>
            {
                at += 1
            }
            None => return at,
        }
    }
}

#[inline(never)]
fn call_pure(
    code: &Code,
    registers: &mut [Option<Value>],
    instruction: &Instruction,
    failure: &mut Option<Error>,
) -> Option<()> {
    let mut operands = Operands { constants: &code.constants, registers };
    let Some(Value::Verb(verb)) = &code.constants[instruction.u.index()] else { return None };
    let x = if instruction.has_x() { Some(operands.noun(instruction.x)?) } else { None };
    let (y, primitive) = (operands.noun(instruction.y)?, verb.as_primitive()?);
    let needs_target = instruction.has_target && !instruction.frees_result;
    if needs_target || !verb.takes_whole(x, y) || (instruction.may_fuse && fuser::is_large(verb, x, y)) {
        return None;
    }
    let x = if instruction.has_x() { operands.take_noun(instruction.x) } else { None };
    let y = operands.take_noun(instruction.y)?;
    if instruction.has_target {
        Value::clear(&mut operands.registers[instruction.to as usize]);
    }
    let result = primitive.apply_pure(x, y).map_err(|error| *failure = Some(error)).ok()?;
    operands.set(instruction.to, result);
    Some(())
}

#[inline(always)]
fn perform(instructions: &[Instruction], operands: &mut Operands, at: usize) -> Option<usize> {
    let instruction = &instructions[at];
    let &Instruction { x, y, to, .. } = instruction;
    match instruction.op {
        Op::Dyadic(operation) => {
            let result = on_atoms(operation, operands.noun(x)?, operands.noun(y)?)?;
            operands.set(to, result);
        }
        Op::Monadic(operation) => {
            let result = on_atom(operation, operands.noun(y)?)?;
            operands.set(to, result);
        }
        Op::Copy => {
            let noun = operands.take_noun(y)?;
            operands.set(to, noun);
        }
        Op::Check => _ = operands.noun(y)?,
        Op::ExpectPart(part) => _ = operands.get(y).filter(|value| value.part() == part)?,
        Op::Clear => Value::clear(&mut operands.registers[to as usize]),
        Op::Tally => {
            // The tally of exact numbers is itself extended.
            let tally = operands.noun(y).filter(|y| !matches!(y.kind(), Kind::Extended | Kind::Rational))?.tally();
            operands.release(y);
            operands.set(to, Noun::from_count(tally));
        }
        Op::From => {
            let list = operands.noun(y).filter(|list| list.rank() == 1)?;
            let atom = atom_at(list, shape::position(operands.noun(x)?.as_integer()?, list.count())?);
            operands.release(y);
            operands.set(to, atom);
        }
        Op::Amend => {
            amend_atom(Operands { constants: operands.constants, registers: operands.registers }, instruction)?
        }
        Op::Unpack(names) => _ = operands.noun(y).filter(|items| items.shape() == [names as usize])?,
        Op::Item(index) => {
            let list = operands.noun(y).filter(|list| list.rank() == 1)?;
            let index = index as usize;
            let item = list.try_atoms::<Noun>().map_or_else(|| atom_at(list, index), |boxes| boxes[index].clone());
            operands.release(y);
            operands.set(to, item);
        }
        Op::CallIfFramed => {
            let verb = operands.constants[instruction.u.index()].as_ref()?.as_verb()?;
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
            return Some(
                match operands.noun(y).and_then(Noun::as_integer).filter(|choice| (0..cases.into()).contains(choice)) {
                    Some(choice) => instructions[at + 1 + choice as usize].jump as usize,
                    None => at + 1 + cases as usize,
                },
            );
        }
        Op::NextItem => {
            let items = operands.noun(y).filter(|items| items.rank() == 1)?;
            let next = operands.registers[y.index() + 1].as_ref()?.as_noun()?.as_integer()? as usize;
            if next >= items.count() {
                return None;
            }
            if instruction.has_x() {
                operands.set(to, atom_at(items, next));
                operands.set(x.index() as u32, Noun::from_count(next));
            }
            operands.set(y.index() as u32 + 1, Noun::from_count(next + 1));
        }
        _ => return None,
    }
    Some(at + 1)
}

#[inline(always)]
fn atom_at(list: &Noun, index: usize) -> Noun {
    #[inline(never)]
    fn of_any_type(list: &Noun, index: usize) -> Noun {
        list.atom_at(index)
    }
    list.try_atoms::<i64>().map_or_else(|| of_any_type(list, index), |atoms| Noun::atom(atoms[index]))
}

/// The commonest operations get code of their own, in which the choice of operation has been made.
#[inline(always)]
fn on_atoms(operation: Dyadic, x: &Noun, y: &Noun) -> Option<Noun> {
    let own = if let (Some(left), Some(right)) = (x.as_integer(), y.as_integer()) {
        let is_logic = || x.kind() == Kind::Boolean && y.kind() == Kind::Boolean;
        specialise!(
            operation,
            OP: Dyadic in [Add, Subtract, Multiply, Residue, Minimum, Maximum, Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater]
            => match OP.on_integers(left, right) {
                _ if OP.is_comparison() => Some(Noun::atom(OP.compare_exactly(left, right))),
                (result, false) if OP.for_booleans().is_none() || !is_logic() => Some(Noun::atom(result)),
                _ => None,
            }
        )
    } else if let (Some(left), Some(right)) = (x.as_float(), y.as_float()) {
        specialise!(operation, OP: Dyadic in [Add, Subtract, Multiply, Divide] => match OP.on_floats(left, right) {
            // A product of atoms is never a negative zero.
            (result, false) if OP == Dyadic::Multiply => Some(Noun::atom(result + 0.0)),
            (result, false) => Some(Noun::atom(result)),
            _ => None,
        })
    } else if x.is_inline() && y.is_inline() {
        None
    } else {
        return None;
    };
    own.flatten().or_else(|| on_any_atoms(operation, x, y))
}

#[inline(never)]
fn on_any_atoms(operation: Dyadic, x: &Noun, y: &Noun) -> Option<Noun> {
    match (x.try_atoms::<u8>(), y.try_atoms::<u8>(), operation) {
        (Some([x]), Some([y]), Dyadic::Equal | Dyadic::NotEqual) => Some(Noun::atom(operation.compare_exactly(x, y))),
        _ => operation.on_atoms(x.as_number()?, y.as_number()?).map(Noun::from),
    }
}

#[inline(always)]
fn on_atom(operation: Monadic, y: &Noun) -> Option<Noun> {
    #[inline(never)]
    fn of_any_type(operation: Monadic, y: &Noun) -> Option<Noun> {
        operation.on_atom(y.as_number()?).map(Noun::from)
    }
    match (operation, y.as_integer()) {
        (Monadic::Increment, Some(y)) => y.checked_add(1).map(Noun::atom),
        (Monadic::Decrement, Some(y)) => y.checked_sub(1).map(Noun::atom),
        _ => y.is_inline().then(|| of_any_type(operation, y))?,
    }
}

/// `a =. x i} a`, for an atom that fits a list which nothing else holds.
#[inline(never)]
fn amend_atom(operands: Operands, instruction: &Instruction) -> Option<()> {
    let &Instruction { x, u, y, to, .. } = instruction;
    if y.as_register() != Some(to as usize) {
        return None;
    }
    let (atom, index) = (operands.noun(x).filter(|atom| atom.rank() == 0)?.clone(), operands.noun(u)?.as_integer()?);
    let Some(Value::Noun(list)) = &mut operands.registers[to as usize] else { return None };
    let position = shape::position(index, list.count()).filter(|_| list.rank() == 1)?;
    match list.kind() {
        Kind::Boolean => list.unshared_atoms()?[position] = atom.try_atoms::<bool>()?[0],
        Kind::Integer => list.unshared_atoms()?[position] = atom.as_integer()?,
        Kind::Float => list.unshared_atoms()?[position] = atom.as_number()?.to_float(),
        Kind::Character => list.unshared_atoms()?[position] = atom.try_atoms::<u8>()?[0],
        _ => return None,
    }
    Some(())
}
