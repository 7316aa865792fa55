//! What the left argument of from, or the operand of amend, selects.
//!
//! | Selector | Selects |
//! |---|---|
//! | numbers | items |
//! | a box of numbers | a cell for each row, whose numbers index successive axes |
//! | a box of boxes | every combination of the indices in them, one box for each axis |
//! | a further box among those | all the indices on that axis but the ones it holds |

use crate::array::{Atoms, Noun, Shape, shape};
use crate::error::{Class, Error, Result};
use crate::kernel::memory::{self, Buffer};

/// Some cells of an array.
pub struct Selection<'a> {
    /// The number of leading axes that the cells are chosen from.
    pub axes: usize,
    /// The number of each cell, with those axes taken as one. A negative one counts from the end.
    pub cells: Atoms<'a, i64>,
    /// The shape that the cells are laid out in.
    pub frame: Shape,
}

impl<'a> Selection<'a> {
    /// The items at some indices, which are not yet checked against the shape.
    pub fn of_items(indices: &'a Noun, shape: &[usize]) -> Result<Self> {
        Ok(Self { axes: shape.len().min(1), cells: numbers_of(indices)?, frame: shape::copied(indices.shape()) })
    }

    /// What the contents of one box select from an array of this shape.
    pub fn of_contents(contents: &Noun, shape: &[usize]) -> Result<Self> {
        match selectors(contents, shape)? {
            Some(selectors) => Self::of_combinations(selectors, shape),
            None => Self::of_rows(contents, shape),
        }
    }

    /// The cell that each row of indices leads to.
    pub fn of_rows(rows: &Noun, shape: &[usize]) -> Result<Self> {
        let (&axes, frame) = rows.shape().split_last().unwrap_or((&1, &[]));
        let (indices, lengths) = (rows.to_integers()?, leading(shape, axes)?);
        let cells = match axes {
            0 => memory::filled(shape::count(frame), 0)?,
            _ => memory::try_collect(indices.chunks_exact(axes).map(|row| Ok(cell(row, lengths)? as i64)))?,
        };
        Ok(Self { axes, cells: cells.into(), frame: Shape::from_slice(frame) })
    }

    /// Every combination of what the selectors pick, each on its own axis.
    pub fn of_combinations(selectors: &[Noun], shape: &[usize]) -> Result<Self> {
        let (mut cells, mut frame) = (Buffer::from_iter([0]), Shape::new());
        for (selector, &length) in selectors.iter().zip(shape) {
            let positions = positions(selector, length)?;
            if selector.is_boxed() {
                frame.push(positions.len());
            } else {
                frame.extend_from_slice(selector.shape());
            }
            let mut finer = Buffer::reserve(shape::checked_count(&frame)?)?;
            for &cell in &cells {
                finer.extend(positions.iter().map(|position| cell * length as i64 + position));
            }
            cells = finer;
        }
        Ok(Self { axes: selectors.len(), cells: cells.into(), frame })
    }

    /// The shape of what is selected from an array of this shape.
    pub fn shape(&self, shape: &[usize]) -> Shape {
        shape::joined(&self.frame, &shape[self.axes..])
    }

    /// The same atoms, as smaller cells that are chosen from this many axes.
    pub fn refined(self, axes: usize, shape: &[usize]) -> Result<Self> {
        if axes == self.axes {
            return Ok(self);
        }
        let frame = shape::joined(&self.frame, &shape[self.axes..axes]);
        let parts = shape::count(&shape[self.axes..axes]) as i64;
        let mut cells = Buffer::reserve(shape::checked_count(&frame)?)?;
        self.cells.iter().for_each(|cell| cells.extend(cell * parts..(cell + 1) * parts));
        Ok(Self { axes, cells: cells.into(), frame })
    }
}

