//! Find: where one array begins inside another.
//!
//! - Text and booleans: `memmem`, which is linear, or a vector comparison for each byte of a short pattern.
//! - Anything else: the pattern's rows are compared at each place that has its first atom.

use super::words;
use crate::array::compare::Match;
use crate::array::{Kind, Noun, shape, with_element};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Primitive, Ranks};
use crate::kernel::memory::Buffer;
use crate::kernel::search::{self, pattern};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{interrupt, memory, tuning};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("E.")
    .dyad(
        Dyad::new("Find", [INFINITE; 2], find)
            .help("Marks each place in y where the pattern x begins.", "'ss' E. 'mississippi'")
            .tolerant(),
    )
    .ranks(Ranks::new(0, INFINITE, INFINITE))];

fn find(x: Noun, y: Noun) -> Result<Noun> {
    if x.rank() > 1
        || y.rank() != 1
        || !(1..=y.count()).contains(&x.count())
        || x.kind() != y.kind()
        || !tuning::fast_paths()
    {
        return find_any(x, y);
    }
    let marks = match (words::bytes(&x).zip(words::bytes(&y)), x.try_atoms().zip(y.try_atoms())) {
        (Some((x, y)), _) => pattern::in_bytes(x, y)?,
        (_, Some((x, y))) => pattern::in_integers(x, y)?,
        _ => with_element!(y.kind(), T => in_list::<T>(x.atoms(), y.atoms()))?,
    };
    Ok(Noun::list(marks))
}

fn in_list<T: Match>(pattern: &[T], list: &[T]) -> Result<Buffer<bool>> {
    let (mut marks, tolerance) = (memory::filled(list.len(), false)?, Tolerance::current());
    for (mark, window) in marks.iter_mut().zip(list.windows(pattern.len())) {
        if window[0].matches(&pattern[0], tolerance) {
            interrupt::poll()?;
            *mark = T::all_match(&window[1..], &pattern[1..], tolerance);
        }
    }
    Ok(marks)
}

#[inline(never)]
fn find_any(x: Noun, y: Noun) -> Result<Noun> {
    if x.rank() != y.rank() && (x.rank(), y.rank()) != (0, 1) {
        return Err(Class::Rank.because(format!("the pattern has rank {}, and y has rank {}", x.rank(), y.rank())));
    }
    let (x_shape, y_shape) = (at_least_list(&x), at_least_list(&y));
    let fits = !y.is_empty() && x_shape.iter().zip(y_shape).all(|(x, y)| x <= y);
    let kind = if x.is_empty() { Some(y.kind()) } else { x.kind().common(y.kind()) };
    let Some(kind) = kind.filter(|_| fits) else { return Noun::fills(Kind::Boolean, y.shape()) };
    let (x, y) = (x.cast(kind)?, y.cast(kind)?);
    if y.rank() == 1 && !x.is_empty() && tuning::fast_paths() {
        return find(x, y);
    }
    let marks = with_element!(kind, T => {
                    let (x, y, tolerance) = (x.atoms::<T>(), y.atoms::<T>(), Tolerance::current());
                    let width = x_shape[x_shape.len() - 1];
        let candidates = match x.first() {
        Some(first) => memory::collect(y.iter().map(|atom| atom.matches(first, tolerance)))?,
        None => memory::filled(y.len(), true)?,
        };
        let row_matches = |at_x: usize, at_y: usize| T::all_match(&x[at_x..][..width], &y[at_y..][..width], tolerance);
        confirmed(candidates, x_shape, y_shape, &row_matches)?
    });
    Ok(Noun::new(y.shape(), marks))
}

fn at_least_list(noun: &Noun) -> &[usize] {
    if noun.rank() == 0 { &[1] } else { noun.shape() }
}

/// Clears the marks where the pattern does not begin. `row_matches` compares the row of the pattern at one
/// offset with the atoms of y at another.
fn confirmed(
    mut marks: Buffer<bool>,
    x_shape: &[usize],
    y_shape: &[usize],
    row_matches: &dyn Fn(usize, usize) -> bool,
) -> Result<Buffer<bool>> {
    let last = y_shape.len() - 1;
    let rows = if x_shape.contains(&0) { Buffer::new() } else { row_offsets(&x_shape[..last], y_shape)? };
    let fits_at = |mut place: usize| {
        let fits_on_axis = |axis: usize| {
            let index = place % y_shape[axis];
            place /= y_shape[axis];
            index + x_shape[axis] <= y_shape[axis]
        };
        (1..=last).rev().all(fits_on_axis) && place + x_shape[0] <= y_shape[0]
    };
    for place in search::indices(&marks)?.iter().map(|&place| place as usize) {
        interrupt::poll()?;
        marks[place] = fits_at(place)
            && rows.iter().enumerate().all(|(row, offset)| row_matches(row * x_shape[last], place + offset));
    }
    Ok(marks)
}

/// The offset of each row of a block in the corner of an array. `frame` is the block's shape but for its last axis.
fn row_offsets(frame: &[usize], shape: &[usize]) -> Result<Buffer<usize>> {
    let mut offsets = Buffer::from_iter([0]);
    for (axis, &length) in frame.iter().enumerate() {
        let stride = shape::count(&shape[axis + 1..]);
        offsets = memory::collect((0..offsets.len() * length).map(|at| offsets[at / length] + at % length * stride))?;
    }
    Ok(offsets)
}
