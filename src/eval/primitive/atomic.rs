//! Atomic verbs: the kernel's loops first, and the verb's exact definition wherever they are in doubt.

use super::short;
use crate::array::{Complex, Element, Kind, Noun, shape};
use crate::error::Result;
use crate::eval::Pairing;
use crate::kernel::elementwise::{self, Mapped};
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
    #[inline(always)]
    pub fn apply(&self, y: Noun) -> Result<Noun> {
        if y.is_inline() { self.apply_to_atom(y) } else { self.apply_to_array(y) }
    }

    #[inline(never)]
    fn apply_to_atom(&self, y: Noun) -> Result<Noun> {
        let operation = self.operation.filter(|_| tuning::fast_paths());
        match operation.zip(y.as_number()).and_then(|(operation, y)| operation.on_atom(y)) {
            Some(result) => Ok(result.into()),
            None => (self.exact)(&y),
        }
    }

    #[inline(never)]
    fn apply_to_array(&self, y: Noun) -> Result<Noun> {
        let Some(operation) = self.operation.filter(|_| tuning::fast_paths()) else { return (self.exact)(&y) };
        match (short::precision(&y), y.count()) {
            (Some(precision), 1..=elementwise::FEW) => match short::monad(operation, &y, precision) {
                Some(result) => Ok(result),
                None => (self.exact)(&y),
            },
            _ => self.apply_to_other(operation, y),
        }
    }

    #[inline(never)]
    fn apply_to_other(&self, operation: Monadic, mut y: Noun) -> Result<Noun> {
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
    /// A large argument that has one owner may be overwritten.
    #[inline(never)]
    pub fn apply_to_owned(&self, x: Noun, y: Noun) -> Result<Noun> {
        match self.apply_to_short(&x, &y) {
            Some(result) => Ok(result),
            None => self.apply_to_rest(x, y),
        }
    }

    #[inline(never)]
    fn apply_to_rest(&self, x: Noun, y: Noun) -> Result<Noun> {
        if x.count().max(y.count()) < overwrite::FEWEST {
            self.apply_generally(&x, &y)
        } else {
            self.apply_to_large(x, y)
        }
    }

    #[inline(always)]
    fn apply_to_short(&self, x: &Noun, y: &Noun) -> Option<Noun> {
        let operation = self.operation.filter(|_| tuning::fast_paths())?;
        let model = match (x.is_inline(), y.is_inline()) {
            (true, true) => return short::on_atoms(operation, x, y),
            (true, false) => y,
            (false, true) => x,
            _ => shape::same(x.shape(), y.shape()).then_some(x)?,
        };
        match (short::precision(x), short::precision(y)) {
            _ if !(1..=elementwise::FEW).contains(&model.count()) => None,
            (Some(left), Some(right)) => short::dyad(operation, [x, y], [left, right], model),
            _ => short::on_text(operation, x, y, model),
        }
    }

    /// The short path has declined.
    #[inline(always)]
    fn apply_generally(&self, x: &Noun, y: &Noun) -> Result<Noun> {
        let is_short = x.count().max(y.count()) <= elementwise::FEW && shape::in_order(x.shape(), y.shape()).is_some();
        let kind = x.kind().max(y.kind());
        let has_no_loop = kind > Kind::Complex || x.kind().is_big() || y.kind().is_big();
        if has_no_loop || (is_short && kind != Kind::Complex) {
            self.apply_exactly(x, y)
        } else {
            self.apply_to_arrays(x, y)
        }
    }

    #[inline(never)]
    fn apply_to_large(&self, mut x: Noun, mut y: Noun) -> Result<Noun> {
        if let Some(operation) =
            self.operation.filter(|_| tuning::fast_paths() && shape::in_order(x.shape(), y.shape()).is_some())
        {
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
            && let Some(shape) = shape::in_order(x.shape(), y.shape())
            && left.len().max(right.len()) > 1
            && tuning::fast_paths()
        {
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
            shape::in_order(x.shape(), y.shape()),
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
        results
            .map_or_else(|| (self.exact)(pairing), |results| Ok(Noun::from_results(&shape::framed(plan, &[]), results)))
    }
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
