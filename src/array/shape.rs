//! Shapes, and arithmetic on them that never wraps.

use crate::error::{Class, Result};
use crate::kernel::plan::Plan;
use smallvec::SmallVec;

pub type Shape = SmallVec<[usize; 4]>;

/// The most axes that a noun may have, as in J.
pub const MOST_AXES: usize = 63;
/// The most atoms that a noun may have; an empty noun's other axes are held to it too.
pub const MOST_ATOMS: usize = 1 << (if usize::BITS > 48 { 48 } else { usize::BITS - 2 });

/// The number of atoms in a shape that a user asked for, or `limit error`.
#[inline]
pub fn checked_count(shape: &[usize]) -> Result<usize> {
    const SHORT: usize = MOST_ATOMS.isqrt();
    const SHORTER: usize = 1 << (MOST_ATOMS.ilog2() / 3);
    match *shape {
        [length @ ..=MOST_ATOMS] => Ok(length),
        [rows @ ..=SHORT, columns @ ..=SHORT] => Ok(rows * columns),
        [planes @ ..=SHORTER, rows @ ..=SHORTER, columns @ ..=SHORTER] => Ok(planes * rows * columns),
        _ => checked_product(shape),
    }
}

fn checked_product(shape: &[usize]) -> Result<usize> {
    if shape.len() > MOST_AXES {
        return Err(Class::Limit.because(format!("an array has at most {MOST_AXES} axes")));
    }
    let extent = shape.iter().fold(1usize, |extent, &length| extent.saturating_mul(length.max(1)));
    if extent > MOST_ATOMS {
        return Err(Class::Limit.because(format!("an array has at most 2^{} atoms", MOST_ATOMS.ilog2())));
    }
    Ok(count(shape))
}

/// The number of atoms in part of the shape of an existing noun.
#[inline]
pub fn count(shape: &[usize]) -> usize {
    match *shape {
        [] => 1,
        [length] => length,
        [rows, columns] => rows * columns,
        _ => shape.iter().product(),
    }
}

/// The commonest ranks are copied with no call to `memcpy`.
#[inline(always)]
pub fn copied(shape: &[usize]) -> Shape {
    match *shape {
        [] => Shape::new(),
        [length] => Shape::from_buf_and_len([length, 0, 0, 0], 1),
        [rows, columns] => Shape::from_buf_and_len([rows, columns, 0, 0], 2),
        _ => Shape::from_slice(shape),
    }
}

#[inline(always)]
pub fn joined(frame: &[usize], cell: &[usize]) -> Shape {
    match (frame, cell) {
        (&[length], []) | ([], &[length]) => Shape::from_buf_and_len([length, 0, 0, 0], 1),
        (&[rows], &[columns]) | (&[rows, columns], []) => Shape::from_buf_and_len([rows, columns, 0, 0], 2),
        _ => joined_axes(frame, cell),
    }
}

fn joined_axes(frame: &[usize], cell: &[usize]) -> Shape {
    let (mut axes, rank) = ([0; 4], frame.len() + cell.len());
    if rank > axes.len() {
        return Shape::from_vec([frame, cell].concat());
    }
    axes.iter_mut().zip(frame.iter().chain(cell)).for_each(|(axis, &length)| *axis = length);
    Shape::from_buf_and_len(axes, rank)
}

/// Shapes are so short that a loop beats the `memcmp` behind `==`.
#[inline(always)]
pub fn same(x: &[usize], y: &[usize]) -> bool {
    x.len() == y.len() && x.iter().zip(y).all(|(x, y)| x == y)
}

/// Widens `common` to hold a cell of `shape`. A lower rank gains leading axes of length 1.
pub fn widen_to_hold(common: &mut Shape, shape: &[usize]) {
    while common.len() < shape.len() {
        common.insert(0, 1);
    }
    let lengths = shape.iter().rev().copied().chain(std::iter::repeat(1));
    common.iter_mut().rev().zip(lengths).for_each(|(widest, length)| *widest = length.max(*widest));
}

/// The position that an index picks on an axis. A negative index counts from the end.
#[inline(always)]
pub fn position(index: i64, length: usize) -> Option<usize> {
    let position = if index < 0 { index.wrapping_add(length as i64) } else { index } as usize;
    (position < length).then_some(position)
}

/// The frame of a plan, and then a cell.
#[inline(always)]
pub fn framed(plan: &Plan, cell: &[usize]) -> Shape {
    #[inline(never)]
    fn of_any_rank(plan: &Plan, cell: &[usize]) -> Shape {
        joined(&plan.frame().collect::<Shape>(), cell)
    }
    if let [axis] = &plan.axes[..] { joined(&[axis.length], cell) } else { of_any_rank(plan, cell) }
}

/// The frame of two arguments that have one shape, or of which one is an atom. Their atoms pair off with no plan.
#[inline(always)]
pub fn in_order<'a>(x: &'a [usize], y: &'a [usize]) -> Option<&'a [usize]> {
    match (x, y) {
        ([], frame) | (frame, []) => Some(frame),
        _ => same(x, y).then_some(x),
    }
}
