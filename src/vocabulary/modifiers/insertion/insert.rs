//! Insert and table.
//!
//! Machine numbers go to the kernel, a whole frame at once. Joining verbs, which would copy their
//! growing result at each step, are done in one pass. Big numbers are combined in a balanced tree.

use super::identity::identity;
use super::wide;
use crate::array::{Complex, Kind, Noun, shape};
use crate::error::Result;
use crate::eval::verb::no_dyad;
use crate::eval::{Action, Cells, Derived, INFINITE, Id, Interpreter, Pairing, Primitive, Ranks, Value, Verb};
use crate::kernel::numbers::{NumberVec, Numbers};
use crate::kernel::operation::Dyadic;
use crate::kernel::reduce::{self, Items};
use crate::kernel::{interrupt, memory, sum, tuning};
use crate::vocabulary::modifiers::cyclic::Cyclic;

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("/", "Insert, Table", insert)
    .help("Puts u between the items of y. With an x, applies u between each cell of x and all of y.", "+/ 1 2 3 4")];

fn insert(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    let operation = u.as_verb().and_then(Verb::dyadic_operation).filter(|_| tuning::fast_paths());
    Derived::verb(Ranks::INFINITE, Insert { operation, verbs: Cyclic::new(j, u)?, table: u.as_verb().cloned() })
}

struct Insert {
    verbs: Cyclic,
    operation: Option<Dyadic>,
    /// A gerund makes no table.
    table: Option<Verb>,
}

impl Insert {
    #[inline(never)]
    fn between_items(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        match y.tally() {
            0 => return identity(j, self.verbs.verb(0), &y),
            1 => return y.item(0),
            _ => {}
        }
        // The grouping of a sum of floats is part of its definition.
        if (tuning::fast_paths()
            || matches!(y.kind(), Kind::Float | Kind::Complex) && self.verbs.single().is_some_and(|u| u.is(Id::Plus)))
            && let Some(result) = self.monad_framed(j, &Cells::whole(&y))?
        {
            return Ok(result);
        }
        if let (Some(operation), Some(numbers), 1) = (self.operation, y.as_numbers(), y.rank())
            && let Some(result) = reduce::in_order(operation, numbers)
        {
            return Ok(result.into());
        }
        let mut result = y.item(y.tally() - 1)?;
        for index in (0..y.tally() - 1).rev() {
            interrupt::poll()?;
            result = self.verbs.verb(index).dyad(j, y.item(index)?, result)?;
        }
        Ok(result)
    }
}

