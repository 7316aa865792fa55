//! Subarrays: a stretch of each leading axis, forwards or backwards. `;.0` takes one, and other cuts take many.

use crate::array::assemble::each_index;
use crate::array::{Builder, Noun, shape};
use crate::error::{Class, Error, Result};
use crate::eval::Interpreter;
use crate::eval::verb::empty_frame;
use crate::kernel::memory::Buffer;
use crate::vocabulary::modifiers::cyclic::Cyclic;
use smallvec::SmallVec;
use std::ops::Range;

#[derive(Clone)]
pub struct Extent {
    pub positions: Range<usize>,
    pub is_reversed: bool,
}

pub type Extents = SmallVec<[Extent; 4]>;

fn extract(y: &Noun, extents: &[Extent]) -> Result<Noun> {
    match extents {
        [] => return Ok(y.clone()),
        [Extent { positions, is_reversed: false }] => return y.slice_items(positions.clone()),
        _ => {}
    }
    let mut shape = shape::copied(y.shape());
    shape.iter_mut().zip(extents).for_each(|(length, extent)| *length = extent.positions.len());
    let mut atoms = Builder::new(y.kind(), shape::count(&shape))?;
    if shape::count(&shape) > 0 {
        copy(y, 0, y.shape(), extents, &mut atoms);
    }
    Ok(atoms.finish(&shape))
}

/// Appends the extents of the cell of y that has this shape and begins at `start`. There is at least one.
fn copy(y: &Noun, start: usize, shape: &[usize], extents: &[Extent], copied: &mut Builder) {
    let (Extent { positions, is_reversed }, width) = (&extents[0], shape::count(&shape[1..]));
    if extents.len() == 1 && !is_reversed {
        return copied.put(y, start + positions.start * width..start + positions.end * width);
    }
    for step in 0..positions.len() {
        let item = start + width * if *is_reversed { positions.end - 1 - step } else { positions.start + step };
        match &extents[1..] {
            [] => copied.put(y, item..item + width),
            inner => copy(y, item, &shape[1..], inner, copied),
        }
    }
}

/// y with every axis reversed.
pub fn reversed(y: &Noun) -> Result<Noun> {
    extract(y, &y.shape().iter().map(|&length| Extent { positions: 0..length, is_reversed: true }).collect::<Extents>())
}

/// The columns of the x of `;.0` or `;.3`. A list is the second row, under a first row of `usual`.
pub fn columns(x: &Noun, usual: i64, y: &Noun) -> Result<SmallVec<[[i64; 2]; 4]>> {
    let numbers = x.to_saturated_integers()?;
    if x.rank() == 2 && x.tally() != 2 {
        return Err(Class::Length.because(format!("x needs 2 rows, and has {}", x.tally())));
    }
    let (first, second) = numbers.split_at(if x.rank() == 2 { numbers.len() / 2 } else { 0 });
    check_axes(second.len(), y)?;
    Ok(second.iter().enumerate().map(|(axis, &size)| [first.get(axis).copied().unwrap_or(usual), size]).collect())
}

pub fn check_axes(axes: usize, y: &Noun) -> Result<()> {
    if axes > y.rank() {
        return Err(Class::Length.because(format!("x cuts {axes} axes, and y has {}", y.rank())));
    }
    Ok(())
}

/// The subarray for a table of starts over sizes. A negative start is where it ends, counted from the back.
pub fn chosen(x: &Noun, y: &Noun) -> Result<Noun> {
    let mut extents = Extents::new();
    for ([start, size], &length) in columns(x, 0, y)?.into_iter().zip(y.shape()) {
        let skipped = usize::try_from(if start < 0 { !start } else { start }).unwrap_or(usize::MAX);
        let available = length.checked_sub(skipped).ok_or_else(|| Error::index(start, length))?;
        let taken = size.unsigned_abs().min(available as u64) as usize;
        let positions = if start < 0 { available - taken..available } else { skipped..skipped + taken };
        extents.push(Extent { positions, is_reversed: size < 0 });
    }
    extract(y, &extents)
}

/// Applies the verbs to the subarray for each combination of one extent from every axis.
pub fn each_combination(
    j: &mut Interpreter,
    verbs: &Cyclic,
    y: &Noun,
    axes: &[Buffer<Extent>],
    frame: &[usize],
) -> Result<Noun> {
    if shape::checked_count(frame)? == 0 {
        return empty_frame(frame, verbs.verb(0).monad(j, y.clone()));
    }
    each_index(frame, |index| {
        let (mut extents, mut rest) = (Extents::new(), index);
        for choices in axes.iter().rev() {
            extents.insert(0, choices[rest % choices.len()].clone());
            rest /= choices.len();
        }
        verbs.verb(index).monad(j, extract(y, &extents)?)
    })
}
