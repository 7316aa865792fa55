//! The fill that `!.` gives to a structural verb.

use crate::array::assemble::fill_of_kind;
use crate::array::{Builder, Noun, shape};
use crate::error::{Class, Result};
use crate::kernel::movement::{Movement, Stretch, Window};
use crate::kernel::output::TASK;

/// The fill, which must be an atom.
pub fn atom(fit: &Noun) -> Result<Option<&Noun>> {
    fit.require_rank(0).map(Some)
}

/// The fill, where an empty noun stands for the usual one.
pub fn atom_or_usual(fit: &Noun) -> Result<Option<&Noun>> {
    match fit.rank() {
        _ if fit.is_empty() => Ok(None),
        0 => Ok(Some(fit)),
        rank => Err(Class::Length.because(format!("a fill is an atom or empty, and this has rank {rank}"))),
    }
}

/// y in a type that also holds the fill. An empty y takes the fill's type.
#[inline]
pub fn widened(y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    match fill {
        Some(fill) if fill.kind() != y.kind() => y.cast(Noun::common_kind([&y, fill])?),
        _ => Ok(y),
    }
}

/// The result of a movement that pads y.
pub fn padded(y: Noun, fill: Option<&Noun>, movement: &impl Movement, shape: &[usize]) -> Result<Noun> {
    let y = widened(y, fill)?;
    let fill = fill.map(|fill| fill.cast(y.kind())).transpose()?;
    y.moved_with(None, fill.as_ref(), movement, shape)
}

/// The array of this shape that is made of stretches of the leading axes of y, and of fill.
#[inline]
pub fn windowed(y: Noun, fill: Option<&Noun>, axes: &[[Stretch; 2]], shape: &[usize]) -> Result<Noun> {
    let count = shape::checked_count(shape)?;
    let y = widened(y, fill)?;
    let ([stretches], 1..=TASK, false) = (axes, count, y.kind().is_big()) else {
        let window = Window::new(axes, y.shape());
        return padded(y, fill, &window, shape);
    };
    let pads = stretches.iter().any(|stretch| stretch.start.is_none());
    let (width, padding) = (y.item_count(), if pads { fill_of_kind(y.kind(), fill)? } else { Noun::atom(false) });
    let run = |Stretch { start, length }| match start {
        Some(start) => (&y, start * width..(start + length) * width),
        None => (&padding, 0..length * width),
    };
    if let Some(short) = Noun::of_two_runs(run(stretches[0]), run(stretches[1]), shape) {
        return Ok(short);
    }
    let mut atoms = Builder::new(y.kind(), count)?;
    for &Stretch { start, length } in stretches {
        match start {
            Some(start) => atoms.put(&y, start * width..(start + length) * width),
            None => atoms.repeat(&padding, length * width),
        }
    }
    Ok(atoms.finish(shape))
}