/// The selector for each axis, if the contents of a box are boxes.
pub fn selectors<'a>(contents: &'a Noun, shape: &[usize]) -> Result<Option<&'a [Noun]>> {
    let Some(selectors) = contents.try_atoms::<Noun>() else { return Ok(None) };
    leading(shape, contents.require_rank(1)?.count())?;
    // Whole axes at the end stay inside the cells, which are then fewer and longer.
    Ok(Some(&selectors[..selectors.iter().rposition(|selector| !is_whole_axis(selector)).map_or(0, |last| last + 1)]))
}

/// Whether a selector is `a:`, which leaves out nothing.
pub fn is_whole_axis(selector: &Noun) -> bool {
    selector.is_boxed() && selector.rank() == 0 && selector.opened_atom().shape() == [0]
}

/// The number of the one cell that a box's contents select, and the axes that they use, if they
/// are just an integer for each axis. This is the usual case in a loop, and allocates nothing.
#[inline]
pub fn single_cell(contents: &Noun, shape: &[usize]) -> Option<(usize, usize)> {
    let lengths = shape.get(..contents.count()).filter(|_| contents.rank() <= 1)?;
    let step = |cell: usize, (index, &length): (i64, &usize)| Some(cell * length + Noun::position(index, length).ok()?);
    let cell = if let Some(indices) = contents.try_atoms::<i64>() {
        indices.iter().copied().zip(lengths).try_fold(0, step)
    } else if let Some(indices) = contents.try_atoms::<bool>() {
        indices.iter().map(|&bit| bit.into()).zip(lengths).try_fold(0, step)
    } else {
        let mut indices = contents.try_atoms::<Noun>()?.iter().zip(lengths);
        indices.try_fold(0, |cell, (index, length)| step(cell, (plain_index(index)?, length)))
    };
    Some((cell?, lengths.len()))
}

/// The value of an integer or boolean atom.
#[inline(always)]
pub fn plain_index(noun: &Noun) -> Option<i64> {
    noun.as_integer()
}

/// The atoms as integers. The literals 0 and 1 are boolean, and are too common to allocate for.
#[inline]
pub fn numbers_of(noun: &Noun) -> Result<Atoms<'_, i64>> {
    static PAIRS: [[[i64; 2]; 2]; 2] = [[[0, 0], [0, 1]], [[1, 0], [1, 1]]];
    match noun.try_atoms() {
        Some([false]) => Ok(Atoms::from(&[0][..])),
        Some([true]) => Ok(Atoms::from(&[1][..])),
        Some(&[first, second]) => Ok(Atoms::from(&PAIRS[usize::from(first)][usize::from(second)][..])),
        _ => noun.to_integers(),
    }
}

#[inline]
fn cell(indices: &[i64], lengths: &[usize]) -> Result<usize> {
    indices
        .iter()
        .zip(lengths)
        .try_fold(0, |cell, (&index, &length)| Ok(cell * length + Noun::position(index, length)?))
}

fn leading(shape: &[usize], axes: usize) -> Result<&[usize]> {
    shape.get(..axes).ok_or_else(|| too_many(axes, shape.len()))
}

fn too_many(axes: usize, rank: usize) -> Error {
    Class::Length.because(format!("there are indices for {axes} axes, but the rank is {rank}"))
}

/// The positions that one axis's selector picks.
fn positions(selector: &Noun, length: usize) -> Result<Buffer<i64>> {
    let checked = |indices: &Noun| {
        memory::try_collect(indices.to_integers()?.iter().map(|&index| Ok(Noun::position(index, length)? as i64)))
    };
    if !selector.is_boxed() {
        return checked(selector);
    }
    let excluded = checked(selector.require_rank(0)?.opened_atom().require_rank(1)?)?;
    let mut positions = memory::collect((0..length).map(|position| position as i64))?;
    if !excluded.is_empty() {
        excluded.iter().for_each(|&position| positions[position as usize] = -1);
        positions.retain(|position, _| *position >= 0);
    }
    Ok(positions)
}
