//! Insert on one list, with nothing to set up or allocate.

use super::{Items, SHORT, loops};
use crate::kernel::numbers::{Lane, Number, Numbers, with_numbers};
use crate::kernel::operation::Dyadic::{self, *};
use crate::kernel::output::{Output, TASK};
use crate::kernel::{simd, sum};

/// The list has at least two atoms. `None` leaves it to [`super::reduce`], which can share it among threads.
#[inline(always)]
pub fn list(operation: Dyadic, numbers: Numbers) -> Option<Number> {
    match (operation, numbers) {
        (Add, Numbers::Integers(atoms)) if atoms.len() <= 24 => checked_sum(atoms).map(Number::Integer),
        _ => any_list(operation, numbers),
    }
}

#[inline(never)]
fn any_list(operation: Dyadic, numbers: Numbers) -> Option<Number> {
    let logic = operation.for_booleans();
    Some(match (operation, numbers) {
        (_, Numbers::Booleans(bits)) if matches!(logic, Some(And | Or)) => {
            let settler = logic == Some(Or);
            Number::Boolean(first_place(bits, settler).is_some() == settler)
        }
        (Add | Subtract | Equal | NotEqual, Numbers::Booleans(bits)) if bits.len() <= 64 * TASK => {
            let [even, odd] = count_ones(bits);
            match operation {
                Add => Number::Integer(even + odd),
                Subtract => Number::Integer(even - odd),
                NotEqual => Number::Boolean((even + odd) % 2 == 1),
                _ => Number::Boolean((bits.len() as i64 - even - odd) % 2 == 0),
            }
        }
        (Subtract, Numbers::Integers(atoms)) => Number::Integer(sums(atoms).map(|[even, odd]| even - odd)?),
        _ if numbers.len() > TASK => return None,
        (Multiply, Numbers::Integers(atoms)) => product(atoms),
        (Add, Numbers::Integers(atoms)) => match sums(atoms) {
            Some([even, odd]) => Number::Integer(even + odd),
            None => in_order(operation, numbers)?,
        },
        (Add, Numbers::Floats(atoms)) => Number::Float(Some(sum::of_any_list(atoms)).filter(|sum| !sum.is_nan())?),
        (Minimum, Numbers::Integers(atoms)) if atoms.len() <= SHORT => Number::Integer(extreme(atoms, i64::min)),
        (Maximum, Numbers::Integers(atoms)) if atoms.len() <= SHORT => Number::Integer(extreme(atoms, i64::max)),
        (Minimum | Maximum, Numbers::Integers(atoms)) => Number::Integer(only(loops::for_integers(operation)?, atoms)),
        (Subtract | Multiply | Divide | Minimum | Maximum, Numbers::Floats(atoms)) => {
            let result = only(loops::for_floats(operation, atoms.len(), 1)?, atoms);
            (!result.is_nan()).then_some(Number::Float(if operation == Multiply { result + 0.0 } else { result }))?
        }
        _ if numbers.len() > SHORT => return None,
        _ => in_order(operation, numbers)?,
    })
}

/// One atom at a time from the right, for what no vector loop is sure of.
#[inline(never)]
pub fn in_order(operation: Dyadic, numbers: Numbers) -> Option<Number> {
    /// A longer list is left to a loop that polls for Ctrl-C.
    const LONGEST: usize = 1 << 24;
    match (operation, numbers) {
        _ if numbers.len() > LONGEST => None,
        (Add, Numbers::Integers(atoms)) => {
            Some(until_overflow(atoms, 0, i64::checked_add, |sum, &atom| atom as f64 + sum))
        }
        _ => with_numbers!(numbers, atoms => {
            let (last, rest) = atoms.split_last()?;
            rest.iter().try_rfold(last.number(), |result, atom| step(operation, atom.number(), result))
        }),
    }
}

/// Without AVX2, which is not worth a call here, vectors would be slower than this plain loop.
#[inline(always)]
fn extreme(atoms: &[i64], pick: impl Fn(i64, i64) -> i64) -> i64 {
    let (mut front, mut back, mut rest) = (atoms[0], atoms[atoms.len() / 2], atoms);
    while let [first, middle @ .., last] = rest {
        (front, back, rest) = (pick(front, *first), pick(back, *last), middle);
    }
    pick(front, back)
}

