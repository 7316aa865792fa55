//! Outfix. For an associative u, `x u/\.` is linear: each result joins that of a prefix to that of a suffix.

use super::pieces::{inserted_verb, no_pieces};
use super::runs::Runs;
use crate::array::{Kind, Noun};
use crate::error::Result;
use crate::eval::{Id, Interpreter, Verb};
use crate::kernel::operation::Dyadic;
use crate::kernel::scan;
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::modifiers::partition::pieces;
use crate::vocabulary::verbs::structure::join;

/// With fewer runs than this, each result is worked out from its own items.
const FEWEST_SCANNED: usize = 16;

pub fn apply(j: &mut Interpreter, verbs: &Cyclic, runs: Runs, y: &Noun) -> Result<Noun> {
    match inserted_verb(j, verbs) {
        _ if runs.count == 0 => no_pieces(j, verbs, y, 0, Noun::atom(false)),
        Some(u) if runs.count >= FEWEST_SCANNED && regroups(&u, y) => from_scans(j, verbs.verb(0), &u, runs, y),
        _ => pieces::each(j, verbs, y.rank(), runs.count, &mut |index| {
            let gap = runs.range(index);
            join(&[y.slice_items(0..gap.start)?, y.slice_items(gap.end..y.tally())?], None)
        }),
    }
}

fn regroups(u: &Verb, y: &Noun) -> bool {
    match u.dyadic_operation().filter(|_| y.kind().is_numeric() && !y.is_empty()) {
        Some(Dyadic::Equal | Dyadic::NotEqual) => y.kind() == Kind::Boolean,
        operation => operation.is_some_and(scan::is_associative),
    }
}

/// The first run has nothing before it, and the last nothing after it.
fn from_scans(j: &mut Interpreter, insert: &Verb, u: &Verb, runs: Runs, y: &Noun) -> Result<Noun> {
    let (last, first_end) = (runs.count - 1, runs.range(0).end);
    let (prefixes, suffixes) = (j.adverb(insert.clone(), Id::Prefix)?, j.adverb(insert.clone(), Id::Suffix)?);
    let prefixes = prefixes.monad(j, y.slice_items(0..runs.range(last).start)?)?;
    let suffixes = suffixes.monad(j, y.slice_items(first_end..y.tally())?)?;
    let before = prefixes.select_items((1..runs.count).map(|index| runs.range(index).start - 1))?;
    let after = suffixes.select_items((0..last).map(|index| runs.range(index).end - first_end))?;
    let inner = u.dyad(j, before.slice_items(0..last - 1)?, after.slice_items(1..last)?)?;
    join(&[after.slice_items(0..1)?, inner, before.slice_items(last - 1..last)?], None)
}
