//! What the prefix and suffix adverbs share: the pieces of y, and the scans of an insert.

use super::insert::items_of;
use crate::array::assemble::Assembler;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::verb::empty_frame;
use crate::eval::{Cells, Interpreter, Verb};
use crate::kernel::scan::{self, Direction};
use crate::vocabulary::modifiers::cyclic::Cyclic;

/// Applies the verbs to `count` pieces of y. With none, a piece of `fill_tally` fills gives the shape.
pub fn each_piece(
    j: &mut Interpreter,
    verbs: &Cyclic,
    y: &Noun,
    [count, fill_tally]: [usize; 2],
    piece: &dyn Fn(usize) -> Result<Noun>,
) -> Result<Noun> {
    if count == 0 {
        let fills = Noun::fills(y.kind(), &shape::joined(&[fill_tally], y.item_shape()))?;
        return empty_frame(&[0], verbs.verb(0).monad(j, fills));
    }
    let mut results = Assembler::new(count);
    for index in 0..count {
        results.push(verbs.verb(index).monad(j, piece(index)?)?)?;
    }
    results.finish(&[count])
}

/// The u in `u/`, if that is the operand.
pub fn inserted_verb(j: &mut Interpreter, verbs: &Cyclic) -> Option<Verb> {
    let operand = j.resolved(verbs.single()?);
    Some(j.resolved(operand.under_adverb("/")?.as_verb()?))
}

/// `u/\` or `u/\.` on each cell, if the kernel can do it.
pub fn scan_in_kernel(u: &Verb, direction: Direction, cells: &Cells) -> Result<Option<Noun>> {
    let y = cells.noun;
    let (Some(operation), Some(numbers), Some(items)) = (u.dyadic_operation(), y.as_numbers(), items_of(cells)) else {
        return Ok(None);
    };
    Ok(scan::scan(operation, direction, numbers, items)?.map(|results| Noun::from_numbers(y.shape(), results)))
}

/// With no items to scan, an atomic verb gives y itself.
pub fn scans_nothing(u: &Verb, y: &Noun) -> bool {
    y.tally() == 0
        && u.action().record().is_some_and(|record| record.identity.is_some() && record.atomic_dyad().is_some())
}

/// How many runs of x items a list has: overlapping for a positive x, and end to end for a negative.
#[derive(Clone, Copy)]
pub struct Runs {
    pub count: usize,
    pub length: usize,
    step: usize,
    tally: usize,
}

impl Runs {
    pub fn new(x: &Noun, tally: usize) -> Result<Self> {
        let x = x.to_saturated_integers()?[0];
        let length = if x == i64::MAX { tally + 1 } else { x.unsigned_abs() as usize };
        Ok(match x {
            0.. => Self { count: (tally + 1).saturating_sub(length), length, step: 1, tally },
            _ => Self { count: tally.div_ceil(length), length, step: length, tally },
        })
    }

    pub fn overlap(self) -> bool {
        self.step == 1
    }

    pub fn range(self, index: usize) -> std::ops::Range<usize> {
        index * self.step..self.tally.min((index * self.step).saturating_add(self.length))
    }
}
