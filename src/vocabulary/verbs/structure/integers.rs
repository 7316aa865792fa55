//! The monads `i.` and `i:`, which count.

use super::selection::plain_index;
use super::shape::as_exact_as;
use crate::array::{Complex, Extended, Kind, Noun, Rational, Shape, float_to_integer, shape};
use crate::error::{Class, Error, Result};
use crate::eval::Monad;
use crate::kernel::memory::Buffer;
use crate::kernel::simd;
use crate::kernel::{memory, output};

pub const INTEGERS: Monad = Monad::new("Integers", 1, integers)
    .help("The integers from 0, in the shape y. A negative length reverses its axis.", "i. 2 3");

pub const STEPS: Monad =
    Monad::new("Steps", 0, steps).help("The numbers from -y to y, in steps of 1, or for ajb in b steps.", "i: 3");

fn integers(y: Noun) -> Result<Noun> {
    const FEW: i64 = 256;
    if let Some(count @ 0..FEW) = plain_index(&y)
        && let Some(list) = Noun::tabulated(&[count as usize], |index| index as i64)
    {
        return Ok(list);
    }
    integers_in_shape(y)
}

#[inline(never)]
fn integers_in_shape(y: Noun) -> Result<Noun> {
    let lengths = y.to_integers()?;
    let shape: Shape = lengths.iter().map(|length| length.unsigned_abs() as usize).collect();
    let count = shape::checked_count(&shape)?;
    let atoms = if count == 0 || lengths.iter().all(|&length| length > 0) {
        progression(0, 1, count)?
    } else if lengths.iter().all(|&length| length < 0) {
        progression(count as i64 - 1, -1, count)?
    } else {
        let mut atoms = Buffer::reserve(count)?;
        count_along(&lengths, 0, &mut atoms);
        atoms
    };
    as_exact_as(&y, Noun::new(&shape, atoms))
}

fn progression(first: i64, step: i64, count: usize) -> Result<Buffer<i64>> {
    output::build_sure(count, 2 * output::TASK, &|places, to| {
        simd::widest(
            #[inline(always)]
            || {
                let mut next = first + step * places.start as i64;
                to.extend(places.map(|_| {
                    next += step;
                    next - step
                }));
            },
        )
    })
}

/// Appends the integers of cell number `cell`, whose axes have these signed lengths.
fn count_along(lengths: &[i64], cell: i64, atoms: &mut Buffer<i64>) {
    let Some((&length, rest)) = lengths.split_first() else { return };
    let inner = |place: i64| cell * length.abs() + if length < 0 { -1 - length - place } else { place };
    match rest {
        [] => atoms.extend((0..length.abs()).map(inner)),
        _ => (0..length.abs()).for_each(|place| count_along(rest, inner(place), atoms)),
    }
}

fn steps(y: Noun) -> Result<Noun> {
    let Complex { re: end, im } = y.to_atoms::<Complex>()?[0];
    if end.is_infinite() {
        return Err(Class::Limit.because("there is no end to the steps"));
    }
    let steps = float_to_integer(if im == 0.0 { 2.0 * end.abs() } else { im });
    let steps = steps.and_then(|steps| usize::try_from(steps).ok()).ok_or_else(uneven)?;
    let count = shape::checked_count(&[steps + 1])?;
    let step = if steps == 0 { 0.0 } else { 2.0 * end / steps as f64 };
    if let (Some(end), Some(step)) = (float_to_integer(end), float_to_integer(step))
        && end.checked_mul(4).is_some()
    {
        return as_exact_as(&y, Noun::list(progression(-end, step, count)?));
    }
    let numbers = (0..count).map(|place| end * (2.0 * place as f64 - steps as f64) / steps as f64 + 0.0);
    if y.kind() == Kind::Rational {
        let half = |number: f64| Rational::new(Extended::from((2.0 * number) as i64), Extended::from(2));
        return Ok(Noun::list(memory::collect(numbers.map(half))?));
    }
    Ok(Noun::list(memory::collect(numbers)?))
}

fn uneven() -> Error {
    Class::Domain.because("the number of steps must be whole and not negative")
}
