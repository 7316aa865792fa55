//! Atomic verbs: the kernel's loops first, and the verb's exact definition wherever they are in doubt.

use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::Pairing;
use crate::kernel::elementwise::{self, Mapped};
use crate::kernel::numbers::{Lane, Numbers, Precision};
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::tuning;

/// Up to this many atoms, a plan would cost more than it saves.
const FEW: usize = 2048;

#[derive(Clone, Copy)]
pub struct AtomicMonad {
    pub operation: Option<Monadic>,
    /// The whole definition, for a noun of any type and rank.
    pub exact: fn(&Noun) -> Result<Noun>,
}

#[derive(Clone, Copy)]
pub struct AtomicDyad {
    pub operation: Option<Dyadic>,
    /// The whole definition, for nouns of any type and a plan that pairs atoms, or is empty.
    pub exact: fn(&Pairing) -> Result<Noun>,
}

impl AtomicMonad {
    #[inline]
    pub fn apply(&self, y: Noun) -> Result<Noun> {
        if let Some(operation) = self.operation.filter(|_| tuning::fast_paths()) {
            if let Some(result) = y.as_number().and_then(|y| operation.on_atom(y)) {
                return Ok(result.into());
            }
            if let Some(numbers) = y.as_numbers().filter(|_| y.rank() > 0 && !y.is_empty()) {
                match elementwise::monad(operation, numbers, y.count())? {
                    Some(Mapped::Same) => return Ok(y),
                    Some(Mapped::New(results)) => return Ok(Noun::from_numbers(y.shape(), results)),
                    None => {}
                }
            }
        }
        (self.exact)(&y)
    }
}

impl AtomicDyad {
    #[inline]
    pub fn apply_to_nouns(&self, x: &Noun, y: &Noun) -> Result<Noun> {
        if let (Some(operation), Some(x), Some(y), true) =
            (self.operation, x.as_number(), y.as_number(), tuning::fast_paths())
            && let Some(result) = operation.on_atoms(x, y)
        {
            return Ok(result.into());
        }
        let shape = if x.rank() == 0 { y.shape() } else { x.shape() };
        if let (Some(operation), 1..=FEW, true) = (self.operation, x.count().max(y.count()), tuning::fast_paths())
            && (y.rank() == 0 || shape::same(shape, y.shape()))
            && !shape.is_empty()
            && !shape.contains(&0)
            && let Some(result) = on_few(operation, x, y, shape)?
        {
            return Ok(result);
        }
        self.apply(&mut Pairing::whole(x, y))
    }

    pub fn apply(&self, pairing: &mut Pairing) -> Result<Noun> {
        pairing.split(0, 0)?;
        if let (Some(operation), Some(x), Some(y)) = (self.operation, pairing.x.as_numbers(), pairing.y.as_numbers())
            && tuning::fast_paths()
            && !pairing.plan.axes.is_empty()
            && pairing.plan.count() > 0
            && let Some(results) = elementwise::dyad(operation, x, y, &pairing.plan)?
        {
            return Ok(Noun::from_numbers(&pairing.frame(), results));
        }
        (self.exact)(pairing)
    }
}

/// For arguments of one shape, or an array and an atom. Short indices need no loop at all.
#[inline(always)]
fn on_few(operation: Dyadic, x: &Noun, y: &Noun, shape: &[usize]) -> Result<Option<Noun>> {
    let (Some(x), Some(y)) = (x.as_numbers(), y.as_numbers()) else { return Ok(None) };
    let (count, mut results) = (x.len().max(y.len()), [0; 4]);
    if count <= results.len() && x.precision().max(y.precision()) == Precision::Integer {
        let at = |numbers: Numbers, index: usize| i64::widen_one(numbers, index.min(numbers.len() - 1));
        let is_sure = (0..count).all(|index| {
            let doubt;
            (results[index], doubt) = operation.on_integers(at(x, index), at(y, index));
            !doubt
        });
        if is_sure {
            return Noun::joined(shape, &[&results[..count]]).map(Some);
        }
    }
    Ok(elementwise::dyad_in_order(operation, x, y)?.map(|results| Noun::from_numbers(shape, results)))
}
