//! Take and drop, and their monads: head, behead, tail and curtail.
//!
//! A run of whole items shares the argument's buffer. Anything else is a window onto it.

use super::selection::{numbers_of, plain_index};
use super::{fill, framed};
use crate::array::{Kind, Noun, Shape, shape};
use crate::error::{Class, Result};
use crate::eval::{Cells, Dyad, INFINITE, Monad, Primitive};
use crate::kernel::movement::{Run, Stretch, Window};
use smallvec::SmallVec;
use std::ops::Range;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("{.")
        .monad(
            Monad::new("Head", INFINITE, head)
                .framed(|cells| item_of_each(cells, |_| 0))
                .fit(|fit, y| item_or_fill(y, 0, fill::atom(fit)?))
                .help("The first item, or an item of fill if there is none.", "{. 4 5 6"),
        )
        .dyad(
            Dyad::new("Take", [1, INFINITE], take)
                .framed(|pairing| framed::stretched(pairing, |amount, length| taken(Some(amount), length), take))
                .fit(|fit, x, y| take_with_fill(&x, y, fill::atom(fit)?))
                .help("The first x items, or the last if x is negative, axis by axis, padded with fill.", "2 {. 4 5 6"),
        )
        .inverse(",:"),
    Primitive::verb("}.")
        .monad(
            Monad::new("Behead", INFINITE, behead)
                .framed(|cells| all_but_one_of_each(cells, 1))
                .help("All the items but the first.", "}. 4 5 6"),
        )
        .dyad(
            Dyad::new("Drop", [1, INFINITE], drop)
                .framed(|pairing| framed::stretched(pairing, |amount, length| left(Some(amount), length), drop))
                .help("All but the first x items, or the last if x is negative, axis by axis.", "2 }. 4 5 6"),
        ),
    Primitive::verb("{:").monad(
        Monad::new("Tail", INFINITE, tail)
            .framed(|cells| item_of_each(cells, |tally| tally - 1))
            .fit(|fit, y| item_or_fill(y.clone(), y.tally().saturating_sub(1), fill::atom(fit)?))
            .help("The last item, or an item of fill if there is none.", "{: 4 5 6"),
    ),
    Primitive::verb("}:").monad(
        Monad::new("Curtail", INFINITE, curtail)
            .framed(|cells| all_but_one_of_each(cells, 0))
            .help("All the items but the last.", "}: 4 5 6"),
    ),
];

fn head(y: Noun) -> Result<Noun> {
    item_or_fill(y, 0, None)
}

fn tail(y: Noun) -> Result<Noun> {
    let last = y.tally().saturating_sub(1);
    item_or_fill(y, last, None)
}

#[inline(always)]
fn item_or_fill(y: Noun, index: usize, fill: Option<&Noun>) -> Result<Noun> {
    if y.tally() > 0 { y.item(index) } else { item_of_fills(y, fill) }
}

#[inline(never)]
fn item_of_fills(y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    if y.rank() == 1 && fill.is_none() {
        return Ok(Noun::fill_of(y.kind()));
    }
    fill::padded(y.clone(), fill, &Window::list([Run::fills(y.item_count()), Run::fills(0)]), y.item_shape())
}

/// `index` picks an item from a cell's tally.
fn item_of_each(cells: &Cells, index: fn(usize) -> usize) -> Result<Option<Noun>> {
    match cells.cell_shape() {
        [] => Ok(Some(cells.noun.clone())),
        [0, item @ ..] => Noun::fills(cells.noun.kind(), &shape::joined(cells.frame(), item)).map(Some),
        [tally, item @ ..] => {
            let index = index(*tally);
            framed::rearranged(cells, &[Stretch::of(index..index + 1).run(shape::count(item))], item)
        }
    }
}

/// The items that are kept begin at `first`.
fn all_but_one_of_each(cells: &Cells, first: usize) -> Result<Option<Noun>> {
    let (&tally, item) = cells.cell_shape().split_first().unwrap_or((&1, &[]));
    let kept = Stretch::of(first..first + tally.saturating_sub(1));
    framed::rearranged(cells, &[kept.run(shape::count(item))], &shape::joined(&[kept.length], item))
}

fn behead(y: Noun) -> Result<Noun> {
    y.slice_items(y.tally().min(1)..y.tally())
}

fn curtail(y: Noun) -> Result<Noun> {
    y.slice_items(0..y.tally().saturating_sub(1))
}

fn take(x: Noun, y: Noun) -> Result<Noun> {
    match split_items(&x, &y) {
        Some([items, _]) => run_of_items(y, items),
        None => take_with_fill(&x, y, None),
    }
}

