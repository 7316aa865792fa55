//! The tight loop of a definition, which runs for as long as its sentences are formulas.

use super::Command;
use super::body::next_item;
use crate::array::{Noun, Packed};
use crate::eval::formula::{Statement, Target};
use crate::eval::{Interpreter, Value};
use crate::kernel::interrupt;

/// Runs commands from `next`, and gives the index of the first that it could not.
#[inline(never)]
pub(super) fn run(j: &mut Interpreter, commands: &[Command], mut next: usize, result: &mut Option<Value>) -> usize {
    // The last sentence's value becomes a noun only on the way out.
    let mut last: Option<(&Statement, Packed)> = None;
    let mut step = |j: &mut Interpreter, at: usize| match *commands.get(at)? {
        Command::Run(ref sentence) => {
            let statement = sentence.statement()?;
            if result.is_some() {
                // It may share an array that this sentence could change in place.
                *result = None;
            }
            last = Some((statement, statement.perform(j)?));
            Some(at + 1)
        }
        Command::Branch { ref test, otherwise } => {
            let number = test.statement().filter(|test| test.is_pure())?.perform(j)?;
            Some(if number.is_zero() { otherwise } else { at + 2 })
        }
        Command::Jump(target) => (!interrupt::is_pending()).then_some(target),
        Command::NextItem { store, item_and_index, exit } => {
            // The loop is about to replace the array that is the result so far.
            let target = last.and_then(|(statement, _)| statement.target());
            if matches!((target, item_and_index), (Some(Target(name, _)), Some([item, _])) if name.slot == Some(item)) {
                return None;
            }
            Some(if next_item(j, store, item_and_index).ok()? { at + 1 } else { exit })
        }
        _ => None,
    };
    while let Some(after) = step(j, next) {
        next = after;
    }
    if let Some((statement, number)) = last {
        let array = statement.target().and_then(|target| target.array(j).cloned());
        *result = Some(array.unwrap_or(Noun::from(number)).into());
    }
    next
}
