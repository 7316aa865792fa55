//! Arithmetic that writes its results over an argument, which saves a result's memory and the traffic to it.
//!
//! Each tile is computed aside, and stored only if it is in no doubt. Only those operations are taken whose
//! doubts can be settled afterwards:
//! - inexact numbers stay in their type, so the stretches that were left can be done by the exact definition;
//! - a sum or difference of integers that overflows is undone, since all its results must become floats.

use super::numbers::{Lane, Precision};
use super::operation::complex::{self, Complex, Values};
use super::operation::{Dyadic, DyadicLoop, Monadic, MonadicLoop, Run, RunLoop};
use super::output::{self, Output, TASK};
use super::threads;
use super::tolerance::Tolerance;
use crate::error::Result;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

/// With fewer atoms, the arguments and the result all fit in the nearest caches, and copying tiles only costs.
pub const FEWEST: usize = 1 << 14;
const TILE: usize = 256;

pub enum Target<'a> {
    Integers(&'a mut [i64]),
    Floats(&'a mut [f64]),
    Complexes(&'a mut [Complex]),
}

/// The argument that is not overwritten. It has one atom, or as many as the target.
#[derive(Clone, Copy)]
pub enum Other<'a> {
    Left(Values<'a>),
    Right(Values<'a>),
}

pub enum Outcome {
    /// The target is as it was.
    Declined,
    /// The target holds the results, except that these stretches of inexact numbers are as they were.
    Done { except: Vec<Range<usize>> },
}

impl<'a> Other<'a> {
    fn values(self) -> Values<'a> {
        let (Self::Left(values) | Self::Right(values)) = self;
        values
    }

    /// This side's and the target's, as x and y.
    fn ordered<T>(self, other: T, target: T) -> [T; 2] {
        if matches!(self, Self::Left(_)) { [other, target] } else { [target, other] }
    }
}

pub fn dyad(operation: Dyadic, target: Target, other: Other) -> Result<Outcome> {
    use Dyadic::*;
    let real_loop = |operation: Dyadic, target: Precision| {
        let Values::Reals(numbers) = other.values() else { return None };
        let [x, y] = other.ordered(numbers.precision(), target);
        operation.loops(x, y).next()
    };
    let is_inexact_and_closed = matches!(operation, Add | Subtract | Multiply | Divide | Minimum | Maximum);
    let except = match (target, operation.complex_loop()) {
        (Target::Integers(atoms), _) => {
            let inverse = match (operation, other) {
                (Add, _) => Some((Subtract, Other::Right(other.values()))),
                (Subtract, Other::Right(_)) => Some((Add, other)),
                (Subtract, Other::Left(_)) => Some((Subtract, other)),
                (Minimum | Maximum | Residue | BitAnd | BitOr | BitXor | BitClear | Shift | SignedShift, _) => None,
                _ => return Ok(Outcome::Declined),
            };
            let Some(DyadicLoop::Integers(run)) = real_loop(operation, Precision::Integer) else {
                return Ok(Outcome::Declined);
            };
            let left = tiles(atoms, &[], &with_other(run, other))?;
            if let (Some((inverse, other)), [_, ..]) = (inverse, &left[..])
                && let Some(DyadicLoop::Integers(run)) = real_loop(inverse, Precision::Integer)
            {
                return tiles(atoms, &left, &with_other(run, other)).map(|_| Outcome::Declined);
            }
            left
        }
        (Target::Floats(atoms), _) if is_inexact_and_closed => match real_loop(operation, Precision::Float) {
            Some(DyadicLoop::Floats(run)) => tiles(atoms, &[], &with_other(run, other))?,
            _ => return Ok(Outcome::Declined),
        },
        (Target::Complexes(atoms), Some(complex::DyadicLoop::Complexes(run))) if is_inexact_and_closed => {
            tiles(atoms, &[], &with_other(run, other))?
        }
        _ => return Ok(Outcome::Declined),
    };
    Ok(Outcome::Done { except })
}

pub fn monad(operation: Monadic, target: Target) -> Result<Outcome> {
    use super::numbers::Numbers::Integers;
    use Monadic::*;
    let (tolerance, [zero, one]) = (Tolerance::current(), [&[0], &[1]].map(|atom| Values::Reals(Integers(atom))));
    let except = match (operation, target) {
        (Negate, target @ Target::Integers(_)) => return dyad(Dyadic::Subtract, target, Other::Left(zero)),
        (Increment, target @ Target::Integers(_)) => return dyad(Dyadic::Add, target, Other::Right(one)),
        (Decrement, target @ Target::Integers(_)) => return dyad(Dyadic::Subtract, target, Other::Right(one)),
        (SquareRoot | Logarithm, _) | (_, Target::Integers(_)) => return Ok(Outcome::Declined),
        (_, Target::Floats(atoms)) => match operation.loops(Precision::Float).next() {
            Some(MonadicLoop::Floats(run)) => tiles(atoms, &[], &|_, y, _, out| run(y, tolerance, out))?,
            _ => return Ok(Outcome::Declined),
        },
        (_, Target::Complexes(atoms)) => match operation.complex_loop() {
            Some(complex::MonadicLoop::Complexes(run)) => tiles(atoms, &[], &|_, y, _, out| run(y, tolerance, out))?,
            _ => return Ok(Outcome::Declined),
        },
    };
    Ok(Outcome::Done { except })
}

/// A type that the other argument can be read as.
trait Atom: Copy + Send + Sync {
    fn widen<'a>(values: Values<'a>, range: Range<usize>, scratch: &'a mut Vec<Self>) -> &'a [Self];
}

impl<T: Lane> Atom for T {
    fn widen<'a>(values: Values<'a>, range: Range<usize>, scratch: &'a mut Vec<Self>) -> &'a [Self] {
        let Values::Reals(numbers) = values else { unreachable!("a real loop is chosen only for real numbers") };
        Lane::widen(numbers, range, scratch)
    }
}

impl Atom for Complex {
    fn widen<'a>(values: Values<'a>, range: Range<usize>, scratch: &'a mut Vec<Self>) -> &'a [Self] {
        values.widen(range, scratch)
    }
}

/// Appends the results for the tile that starts at an index, and returns whether any is in doubt.
type TileLoop<'a, T> = dyn Fn(usize, &[T], &mut Vec<T>, &mut Output<T>) -> bool + Sync + 'a;

fn with_other<T: Atom>(
    run: RunLoop<T, T>,
    other: Other,
) -> impl Fn(usize, &[T], &mut Vec<T>, &mut Output<T>) -> bool + Sync {
    let (values, tolerance) = (other.values(), Tolerance::current());
    let only = (values.count() == 1).then(|| T::widen(values, 0..1, &mut Vec::new())[0]);
    move |start, tile, scratch, out| {
        let partner = match only {
            Some(atom) => Run::Repeated(atom),
            None => Run::Each(T::widen(values, start..start + tile.len(), scratch)),
        };
        let [x, y] = other.ordered(partner, Run::Each(tile));
        run(x, y, tolerance, out)
    }
}

/// Each task stops at its first doubt, or where a stretch to skip begins. Gives the stretches that were in doubt.
fn tiles<T: Atom>(atoms: &mut [T], skipped: &[Range<usize>], run: &TileLoop<T>) -> Result<Vec<Range<usize>>> {
    let (left, length) = (Mutex::new(Vec::new()), TASK * size_of::<f64>() / size_of::<T>());
    threads::for_each(atoms.chunks_mut(length).enumerate(), |(task, atoms)| {
        let (first, end) = (task * length, task * length + atoms.len());
        let stop = skipped.iter().find(|stretch| stretch.end == end).map_or(end, |stretch| stretch.start);
        let (mut scratch, mut results) = (Vec::new(), Vec::new());
        for (tile, start) in atoms[..stop - first].chunks_mut(TILE).zip((first..).step_by(TILE)) {
            if output::refill(&mut results, tile.len(), |out| run(start, tile, &mut scratch, out)) {
                return left.lock().unwrap_or_else(PoisonError::into_inner).push(start..end);
            }
            tile.iter_mut().zip(&results).for_each(|(atom, &result)| *atom = result);
        }
    })?;
    Ok(left.into_inner().unwrap_or_else(PoisonError::into_inner))
}
