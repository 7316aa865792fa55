//! One atom of a list or a table, chosen by formulas.

use super::{Formula, Scope};
use crate::kernel::numbers::Number;

/// An index for each axis: `i { list` or `(< i , k) { table`.
#[derive(Clone)]
pub enum Index {
    List(Formula),
    Table([Formula; 2]),
}

impl Index {
    /// The atom's place in the ravel of an array of this shape.
    #[inline(always)]
    pub fn position(&self, scope: &Scope, shape: &[usize]) -> Option<usize> {
        match (self, shape) {
            (Self::List(index), &[length]) => position(index.value(scope)?, length),
            (Self::Table([row, column]), &[rows, columns]) => {
                Some(position(row.value(scope)?, rows)? * columns + position(column.value(scope)?, columns)?)
            }
            _ => None,
        }
    }
}

/// The place in a list that an index selects.
#[inline(always)]
pub fn position(index: Number, length: usize) -> Option<usize> {
    let index = index.as_integer()?;
    let position = if index < 0 { index.wrapping_add(length as i64) } else { index } as usize;
    (position < length).then_some(position)
}
