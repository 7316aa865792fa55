//! Prefix and infix.
//!
//! `u/\` is linear when each result follows from the one before. Infixes are the cells of a frame,
//! so a verb that takes a whole frame takes them all at once.

use super::insert::items_of;
use super::running::{Runs, each_piece, inserted_verb, scan_in_kernel, scans_nothing};
use crate::array::assemble::Assembler;
use crate::array::{Kind, Noun, shape};
use crate::error::Result;
use crate::eval::{Action, Cells, Derived, INFINITE, Interpreter, Primitive, Ranks, Value, Verb};
use crate::kernel::operation::Dyadic;
use crate::kernel::scan::{self, Direction};
use crate::kernel::tuning;
use crate::vocabulary::modifiers::cyclic::Cyclic;

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("\\", "Prefix, Infix", prefix).help(
    "Applies u to each prefix of y. With an x, to each run of x items, which do not overlap if x is negative.",
    "+/\\ 1 2 3 4",
)];

fn prefix(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    Derived::verb(Ranks::new(INFINITE, 0, INFINITE), Prefix(Cyclic::new(j, u)?))
}

struct Prefix(Cyclic);

impl Action for Prefix {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        if tuning::fast_paths()
            && let Some(result) = self.monad_framed(j, &Cells::whole(&y))?
        {
            return Ok(result);
        }
        let u = inserted_verb(j, &self.0);
        if u.as_ref().is_some_and(|u| scans_nothing(u, &y)) {
            return Ok(y);
        }
        match u.filter(|_| y.tally() > 0).map(|u| steps(j, u, &y)).transpose()?.flatten() {
            Some(steps) => accumulate(j, &steps, &y),
            None => each_piece(j, &self.0, &y, [y.tally(), 0], &|index| y.slice_items(0..index + 1)),
        }
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        if cells.frame_rank == 0 && self.0.single().is_some_and(|u| u.is("#")) {
            let indices = j.monad("i.", Noun::from_count(cells.noun.tally()))?;
            return j.monad(">:", indices).map(Some);
        }
        inserted_verb(j, &self.0).map_or(Ok(None), |u| scan_in_kernel(&u, Direction::Prefixes, cells))
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let runs = Runs::new(&x, y.tally())?;
        if tuning::fast_paths()
            && runs.count > 1
            && !y.is_empty()
            && let Some(result) = self.all_runs(j, runs, &y)?
        {
            return Ok(result);
        }
        let fill_tally = if runs.overlap() && y.tally() < runs.length && x.to_float()? > 0.0 { runs.length } else { 0 };
        each_piece(j, &self.0, &y, [runs.count, fill_tally], &|index| y.slice_items(runs.range(index)))
    }

    fn mentions_self(&self) -> bool {
        self.0.mentions_self()
    }
}

impl Prefix {
    fn all_runs(&self, j: &mut Interpreter, runs: Runs, y: &Noun) -> Result<Option<Noun>> {
        let Some(verb) = self.0.single().filter(|_| runs.length > 0) else { return Ok(None) };
        let run_shape = shape::joined(&[runs.length], y.item_shape());
        if !runs.overlap() || runs.length == 1 {
            let whole = y.tally() / runs.length;
            let table = y.part(0, &shape::joined(&[whole], &run_shape))?;
            return if whole == runs.count { Cells::items(&table).apply(j, verb).map(Some) } else { Ok(None) };
        }
        let inserted = inserted_verb(j, &self.0);
        if let (Some(operation), Some(numbers), Some(items)) =
            (inserted.as_ref().and_then(Verb::dyadic_operation), y.as_numbers(), items_of(&Cells::whole(y)))
            && let Some(results) = scan::windows(operation, numbers, runs.length, items)?
        {
            return Ok(Some(Noun::from_numbers(&shape::joined(&[runs.count], y.item_shape()), results)));
        }
        match inserted {
            Some(u) if runs.length == 2 => {
                let between_items = j.conjunction(u, "\"", Noun::atom(-1i64))?;
                between_items.dyad(j, y.slice_items(0..runs.count)?, y.slice_items(1..runs.count + 1)?).map(Some)
            }
            _ => crate::vocabulary::lifting::over_windows(j, verb, y, &run_shape, runs.count),
        }
    }
}

/// The verbs that take each prefix's result to the next, in turn, if there are such.
fn steps(j: &mut Interpreter, u: Verb, y: &Noun) -> Result<Option<[Verb; 2]>> {
    Ok(match u.dyadic_operation().filter(|_| y.kind().is_numeric()) {
        Some(Dyadic::Subtract) => Some([u, j.verb("+")?]),
        Some(Dyadic::Divide) => Some([u, j.verb("*")?]),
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
