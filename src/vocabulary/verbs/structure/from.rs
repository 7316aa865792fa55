//! From and catalogue.

use super::copy::filter;
use super::selection::{Selection, is_whole_axis, numbers_of, plain_index, selectors, single_cell};
use super::{fill, framed};
use crate::array::assemble::Assembler;
use crate::array::{Element, Noun, Shape, shape, with_element};
use crate::error::Result;
use crate::eval::verb::Side;
use crate::eval::{Dyad, INFINITE, Monad, Pairing, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::movement::{GatherEach, Pattern, Stretch};
use crate::kernel::plan::Offsets;
use crate::kernel::{interrupt, memory, tuning};
use std::ops::Range;

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("{")
    .monad(
        Monad::new("Catalogue", 1, catalogue)
            .help("Every way to pick one atom from each box, each in a box.", "{ 0 1 ; 7 8 9"),
    )
    .dyad(
        Dyad::new("From", [0, INFINITE], |x, y| select(&x, &y))
            .any_rank()
            .framed(select_framed)
            .help("The items of y at the indices x. A box holds indices for several axes.", "2 0 { 'abc'"),
    )];

/// `x { y`, for an x of any rank.
#[inline]
pub(super) fn select(x: &Noun, y: &Noun) -> Result<Noun> {
    match (plain_index(x), x.try_atoms::<Noun>()) {
        (Some(index), _) => y.item(Noun::position(index, y.tally())?),
        (_, Some([contents])) if x.rank() == 0 => select_by_contents(contents, y),
        (_, Some(boxes)) => select_by_boxes(boxes, x.shape(), y),
        (_, None) => y.gather_items(&numbers_of(x)?, x.shape()),
    }
}

/// `(< contents) { y`.
#[inline(never)]
pub(super) fn select_by_contents(contents: &Noun, y: &Noun) -> Result<Noun> {
    if let Some((cell, axes)) = single_cell(contents, y.shape()) {
        let shape = &y.shape()[axes..];
        return y.part(cell * shape::count(shape), shape);
    }
    match selectors(contents, y.shape())?.filter(|_| tuning::fast_paths()) {
        Some([excluded]) if excluded.is_boxed() => return select_all_but(excluded, y),
        Some([rows, column])
            if is_whole_axis(rows)
                && let Some(index) = plain_index(column) =>
        {
            let (&[rows, columns], item) = y.shape().split_first_chunk().expect("there is an axis for each selector");
            let position = Noun::position(index, columns)?;
            let run = [Stretch::of(position..position + 1).run(shape::count(item))];
            return y.moved(&Pattern::every(y.item_count(), rows, &run), &shape::joined(&[rows], item));
        }
        Some(selectors @ [_, .., last]) if last.is_boxed() || last.count() > 1 => {
            return select_combinations(selectors, y);
        }
        _ => {}
    }
    let selection = Selection::of_contents(contents, y.shape())?;
    y.gather_cells(selection.axes, &selection.cells, &selection.frame)
}

/// All the items but those at the indices in a box.
fn select_all_but(excluded: &Noun, y: &Noun) -> Result<Noun> {
    let (indices, tally) = (numbers_of(excluded.require_rank(0)?.opened_atom().require_rank(1)?)?, y.tally());
    if let [index] = *indices {
        let position = Noun::position(index, tally)?;
        if position == 0 || position == tally - 1 {
            return y.slice_items(if position == 0 { 1..tally } else { 0..position });
        }
        let kept = [Stretch::of(0..position), Stretch::of(position + 1..tally)];
        return fill::windowed(y.clone(), None, &[kept], &shape::joined(&[tally - 1], y.item_shape()));
    }
    let mut is_kept = memory::filled(tally, true)?;
    for &index in indices.iter() {
        is_kept[Noun::position(index, tally)?] = false;
    }
    filter(&is_kept, y.clone())
}

/// Picks rows, and then the same columns from each, without listing every pair.
fn select_combinations(selectors: &[Noun], y: &Noun) -> Result<Noun> {
    let axis = selectors.len() - 1;
    let rows = Selection::of_combinations(&selectors[..axis], y.shape())?;
    let row_shape = &y.shape()[axis..];
    let columns = Selection::of_combinations(&selectors[axis..], row_shape)?;
    let (starts, tally, width) = (&*rows.cells, row_shape[0], shape::count(&row_shape[1..]));
    let pairs = |cells: Range<usize>| starts[cells].iter().map(|&row| [0, row as usize * tally * width]);
    let gather = GatherEach { pairs, indices: &columns.cells, count: columns.cells.len(), tally, width };
    y.moved(&gather, &shape::joined(&rows.frame, &columns.shape(row_shape)))
}

