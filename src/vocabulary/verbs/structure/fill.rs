//! The fill that `!.` gives to a structural verb.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::kernel::movement::Movement;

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
