//! Verbs that summarise every group of items at once, without the groups being made.
//!
//! The summaries are `#`, `{.`, `{:` and the inserts that the kernel has, and the arithmetic and joins that a
//! fork or an atop applies to those. That covers `+//.`, `#;.1`, `({. , #)/.` and `(+/ % #)\` alike.

use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Cells, Form, INFINITE, Id, Interpreter, Pairing, Rank, Value, Verb};
use crate::kernel::grouped::Groups;
use crate::kernel::operation::Dyadic;
use crate::kernel::reduce::Items;
use crate::kernel::search::End;
use crate::kernel::{memory, tuning, windows};
use crate::vocabulary::modifiers::cyclic::Cyclic;

/// The result for each group, if the verb is a summary.
pub fn of_each(j: &mut Interpreter, verbs: &Cyclic, y: &Noun, groups: Groups) -> Result<Option<Noun>> {
    let Some(verb) = verbs.single().filter(|_| groups.count() > 0) else { return Ok(None) };
    // The tally of big numbers is a big number, except that J counts groups in integers.
    let is_big = y.kind().is_big();
    if !verb.is(Id::Tally) && (is_big || !tuning::fast_paths()) {
        return Ok(None);
    }
    Summary::of(j, verb, 0).map_or(Ok(None), |summary| summary.run(j, y, Pieces::Groups(groups)))
}

/// The result for each run of `length` items, if the verb is a summary. There are two runs or more, of two items or more.
pub fn of_windows(j: &mut Interpreter, verb: &Verb, y: &Noun, length: usize) -> Result<Option<Noun>> {
    let summary = Summary::of(j, verb, 0).filter(|_| !y.kind().is_big());
    summary.map_or(Ok(None), |summary| summary.run(j, y, Pieces::Windows { length, count: y.tally() + 1 - length }))
}

#[derive(Clone, Copy)]
enum Pieces<'a> {
    Groups(Groups<'a>),
    Windows { length: usize, count: usize },
}

impl Pieces<'_> {
    fn tallies(self) -> Result<Noun> {
        match self {
            Self::Groups(groups) => groups.sizes(),
            Self::Windows { length, count } => memory::filled(count, length as i64),
        }
        .map(Noun::list)
    }

    fn items(self, y: &Noun, end: End) -> Result<Option<Noun>> {
        match (self, end) {
            (Self::Groups(groups), _) => groups.ends(end)?.map(|indices| y.gather_items(&indices, &[indices.len()])),
            (Self::Windows { count, .. }, End::First) => Some(y.slice_items(0..count)),
            (Self::Windows { length, .. }, End::Last) => Some(y.slice_items(length - 1..y.tally())),
        }
        .transpose()
    }

    fn inserts(self, y: &Noun, operation: Dyadic) -> Result<Option<Noun>> {
        let Some(numbers) = y.as_numbers().filter(|_| !y.is_empty()) else { return Ok(None) };
        let items = Items { cells: 1, tally: y.tally(), width: y.item_count() };
        let (count, results) = match self {
            Self::Groups(groups) => (groups.count(), groups.reduce(operation, numbers, items.width)?),
            Self::Windows { length, count } => (count, windows::reduce(operation, numbers, length, items)?),
        };
        Ok(results.map(|atoms| Noun::from_numbers(&shape::joined(&[count], y.item_shape()), atoms)))
    }
}

enum Summary {
    Tally,
    Item(End),
    Insert(Dyadic),
    Monad(Verb, Box<Summary>),
    Dyad(Box<Summary>, Verb, Box<Summary>),
    Bond(Noun, Verb, Box<Summary>),
}

impl Summary {
    fn of(j: &mut Interpreter, verb: &Verb, depth: usize) -> Option<Self> {
        /// A name may refer to itself.
        const DEEPEST: usize = 6;
        let verb = (depth < DEEPEST).then(|| j.resolved(verb))?;
        let inner = |j: &mut Interpreter, verb| Self::of(j, verb, depth + 1).map(Box::new);
        let uniform = |j: &mut Interpreter, verb| Some(j.resolved(verb)).filter(is_uniform);
        Some(match verb.form() {
            Form::Primitive(primitive) => match primitive.id? {
                Id::Tally => Self::Tally,
                Id::Take => Self::Item(End::First),
                Id::Tail => Self::Item(End::Last),
                _ => return None,
            },
            Form::Adverb(Value::Verb(u), adverb) if adverb.is(Id::Insert) => {
                Self::Insert(j.resolved(u).dyadic_operation()?)
            }
            Form::Conjunction(Value::Verb(u), atop, Value::Verb(v))
                if atop.is(Id::At) || atop.is(Id::Atop) && verb.ranks().monad == INFINITE =>
            {
                Self::Monad(uniform(j, u)?, inner(j, v)?)
            }
            Form::Fork(Value::Verb(cap), g, h) if cap.is(Id::Cap) => Self::Monad(uniform(j, g)?, inner(j, h)?),
            Form::Fork(Value::Verb(f), g, h) => {
                let g = if g.is(Id::Link) { g.clone() } else { uniform(j, g)? };
                Self::Dyad(inner(j, f)?, g, inner(j, h)?)
            }
            Form::Fork(Value::Noun(m), g, h) => Self::Bond(m.clone(), uniform(j, g)?, inner(j, h)?),
            _ => return None,
        })
    }

    /// `None` leaves the groups to be taken one at a time.
    fn run(&self, j: &mut Interpreter, y: &Noun, groups: Pieces) -> Result<Option<Noun>> {
        let item_rank = |results: &Noun| results.item_shape().len() as Rank;
        match self {
            Self::Tally => groups.tallies().map(Some),
            &Self::Item(end) => groups.items(y, end),
            &Self::Insert(operation) => groups.inserts(y, operation),
            Self::Monad(verb, right) => right.run(j, y, groups)?.map(|y| Cells::items(&y).apply(j, verb)).transpose(),
            // The windows are all as long, so a mean needs no list of their tallies.
            Self::Dyad(left, verb, right)
                if let (Self::Tally, Pieces::Windows { length, .. }, true) =
                    (&**right, groups, verb.is(Id::Divide)) =>
            {
                left.run(j, y, groups)?.map(|totals| verb.dyad(j, totals, Noun::from_count(length))).transpose()
            }
            Self::Dyad(left, verb, right) => {
                let (Some(x), Some(y)) = (left.run(j, y, groups)?, right.run(j, y, groups)?) else { return Ok(None) };
                let mut pairing = Pairing::whole(&x, &y);
                pairing.split(item_rank(&x), item_rank(&y))?;
                pairing.apply(j, verb).map(Some)
            }
            Self::Bond(x, verb, right) => {
                right.run(j, y, groups)?.map(|y| Cells::items(&y).paired_with(x)?.apply(j, verb)).transpose()
            }
        }
    }
}

/// Whether a verb has no effects, and gives results of one shape for arguments of one shape.
fn is_uniform(verb: &Verb) -> bool {
    use Id::*;
    let is_arithmetic = |id| matches!(id, Plus | Minus | Times | Divide | Power | Residue | Root | Nand | Match);
    let is_comparison = |id| matches!(id, Less | MoreOrEqual | LessOrEqual | Lesser | Greater);
    verb.id().is_some_and(|id| is_arithmetic(id) || is_comparison(id) || matches!(id, Append | Stitch | Laminate))
}
