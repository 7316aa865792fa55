//! Comparisons of long lists, and `E.`, that stop once the answer is known. They go by blocks that double in length.
//! A product of a transpose is attempted in the same way.

use super::{Machine, Next};
use crate::array::{Kind, Noun};
use crate::error::Result;
use crate::eval::code::{Instruction, Search};
use crate::eval::{Id, Interpreter, Value, Verb};
use crate::kernel::elementwise;
use memchr::memmem;
use std::ops::Range;

const FIRST_BLOCK: usize = 32;
const LONGEST_PATTERN: usize = 128;
const LONGEST_BLOCK: usize = 1 << 15;
/// A shorter list is compared whole.
pub(super) const SHORTEST: usize = 1024;

impl Machine<'_> {
    pub(super) fn search(&mut self, search: Search, instruction: &Instruction, at: usize) -> Next {
        let (verb, operands) = (self.code.constant(instruction.u).and_then(Value::as_verb), self.operands());
        let booleans = || Booleans::new(verb?, operands.noun(instruction.x)?, operands.noun(instruction.y)?);
        let Some(booleans) = booleans() else { return Ok(Some(at + 1)) };
        let result = match search {
            Search::First(sought) => Noun::from_count(booleans.position(self.j, sought, false)?),
            Search::Last(sought) => Noun::from_count(booleans.position(self.j, sought, true)?),
            Search::Any(sought) => Noun::atom(booleans.position(self.j, sought, false)? < booleans.length),
            Search::All => Noun::atom(booleans.position(self.j, false, false)? == booleans.length),
        };
        self.finish_attempt(instruction, result)
    }

    pub(super) fn call_on_transpose(&mut self, instruction: &Instruction, at: usize) -> Next {
        let (verb, operands) = (self.code.constant(instruction.u).and_then(Value::as_verb), self.operands());
        let (Some(verb), Some(x), Some(y)) = (verb, operands.noun(instruction.x), operands.noun(instruction.y)) else {
            return Ok(Some(at + 1));
        };
        let (x, y) = (x.clone(), y.clone());
        match verb.action().dyad_of_transpose(self.j, &x, &y)? {
            Some(result) => self.finish_attempt(instruction, result),
            None => Ok(Some(at + 1)),
        }
    }

    fn finish_attempt(&mut self, instruction: &Instruction, result: Noun) -> Next {
        let mut operands = self.operands();
        [instruction.x, instruction.y].into_iter().for_each(|operand| operands.release(operand));
        operands.set(instruction.to, result);
        Ok(Some(instruction.jump as usize))
    }
}

/// A long list of results, of a verb that cannot fail on these arguments.
struct Booleans<'a> {
    verb: &'a Verb,
    x: Noun,
    y: Noun,
    length: usize,
}

impl<'a> Booleans<'a> {
    fn new(verb: &'a Verb, x: &Noun, y: &Noun) -> Option<Self> {
        let is_find = verb.is(Id::Find);
        let length = if is_find { y.count() } else { x.count().max(y.count()) };
        if length < SHORTEST {
            return None;
        }
        let takes_any_type = is_find || verb.is(Id::Equal) || verb.is(Id::NotEqual);
        let has_good_type =
            |noun: &Noun| noun.as_numbers().is_some() || (takes_any_type && noun.kind() != Kind::Symbol);
        let has_good_shapes = match is_find {
            true => x.rank() <= 1 && (1..=LONGEST_PATTERN).contains(&x.count()) && y.rank() == 1,
            false => [x, y].iter().all(|noun| noun.rank() == 0 || noun.shape() == [length]),
        };
        (has_good_shapes && has_good_type(x) && has_good_type(y)).then(|| Self {
            verb,
            x: x.clone(),
            y: y.clone(),
            length,
        })
    }

    /// The length, if no result is the one sought.
    fn position(&self, j: &mut Interpreter, sought: bool, from_end: bool) -> Result<usize> {
        if let (Some(x), Some(y), true) = (self.x.try_atoms(), self.y.try_atoms(), sought && self.verb.is(Id::Find)) {
            return Ok(if from_end { memmem::rfind(y, x) } else { memmem::find(y, x) }.unwrap_or(self.length));
        }
        let mut done = 0;
        while done < self.length {
            let end = self.length.min(done + (3 * done).clamp(FIRST_BLOCK, LONGEST_BLOCK));
            let block = if from_end { self.length - end..self.length - done } else { done..end };
            let results = self.results(j, block.clone())?;
            let bytes: &[u8] = bytemuck::cast_slice(&results.atoms::<bool>()[..block.len()]);
            let find = if from_end { memchr::memrchr } else { memchr::memchr };
            if let Some(offset) = find(sought.into(), bytes) {
                return Ok(block.start + offset);
            }
            done = end;
        }
        Ok(self.length)
    }

    /// Those for a block, and perhaps some more.
    fn results(&self, j: &mut Interpreter, block: Range<usize>) -> Result<Noun> {
        if let (Some(operation), Some(x), Some(y)) =
            (self.verb.dyadic_operation(), self.x.as_numbers(), self.y.as_numbers())
            && let [x, y] = [x, y].map(|side| if side.len() == 1 { side } else { side.part(block.clone()) })
            && let Some(results) = elementwise::dyad_in_order(operation, x, y)?
        {
            return Ok(Noun::from_numbers(&[block.len()], results));
        }
        let part = |noun: &Noun, end: usize| match noun.rank() {
            0 => Ok(noun.clone()),
            _ => noun.cell(block.start, &[end - block.start]),
        };
        if self.verb.is(Id::Find) {
            let reach = self.length.min(block.end + self.x.count() - 1);
            return self.verb.dyad(j, self.x.clone(), part(&self.y, reach)?);
        }
        self.verb.dyad(j, part(&self.x, block.end)?, part(&self.y, block.end)?)
    }
}
