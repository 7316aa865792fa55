//! Atomic verbs: the kernel's loops first, and the verb's exact definition wherever they are in doubt.

use crate::array::{Complex, Element, Kind, Noun, shape};
use crate::error::Result;
use crate::eval::Pairing;
use crate::kernel::elementwise::{self, Mapped};
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Lane, Numbers, Precision};
use crate::kernel::operation::complex::Values;
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::overwrite::{self, Other, Outcome};
use crate::kernel::{complex, tuning};
use std::ops::Range;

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
    /// A large argument that has one owner may be overwritten.
    #[inline]
    pub fn apply(&self, y: Noun) -> Result<Noun> {
        let Some(operation) = self.operation.filter(|_| tuning::fast_paths()) else { return (self.exact)(&y) };
        match y.as_number().and_then(|y| operation.on_atom(y)) {
            Some(result) => Ok(result.into()),
            None => self.apply_to_array(operation, y),
        }
    }

    fn apply_to_array(&self, operation: Monadic, mut y: Noun) -> Result<Noun> {
        if y.count() >= overwrite::FEWEST
            && let Some(target) = y.as_target()
            && let Outcome::Done { except } = overwrite::monad(operation, target)?
        {
            return completed(y, except, &|stretch, _| (self.exact)(stretch));
        }
        match y.as_values() {
            _ if y.rank() == 0 || y.is_empty() => {}
            Some(Values::Reals(numbers)) => match elementwise::monad(operation, numbers, y.count())? {
                Some(Mapped::Same) => return Ok(y),
                Some(Mapped::New(results)) => return Ok(Noun::from_numbers(y.shape(), results)),
                None => {}
            },
            Some(Values::Complexes(atoms)) => {
                if let Some(results) = complex::monad(operation, atoms)? {
                    return Ok(Noun::from_results(y.shape(), results));
                }
            }
            _ => {}
        }
        (self.exact)(&y)
    }
}

impl AtomicDyad {
    /// As [`Self::apply_to_nouns`], but a large argument that has one owner may be overwritten.
    #[inline]
    pub fn apply_to_owned(&self, x: Noun, y: Noun) -> Result<Noun> {
        if x.count().max(y.count()) < overwrite::FEWEST {
            self.apply_to_nouns(&x, &y)
        } else {
            self.apply_to_large(x, y)
        }
    }

    #[inline]
    pub fn apply_to_nouns(&self, x: &Noun, y: &Noun) -> Result<Noun> {
        if let (Some(operation), Some(x), Some(y), true) =
            (self.operation, x.as_number(), y.as_number(), tuning::fast_paths())
            && let Some(result) = operation.on_atoms(x, y)
        {
            return Ok(result.into());
        }
        self.apply_to_arrays(x, y)
    }

    fn apply_to_large(&self, mut x: Noun, mut y: Noun) -> Result<Noun> {
        if let Some(operation) = self.operation.filter(|_| tuning::fast_paths() && shape_in_order(&x, &y).is_some()) {
            let part = |other: &Noun, stretch: Range<usize>| match other.rank() {
                0 => Ok(other.clone()),
                _ => other.part(stretch.start, &[stretch.len()]),
            };
            if let (1.., Some(other), Some(target)) = (y.rank(), x.as_values(), y.as_target())
                && let Outcome::Done { except } = overwrite::dyad(operation, target, Other::Left(other))?
            {
                return completed(y, except, &|y, stretch| self.apply_to_arrays(&part(&x, stretch)?, y));
            }
            if let (1.., Some(other), Some(target)) = (x.rank(), y.as_values(), x.as_target())
                && let Outcome::Done { except } = overwrite::dyad(operation, target, Other::Right(other))?
            {
                return completed(x, except, &|x, stretch| self.apply_to_arrays(x, &part(&y, stretch)?));
            }
        }
        self.apply_to_arrays(&x, &y)
    }

