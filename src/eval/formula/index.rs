//! One atom of a list or a table, chosen by formulas.

use super::{Formula, Scope};
use crate::array::shape::position;

/// An index for each axis: `i { list` or `(< i , k) { table`.
#[derive(Clone)]
pub enum Index {
    List(Formula),
    Table([Formula; 2]),
}

impl Index {
    #[inline(always)]
    pub fn coordinates(&self, scope: &Scope) -> Option<(i64, i64)> {
        match self {
            Self::List(index) => Some((0, index.value(scope)?.as_integer()?)),
            Self::Table([row, column]) => Some((row.value(scope)?.as_integer()?, column.value(scope)?.as_integer()?)),
        }
    }

    /// The atom's place in the ravel of an array of this shape.
    #[inline(always)]
    pub fn position(&self, (row, column): (i64, i64), shape: &[usize]) -> Option<usize> {
        match (self, shape) {
            (Self::List(_), &[length]) => position(column, length),
            (Self::Table(_), &[rows, columns]) => Some(position(row, rows)? * columns + position(column, columns)?),
            _ => None,
        }
    }
}
