//! Match.

use super::words;
use crate::array::compare::Match;
use crate::array::{Kind, Noun, shape, with_element};
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Pairing};
use crate::kernel::memory;
use crate::kernel::memory::Buffer;
use crate::kernel::output::map;
use crate::kernel::tolerance::Tolerance;
use std::ops::Range;

pub const MATCH: Dyad = Dyad::new("Match", [INFINITE; 2], |x, y| Ok(Noun::atom(x.matches(&y, Tolerance::current()))))
    .help("Whether x and y have the same shape and equal atoms.", "(i. 3) -: 0 1 2")
    .framed(match_framed)
    .tolerant();

fn match_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    #[inline(never)]
    fn rows<T: Match>(pairing: &Pairing, width: usize) -> Result<Buffer<bool>> {
        let (x, y, tolerance) = (pairing.x.to_atoms::<T>()?, pairing.y.to_atoms::<T>()?, Tolerance::current());
        let (x, y, mut results) = (&x[..], &y[..], Buffer::reserve(pairing.plan.count())?);
        match pairing.plan.axes[..] {
            [axis]
                if const { matches!(T::KIND, Kind::Boolean | Kind::Integer | Kind::Float | Kind::Character) }
                    && axis.strides == [width; 2] =>
            {
                let count = axis.length * width;
                let rows = x[..count].chunks_exact(width).zip(y[..count].chunks_exact(width));
                match width {
                    1 => results.extend(x[..count].iter().zip(y).map(|(x, y)| x.matches(y, tolerance))),
                    2 => results
                        .extend(rows.map(|(x, y)| x[0].matches(&y[0], tolerance) & x[1].matches(&y[1], tolerance))),
                    _ => results.extend(rows.map(|(x, y)| are_alike(x, y, tolerance))),
                }
            }
            _ => results.try_extend(pairing.plan.offsets(), |[at_x, at_y]| {
                Ok(are_alike(&x[at_x..][..width], &y[at_y..][..width], tolerance))
            })?,
        }
        Ok(results)
    }
    let (width, is_same_shape) = (shape::count(pairing.x_cell), shape::same(pairing.x_cell, pairing.y_cell));
    let results = match pairing.x.kind().common(pairing.y.kind()) {
        Some(kind) if is_same_shape && width > 0 => with_element!(kind, T => rows::<T>(pairing, width))?,
        _ => memory::filled(pairing.plan.count(), is_same_shape && width == 0)?,
    };
    Ok(Some(Noun::new(&shape::framed(&pairing.plan, &[]), results)))
}

/// Marks each run of y's atoms that matches some atoms of `sought`, which has the same type. Neither is empty.
pub fn items_matching(y: &Noun, sought: &Noun, atoms: Range<usize>) -> Result<Buffer<bool>> {
    #[inline(never)]
    fn marks<T: Match>(all: &[T], sought: &[T]) -> Result<Buffer<bool>> {
        let (mut marks, tolerance) = (Buffer::reserve(all.len() / sought.len())?, Tolerance::current());
        marks.try_extend(
            all.chunks_exact(sought.len()),
            #[inline(always)]
            |item| Ok(are_alike(item, sought, tolerance)),
        )?;
        Ok(marks)
    }
    match (words::bytes(y), words::bytes(sought)) {
        (Some(bytes), Some(sought)) if let [wanted] = sought[atoms.clone()] => map(bytes, move |byte| byte == wanted),
        _ => with_element!(y.kind(), T => marks::<T>(y.atoms(), &sought.atoms()[atoms])),
    }
}

/// Most items that differ do so at once, and need no loop. They are not empty.
#[inline(always)]
fn are_alike<T: Match>(x: &[T], y: &[T], tolerance: Tolerance) -> bool {
    x[0].matches(&y[0], tolerance) && (x.len() == 1 || T::all_match(&x[1..], &y[1..], tolerance))
}
