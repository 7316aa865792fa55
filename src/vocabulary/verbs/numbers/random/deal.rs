//! Different random numbers.
//!
//! - Much of the range: the first steps of a Fisher-Yates shuffle.
//! - Little of it: `?` draws again on a repeat, and `?.` shuffles a deck that holds only the cards that have moved.

use super::generator::Generator;
use super::{extended_below, is_exact};
use crate::array::{Extended, Kind, Noun, shape};
use crate::error::{Class, Result};
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory};
use hashbrown::{HashMap, HashSet};

pub fn deal<G: Generator>(generator: &mut G, x: Noun, y: Noun) -> Result<Noun> {
    let count = x.to_counts()?[0];
    let too_many = || Class::Domain.because(format!("there are not {count} different numbers below y"));
    let Ok(bound) = y.to_integer() else {
        let bound = y.to_atoms::<Extended>()?[0].clone();
        if bound < Extended::from(count) {
            return Err(too_many());
        }
        return distinct(count, || extended_below(generator, &bound)).map(Noun::list);
    };
    if bound < count as i64 {
        return Err(too_many());
    }
    if shape::checked_count(&[count])? == 0 {
        return Ok(Noun::empty());
    }
    let scales = G::scales(bound);
    let mut draw = |bound| if scales { generator.scaled(bound) } else { generator.below(bound) };
    let cards = if !is_sparse(count, bound) {
        let mut deck = memory::collect((0..bound as usize).map(|card| card as i64))?;
        for top in 0..count {
            interrupt::poll()?;
            deck.swap(top, top + draw(bound - top as i64) as usize);
        }
        deck.truncate(count);
        deck
    } else if G::scales(1) {
        distinct(count, || Ok(draw(bound)))?
    } else {
        let mut moved = HashMap::new();
        moved.try_reserve(count).map_err(|_| Class::OutOfMemory)?;
        memory::try_collect((0..count).map(|top| top as i64).map(|top| {
            let (place, card) = (top + draw(bound - top), moved.remove(&top).unwrap_or(top));
            Ok(if place == top { card } else { moved.insert(place, card).unwrap_or(place) })
        }))?
    };
    Noun::list(cards).cast(if is_exact(&x) || is_exact(&y) { Kind::Extended } else { Kind::Integer })
}

fn is_sparse(count: usize, bound: i64) -> bool {
    (count as f64) < 0.0357143 * bound as f64
}

fn distinct<T: Clone + Eq + std::hash::Hash>(count: usize, mut draw: impl FnMut() -> Result<T>) -> Result<Buffer<T>> {
    let (mut drawn, mut seen) = (Buffer::reserve(shape::checked_count(&[count])?)?, HashSet::new());
    seen.try_reserve(count).map_err(|_| Class::OutOfMemory)?;
    while drawn.len() < count {
        interrupt::poll()?;
        let card = draw()?;
        if seen.insert(card.clone()) {
            drawn.push(card);
        }
    }
    Ok(drawn)
}
