//! Code that has only atomic verbs, on a frame of atoms: each verb takes whole arrays. This serves the types
//! that programs do not have, and frames too short to repay one.

use crate::array::{Kind, Noun};
use crate::eval::code::{Code, Op, Operand};
use crate::eval::{Id, Interpreter, Pairing, Verb};

/// Which atoms a noun has one result for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spread {
    /// It is one atom for all.
    Constant,
    X,
    Y,
    Pairs,
}

type Spreading = (Noun, Spread);

/// `None` leaves the atoms to the loop, which also finds the right error.
pub fn apply(j: &mut Interpreter, code: &Code, pairing: &Pairing, has_x: bool) -> Option<Noun> {
    let mut registers: Vec<Option<Spreading>> = vec![None; code.register_count];
    registers[0] = Some((pairing.y.clone(), if has_x { Spread::Y } else { Spread::Pairs }));
    if has_x {
        registers[1] = Some((pairing.x.clone(), Spread::X));
    }
    let mut is_in_doubt = false;
    for instruction in code.instructions.iter().filter(|instruction| instruction.op != Op::CallIfFramed) {
        let mut take = |operand: Operand| match operand.as_register() {
            Some(register) if operand.moves() => registers[register].take(),
            Some(register) => registers[register].clone(),
            None => Some((code.constant(operand)?.as_noun()?.clone(), Spread::Constant)),
        };
        let (x, y) = (take(instruction.x), take(instruction.y)?);
        let result = match instruction.op {
            Op::Return => return for_each_pair(j, pairing, y).filter(|result| result.shape() == &pairing.frame()[..]),
            Op::Copy => y,
            _ if is_in_doubt => return None,
            _ => {
                let kinds = [x.as_ref().unwrap_or(&y).0.kind(), y.0.kind()];
                let result = whole(j, code.constant(instruction.u)?.as_verb()?, pairing, x, y)?;
                is_in_doubt = may_have_overflowed(kinds, &result.0);
                result
            }
        };
        registers[instruction.to as usize] = Some(result);
    }
    None
}

fn whole(j: &mut Interpreter, verb: &Verb, pairing: &Pairing, x: Option<Spreading>, y: Spreading) -> Option<Spreading> {
    let Some(x) = x else { return Some((verb.monad(j, y.0).ok()?, y.1)) };
    match (x.1, y.1) {
        (spread, Spread::Constant) | (Spread::Constant, spread) => Some((verb.dyad(j, x.0, y.0).ok()?, spread)),
        (left, right) if left == right => Some((verb.dyad(j, x.0, y.0).ok()?, left)),
        (Spread::X, Spread::Y) | (Spread::Y, Spread::X) => {
            let mut pairing = pairing.clone();
            if x.1 == Spread::Y {
                pairing.swap_arguments();
            }
            (pairing.x, pairing.y) = (&x.0, &y.0);
            Some((pairing.apply(j, verb).ok()?, Spread::Pairs))
        }
        _ => {
            let (x, y) = (for_each_pair(j, pairing, x)?, for_each_pair(j, pairing, y)?);
            Some((verb.dyad(j, x, y).ok()?, Spread::Pairs))
        }
    }
}

fn for_each_pair(j: &mut Interpreter, pairing: &Pairing, (noun, spread): Spreading) -> Option<Noun> {
    let mut pairing = pairing.clone();
    let side = match spread {
        Spread::Pairs => return Some(noun),
        Spread::Constant => return None,
        Spread::X => Id::Left,
        Spread::Y => Id::Right,
    };
    *(if side == Id::Left { &mut pairing.x } else { &mut pairing.y }) = &noun;
    let verb = j.verb(side).ok()?;
    pairing.apply(j, &verb).ok()
}

/// Whether one exact number's overflow may have turned all these results into floats. That rounds the
/// others, which the next verb would have had exactly if the atoms went one by one.
fn may_have_overflowed(arguments: [Kind; 2], results: &Noun) -> bool {
    const INEXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    !arguments.iter().any(|kind| matches!(kind, Kind::Float | Kind::Complex))
        && results.try_atoms::<f64>().is_some_and(|results| results.iter().any(|result| result.abs() >= INEXACT))
}