    #[inline(never)]
    fn apply_to_arrays(&self, x: &Noun, y: &Noun) -> Result<Noun> {
        if let (Some(operation), Some(left), Some(right)) = (self.operation, x.as_numbers(), y.as_numbers())
            && let Some(shape) = shape_in_order(x, y)
            && let count @ 2.. = left.len().max(right.len())
            && tuning::fast_paths()
        {
            if count <= SHORT_INDEX
                && let Some(result) = on_short_indices(operation, left, right, shape)
            {
                return Ok(result);
            }
            return match elementwise::dyad_in_order(operation, left, right)? {
                Some(results) => Ok(Noun::from_numbers(shape, results)),
                None => self.apply_exactly(x, y),
            };
        }
        self.apply_to_others(x, y)
    }

    #[inline(never)]
    fn apply_to_others(&self, x: &Noun, y: &Noun) -> Result<Noun> {
        let (Some(operation), Some(shape), Some(left), Some(right), 2.., true) = (
            self.operation,
            shape_in_order(x, y),
            x.as_values(),
            y.as_values(),
            x.count().max(y.count()),
            tuning::fast_paths(),
        ) else {
            return self.apply(&mut Pairing::whole(x, y));
        };
        match complex::dyad_in_order(operation, left, right)? {
            Some(results) => Ok(Noun::from_results(shape, results)),
            None => self.apply_exactly(x, y),
        }
    }

    #[inline(never)]
    fn apply_exactly(&self, x: &Noun, y: &Noun) -> Result<Noun> {
        let mut pairing = Pairing::whole(x, y);
        pairing.split(0, 0)?;
        (self.exact)(&pairing)
    }

    pub fn apply(&self, pairing: &mut Pairing) -> Result<Noun> {
        pairing.split(0, 0)?;
        let Pairing { x, y, plan, .. } = &*pairing;
        let Some(operation) = self.operation.filter(|_| tuning::fast_paths() && plan.count() > 1) else {
            return (self.exact)(pairing);
        };
        let results = match (x.as_numbers(), y.as_numbers(), x.as_values().zip(y.as_values())) {
            (Some(x), Some(y), _) => elementwise::dyad(operation, x, y, plan)?.map(complex::Results::Reals),
            (_, _, Some((x, y))) => complex::dyad(operation, x, y, plan)?,
            _ => None,
        };
        results.map_or_else(|| (self.exact)(pairing), |results| Ok(Noun::from_results(&pairing.frame(), results)))
    }
}

/// The shape of the result, for arguments of one shape or an array and an atom. They need no plan.
#[inline(always)]
fn shape_in_order<'a>(x: &'a Noun, y: &'a Noun) -> Option<&'a [usize]> {
    match (x.shape(), y.shape()) {
        ([], shape) | (shape, []) => Some(shape),
        (x, y) => shape::same(x, y).then_some(x),
    }
}

const SHORT_INDEX: usize = 4;

/// A few integers need no loop at all.
#[inline(never)]
fn on_short_indices(operation: Dyadic, x: Numbers, y: Numbers, shape: &[usize]) -> Option<Noun> {
    let (count, mut results) = (x.len().max(y.len()), [0; SHORT_INDEX]);
    let at = |numbers: Numbers, index: usize| i64::widen_one(numbers, index.min(numbers.len() - 1));
    let is_sure = x.precision().max(y.precision()) == Precision::Integer
        && (0..count).all(|index| {
            let doubt;
            (results[index], doubt) = operation.on_integers(at(x, index), at(y, index));
            !doubt
        });
    is_sure.then(|| Noun::new(shape, Buffer::from_iter(results[..count].iter().copied())))
}

/// Overwrites the stretches that the kernel left in a noun, each with what `result` makes of it.
fn completed(
    mut noun: Noun,
    stretches: Vec<Range<usize>>,
    result: &dyn Fn(&Noun, Range<usize>) -> Result<Noun>,
) -> Result<Noun> {
    fn store<T: Element + Copy>(noun: &mut Noun, stretch: Range<usize>, results: &Noun) -> Result<()> {
        let results = results.to_atoms::<T>()?;
        noun.edit(|atoms| atoms[stretch].copy_from_slice(&results))
    }
    for stretch in stretches {
        let results = result(&noun.part(stretch.start, &[stretch.len()])?, stretch.clone())?;
        match noun.kind() {
            Kind::Complex => store::<Complex>(&mut noun, stretch, &results)?,
            _ => store::<f64>(&mut noun, stretch, &results)?,
        }
    }
    Ok(noun)
}
