//! Key and oblique: the items of y, in classes.

use super::{pieces, summary};
use crate::array::assemble::each_index;
use crate::array::{Noun, big, shape};
use crate::error::{Class, Result};
use crate::eval::verb::{empty_frame, no_monad};
use crate::eval::{Action, Derived, Id, Interpreter, Primitive, Ranks, Value};
use crate::kernel::grouped::{Groups, Table};
use crate::kernel::memory::{self, Buffer};
use crate::kernel::movement::Scatter;
use crate::kernel::search::Classes;
use crate::kernel::search::words::tallies_of_bytes;
use crate::kernel::tuning;
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::verbs::search::classes;
use std::ops::Range;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::adverb("/.", "Oblique, Key", |j, u| derive(j, u, false)).help(
        "Applies u to each diagonal of y. With an x, to each group of y's items whose keys in x match.",
        "'abab' +//. 1 2 3 4",
    ),
    Primitive::adverb("/..", "Key dyad", |j, u| derive(j, u, true))
        .help("Applies u between each distinct key in x and its group of y's items.", "'abab' ;/.. 1 2 3 4"),
];

fn derive(j: &mut Interpreter, u: &Value, passes_keys: bool) -> Result<Derived> {
    Derived::verb(Ranks::INFINITE, Key { verbs: Cyclic::new(j, u)?, passes_keys })
}

struct Key {
    verbs: Cyclic,
    passes_keys: bool,
}

impl Action for Key {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if self.passes_keys {
            return Err(no_monad());
        }
        let (rows, columns) = (y.tally(), y.shape().get(1).copied().unwrap_or(1));
        let cells = y.part(0, &shape::joined(&[rows * columns], y.shape().get(2..).unwrap_or_default()))?;
        let table = Table { rows, columns };
        if let Some(results) = summary::of_each(j, &self.verbs, &cells, Groups::Diagonals(table))? {
            return Ok(results);
        }
        let (items, runs) = diagonals_in_runs(&cells, table)?;
        pieces::apply(j, &self.verbs, &items, &runs)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        if x.tally() != y.tally() {
            return Err(Class::Length.because(format!("x has {} keys, and y has {} items", x.tally(), y.tally())));
        }
        if let (Some(text @ [_, ..]), 1, false) = (x.try_atoms(), x.rank(), self.passes_keys)
            && self.verbs.single().is_some_and(|u| u.is(Id::Tally))
            && tuning::fast_paths()
        {
            return tallies_of_bytes(text).map(Noun::list);
        }
        let classes = classes(&x)?;
        if self.passes_keys { self.apply_with_keys(j, &x, &y, &classes) } else { self.apply(j, &y, &classes) }
    }

    fn mentions_self(&self) -> bool {
        self.verbs.mentions_self()
    }
}

impl Key {
    fn apply(&self, j: &mut Interpreter, y: &Noun, classes: &Classes) -> Result<Noun> {
        if let Some(results) = summary::of_each(j, &self.verbs, y, Groups::Classes(classes))? {
            return Ok(results);
        }
        let (items, runs) = in_runs(y, classes)?;
        pieces::apply(j, &self.verbs, &items, &runs)
    }

    fn apply_with_keys(&self, j: &mut Interpreter, x: &Noun, y: &Noun, classes: &Classes) -> Result<Noun> {
        let (items, runs) = in_runs(y, classes)?;
        if runs.is_empty() {
            return empty_frame(&[0], self.verbs.verb(0).dyad(j, x.clone(), items));
        }
        each_index(&[runs.len()], |class| {
            let key = x.item(classes.firsts[class] as usize)?;
            self.verbs.verb(class).dyad(j, key, items.slice_items(runs[class].clone())?)
        })
    }
}

/// The items reordered so that each class is one run.
fn in_runs(y: &Noun, classes: &Classes) -> Result<(Noun, Buffer<Range<usize>>)> {
    let mut end = 0;
    let runs = memory::collect(Groups::Classes(classes).sizes()?.iter().map(|&size| {
        end += size as usize;
        end - size as usize..end
    }))?;
    big::require_copies(y, 1)?;
    let starts = memory::collect(runs.iter().map(|run| run.start as u32))?;
    let scatter = Scatter { classes: &classes.of_items, starts: &starts, width: y.item_count() };
    Ok((y.moved(&scatter, &shape::joined(&[y.tally()], y.item_shape()))?, runs))
}

/// The cells of a table reordered so that each diagonal is one run.
fn diagonals_in_runs(cells: &Noun, table: Table) -> Result<(Noun, Buffer<Range<usize>>)> {
    let mut order = Buffer::reserve(cells.tally())?;
    let runs = memory::collect(table.diagonals().map(|diagonal| {
        let start = order.len();
        order.extend(diagonal);
        start..order.len()
    }))?;
    Ok((cells.gather_items(&order, &[order.len()])?, runs))
}
