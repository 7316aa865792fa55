//! Comparisons of long lists that stop once the answer is known, such as `x i.&1@:= y` and `x *./@:< y`.
//! The lists are compared in blocks that double in length.

use crate::array::{Kind, Noun};
use crate::error::Result;
use crate::eval::{Id, Interpreter, Value, Verb};
use crate::vocabulary::verbs::search::first_match;
use std::ops::Range;

const FIRST_BLOCK: usize = 256;
const LONGEST_BLOCK: usize = 1 << 15;

pub fn first(j: &mut Interpreter, u: &Value, sought: bool, x: Option<&Noun>, y: &Noun) -> Result<Option<Noun>> {
    if let Some(x) = x.filter(|_| sought && u.as_verb().is_some_and(|u| u.is(Id::Find))) {
        return Ok(first_match(x, y)?.map(Noun::from_count));
    }
    Search::new(u, x, y).map(|search| search.position(j, sought, false).map(Noun::from_count)).transpose()
}

pub fn last(j: &mut Interpreter, u: &Value, sought: bool, x: Option<&Noun>, y: &Noun) -> Result<Option<Noun>> {
    Search::new(u, x, y).map(|search| search.position(j, sought, true).map(Noun::from_count)).transpose()
}

/// One 1 settles `+./`, and one 0 settles `*./`.
pub fn settled_by(j: &mut Interpreter, u: &Value, sought: bool, x: Option<&Noun>, y: &Noun) -> Result<Option<Noun>> {
    let settle = |search: Search| Ok(Noun::atom((search.position(j, sought, false)? < search.length) == sought));
    Search::new(u, x, y).map(settle).transpose()
}

/// A comparison that cannot fail, between two long lists or a list and an atom.
struct Search<'a> {
    comparison: &'a Verb,
    arguments: [&'a Noun; 2],
    length: usize,
}

impl<'a> Search<'a> {
    fn new(u: &'a Value, x: Option<&'a Noun>, y: &'a Noun) -> Option<Self> {
        let (comparison, arguments) = (u.as_verb()?, [x?, y]);
        let length = arguments[0].count().max(y.count());
        let is_equality = || comparison.is(Id::Equal) || comparison.is(Id::NotEqual);
        let suits = |noun: &Noun| {
            (noun.rank() == 0 || noun.shape() == [length])
                && (noun.as_numbers().is_some() || (noun.kind() == Kind::Character && is_equality()))
        };
        (length > 4 * FIRST_BLOCK && comparison.dyadic_operation()?.is_comparison() && arguments.into_iter().all(suits))
            .then_some(Self { comparison, arguments, length })
    }

    /// The length, if no result is the one sought.
    fn position(&self, j: &mut Interpreter, sought: bool, from_end: bool) -> Result<usize> {
        let mut done = 0;
        while done < self.length {
            let end = self.length.min(done + done.clamp(FIRST_BLOCK, LONGEST_BLOCK));
            let block = if from_end { self.length - end..self.length - done } else { done..end };
            let results = self.compare(j, block.clone())?;
            let bytes: &[u8] = bytemuck::cast_slice(results.atoms::<bool>());
            let find = if from_end { memchr::memrchr } else { memchr::memchr };
            if let Some(offset) = find(sought.into(), bytes) {
                return Ok(block.start + offset);
            }
            done = end;
        }
        Ok(self.length)
    }

    fn compare(&self, j: &mut Interpreter, block: Range<usize>) -> Result<Noun> {
        let [x, y] = self
            .arguments
            .map(|noun| if noun.rank() == 0 { Ok(noun.clone()) } else { noun.slice_items(block.clone()) });
        self.comparison.dyad(j, x?, y?)
    }
}