impl Action for Insert {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        Ranks::new(INFINITE, self.table.as_ref().map_or(INFINITE, |u| u.ranks().left), INFINITE)
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if let (Some(operation), [(2..)], Some(numbers)) = (self.operation, y.shape(), y.as_numbers())
            && let Some(result) = reduce::list(operation, numbers)
        {
            return Ok(result.into());
        }
        self.between_items(j, y)
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        let (Some(u), Some((&tally, item_shape))) = (self.verbs.single(), cells.cell_shape().split_first()) else {
            return Ok(None);
        };
        let (y, frame) = (cells.noun, cells.frame());
        if tally == 1 {
            return y.clone().reshaped(&shape::joined(frame, item_shape)).map(Some);
        }
        if let (Some(operation), Some(numbers), Some(items)) = (self.operation, y.as_numbers(), items_of(cells)) {
            let shape = shape::joined(frame, item_shape);
            return match in_kernel(operation, numbers, items, &shape)? {
                // A comparison cannot overflow, so every cell's result has one type.
                None if operation.is_comparison() && items.cells > tally => {
                    across_cells(j, u, y, items)?.reshaped(&shape).map(Some)
                }
                results => Ok(results),
            };
        }
        let u = j.resolved(u);
        match (u.dyadic_operation(), y.as_numbers(), items_of(cells)) {
            (Some(operation), Some(numbers), Some(items)) => {
                // A named verb has not yet been tried on a list.
                if y.rank() == 1
                    && let Some(result) = reduce::list(operation, numbers)
                {
                    return Ok(Some(result.into()));
                }
                in_kernel(operation, numbers, items, &shape::joined(frame, item_shape))
            }
            (Some(Dyadic::Add), _, Some(items)) if y.kind() == Kind::Complex && tally > reduce::SHORT => {
                let parts = Numbers::Floats(bytemuck::cast_slice(y.atoms::<Complex>()));
                let sums = reduce::reduce(Dyadic::Add, parts, Items { width: 2 * items.width, ..items })?;
                let Some(NumberVec::Floats(sums)) = sums else { return Ok(None) };
                let sums = memory::copied::<Complex>(bytemuck::cast_slice(&sums))?;
                Ok(Some(Noun::new(&shape::joined(frame, item_shape), sums)))
            }
            _ if u.is(Id::Append) && tally > 1 => {
                let joined =
                    shape::joined(&[tally * item_shape.first().unwrap_or(&1)], item_shape.get(1..).unwrap_or_default());
                y.clone().reshaped(&shape::joined(frame, &joined)).map(Some)
            }
            (Some(operation), None, Some(_)) if frame.is_empty() && grows(operation, y) => in_tree(j, &u, y).map(Some),
            (Some(operation), None, Some(items)) => {
                wide::reduce(operation, y, items, &shape::joined(frame, item_shape))
            }
            (_, _, Some(_)) if frame.is_empty() => without_regrowing(j, &u, y),
            (_, _, Some(items)) if tally == 2 && u.action().record().is_some_and(|u| u.atomic_dyad().is_some()) => {
                across_cells(j, &u, y, items)?.reshaped(&shape::joined(frame, item_shape)).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.table.as_ref().ok_or_else(no_dyad)?.dyad(j, x, y)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        self.table.as_ref().map(|u| pairing.apply(j, u)).transpose()
    }

    fn mentions_self(&self) -> bool {
        self.verbs.mentions_self()
    }
}

#[inline(always)]
fn in_kernel(operation: Dyadic, numbers: Numbers, items: Items, shape: &[usize]) -> Result<Option<Noun>> {
    Ok(reduce::reduce(operation, numbers, items)?.map(|results| Noun::from_numbers(shape, results)))
}

/// `+/!.0`: a sum of floats that carries its rounding errors along.
pub fn compensated_sum(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    if let Some(atoms) = y.try_atoms::<f64>().filter(|atoms| !atoms.is_empty()) {
        let width = y.item_count();
        let column = |first: usize| sum::compensated(atoms[first..].iter().step_by(width).copied());
        let sums = memory::collect((0..width).map(column))?;
        if !reduce::has_nan(&sums) {
            return Ok(Noun::new(y.item_shape(), sums));
        }
    }
    j.phrase("+/")?.verb()?.clone().monad(j, y)
}

/// The cells as the kernel sees them, if each has atoms and at least two items.
#[inline]
pub(super) fn items_of(cells: &Cells) -> Option<Items> {
    let (&tally, item_shape) = cells.cell_shape().split_first()?;
    (tally > 1 && !cells.noun.is_empty()).then(|| Items {
        cells: shape::count(cells.frame()),
        tally,
        width: shape::count(item_shape),
    })
}

/// An atomic verb between the few items of each cell, as in `j./"1`, with each step taken for all the cells.
fn across_cells(j: &mut Interpreter, u: &Verb, y: &Noun, Items { cells, tally, width }: Items) -> Result<Noun> {
    let items = y.clone().reshaped(&[tally * cells, width])?;
    let of_each_cell = |item: usize| items.select_items((0..cells).map(|cell| tally * cell + item));
    (0..tally - 1).try_rfold(of_each_cell(tally - 1)?, |result, item| u.dyad(j, of_each_cell(item)?, result))
}

/// Inserts that are quadratic when done item by item.
fn without_regrowing(j: &mut Interpreter, u: &Verb, y: &Noun) -> Result<Option<Noun>> {
    if u.is(Id::Link) && !y.is_boxed() {
        return Ok(Some(Noun::list(memory::try_collect(y.items())?)));
    }
    if u.is(Id::Link) && y.rank() <= 2 {
        // The last item is boxed already, and so is only appended.
        let earlier = Noun::list(memory::try_collect(y.items().take(y.tally() - 1))?);
        return j.dyad(earlier, Id::Append, y.item(y.tally() - 1)?).map(Some);
    }
    if u.is(Id::Stitch) && y.rank() > 1 {
        let mut shape = shape::joined(&y.shape()[1..2], &[y.tally() * y.shape().get(2).unwrap_or(&1)]);
        shape.extend_from_slice(y.shape().get(3..).unwrap_or_default());
        let axes: Vec<usize> = [1, 0].into_iter().chain(2..y.rank()).collect();
        return j.dyad(Noun::from_counts(&axes), Id::Transpose, y.clone())?.reshaped(&shape).map(Some);
    }
    let appends_contents = matches!(u.under_conjunction(Id::Under), Some((Value::Verb(u), Value::Verb(v))) if u.is(Id::Append) && v.is(Id::More));
    if appends_contents
        && y.rank() == 1
        && y.try_atoms::<Noun>().is_some_and(|boxes| boxes.iter().all(|contents| contents.rank() <= 1))
    {
        return Ok(Some(j.monad(Id::Link, y.clone())?.boxed()));
    }
    Ok(None)
}

/// Whether the result lengthens with each item, and there are enough for that to matter.
fn grows(operation: Dyadic, y: &Noun) -> bool {
    y.tally() > 32
        && matches!(
            (operation, y.kind()),
            (Dyadic::Multiply, Kind::Extended | Kind::Rational) | (Dyadic::Add, Kind::Rational)
        )
}

/// Big numbers multiply fastest when the two sides are of a size.
fn in_tree(j: &mut Interpreter, u: &Verb, y: &Noun) -> Result<Noun> {
    let mut level = y.clone();
    let mut left_over = Vec::new();
    while level.tally() > 1 {
        let half = level.tally() / 2;
        if level.tally() % 2 == 1 {
            left_over.push(level.item(2 * half)?);
        }
        level = u.dyad(j, level.slice_items(0..half)?, level.slice_items(half..2 * half)?)?;
    }
    let rest = left_over.into_iter().map(Ok).reduce(|rest, item| u.dyad(j, rest?, item?)).transpose()?;
    rest.map_or(level.item(0), |rest| u.dyad(j, level.item(0)?, rest))
}
