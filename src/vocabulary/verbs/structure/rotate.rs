//! Reverse, rotate and shift.

use super::selection::numbers_of;
use super::take::with_axes;
use super::{fill, framed};
use crate::array::{Noun, Shape, shape};
use crate::error::Result;
use crate::eval::verb::Side;
use crate::eval::{Dyad, INFINITE, Monad, Pairing, Primitive};
use crate::kernel::movement::{Backwards, RotateEach, Stretch, Window};
use smallvec::SmallVec;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("|.")
    .monad(
        Monad::new("Reverse", INFINITE, reverse)
            .framed(|cells| framed::monad(cells, reverse))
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

fn reverse(y: Noun) -> Result<Noun> {
    if y.tally() < 2 { Ok(y) } else { y.moved(&Backwards { width: y.item_count() }, y.shape()) }
}

fn rotate(x: Noun, y: Noun) -> Result<Noun> {
    slide(&x, y, None, |amount, length| {
        let split = amount.rem_euclid(length as i64) as usize;
        [Stretch::of(split..length), Stretch::of(0..split)]
    })
}

fn rotate_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    let Pairing { x, y, x_cell, y_cell, plan, .. } = pairing;
    match y_cell.split_first() {
        Some((&tally, item)) if !pairing.repeats(Side::Left) && shape::count(x_cell) == 1 => {
            let rotations = RotateEach { plan, amounts: &x.to_integers()?, tally, width: shape::count(item) };
            y.moved(&rotations, &shape::joined(&pairing.frame(), y_cell)).map(Some)
        }
        _ => framed::controlled(pairing, rotate),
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
fn slide(x: &Noun, y: Noun, fill: Option<&Noun>, stretches: fn(i64, usize) -> [Stretch; 2]) -> Result<Noun> {
    let amounts = numbers_of(x)?;
    let is_atom = y.rank() == 0 && amounts.len() == 1;
    let y = with_axes(y, amounts.len())?;
    let shape = Shape::from_slice(if is_atom { &[] } else { y.shape() });
    let Some(last) = amounts.iter().rposition(|&amount| amount != 0).filter(|_| !y.is_empty()) else {
        return if is_atom { y.reshaped(&shape) } else { Ok(y) };
    };
    let axes = amounts[..=last].iter().zip(y.shape()).map(|(&amount, &length)| stretches(amount, length));
    let window = Window::new(&axes.collect::<SmallVec<[_; 2]>>(), y.shape());
    fill::padded(y, fill, &window, &shape)
}
