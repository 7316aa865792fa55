//! An operation between the items of each moving window: `k u/\ y`.

use super::blocks::{self, Sink};
use super::memory::Buffer;
use super::numbers::{Lane, Number, NumberVec, Numbers, Precision, with_lane};
use super::operation::{Dyadic, specialise};
use super::output::{self, TASK};
use super::reduce::{self, Items};
use super::scan::{Direction, scan};
use super::{elementwise, sum};
use crate::error::Result;
use std::ops::Range;

/// So few windows are done sooner one by one than in passes.
const FEW: usize = 12;

/// Inserts the operation in each window of `length` items, where 2 ≤ length ≤ tally, in one cell.
pub fn reduce(operation: Dyadic, numbers: Numbers, length: usize, items: Items) -> Result<Option<NumberVec>> {
    let (count, width) = ((items.tally - length + 1) * items.width, items.width);
    let combine = |x: Numbers, y: Numbers, count: usize| {
        elementwise::dyad_in_order_without_retry(operation, x.part(..count), y.part(..count))
    };
    match (operation, numbers, width) {
        (Dyadic::Add, Numbers::Booleans(bits), 1) => return running_sums(bits, length, |_| true),
        (Dyadic::Add, Numbers::Integers(atoms), 1) if length > 2 => {
            return running_sums(atoms, length, |atoms| reduce::are_safe_terms(reduce::magnitude_bound(atoms), length));
        }
        _ => {}
    }
    if width == 1
        && length > 2
        && count * length <= FEW * FEW
        && let Some(results) = few_extremes(operation, numbers, length)
    {
        return Ok(Some(results));
    }
    if width == 1
        && length > 2
        && count <= FEW
        && let Some(results) = one_by_one(operation, numbers, length)
    {
        return Ok(Some(results));
    }
    if length > reduce::SHORT && reduce::regroups(operation) {
        // A window is the end of one block of `length - 1` items and the start of the next.
        let blocks = Items { cells: items.tally.div_ceil(length - 1), tally: length - 1, width };
        let scanned = |direction| scan(operation, direction, numbers, blocks);
        let (Some(ends), Some(starts)) = (scanned(Direction::Suffixes)?, scanned(Direction::Prefixes)?) else {
            return Ok(None);
        };
        return combine(ends.as_numbers(), starts.as_numbers().part((length - 1) * width..), count);
    }
    if length == 2 {
        return combine(numbers, numbers.part(width..), count);
    }
    if let (Dyadic::Add, Numbers::Floats(atoms), 1) = (operation, numbers, width) {
        let sums = output::build(count, TASK / 4, &|starts, out| {
            sum::windows(atoms, length, starts.clone(), out);
            !reduce::has_nan(out.last_mut(starts.len()))
        })?;
        return Ok(sums.map(NumberVec::Floats));
    }
    let may_repeat = match operation.for_booleans().filter(|_| numbers.precision() == Precision::Boolean) {
        Some(logic) => matches!(logic, Dyadic::And | Dyadic::Or),
        None => matches!(operation, Dyadic::Minimum | Dyadic::Maximum | Dyadic::BitAnd | Dyadic::BitOr),
    };
    let block = |start: usize, count: usize| {
        let shifted = |places: usize| numbers.part(start + places * width..);
        if may_repeat {
            // Where an item may count twice, each pass doubles the windows.
            let pairs = combine(shifted(0), shifted(1), count + (length - 2) * width).ok()??;
            let mut covered = std::iter::successors(Some(2), |covered| Some(2 * covered)).take_while(|&at| at < length);
            return covered.try_fold(pairs, |results, covered| {
                let (results, shift) = (results.as_numbers(), covered.min(length - covered) * width);
                combine(results, results.part(shift..), results.len() - shift).ok()?
            });
        }
        // Each pass combines the results so far with the items one place further left.
        let last_two = combine(shifted(length - 2), shifted(length - 1), count).ok()??;
        let mut results = (0..length - 2)
            .rev()
            .try_fold(last_two, |results, places| combine(shifted(places), results.as_numbers(), count).ok()?)?;
        // A product of atoms is never a negative zero.
        if let (Dyadic::Multiply, NumberVec::Floats(products), 1) = (operation, &mut results, width) {
            products.iter_mut().for_each(|product| *product += 0.0);
        }
        Some(results)
    };
    let block_length = if numbers.precision() == Precision::Boolean { 8192 } else { 2048 };
    let block_length = if may_repeat { block_length.max(4 * length * width) } else { block_length };
    if count <= block_length {
        return Ok(block(0, count));
    }
    let compute = |atoms: Range<usize>, sink: Sink| {
        let end = atoms.end;
        atoms
            .step_by(block_length)
            .all(|start| block(start, block_length.min(end - start)).is_some_and(|results| sink(results.as_numbers())))
    };
    let Some(precision) = blocks::first_precision(&compute) else { return Ok(None) };
    blocks::build(count, 1, (TASK / if may_repeat { 1 } else { length }).max(block_length), precision, &compute)
}

