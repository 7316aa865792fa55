//! Infixes that need no verb to be called: those that are only boxed, or laid out as the rows of a table.

use crate::array::{Builder, Noun, shape};
use crate::error::Result;
use crate::eval::{Id, Verb};
use crate::kernel::movement::{Pattern, Run, Source};
use crate::vocabulary::verbs::structure::boxed_parts;

/// The result for `count` runs of `length` items, which begin `step` items apart. Only the last may be cut short.
pub fn laid_out(verb: &Verb, y: &Noun, length: usize, step: usize, count: usize) -> Result<Option<Noun>> {
    let (window, stride) = (shape::joined(&[length], y.item_shape()), step * y.item_count());
    let last = (count - 1) * step..y.tally();
    match verb.id() {
        Some(Id::Less) if last.len() == length => {
            boxed_parts(y, stride, count, &window).map(|boxes| Some(Noun::list(boxes)))
        }
        Some(Id::Less) => {
            let mut boxes = boxed_parts(y, stride, count - 1, &window)?;
            boxes.grow(1)?;
            boxes.push(y.slice_items(last)?);
            Ok(Some(Noun::list(boxes)))
        }
        Some(Id::Left | Id::Right) => rows(y, stride, &shape::joined(&[count], &window)),
        Some(Id::Append) => rows(y, stride, &[count, shape::count(&window)]),
        _ => Ok(None),
    }
}

fn rows(y: &Noun, stride: usize, shape: &[usize]) -> Result<Option<Noun>> {
    let (count, width) = (shape::checked_count(shape)?, shape::count(&shape[1..]));
    if stride < width {
        return y.moved(&Pattern::every(stride, shape[0], &[Run::of(Source::Y, 0..width)]), shape).map(Some);
    }
    if count == y.count() {
        return y.cell(0, shape).map(Some);
    }
    if y.kind().is_big() {
        return Ok(None);
    }
    let mut atoms = Builder::new(y.kind(), count)?;
    atoms.put_all(y);
    atoms.repeat(&Noun::fill_of(y.kind()), count - y.count());
    Ok(Some(atoms.finish(shape)))
}
