//! The items of many nouns as one list: the rule behind append and raze.

use crate::array::assemble::{fill_atom, pad};
use crate::array::{Element, Kind, Noun, Shape, big, shape, with_element};
use crate::error::Result;
use crate::kernel::memory::Buffer;

/// Joins the pieces along their first axis, in linear time.
///
/// A piece of lower rank is one item, and an atom is repeated to make one. Items are padded to a
/// common shape, and only then does the fill's type count.
pub fn join(pieces: &[Noun], fill: Option<&Noun>) -> Result<Noun> {
    if let Some((kind, tally)) = as_alike_lists(pieces) {
        return with_element!(kind, T => end_to_end::<T>(pieces, shape::checked_count(&[tally])?));
    }
    let (shape, is_ragged) = joined_shape(pieces);
    let fill = fill.filter(|_| is_ragged);
    let count = shape::checked_count(&shape)?;
    with_element!(Noun::common_kind(pieces.iter().chain(fill))?, T => {
        Ok(Noun::new(&shape, joined_atoms::<T>(pieces, fill, &shape, count)?))
    })
}

/// The type and the total length, if all are atoms or lists of one type. That takes just one pass.
fn as_alike_lists(pieces: &[Noun]) -> Option<(Kind, usize)> {
    let kind = pieces.iter().find(|piece| !piece.is_empty())?.kind();
    let add = |tally: usize, (index, piece): (usize, &Noun)| {
        Noun::prefetch_after(pieces, index);
        (piece.rank() <= 1 && (piece.kind() == kind || piece.is_empty())).then(|| tally.saturating_add(piece.count()))
    };
    Some((kind, pieces.iter().enumerate().try_fold(0, add)?))
}

fn end_to_end<T: Element>(lists: &[Noun], tally: usize) -> Result<Noun> {
    let mut atoms = Buffer::<T>::reserve(tally)?;
    big::require_room::<T>(lists, None, tally)?;
    for (index, list) in lists.iter().enumerate() {
        Noun::prefetch_after(lists, index);
        match list.atoms::<T>() {
            [atom] => atoms.push(atom.clone()),
            [first, second] => atoms.extend([first.clone(), second.clone()]),
            own => atoms.extend_from_slice(own),
        }
    }
    Ok(Noun::list(atoms))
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

fn joined_atoms<T: Element>(pieces: &[Noun], fill: Option<&Noun>, shape: &[usize], count: usize) -> Result<Buffer<T>> {
    let (mut atoms, mut target) = (Buffer::reserve(count)?, Shape::from_slice(shape));
    big::require_room::<T>(pieces, fill, count)?;
    let fill = fill_atom::<T>(fill)?;
    let width = shape::count(&shape[1..]);
    for piece in pieces.iter().filter(|piece| shape.len() > 1 || !piece.is_empty()) {
        match &*piece.to_atoms::<T>()? {
            [atom] if shape.len() == 1 => atoms.push(atom.clone()),
            own if shape.len() == 1 => atoms.extend_from_slice(own),
            [atom] if piece.rank() == 0 => atoms.resize(atoms.len() + width, atom.clone()),
            own => {
                target[0] = if piece.rank() == shape.len() { piece.tally() } else { 1 };
                pad(own, piece.shape(), &target, &fill, &mut atoms);
            }
        }
    }
    Ok(atoms)
}