/// The least or the greatest in each window, unless there is a NaN.
fn few_extremes(operation: Dyadic, numbers: Numbers, length: usize) -> Option<NumberVec> {
    #[inline(always)]
    fn each<T: Lane>(atoms: &[T], length: usize, pick: impl Fn(T, T) -> T) -> NumberVec {
        let mut results: Buffer<T> = atoms[length - 1..].iter().copied().collect();
        for place in (0..length - 1).rev() {
            results.iter_mut().zip(&atoms[place..]).for_each(|(result, &atom)| *result = pick(atom, *result));
        }
        T::wrap(results)
    }
    specialise!(operation, OP: Dyadic in [Minimum, Maximum] => match numbers {
        Numbers::Booleans(atoms) => each(atoms, length, |x, y| if OP == Dyadic::Minimum { x & y } else { x | y }),
        Numbers::Integers(atoms) => each(atoms, length, |x, y| OP.on_integers(x, y).0),
        Numbers::Floats(atoms) if reduce::has_nan(atoms) => return None,
        Numbers::Floats(atoms) => each(atoms, length, |x, y| OP.on_floats(x, y).0),
    })
}

/// There is no result unless each has the type of the numbers.
fn one_by_one(operation: Dyadic, numbers: Numbers, length: usize) -> Option<NumberVec> {
    let window = |start: usize| reduce::list(operation, numbers.part(start..start + length));
    let count = numbers.len() - length + 1;
    with_lane!(numbers.precision(), T => alike::<T>(count, &window))
}

/// The results, if they all have this type.
fn alike<T: Lane>(count: usize, result: &dyn Fn(usize) -> Option<Number>) -> Option<NumberVec> {
    let mut results = Buffer::with_capacity(count);
    for index in 0..count {
        results.push(match result(index).filter(|result| result.precision() == T::PRECISION)? {
            Number::Boolean(atom) => T::widen_one(Numbers::Booleans(&[atom]), 0),
            Number::Integer(atom) => T::widen_one(Numbers::Integers(&[atom]), 0),
            Number::Float(atom) => T::widen_one(Numbers::Floats(&[atom]), 0),
        });
    }
    Some(T::wrap(results))
}

/// Each sum is the one before, with one atom more and one less.
fn running_sums<T: Copy + Into<i64> + Sync>(
    atoms: &[T],
    length: usize,
    is_sure: impl Fn(&[T]) -> bool + Sync,
) -> Result<Option<NumberVec>> {
    let sums = output::build(atoms.len() - length + 1, TASK.max(4 * length), &|starts, out| {
        let atoms = &atoms[starts.start..starts.end + length - 1];
        let mut sum = atoms[..length].iter().fold(0i64, |sum, &atom| sum.wrapping_add(atom.into()));
        out.push(sum);
        out.extend(atoms[length..].iter().zip(atoms).map(move |(&entering, &leaving)| {
            sum = sum.wrapping_add(entering.into().wrapping_sub(leaving.into()));
            sum
        }));
        is_sure(atoms)
    })?;
    Ok(sums.map(NumberVec::Integers))
}
