//! J's total order, which grade, sort and interval index follow. It is never tolerant.

use super::{Complex, Element, Extended, Kind, Noun, Rational, Symbol, shape, with_element};
use crate::kernel::{sort, stack};
use std::cmp::Ordering;

pub trait Order: Element {
    fn order(&self, other: &Self) -> Ordering;

    /// The order of the first pair of atoms that differ.
    #[inline]
    fn order_all(x: &[Self], y: &[Self]) -> Ordering {
        first_difference(x.iter().zip(y).map(|(x, y)| x.order(y)))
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
    /// By class, then rank, then the items that both have, and last by shape from its last axis.
    fn order(&self, other: &Self) -> Ordering {
        if let ([_], [_], Some(x), Some(y)) = (self.shape(), other.shape(), self.try_atoms::<i64>(), other.try_atoms())
        {
            return x.cmp(y);
        }
        (class(self), self.rank())
            .cmp(&(class(other), other.rank()))
            .then_with(|| order_of_items(self, other))
            .then_with(|| self.shape().iter().rev().cmp(other.shape().iter().rev()))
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

fn order_of_items(x: &Noun, y: &Noun) -> Ordering {
    let kinds = [x, y].into_iter().filter(|noun| !noun.is_empty()).map(Noun::kind);
    let Some(kind) = kinds.max().filter(|_| !x.is_same_array(y)) else { return Ordering::Equal };
    with_element!(kind, T => {
        let (Ok(left), Ok(right)) = (x.to_atoms::<T>(), y.to_atoms::<T>()) else { return Ordering::Equal };
        let order = || match shape::same(x.item_shape(), y.item_shape()) {
            true => T::order_all(&left, &right),
            false => {
                let tally = x.tally().min(y.tally());
                let [x_shape, y_shape] = [x, y].map(|noun| shape::joined(&[tally], noun.item_shape()));
                padded_order(&left[..shape::count(&x_shape)], &x_shape, &right[..shape::count(&y_shape)], &y_shape)
            }
        };
        if kind == Kind::Boxed { stack::deeper(order) } else { order() }
    })
}

/// The order that two arrays of one rank would have if they were padded to one shape.
fn padded_order<T: Order>(x: &[T], x_shape: &[usize], y: &[T], y_shape: &[usize]) -> Ordering {
    let against_fill = |atoms: &[T]| first_difference(atoms.iter().map(|atom| atom.order(&T::fill())));
    let (Some((&x_tally, x_item)), Some((&y_tally, y_item))) = (x_shape.split_first(), y_shape.split_first()) else {
        return T::order_all(x, y);
    };
    let shared = if x.is_empty() || y.is_empty() { 0 } else { x_tally.min(y_tally) };
    let (x_width, y_width) = (shape::count(x_item), shape::count(y_item));
    let of_item =
        |at: usize| padded_order(&x[at * x_width..][..x_width], x_item, &y[at * y_width..][..y_width], y_item);
    first_difference((0..shared).map(of_item))
        .then_with(|| against_fill(&x[shared * x_width..]))
        .then_with(|| against_fill(&y[shared * y_width..]).reverse())
}

#[inline]
fn first_difference(mut orders: impl Iterator<Item = Ordering>) -> Ordering {
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
