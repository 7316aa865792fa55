//! Code that has only atomic verbs, on a frame of atoms: each verb takes whole arrays. This serves the types
//! that programs do not have, and frames too short to repay one.

use crate::array::{Kind, Noun};
use crate::eval::code::{Code, Op, Operand};
use crate::eval::{Id, Interpreter, Pairing, Ranks, Verb};
use smallvec::SmallVec;

/// With fewer atoms than this, whole intermediates stay in cache.
pub const FEWEST_TO_KEEP_SMALL: usize = 4096;

/// A verb of rank 0 on short arrays. The atomic verbs in it make the frames agree, so there is no need for a plan.
#[inline]
pub fn on_short_arrays(j: &mut Interpreter, verb: &Verb, x: Option<&Noun>, y: &Noun) -> Option<Noun> {
    let (Ranks { monad, left, right }, longer) = (verb.cell_ranks(), x.filter(|x| x.rank() > y.rank()).unwrap_or(y));
    let takes_atoms = if x.is_some() { left == 0 && right == 0 } else { monad == 0 };
    if !takes_atoms || !(1..FEWEST_TO_KEEP_SMALL).contains(&longer.count()) {
        return None;
    }
    let code = verb.code_if_hot(j, x.is_some(), longer.count()).filter(|code| code.is_atomic)?;
    let agree = x.is_none_or(|x| x.shape().iter().zip(y.shape()).all(|(x, y)| x == y));
    let result = agree.then(|| run(code, x.cloned(), y.clone(), |verb, x, y| verb.apply(j, x, y).ok()))??;
    // It has too few axes if the code passed over the longer argument.
    (result.rank() == longer.rank()).then_some(result)
}

/// `None` leaves the atoms to the loop, which also finds the right error.
pub fn on_pairs(j: &mut Interpreter, code: &Code, pairing: &Pairing, has_x: bool) -> Option<Noun> {
    let x = has_x.then(|| (pairing.x.clone(), Spread::X));
    let y = (pairing.y.clone(), if has_x { Spread::Y } else { Spread::Pairs });
    let result = run(code, x, y, |verb, x, y| whole(j, verb, pairing, x, y))?;
    for_each_pair(j, pairing, result).filter(|result| result.shape() == &pairing.frame()[..])
}

/// What a register holds.
trait Atoms: Clone {
    fn constant(atom: Noun) -> Self;
    fn noun(&self) -> &Noun;
}

impl Atoms for Noun {
    fn constant(atom: Noun) -> Self {
        atom
    }

    fn noun(&self) -> &Noun {
        self
    }
}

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

impl Atoms for Spreading {
    fn constant(atom: Noun) -> Self {
        (atom, Spread::Constant)
    }

    fn noun(&self) -> &Noun {
        &self.0
    }
}

#[inline(never)]
fn run<T: Atoms>(
    code: &Code,
    x: Option<T>,
    y: T,
    mut apply: impl FnMut(&Verb, Option<T>, T) -> Option<T>,
) -> Option<T> {
    let mut registers = SmallVec::<[Option<T>; 8]>::from_elem(None, code.register_count.max(2));
    (registers[0], registers[1]) = (Some(y), x);
    let mut is_in_doubt = false;
    for instruction in code.instructions.iter().filter(|instruction| instruction.op != Op::CallIfFramed) {
        let mut take = |operand: Operand| match operand.as_register() {
            Some(register) if operand.moves() => registers[register].take(),
            Some(register) => registers[register].clone(),
            None => Some(T::constant(code.constant(operand)?.as_noun()?.clone())),
        };
        let (x, y) = (take(instruction.x), take(instruction.y)?);
        let result = match instruction.op {
            Op::Return => return Some(y),
            Op::Copy => y,
            _ if is_in_doubt => return None,
            _ => {
                let kinds = [x.as_ref().unwrap_or(&y).noun().kind(), y.noun().kind()];
                let result = apply(code.constant(instruction.u)?.as_verb()?, x, y)?;
                is_in_doubt = may_have_overflowed(kinds, result.noun());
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
#[inline]
fn may_have_overflowed(arguments: [Kind; 2], results: &Noun) -> bool {
    const INEXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    !arguments.iter().any(|kind| matches!(kind, Kind::Float | Kind::Complex))
        && results.try_atoms::<f64>().is_some_and(|results| results.iter().any(|result| result.abs() >= INEXACT))
}
