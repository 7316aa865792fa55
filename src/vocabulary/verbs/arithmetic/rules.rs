//! Runs one rule of an atomic verb over every atom, or every pair of atoms in a plan.

use super::ladder::{Outcome, Refusal, poll};
use crate::array::{Complex, Element, Extended, Noun, Rational};
use crate::error::Result;
use crate::eval::Pairing;
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::Number;
use crate::kernel::plan::{Axis, Offsets, Plan};
use crate::kernel::{interrupt, memory, output, threads};
use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// A type that a rule can take.
pub trait Rung: Element + Send + Sync {
    /// A machine number in this type, if that is a plain widening. It saves an atom a trip to the heap.
    #[inline(always)]
    fn from_machine(_: Number) -> Option<Self> {
        None
    }

    /// Builds a long result on all cores. `None` means that a task gave up.
    fn collect(count: usize, task: Task<Self>) -> Result<Option<Buffer<Self>>> {
        let (mut results, is_complete) = (memory::filled(count, Self::fill())?, AtomicBool::new(true));
        threads::for_each(results.chunks_mut(TASK).enumerate(), |(index, results)| {
            is_complete.fetch_and(task(index * TASK, results), Relaxed);
        })?;
        Ok(is_complete.into_inner().then_some(results))
    }
}

const TASK: usize = 1 << 12;

/// Fills the results from a given index, and says whether it could.
type Task<'a, Z> = &'a (dyn Fn(usize, &mut [Z]) -> bool + Sync);

/// As [`Rung::collect`], by way of a small buffer, so that the result need not be cleared first.
fn collect_copies<Z: Element + Copy + Send>(count: usize, task: Task<Z>) -> Result<Option<Buffer<Z>>> {
    const BLOCK: usize = 512;
    output::build(count, TASK, &|range, out| {
        let mut buffer = [Z::fill(); BLOCK];
        range.clone().step_by(BLOCK).all(|start| {
            let block = &mut buffer[..BLOCK.min(range.end - start)];
            task(start, block).then(|| out.extend_from_slice(block)).is_some()
        })
    })
}

macro_rules! rungs {
    ($($type:ty: $($narrower:ident)|+ => $widen:expr $(, by $collect:ident)?;)+) => {$(
        impl Rung for $type {
            #[inline(always)]
            fn from_machine(number: Number) -> Option<Self> {
                matches!(number, $(Number::$narrower(_))|+).then(|| $widen(number))
            }
            $(
                fn collect(count: usize, task: Task<Self>) -> Result<Option<Buffer<Self>>> {
                    $collect(count, task)
                }
            )?
        }
    )+};
}

rungs! {
    bool: Boolean => |number| whole(number) != 0;
    i64: Boolean | Integer => whole, by collect_copies;
    Extended: Boolean | Integer => |number| Extended::from(whole(number));
    Rational: Boolean | Integer => |number| Extended::from(whole(number)).into();
    f64: Boolean | Integer | Float => Number::to_float, by collect_copies;
    Complex: Boolean | Integer | Float => |number: Number| Complex::from(number.to_float()), by collect_copies;
}

impl Rung for u8 {}
impl Rung for u32 {}
impl Rung for crate::array::Symbol {}

#[inline(always)]
fn whole(number: Number) -> i64 {
    match number {
        Number::Boolean(bit) => bit.into(),
        Number::Integer(integer) => integer,
        Number::Float(float) => float as i64,
    }
}

/// Applies one rule to each atom. `None` asks for a wider type.
pub fn map<T: Rung, Z: Rung>(y: &Noun, rule: impl Fn(&T) -> Outcome<Z> + Sync) -> Result<Option<Noun>> {
    if y.rank() == 0 {
        return settle(rule(&*only_atom(y)?).map(Noun::atom));
    }
    let (atoms, axis) = (y.to_atoms::<T>()?, Axis { length: y.count(), strides: [0, 1] });
    build(y.shape(), &Plan { axes: [axis].into_iter().collect() }, &|[_, start], _, results| {
        fill(results, |index| rule(&atoms[start + index]))
    })
}

