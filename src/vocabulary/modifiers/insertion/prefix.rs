//! Prefix. `u/\` is linear when each result follows from the one before.

use super::infix;
use super::pieces::{all_at_once, inserted_operation, inserted_verb, no_pieces, scan_cells, scan_list, scans_nothing};
use super::runs::Runs;
use crate::array::assemble::Assembler;
use crate::array::{Kind, Noun};
use crate::error::Result;
use crate::eval::{Action, Cells, Derived, INFINITE, Id, Interpreter, Primitive, Ranks, Value, Verb};
use crate::kernel::operation::Dyadic;
use crate::kernel::scan::{self, Direction};
use crate::kernel::{memory, tuning};
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::modifiers::partition::pieces;

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("\\", "Prefix, Infix", prefix).help(
    "Applies u to each prefix of y. With an x, to each run of x items, which do not overlap if x is negative.",
    "+/\\ 1 2 3 4",
)];

fn prefix(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    Derived::verb(
        Ranks::new(INFINITE, 0, INFINITE),
        Prefix { verbs: Cyclic::new(j, u)?, operation: inserted_operation(u) },
    )
}

struct Prefix {
    verbs: Cyclic,
    operation: Option<Dyadic>,
}

impl Action for Prefix {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if let Some(results) = scan_list(self.operation, Direction::Prefixes, &y)? {
            return Ok(results);
        }
        if tuning::fast_paths()
            && let Some(result) = self.monad_framed(j, &Cells::whole(&y))?
        {
            return Ok(result);
        }
        let u = inserted_verb(j, &self.verbs);
        if y.tally() == 0 {
            return if u.is_some_and(|u| scans_nothing(&u, &y)) {
                Ok(y)
            } else {
                no_pieces(j, &self.verbs, &y, 0, Noun::empty())
            };
        }
        match u.map(|u| steps(j, u, &y)).transpose()?.flatten() {
            Some(steps) => accumulate(j, &steps, &y),
            None => each_prefix(j, &self.verbs, &y),
        }
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        let is_whole = cells.frame_rank == 0;
        if is_whole && self.verbs.single().is_some_and(|u| u.is(Id::Tally)) {
            let indices = j.monad(Id::IndexOf, Noun::from_count(cells.noun.tally()))?;
            return j.monad(Id::MoreOrEqual, indices).map(Some);
        }
        match inserted_verb(j, &self.verbs) {
            Some(u) if u.is(Id::Minus) && cells.noun.as_numbers().is_some() => alternating_sums(j, cells),
            Some(u) => scan_cells(&u, Direction::Prefixes, cells),
            None => Ok(None),
        }
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        if let Some(operation) = self.operation
            && let Some(results) = infix::of_list(operation, &x, &y)?
        {
            return Ok(results);
        }
        infix::apply(j, &self.verbs, Runs::new(&x, y.tally())?, &y)
    }

    fn mentions_self(&self) -> bool {
        self.verbs.mentions_self()
    }
}

/// Only a large part of a noun shares its buffer, so each prefix is cut from a copy that is at most twice as long.
fn each_prefix(j: &mut Interpreter, verbs: &Cyclic, y: &Noun) -> Result<Noun> {
    if let Some(results) = all_at_once(j, verbs, y, Direction::Prefixes)? {
        return Ok(results);
    }
    let mut longer = y.slice_items(0..0)?;
    pieces::each(j, verbs, y.rank(), y.tally(), &mut |index| {
        if longer.tally() <= index {
            longer = y.select_items(0..y.tally().min(2 * index + 1))?;
        }
        longer.slice_items(0..index + 1)
    })
}

/// `-/\ y` is the running sum of y with every other item negated.
fn alternating_sums(j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
    const FEW: usize = 8;
    let Some(&tally @ 2..) = cells.cell_shape().first().filter(|_| cells.noun.count() > FEW) else { return Ok(None) };
    let signs = Noun::list(memory::collect((0..tally).map(|item| if item % 2 == 0 { 1i64 } else { -1 }))?);
    let times = j.verb(Id::Times)?;
    let signed = cells.paired_with(&signs)?.apply(j, &times)?;
    // The least integer cannot be negated, and one cell's overflow must not round the others.
    if signed.kind() != cells.noun.kind().max(Kind::Integer) {
        return Ok(None);
    }
    scan_cells(&j.verb(Id::Plus)?, Direction::Prefixes, &cells.in_same_frame(&signed))
}

/// The verbs that take each prefix's result to the next, in turn, if there are such.
fn steps(j: &mut Interpreter, u: Verb, y: &Noun) -> Result<Option<[Verb; 2]>> {
    Ok(match u.dyadic_operation().filter(|_| y.kind().is_numeric()) {
        Some(Dyadic::Subtract) => Some([u, j.verb(Id::Plus)?]),
        Some(Dyadic::Divide) => Some([u, j.verb(Id::Times)?]),
        Some(Dyadic::Equal | Dyadic::NotEqual) if y.kind() != Kind::Boolean => None,
        Some(operation) if scan::is_associative(operation) => Some([u.clone(), u]),
        _ => None,
    })
}

fn accumulate(j: &mut Interpreter, steps: &[Verb; 2], y: &Noun) -> Result<Noun> {
    let (mut results, mut result) = (Assembler::new(y.tally()), y.item(0)?);
    for index in 1..y.tally() {
        results.push(result.clone())?;
        result = steps[(index - 1) % 2].dyad(j, result, y.item(index)?)?;
    }
    results.push(result)?;
    results.finish_list()
}