#[inline]
fn checked_sum(atoms: &[i64]) -> Option<i64> {
    atoms.iter().try_rfold(0i64, |sum, &atom| sum.checked_add(atom))
}

/// From the right, in integers until they overflow, and then in floats.
#[inline(always)]
fn until_overflow(
    atoms: &[i64],
    identity: i64,
    exactly: impl Fn(i64, i64) -> Option<i64>,
    roughly: impl Fn(f64, &i64) -> f64,
) -> Number {
    let (mut whole, mut rest) = (identity, atoms);
    while let [earlier @ .., last] = rest {
        let Some(next) = exactly(whole, *last) else { return Number::Float(rest.iter().rfold(whole as f64, roughly)) };
        (whole, rest) = (next, earlier);
    }
    Number::Integer(whole)
}

/// Zero times infinity is zero.
fn product(atoms: &[i64]) -> Number {
    until_overflow(
        atoms,
        1,
        i64::checked_mul,
        |product, &atom| if atom == 0 { 0.0 } else { atom as f64 * product + 0.0 },
    )
}

#[inline(never)]
fn step(operation: Dyadic, x: Number, y: Number) -> Option<Number> {
    operation.on_atoms(x, y)
}

fn only<T: Lane>(fold: loops::FoldLoop<T, T>, atoms: &[T]) -> T {
    let mut result = [T::default()];
    fold(atoms, Items { cells: 1, tally: atoms.len(), width: 1 }, 0..1, &mut Output::over(&mut result));
    result[0]
}

/// Where this bit is first found.
#[inline]
pub fn first_place(bits: &[bool], sought: bool) -> Option<usize> {
    memchr::memchr(sought.into(), bytemuck::cast_slice(bits))
}

/// The ones at the even places and at the odd. Adding words counts eight places at once, a byte for each.
pub fn count_ones(bits: &[bool]) -> [i64; 2] {
    const MOST_WORDS: usize = 240;
    const EVEN_BYTES: u64 = 0x00ff_00ff_00ff_00ff;
    let (words, rest) = bytemuck::cast_slice::<bool, u8>(bits).as_chunks::<8>();
    let mut counts = [0; 2];
    let mut enter = |bytes: u64| {
        let total = |bytes: u64| ((bytes & EVEN_BYTES).wrapping_mul(0x0001_0001_0001_0001) >> 48) as i64;
        counts = [counts[0] + total(bytes), counts[1] + total(bytes >> 8)];
    };
    enter(rest.iter().rfold(0, |word, &bit| word << 8 | u64::from(bit)));
    simd::widest(
        #[inline(always)]
        || {
            for block in words.chunks(MOST_WORDS) {
                enter(block.iter().fold(0, |bytes, &word| bytes + u64::from_le_bytes(word)));
            }
        },
    );
    counts
}

/// The sums at the even places and at the odd, if the terms are too small to overflow in any order.
fn sums(atoms: &[i64]) -> Option<[i64; 2]> {
    const LANES: usize = 8;
    let bias = 1i64 << (61 - atoms.len().ilog2());
    let (groups, rest) = atoms.as_chunks::<LANES>();
    let (mut sums, mut spread) = simd::widest(
        #[inline(always)]
        move || {
            let (mut sums, mut spreads) = ([0i64; LANES], [0; LANES]);
            for group in groups {
                for lane in 0..LANES {
                    sums[lane] = sums[lane].wrapping_add(group[lane]);
                    spreads[lane] |= group[lane].wrapping_add(bias);
                }
            }
            let every_other =
                |first: usize| sums[first..].iter().step_by(2).fold(0i64, |sum, &lane| sum.wrapping_add(lane));
            ([every_other(0), every_other(1)], spreads.iter().fold(0, |all, spread| all | spread))
        },
    );
    for (place, &atom) in rest.iter().enumerate() {
        sums[place % 2] = sums[place % 2].wrapping_add(atom);
        spread |= atom.wrapping_add(bias);
    }
    (0..2 * bias).contains(&spread).then_some(sums)
}