/// Applies one rule to each pair of atoms. `None` asks for a wider type.
pub fn map_pairs<X: Rung, Y: Rung, Z: Rung>(
    pairs: &Pairing,
    rule: impl Fn(&X, &Y) -> Outcome<Z> + Sync,
) -> Result<Option<Noun>> {
    if pairs.plan.axes.is_empty() {
        return settle(rule(&*only_atom(pairs.x)?, &*only_atom(pairs.y)?).map(Noun::atom));
    }
    if pairs.plan.count() == 0 {
        return Noun::fills(Z::KIND, &pairs.frame()).map(Some);
    }
    let (x, y) = (pairs.x.to_atoms::<X>()?, pairs.y.to_atoms::<Y>()?);
    build(&pairs.frame(), &pairs.plan.merged(), &|[x_start, y_start], [x_stride, y_stride], results| {
        fill(results, |index| rule(&x[x_start + index * x_stride], &y[y_start + index * y_stride]))
    })
}

#[inline]
fn only_atom<T: Rung>(noun: &Noun) -> Result<Cow<'_, T>> {
    if let Some([atom]) = noun.try_atoms() {
        return Ok(Cow::Borrowed(atom));
    }
    match noun.as_number().and_then(T::from_machine) {
        Some(atom) => Ok(Cow::Owned(atom)),
        None => Ok(Cow::Owned(noun.to_atoms::<T>()?[0].clone())),
    }
}

#[inline]
fn settle(outcome: Outcome<Noun>) -> Result<Option<Noun>> {
    match outcome {
        Ok(noun) => Ok(Some(noun)),
        Err(Refusal::Wider) => Ok(None),
        Err(failure) => interrupt::poll().and(Err(failure.into())),
    }
}

#[inline(always)]
fn fill<Z>(results: &mut [Z], rule: impl Fn(usize) -> Outcome<Z>) -> Outcome<()> {
    for (index, result) in results.iter_mut().enumerate() {
        // Only big numbers take long enough to need a poll within a task.
        if std::mem::needs_drop::<Z>() {
            poll()?;
        }
        *result = rule(index)?;
    }
    Ok(())
}

/// Fills part of a row of results, given the offsets of its first pair and the strides along it.
type Row<'a, Z> = &'a (dyn Fn([usize; 2], [usize; 2], &mut [Z]) -> Outcome<()> + Sync);

/// Runs a plan row by row, on all cores when it is long. The earliest refusal is the one that counts.
pub(super) fn build<Z: Rung>(shape: &[usize], plan: &Plan, fill_row: Row<Z>) -> Result<Option<Noun>> {
    let (row, outer) = plan.axes.split_last().unwrap_or((&Axis { length: 1, strides: [0; 2] }, &[]));
    let run = |start: usize, mut results: &mut [Z]| {
        let mut column = start % row.length;
        for offsets in Offsets::new(outer, start / row.length..(start + results.len()).div_ceil(row.length)) {
            let (part, rest) = results.split_at_mut(results.len().min(row.length - column));
            fill_row([0, 1].map(|side| offsets[side] + column * row.strides[side]), row.strides, part)?;
            (results, column) = (rest, 0);
        }
        Ok(())
    };
    if plan.count() <= TASK {
        let mut results = memory::filled(plan.count(), Z::fill())?;
        let outcome = if results.is_empty() { Ok(()) } else { run(0, &mut results) };
        return settle(outcome.map(|()| Noun::new(shape, results)));
    }
    let earliest = Mutex::new((usize::MAX, Refusal::Wider));
    let earliest_so_far = || earliest.lock().unwrap_or_else(PoisonError::into_inner);
    let note = |start, refusal| {
        let mut earliest = earliest_so_far();
        *earliest = std::cmp::min_by_key(*earliest, (start, refusal), |&(start, _)| start);
    };
    let results = Z::collect(plan.count(), &|start, results| {
        let is_needed = start < earliest_so_far().0;
        is_needed && run(start, results).map_err(|refusal| note(start, refusal)).is_ok()
    })?;
    settle(results.map(|results| Noun::new(shape, results)).ok_or_else(|| earliest_so_far().1))
}