/// The items that x takes and those that it leaves, in the usual case of one count that needs no fill.
#[inline(always)]
fn split_items(x: &Noun, y: &Noun) -> Option<[Range<usize>; 2]> {
    let (amount, &tally) = (plain_index(x)?, y.shape().first()?);
    let rest = tally.checked_sub(amount.unsigned_abs().try_into().ok()?)?;
    Some(if amount < 0 { [rest..tally, 0..rest] } else { [0..tally - rest, tally - rest..tally] })
}

#[inline(always)]
fn run_of_items(y: Noun, items: Range<usize>) -> Result<Noun> {
    if items.len() == y.tally() { Ok(y) } else { y.slice_items(items) }
}

#[inline(never)]
fn take_with_fill(x: &Noun, y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    match (plain_index(x), y.shape().first()) {
        (Some(amount), Some(&tally)) if amount.unsigned_abs() > tally as u64 => {
            let shape = shape::joined(&[amount.unsigned_abs() as usize], y.item_shape());
            fill::windowed(y, fill, &[taken(Some(amount), tally)], &shape)
        }
        _ => cut(x, y, fill, taken),
    }
}

/// What an amount takes from an axis of this length. An infinite amount is `None`.
#[inline]
fn taken(amount: Option<i64>, length: usize) -> [Stretch; 2] {
    let wanted = amount.map_or(length, |amount| amount.unsigned_abs() as usize);
    let (kept, padding) = (wanted.min(length), Stretch::fills(wanted.saturating_sub(length)));
    if amount < Some(0) { [padding, Stretch::of(length - kept..length)] } else { [Stretch::of(0..kept), padding] }
}

/// What is left when an amount is dropped from an axis of this length.
fn left(amount: Option<i64>, length: usize) -> [Stretch; 2] {
    let lost = amount.map_or(length, |amount| length.min(amount.unsigned_abs() as usize));
    [Stretch::of(if amount < Some(0) { 0..length - lost } else { lost..length }), Stretch::NONE]
}

fn drop(x: Noun, y: Noun) -> Result<Noun> {
    if let Some([_, items]) = split_items(&x, &y) {
        return run_of_items(y, items);
    }
    if x.kind() > Kind::Integer {
        x.to_saturated_integers()?;
    }
    cut(&x, y, None, left)
}

/// Cuts each leading axis of y by its amount in x.
#[inline(never)]
fn cut(x: &Noun, y: Noun, fill: Option<&Noun>, stretches: fn(Option<i64>, usize) -> [Stretch; 2]) -> Result<Noun> {
    if x.kind() <= Kind::Integer
        && let (&[rows, columns], &[height, width, ..]) = (&*numbers_of(x)?, y.shape())
    {
        return window(
            fill::widened(y, fill)?,
            fill,
            &[stretches(Some(rows), height), stretches(Some(columns), width)],
        );
    }
    let y = with_axes(y, x.count())?;
    let axis = |(axis, &length): (usize, &usize)| {
        let amount = x.atom_at(axis);
        match amount.to_integer() {
            Ok(amount) => Ok(stretches(Some(amount), length)),
            Err(_) if amount.to_float().is_ok_and(f64::is_infinite) => Ok(stretches(None, length)),
            Err(_) if amount.kind() == Kind::Extended => {
                Ok(stretches(Some(amount.to_saturated_integers()?[0]), length))
            }
            Err(error) => Err(error),
        }
    };
    let mut axes = SmallVec::<[_; 2]>::new();
    for length in y.shape()[..x.count()].iter().enumerate() {
        axes.push(axis(length)?);
    }
    window(fill::widened(y, fill)?, fill, &axes)
}

fn window(y: Noun, fill: Option<&Noun>, axes: &[[Stretch; 2]]) -> Result<Noun> {
    let mut shape = shape::copied(y.shape());
    shape.iter_mut().zip(axes).for_each(|(length, [first, second])| *length = first.length + second.length);
    let Some(last) = (0..axes.len()).rfind(|&axis| shape[axis] != y.shape()[axis]) else { return Ok(y) };
    if last == 0 && shape[0] < y.tally() {
        let [first, second] = axes[0];
        return y.part(first.start.or(second.start).unwrap_or(0) * y.item_count(), &shape);
    }
    fill::windowed(y, fill, &axes[..=last], &shape)
}

/// y, which must have this many axes or more. An atom is given as many as it needs.
#[inline]
pub(super) fn with_axes(y: Noun, axes: usize) -> Result<Noun> {
    match y.rank() {
        rank if rank >= axes => Ok(y),
        0 => y.reshaped(&Shape::from_elem(1, axes)),
        rank => Err(Class::Length.because(format!("x has {axes} numbers, but the rank of y is {rank}"))),
    }
}
