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
use crate::vocabulary::verbs::arithmetic::ladder::Outcome;
use crate::vocabulary::verbs::arithmetic::scalar::Scalar;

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
    match y.kind() {
        Kind::Extended => fold::<Extended>(ordered(operation), y, items, shape),
        Kind::Rational => fold::<Rational>(ordered(operation), y, items, shape),
        Kind::Complex => fold::<Complex>(arithmetic(operation), y, items, shape),
        _ => Ok(None),
    }
}

/// `u/\` or `u/\.` on each cell of y.
pub fn scan(operation: Dyadic, direction: Direction, y: &Noun, items: Items) -> Result<Option<Noun>> {
    match y.kind() {
        _ if direction == Direction::Prefixes && !scan::is_associative(operation) => Ok(None),
        Kind::Extended => accumulate::<Extended>(ordered(operation), direction, y, items),
        Kind::Rational => accumulate::<Rational>(ordered(operation), direction, y, items),
        Kind::Complex => accumulate::<Complex>(arithmetic(operation), direction, y, items),
        _ => Ok(None),
    }
}

fn fold<T: Scalar>(rule: Option<Rule<T>>, y: &Noun, items: Items, shape: &[usize]) -> Result<Option<Noun>> {
    let (Some(rule), Items { cells, tally, width }) = (rule, items) else { return Ok(None) };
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
