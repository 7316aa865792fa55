//! The loop for each operation and type of number, and when its answer is in doubt.

use super::Groups;
use super::fold::{Fold, Operation, RUNS_IN_TASK};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{NumberVec, Numbers};
use crate::kernel::operation::{Dyadic, specialise};
use crate::kernel::output::build_sure;
use crate::kernel::reduce::{has_nan, magnitude_bound};
use crate::kernel::sum;
use std::ops::Range;

impl Groups<'_> {
    /// The insert of each group of items of `width` atoms. `None` means that there is no loop for it,
    /// that the groups are better taken one by one, or that the answer is in doubt.
    pub fn reduce(self, operation: Dyadic, numbers: Numbers, width: usize) -> Result<Option<NumberVec>> {
        use Dyadic::*;
        if self.has_long_runs() || self.has_empty() && (!matches!(operation, Add | And | Or) || !self.has_pair()) {
            return Ok(None);
        }
        Ok(match (numbers, operation.for_booleans()) {
            (Numbers::Booleans(atoms), Some(logic)) => specialise!(logic, OP: Dyadic in [And, Or, Equal, NotEqual] => {
                let identity = matches!(OP, And | Equal);
                NumberVec::Booleans(Fold::new(width, identity, &Operation(|atom| atom, |x, y| OP.on_booleans(x, y))).each(self, atoms)?)
            }),
            (Numbers::Booleans(atoms), None) if operation == Add && self.has_pair() => {
                Some(NumberVec::Integers(Fold::new(width, 0, &Operation(i64::from, |x, y| x + y)).each(self, atoms)?))
            }
            // With no pair to add, each boolean stays as it is.
            (Numbers::Booleans(_), None) if operation == Add => return self.reduce(Or, numbers, width),
            (Numbers::Booleans(_), None) => None,
            (Numbers::Integers(atoms), _) => self.integers(operation, atoms, width)?.map(NumberVec::Integers),
            (Numbers::Floats(atoms), _) => self.floats(operation, atoms, width)?.map(NumberVec::Floats),
        })
    }

    /// Whether the runs are long enough, on average, to be worth a vector loop each.
    fn has_long_runs(self) -> bool {
        const LONG: usize = 256;
        matches!(self, Self::Runs(runs) if runs.iter().map(Range::len).sum::<usize>() > LONG * runs.len())
    }

    fn integers(self, operation: Dyadic, atoms: &[i64], width: usize) -> Result<Option<Buffer<i64>>> {
        use Dyadic::*;
        if operation == Add && magnitude_bound(atoms) >= i64::MAX as u64 / (atoms.len() / width) as u64 {
            return Ok(None);
        }
        specialise!(operation, OP: Dyadic in [Add, Minimum, Maximum, BitAnd, BitOr, BitXor] => {
            let identity = match OP {
                Minimum => i64::MAX,
                Maximum => i64::MIN,
                BitAnd => -1,
                _ => 0,
            };
            Fold::new(width, identity, &Operation(|atom| atom, |x, y| OP.on_integers(x, y).0)).each(self, atoms)
        })
        .transpose()
    }

    fn floats(self, operation: Dyadic, atoms: &[f64], width: usize) -> Result<Option<Buffer<f64>>> {
        use Dyadic::*;
        if let (Add, Self::Runs(runs), 1) = (operation, self, width) {
            let total = |run: &[f64]| if run.is_empty() { 0.0 } else { sum::of_list(run) };
            let totals = build_sure(runs.len(), RUNS_IN_TASK, &|range, output| {
                output.extend(runs[range].iter().map(|run| total(&atoms[run.clone()])));
            })?;
            return Ok(Some(totals).filter(|totals| !has_nan(totals)));
        }
        // Once there is a NaN it stays, so only the results need checking.
        let results = specialise!(operation, OP: Dyadic in [Add, Minimum, Maximum] => {
            let identity = match OP {
                Minimum => f64::INFINITY,
                Maximum => f64::NEG_INFINITY,
                _ => 0.0,
            };
            let combine = |x: f64, y| if OP != Add && x.is_nan() { x } else { OP.on_floats(x, y).0 };
            Fold::new(width, identity, &Operation(|atom| atom, combine)).each(self, atoms)?
        });
        Ok(results.filter(|results| !has_nan(results)))
    }
}
