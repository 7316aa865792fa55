//! Match.

use crate::array::compare::Match;
use crate::array::{Noun, shape, with_element};
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Pairing};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, memory};

pub const MATCH: Dyad = Dyad::new("Match", [INFINITE; 2], |x, y| Ok(Noun::atom(x.matches(&y, Tolerance::current()))))
    .help("Whether x and y have the same shape and equal atoms.", "(i. 3) -: 0 1 2")
    .framed(match_framed)
    .tolerant();

fn match_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    let (width, tolerance) = (shape::count(pairing.x_cell), Tolerance::current());
    let is_same_shape = shape::same(pairing.x_cell, pairing.y_cell);
    let results = match pairing.x.kind().common(pairing.y.kind()) {
        Some(kind) if is_same_shape && width > 0 => with_element!(kind, T => {
            let (x, y) = (pairing.x.to_atoms::<T>()?, pairing.y.to_atoms::<T>()?);
            memory::try_collect(pairing.plan.offsets().map(|[at_x, at_y]| {
                interrupt::poll().map(|()| T::all_match(&x[at_x..][..width], &y[at_y..][..width], tolerance))
            }))?
        }),
        _ => memory::filled(pairing.plan.count(), is_same_shape && width == 0)?,
    };
    Ok(Some(Noun::new(&pairing.frame(), results)))
}
