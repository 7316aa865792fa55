//! The items of many nouns as one list: the rule behind append and raze.

use crate::array::assemble::{fill_of_kind, pad};
use crate::array::{Builder, Kind, Noun, Shape, big, shape};
use crate::error::Result;

/// Joins the pieces along their first axis, in linear time.
///
/// A piece of lower rank is one item, and an atom is repeated to make one. Items are padded to a
/// common shape, and only then does the fill's type count.
pub fn join(pieces: &[Noun], fill: Option<&Noun>) -> Result<Noun> {
    if let Some((kind, tally)) = as_alike_lists(pieces) {
        return end_to_end(kind, pieces, shape::checked_count(&[tally])?);
    }
    let (shape, is_ragged) = joined_shape(pieces);
    let fill = fill.filter(|_| is_ragged);
    let count = shape::checked_count(&shape)?;
    let kind = Noun::common_kind(pieces.iter().chain(fill))?;
    if let [tally] = shape[..] {
        return end_to_end(kind, pieces, tally);
    }
    let mut atoms = Builder::new(kind, count)?;
    big::require_room(kind, pieces, fill, count)?;
    let fill = if is_ragged { Some(fill_of_kind(kind, fill)?) } else { None };
    let (width, mut target) = (shape::count(&shape[1..]), shape::copied(&shape));
    for piece in pieces {
        match &fill {
            _ if piece.rank() == 0 => atoms.repeat(&piece.cast(kind)?, width),
            None => atoms.put_cast(piece)?,
            Some(fill) => {
                target[0] = if piece.rank() == shape.len() { piece.tally() } else { 1 };
                pad(&piece.cast(kind)?, &target, fill, &mut atoms);
            }
        }
    }
    Ok(atoms.finish(&shape))
}

/// The type and the total length, if all are atoms or lists of one type. That takes just one pass.
#[inline]
fn as_alike_lists(pieces: &[Noun]) -> Option<(Kind, usize)> {
    let kind = pieces.iter().find(|piece| !piece.is_empty())?.kind();
    let (mut tally, mut are_alike) = (0usize, true);
    for (index, piece) in pieces.iter().enumerate() {
        Noun::prefetch_after(pieces, index);
        tally = tally.saturating_add(piece.count());
        are_alike &= (piece.rank() <= 1) & ((piece.kind() == kind) | piece.is_empty());
    }
    are_alike.then_some((kind, tally))
}

fn end_to_end(kind: Kind, lists: &[Noun], tally: usize) -> Result<Noun> {
    let mut atoms = Builder::new(kind, tally)?;
    big::require_room(kind, lists, None, tally)?;
    atoms.put_each(lists, None)?;
    Ok(atoms.finish(&[tally]))
}

/// The shape of the result, and whether any piece needs padding.
fn joined_shape(pieces: &[Noun]) -> (Shape, bool) {
    let rank = pieces.iter().map(Noun::rank).max().unwrap_or(0).max(1);
    let tally = |piece: &Noun| if piece.rank() == rank { piece.tally() } else { 1 };
    let tally = pieces.iter().map(tally).fold(0, usize::saturating_add);
    if rank == 1 {
        return (Shape::from_slice(&[tally]), false);
    }
    let mut items = pieces.iter().filter(|piece| piece.rank() > 0).map(|piece| {
        let own = if piece.rank() == rank { piece.item_shape() } else { piece.shape() };
        (own.len()..rank - 1).map(|_| 1).chain(own.iter().copied())
    });
    let mut shape: Shape = [tally].into_iter().chain(items.next().into_iter().flatten()).collect();
    let mut is_ragged = false;
    for item in items {
        for (widest, length) in shape[1..].iter_mut().zip(item) {
            is_ragged |= length != *widest;
            *widest = length.max(*widest);
        }
    }
    (shape, is_ragged)
}
