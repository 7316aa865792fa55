//! Reverse, rotate and shift.

use super::selection::{numbers_of, plain_index};
use super::take::with_axes;
use super::{fill, framed};
use crate::array::{Noun, shape, with_short_list};
use crate::error::Result;
use crate::eval::verb::Side;
use crate::eval::{Cells, Dyad, INFINITE, Monad, Pairing, Primitive};
use crate::kernel::movement::{Backwards, RotateEach, Run, Source, Stretch};
use smallvec::SmallVec;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("|.")
    .monad(
        Monad::new("Reverse", INFINITE, reverse)
            .framed(reverse_framed)
            .fit(|fit, y| shift(fit, Noun::atom(-1i64), y))
            .help("The items in the opposite order. With a fill, shifts them one place right.", "|. 1 2 3"),
    )
    .dyad(
        Dyad::new("Rotate", [1, INFINITE], rotate)
            .framed(rotate_framed)
            .fit(shift)
            .help("Moves x items from front to back, axis by axis. With a fill, shifts them out.", "1 |. 'abc'"),
    )
    .inverse("|.")];

fn reverse(mut y: Noun) -> Result<Noun> {
    if let Some(reversed) = with_short_list!(y, 16, T => y.edited_list(reverse_atoms::<T>)) {
        return reversed;
    }
    reverse_any(y)
}

#[inline(never)]
fn reverse_any(y: Noun) -> Result<Noun> {
    if y.tally() < 2 { Ok(y) } else { y.moved(&Backwards { width: y.item_count() }, y.shape()) }
}

#[inline(always)]
fn reverse_atoms<T>(atoms: &mut [T]) -> usize {
    let mut rest = &mut atoms[..];
    while let [first, middle @ .., last] = rest {
        std::mem::swap(first, last);
        rest = middle;
    }
    atoms.len()
}

fn reverse_framed(cells: &Cells) -> Result<Option<Noun>> {
    match *cells.cell_shape() {
        [] | [0 | 1, ..] => Ok(Some(cells.noun.clone())),
        [length] => {
            framed::rearranged(cells, &[Run { source: Source::Y, start: length - 1, length, step: -1 }], &[length])
        }
        _ => framed::monad(cells, reverse),
    }
}

fn rotate(x: Noun, y: Noun) -> Result<Noun> {
    if let (Some(amount), shape @ &[tally @ 1..=usize::MAX, ..]) = (plain_index(&x), y.shape())
        && let split = rotated(amount, tally)[1].length * y.item_count()
        && let Some(rotated) = Noun::of_two_runs((&y, split..y.count()), (&y, 0..split), shape)
    {
        return Ok(rotated);
    }
    slide(&x, y, None, rotated)
}

#[inline]
fn rotated(amount: i64, length: usize) -> [Stretch; 2] {
    let split = shape::position(amount, length).unwrap_or_else(|| amount.rem_euclid(length as i64) as usize);
    [Stretch::of(split..length), Stretch::of(0..split)]
}

fn rotate_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    let Pairing { x, y, x_cell, y_cell, plan, .. } = pairing;
    match y_cell.split_first() {
        Some((&tally, item)) if !pairing.repeats(Side::Left) && shape::count(x_cell) == 1 => {
            let rotations = RotateEach { plan, amounts: &x.to_integers()?, tally, width: shape::count(item) };
            y.moved(&rotations, &shape::framed(&pairing.plan, y_cell)).map(Some)
        }
        _ => framed::stretched(pairing, rotated, rotate),
    }
}

fn shift(fit: &Noun, x: Noun, y: Noun) -> Result<Noun> {
    slide(&x, y, fill::atom_or_usual(fit)?, |amount, length| {
        let lost = amount.unsigned_abs().min(length as u64) as usize;
        if amount < 0 {
            [Stretch::fills(lost), Stretch::of(0..length - lost)]
        } else {
            [Stretch::of(lost..length), Stretch::fills(lost)]
        }
    })
}

/// Moves each leading axis of y by its amount in x.
#[inline(always)]
fn slide(x: &Noun, y: Noun, fill: Option<&Noun>, stretches: fn(i64, usize) -> [Stretch; 2]) -> Result<Noun> {
    match (plain_index(x), y.shape()) {
        (Some(amount), shape @ &[tally, ..]) if amount != 0 && !y.is_empty() => {
            fill::windowed(y.clone(), fill, &[stretches(amount, tally)], shape)
        }
        _ => slide_axes(x, y, fill, stretches),
    }
}

#[inline(never)]
fn slide_axes(x: &Noun, y: Noun, fill: Option<&Noun>, stretches: fn(i64, usize) -> [Stretch; 2]) -> Result<Noun> {
    let amounts = numbers_of(x)?;
    let is_atom = y.rank() == 0 && amounts.len() == 1;
    let y = with_axes(y, amounts.len())?;
    let shape = shape::copied(if is_atom { &[] } else { y.shape() });
    let Some(last) = amounts.iter().rposition(|&amount| amount != 0).filter(|_| !y.is_empty()) else {
        return if is_atom { y.reshaped(&shape) } else { Ok(y) };
    };
    let mut axes = SmallVec::<[_; 2]>::new();
    amounts[..=last].iter().zip(y.shape()).for_each(|(&amount, &length)| axes.push(stretches(amount, length)));
    fill::windowed(y, fill, &axes, &shape)
}
