//! Match.

use crate::array::compare::Match;
use crate::array::{Element, Noun, shape, with_element};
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
                            let (x, y, mut results) = (&x[..], &y[..], memory::filled(pairing.plan.count(), false)?);
                if T::KIND.is_plain() && matches!(pairing.plan.axes[..], [axis] if axis.strides == [width; 2]) {
        let rows = x.chunks_exact(width).zip(y.chunks_exact(width));
        results.iter_mut().zip(rows).for_each(|(result, (x, y))| *result = T::all_match(x, y, tolerance));
        } else {
        for (result, [at_x, at_y]) in results.iter_mut().zip(pairing.plan.offsets()) {
        interrupt::poll()?;
        *result = T::all_match(&x[at_x..][..width], &y[at_y..][..width], tolerance);
        }
        }
                results
                        }),
        _ => memory::filled(pairing.plan.count(), is_same_shape && width == 0)?,
    };
    Ok(Some(Noun::new(&shape::framed(&pairing.plan, &[]), results)))
}
