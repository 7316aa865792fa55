//! Inserts and scans of the numbers that are too wide for the kernel: extended, rational and complex.
//!
//! `None` leaves the work to the verb itself, which may move to another type or give an error.

use crate::array::{Complex, Extended, Kind, Noun, Rational};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::operation::Dyadic;
use crate::kernel::reduce::Items;
use crate::kernel::scan::{self, Direction};
use crate::kernel::{interrupt, memory};
use crate::vocabulary::verbs::arithmetic::ladder::{Outcome, unless_doubted};
use crate::vocabulary::verbs::arithmetic::scalar::Scalar;
use crate::vocabulary::verbs::arithmetic::size;

type Rule<T> = fn(&T, &T) -> Outcome<T>;

fn arithmetic<T: Scalar>(operation: Dyadic) -> Option<Rule<T>> {
    match operation {
        Dyadic::Add => Some(T::plus),
        Dyadic::Subtract => Some(T::minus),
        Dyadic::Multiply => Some(T::times),
        Dyadic::Divide => Some(T::divide),
        _ => None,
    }
}

fn ordered<T: Scalar + Ord>(operation: Dyadic) -> Option<Rule<T>> {
    match operation {
        Dyadic::Minimum => Some(|x, y| Ok(x.min(y).clone())),
        Dyadic::Maximum => Some(|x, y| Ok(x.max(y).clone())),
        _ => arithmetic(operation),
    }
}

/// `u/` on each cell of y, as a noun of this shape.
pub fn reduce(operation: Dyadic, y: &Noun, items: Items, shape: &[usize]) -> Result<Option<Noun>> {
    match (y.kind(), operation) {
        (Kind::Extended, Dyadic::Add) if items.width == 1 => sum_rows(y.atoms(), items.tally, shape).map(Some),
        (Kind::Extended, _) => fold(ordered::<Extended>(operation), y, items, shape),
        (Kind::Rational, _) => fold(ordered::<Rational>(operation), y, items, shape),
        (Kind::Complex, Dyadic::Add) => fold(Some(in_kernel::<true>), y, items, shape),
        (Kind::Complex, Dyadic::Multiply) => fold(Some(in_kernel::<false>), y, items, shape),
        (Kind::Complex, _) => fold(arithmetic::<Complex>(operation), y, items, shape),
        _ => Ok(None),
    }
}

/// `u/\` or `u/\.` on each cell of y.
pub fn scan(operation: Dyadic, direction: Direction, y: &Noun, items: Items) -> Result<Option<Noun>> {
    match (y.kind(), operation) {
        _ if direction == Direction::Prefixes && !scan::is_associative(operation) => Ok(None),
        (Kind::Extended, _) => accumulate::<Extended>(ordered(operation), direction, y, items),
        (Kind::Rational, _) => accumulate::<Rational>(ordered(operation), direction, y, items),
        (Kind::Complex, _) => {
            Ok(scan::complexes(operation, direction, y.atoms(), items)?.map(|results| Noun::new(y.shape(), results)))
        }
        _ => Ok(None),
    }
}

/// A sum or a product, which is inlined in the loop.
#[inline(always)]
fn in_kernel<const ADDS: bool>(x: &Complex, y: &Complex) -> Outcome<Complex> {
    unless_doubted(if ADDS { Dyadic::Add } else { Dyadic::Multiply }.on_complexes(*x, *y))
}

/// The terms that fit a word are summed apart, in a number that cannot overflow.
fn sum_rows(atoms: &[Extended], length: usize, shape: &[usize]) -> Result<Noun> {
    let sum = |row: &[Extended]| {
        let (mut short, mut long) = (0i128, Extended::ZERO);
        for term in row {
            match size::as_word(term) {
                Some(word) => short += i128::from(word),
                None => interrupt::poll().map(|()| long += term)?,
            }
        }
        Ok(long + short)
    };
    Ok(Noun::new(shape, memory::try_collect(atoms.chunks(length).map(sum))?))
}

fn fold<T: Scalar>(
    rule: Option<impl Fn(&T, &T) -> Outcome<T>>,
    y: &Noun,
    Items { cells, tally, width }: Items,
    shape: &[usize],
) -> Result<Option<Noun>> {
    let Some(rule) = rule else { return Ok(None) };
    let mut results = Buffer::reserve(cells * width)?;
    for (index, cell) in y.atoms::<T>().chunks(tally * width).enumerate() {
        let (earlier, last) = cell.split_at((tally - 1) * width);
        results.extend_from_slice(last);
        for item in earlier.rchunks(width) {
            for (atom, result) in item.iter().zip(&mut results[index * width..]) {
                interrupt::poll()?;
                let Ok(next) = rule(atom, result) else { return Ok(None) };
                *result = next;
            }
        }
    }
    Ok(Some(Noun::new(shape, results)))
}

fn accumulate<T: Scalar>(rule: Option<Rule<T>>, direction: Direction, y: &Noun, items: Items) -> Result<Option<Noun>> {
    let (Some(rule), Items { tally, width, .. }) = (rule, items) else { return Ok(None) };
    let (mut results, pairs) = (memory::copied(y.atoms::<T>())?, (tally - 1) * width);
    for cell in results.chunks_mut(tally * width) {
        for step in 0..pairs {
            interrupt::poll()?;
            let (left, target) = match direction {
                Direction::Prefixes => (step, step + width),
                Direction::Suffixes => (pairs - 1 - step, pairs - 1 - step),
            };
            let Ok(next) = rule(&cell[left], &cell[left + width]) else { return Ok(None) };
            cell[target] = next;
        }
    }
    Ok(Some(Noun::new(y.shape(), results)))
}
