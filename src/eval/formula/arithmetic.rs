//! The operations of a formula. Integers are handled on the spot, and the kernel does the rest.

use super::{Formula, Scope};
use crate::array::Packed;
use crate::kernel::numbers::Number;
use crate::kernel::operation::{Dyadic, Monadic, specialise};

#[inline(never)]
pub fn monad((operation, y): &(Monadic, Formula), scope: &Scope) -> Option<Packed> {
    let y = y.value(scope)?;
    let quick = match (operation, y) {
        (Monadic::Increment, Packed::Integer(y)) => y.cast_signed().checked_add(1),
        (Monadic::Decrement, Packed::Integer(y)) => y.cast_signed().checked_sub(1),
        (Monadic::Floor | Monadic::Ceiling, Packed::Float(y)) => small_whole(f64::from_bits(y)),
        _ => None,
    };
    quick.map(Packed::integer).or_else(|| any_monad(*operation, y))
}

#[inline(always)]
fn small_whole(y: f64) -> Option<i64> {
    (y.abs() < 1e15 && y as i64 as f64 == y).then_some(y as i64)
}

#[inline(never)]
fn any_monad(operation: Monadic, y: Packed) -> Option<Packed> {
    operation.on_atom(y.number()).map(Packed::from)
}

#[inline(never)]
pub fn dyad((operation, x, y): &(Dyadic, Formula, Formula), scope: &Scope) -> Option<Packed> {
    pair(*operation, x.value(scope)?, y.value(scope)?)
}

/// The answer for two numbers, unless it is in doubt.
#[inline(always)]
pub fn pair(operation: Dyadic, x: Packed, y: Packed) -> Option<Packed> {
    if let (Packed::Integer(left), Packed::Integer(right) | Packed::Boolean(right))
    | (Packed::Boolean(left), Packed::Integer(right)) = (x, y)
        && let Some(result) = of_integers(operation, left.cast_signed(), right.cast_signed())
    {
        return Some(result);
    }
    any_dyad(operation, x, y)
}

#[inline(always)]
fn of_integers(operation: Dyadic, x: i64, y: i64) -> Option<Packed> {
    match operation {
        Dyadic::Add => x.checked_add(y).map(Packed::integer),
        Dyadic::Subtract => x.checked_sub(y).map(Packed::integer),
        Dyadic::Multiply => x.checked_mul(y).map(Packed::integer),
        Dyadic::Residue => Some(Packed::integer(Dyadic::Residue.on_integers(x, y).0)),
        _ => specialise!(operation, OP: Dyadic in [Less, LessOrEqual, Equal, NotEqual, GreaterOrEqual, Greater] =>
            Packed::Boolean(OP.compare_exactly(x, y).into())),
    }
}

#[inline(never)]
fn any_dyad(operation: Dyadic, x: Packed, y: Packed) -> Option<Packed> {
    if let (Packed::Float(x), Packed::Float(y)) = (x, y) {
        return operation
            .on_atoms(Number::Float(f64::from_bits(x)), Number::Float(f64::from_bits(y)))
            .map(Packed::from);
    }
    operation.on_atoms(x.number(), y.number()).map(Packed::from)
}
