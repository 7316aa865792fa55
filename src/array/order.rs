//! J's total order, which grade, sort and interval index follow. It is never tolerant.

use super::{Complex, Element, Extended, Kind, Noun, Rational, Symbol, with_element};
use crate::kernel::{sort, stack};
use std::cmp::Ordering;

pub trait Order: Element {
    fn order(&self, other: &Self) -> Ordering;

    /// The order of the first pair of atoms that differ.
    #[inline]
    fn order_all(x: &[Self], y: &[Self]) -> Ordering {
        x.iter().zip(y).map(|(x, y)| x.order(y)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

macro_rules! natural_order {
    ($($type:ty),+) => {$(
        impl Order for $type {
            #[inline(always)]
            fn order(&self, other: &Self) -> Ordering {
                self.cmp(other)
            }
        }
    )+};
}

natural_order!(bool, i64, Extended, Rational, u8, u16, u32, Symbol);

impl Order for f64 {
    #[inline(always)]
    fn order(&self, other: &Self) -> Ordering {
        sort::float_key(*self).cmp(&sort::float_key(*other))
    }
}

impl Order for Complex {
    fn order(&self, other: &Self) -> Ordering {
        self.re.order(&other.re).then_with(|| self.im.order(&other.im))
    }
}

impl Order for Noun {
    /// By class, then rank, then the shape of an item, then the atoms, and last by tally.
    fn order(&self, other: &Self) -> Ordering {
        (class(self), self.rank())
            .cmp(&(class(other), other.rank()))
            .then_with(|| self.item_shape().iter().cmp(other.item_shape()))
            .then_with(|| order_of_atoms(self, other))
            .then_with(|| self.tally().cmp(&other.tally()))
    }
}

/// Numbers and empty nouns come first, then symbols, characters and boxes.
fn class(noun: &Noun) -> u8 {
    match noun.kind() {
        kind if kind.is_numeric() || noun.is_empty() => 0,
        Kind::Symbol => 1,
        Kind::Boxed => 3,
        _ => 2,
    }
}

fn order_of_atoms(x: &Noun, y: &Noun) -> Ordering {
    if x.is_empty() || y.is_empty() || x.is_same_array(y) {
        return Ordering::Equal;
    }
    with_element!(x.kind().max(y.kind()), T => match (x.to_atoms::<T>(), y.to_atoms::<T>()) {
        (Ok(left), Ok(right)) if x.is_boxed() => stack::deeper(|| T::order_all(&left, &right)),
        (Ok(left), Ok(right)) => T::order_all(&left, &right),
        _ => Ordering::Equal,
    })
}