#[inline(never)]
fn select_by_boxes(boxes: &[Noun], frame: &[usize], y: &Noun) -> Result<Noun> {
    let Some(first) = boxes.first() else { return Noun::fills(y.kind(), &shape::joined(frame, y.shape())) };
    if let Some(cells) = single_cells(boxes, y.shape())? {
        return y.gather_cells(first.count(), &cells, frame);
    }
    let mut results = Assembler::new(boxes.len());
    boxes.iter().try_for_each(|contents| results.push(select_by_contents(contents, y)?))?;
    results.finish(frame)
}

/// The cell that each box selects, if each selects one, and all from the same axes.
pub(super) fn single_cells(boxes: &[Noun], shape: &[usize]) -> Result<Option<Buffer<i64>>> {
    let mut cells = Buffer::reserve(boxes.len())?;
    for contents in boxes {
        match single_cell(contents, shape) {
            Some((cell, axes)) if axes == boxes[0].count() => cells.push(cell as i64),
            _ => return Ok(None),
        }
    }
    Ok(Some(cells))
}

fn select_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    let Pairing { x, y, x_cell, y_cell, plan, .. } = pairing;
    if let (Some(index), [tally, item @ ..]) = (plain_index(x), y_cell) {
        let position = Noun::position(index, *tally)?;
        let run = [Stretch::of(position..position + 1).run(shape::count(item))];
        return y.moved(&Pattern::new(plan, &run), &shape::framed(&pairing.plan, item)).map(Some);
    }
    const FEW_CELLS: usize = 16;
    if pairing.repeats(Side::Left) && (x.is_boxed() || shape::count(y_cell).max(4 * FEW_CELLS) <= 4 * plan.count()) {
        let whole = framed::controlled(pairing, |x, y| select(&x, &y))?;
        if whole.is_some() {
            return Ok(whole);
        }
    }
    if x.is_boxed() || y.is_empty() || y_cell.is_empty() {
        return Ok(None);
    }
    let (indices, frame) = (numbers_of(x)?, shape::framed(&pairing.plan, x_cell));
    if y_cell.len() == y.rank() && shape::checked_count(&frame)? == x.count() {
        return y.gather_items(&indices, &frame).map(Some);
    }
    let (plan, tally, item) = (plan.merged(), y_cell[0], &y_cell[1..]);
    let pairs = |cells| Offsets::new(&plan.axes, cells);
    let gather = GatherEach { pairs, indices: &indices, count: shape::count(x_cell), tally, width: shape::count(item) };
    let gathered = y.moved(&gather, &shape::joined(&frame, item));
    gathered.map(Some).map_err(|error| Noun::check_indices(&indices, tally).err().unwrap_or(error))
}

fn catalogue(y: Noun) -> Result<Noun> {
    let Some(boxes) = y.try_atoms::<Noun>().filter(|boxes| !boxes.is_empty()) else { return Ok(y.boxed()) };
    let shape: Shape = boxes.iter().flat_map(Noun::shape).copied().collect();
    let count = shape::checked_count(&shape)?;
    with_element!(Noun::common_kind(boxes)?, T => Ok(Noun::new(&shape, combinations::<T>(boxes, count)?)))
}

fn combinations<T: Element>(boxes: &[Noun], count: usize) -> Result<Buffer<Noun>> {
    let choices = memory::try_collect(boxes.iter().map(Noun::to_atoms::<T>))?;
    let (mut picks, mut lists) = (memory::filled(boxes.len(), 0)?, Buffer::reserve(count)?);
    for _ in 0..count {
        interrupt::poll()?;
        lists.push(Noun::list(memory::collect(choices.iter().zip(&picks).map(|(atoms, &pick)| atoms[pick].clone()))?));
        for (pick, atoms) in picks.iter_mut().zip(&choices).rev() {
            *pick += 1;
            if *pick < atoms.len() {
                break;
            }
            *pick = 0;
        }
    }
    Ok(lists)
}
