//! Arithmetic on single numbers. Each common operation has a routine of its own, which calls nothing.

use super::{Linked, Machine, Routine, calls, routine};
use crate::array::Noun;
use crate::eval::Value;
use crate::eval::code::{Instruction, Op};
use crate::kernel::numbers::Number;
use crate::kernel::operation::{Dyadic, Monadic, specialise};
use crate::kernel::tolerance::Tolerance;

pub fn choose_dyadic(operation: Dyadic, instruction: &Instruction, following: &[Instruction]) -> Option<Routine> {
    let is_test = following[0].op == Op::JumpUnless && following[0].y.index() == instruction.to as usize;
    let test = specialise!(operation, OP: Dyadic in [Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater] => {
        routine!(|machine, linked| test(OP, machine, linked), calls::any) as Routine
    });
    test.filter(|_| is_test).or(specialise!(
        operation,
        OP: Dyadic in [
            Add, Subtract, Multiply, Divide, Residue, Minimum, Maximum, And, Or, BitAnd, BitOr, BitXor, Shift,
            Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater
        ] => routine!(|machine, linked| dyadic(OP, machine, linked), calls::any) as Routine
    ))
}

pub fn choose_monadic(operation: Monadic) -> Option<Routine> {
    specialise!(
        operation,
        OP: Monadic in [Increment, Decrement, Negate, Not, Double, Halve, Square, Magnitude, Signum, Floor] =>
        routine!(|machine, linked| monadic(OP, machine, linked), calls::any) as Routine
    )
}

/// Gives up on a register that holds anything to free, which would need a call.
#[inline(always)]
fn finish(machine: &mut Machine, linked: &Linked, result: Number) -> Option<u32> {
    let place = machine.register(linked.to).filter(|place| !Value::needs_drop(place))?;
    Value::fill(place, result.into());
    Some(linked.next)
}

#[inline(always)]
fn monadic(operation: Monadic, machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let result = operation.on_atom(machine.noun(&linked.y)?.as_number()?)?;
    finish(machine, linked, result)
}

#[inline(always)]
fn dyadic(operation: Dyadic, machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let (x, y) = (machine.noun(&linked.x)?, machine.noun(&linked.y)?);
    let result =
        if operation.is_comparison() { Number::Boolean(compare(operation, x, y)?) } else { compute(operation, x, y)? };
    finish(machine, linked, result)
}

/// A comparison, and the branch on it that follows.
#[inline(always)]
fn test(operation: Dyadic, machine: &mut Machine, linked: &Linked) -> Option<u32> {
    let holds = compare(operation, machine.noun(&linked.x)?, machine.noun(&linked.y)?)?;
    let branch = machine.code.linked.get(linked.at as usize + 1)?;
    machine.register(linked.to)?.is_none().then_some(if holds { branch.next } else { branch.jump })
}

#[inline(always)]
fn compare(operation: Dyadic, x: &Noun, y: &Noun) -> Option<bool> {
    if let (Some(x), Some(y)) = (x.as_integer(), y.as_integer()) {
        return Some(operation.compare_exactly(x, y));
    }
    if let (Some(x), Some(y), Dyadic::Equal | Dyadic::NotEqual) = (x.as_character(), y.as_character(), operation) {
        return Some(operation.compare_exactly(x, y));
    }
    Some(operation.compare_floats(x.as_number()?.to_float(), y.as_number()?.to_float(), Tolerance::current()))
}

/// The cases of [`Dyadic::on_atoms`] that take only a few instructions.
#[inline(always)]
fn compute(operation: Dyadic, x: &Noun, y: &Noun) -> Option<Number> {
    if let (Some(logic), Some(Number::Boolean(x)), Some(Number::Boolean(y))) =
        (operation.for_booleans(), x.as_number(), y.as_number())
    {
        return Some(Number::Boolean(logic.on_booleans(x, y)));
    }
    match (operation, x.as_integer(), y.as_integer()) {
        (Dyadic::And | Dyadic::Or, ..) => None,
        (_, Some(x), Some(y)) if operation != Dyadic::Divide => {
            let (result, doubt) = operation.on_integers(x, y);
            (!doubt).then_some(Number::Integer(result))
        }
        _ => {
            let (result, doubt) = operation.on_floats(x.as_number()?.to_float(), y.as_number()?.to_float());
            // A product of atoms is never a negative zero.
            (!doubt).then_some(Number::Float(if operation == Dyadic::Multiply { result + 0.0 } else { result }))
        }
    }
}
