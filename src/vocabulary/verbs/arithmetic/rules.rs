//! Runs one rule of an atomic verb over every atom, or every pair of atoms in a plan.

use super::ladder::{Outcome, Refusal, poll};
use crate::array::{Complex, Element, Extended, Noun, Rational, shape};
use crate::error::Result;
use crate::eval::Pairing;
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::Number;
use crate::kernel::plan::{Axis, Offsets};
use crate::kernel::{interrupt, memory, output, threads};
use std::borrow::Cow;
use std::slice::from_ref;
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
#[inline]
pub fn map<T: Rung, Z: Rung>(y: &Noun, rule: impl Fn(&T) -> Outcome<Z> + Sync) -> Result<Option<Noun>> {
    map_with(y, &|atoms, results| fill(results, |index| rule(&atoms[index])))
}

/// Applies one rule to each pair of atoms. `None` asks for a wider type.
#[inline]
pub fn map_pairs<X: Rung, Y: Rung, Z: Rung>(
    pairs: &Pairing,
    rule: impl Fn(&X, &Y) -> Outcome<Z> + Sync,
) -> Result<Option<Noun>> {
    map_pairs_with(pairs, &|x, y, [x_stride, y_stride], results| {
        fill(results, |index| rule(&x[index * x_stride], &y[index * y_stride]))
    })
}

/// A rule's loop is all that is built for it. The rest is shared by the rules that have the same types.
type MonadLoop<'a, T, Z> = &'a (dyn Fn(&[T], &mut [Z]) -> Outcome<()> + Sync);
type DyadLoop<'a, X, Y, Z> = &'a (dyn Fn(&[X], &[Y], [usize; 2], &mut [Z]) -> Outcome<()> + Sync);

#[inline(never)]
fn map_with<T: Rung, Z: Rung>(y: &Noun, run: MonadLoop<T, Z>) -> Result<Option<Noun>> {
    if y.rank() == 0 {
        let atom = only_atom(y)?;
        return one_result(|result| run(from_ref(&atom), result));
    }
    let (atoms, axis) = (y.to_atoms::<T>()?, Axis { length: y.count(), strides: [0, 1] });
    build(y.shape(), &[axis], &|[_, start], _, results| run(&atoms[start..], results))
}

#[inline(never)]
fn map_pairs_with<X: Rung, Y: Rung, Z: Rung>(pairs: &Pairing, run: DyadLoop<X, Y, Z>) -> Result<Option<Noun>> {
    if pairs.plan.axes.is_empty() {
        let (x, y) = (only_atom(pairs.x)?, only_atom(pairs.y)?);
        return one_result(|result| run(from_ref(&x), from_ref(&y), [0, 0], result));
    }
    if pairs.plan.count() == 0 {
        return Noun::fills(Z::KIND, &pairs.frame()).map(Some);
    }
    let (x, y) = (pairs.x.to_atoms::<X>()?, pairs.y.to_atoms::<Y>()?);
    build_pairs(pairs, &|[x_start, y_start], strides, results| run(&x[x_start..], &y[y_start..], strides, results))
}

#[inline(always)]
fn one_result<Z: Rung>(run: impl FnOnce(&mut [Z]) -> Outcome<()>) -> Result<Option<Noun>> {
    let mut result = Z::fill();
    let outcome = run(std::slice::from_mut(&mut result));
    settle(outcome.map(|()| Noun::atom(result)))
}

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

/// The plan pairs atoms, and is not empty.
#[inline(never)]
pub(super) fn build_pairs<Z: Rung>(pairs: &Pairing, fill_row: Row<Z>) -> Result<Option<Noun>> {
    match &pairs.plan.axes[..] {
        axes @ [only] => build(&[only.length], axes, fill_row),
        _ => build(&pairs.frame(), &pairs.plan.merged().axes, fill_row),
    }
}

/// Runs the axes of a plan row by row, on all cores when they are long. The earliest refusal is the one that counts.
fn build<Z: Rung>(shape: &[usize], axes: &[Axis], fill_row: Row<Z>) -> Result<Option<Noun>> {
    let (row, outer) = axes.split_last().unwrap_or((&Axis { length: 1, strides: [0; 2] }, &[]));
    let count = shape::count(shape);
    let run = |start: usize, mut results: &mut [Z]| {
        if outer.is_empty() {
            return fill_row(row.strides.map(|stride| start * stride), row.strides, results);
        }
        let mut column = start % row.length;
        for offsets in Offsets::new(outer, start / row.length..(start + results.len()).div_ceil(row.length)) {
            let (part, rest) = results.split_at_mut(results.len().min(row.length - column));
            fill_row([0, 1].map(|side| offsets[side] + column * row.strides[side]), row.strides, part)?;
            (results, column) = (rest, 0);
        }
        Ok(())
    };
    if count <= TASK {
        let mut results = Buffer::reserve(count)?;
        results.extend((0..count).map(|_| Z::fill()));
        let outcome = if results.is_empty() { Ok(()) } else { run(0, &mut results) };
        return settle(outcome.map(|()| Noun::new(shape, results)));
    }
    let earliest = Mutex::new((usize::MAX, Refusal::Wider));
    let earliest_so_far = || earliest.lock().unwrap_or_else(PoisonError::into_inner);
    let note = |start, refusal| {
        let mut earliest = earliest_so_far();
        *earliest = std::cmp::min_by_key(*earliest, (start, refusal), |&(start, _)| start);
    };
    let results = Z::collect(count, &|start, results| {
        let is_needed = start < earliest_so_far().0;
        is_needed && run(start, results).map_err(|refusal| note(start, refusal)).is_ok()
    })?;
    settle(results.map(|results| Noun::new(shape, results)).ok_or_else(|| earliest_so_far().1))
}
