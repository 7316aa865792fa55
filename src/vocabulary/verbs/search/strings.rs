//! Boxed strings, the commonest boxes to be searched and sorted, as words.

use crate::array::{Kind, Noun};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::word::{SHORT_STRING, short_string};
use crate::kernel::{interrupt, memory};
use hashbrown::HashMap;

/// The characters in a box, if it holds a list of them. Any empty list matches the empty string.
#[inline]
pub fn text(contents: &Noun) -> Option<&[u8]> {
    (contents.rank() == 1 && (contents.kind() == Kind::Character || contents.is_empty())).then(|| contents.atoms())
}

/// Gives equal words to equal strings. A short one is its own word, and longer ones are numbered.
#[derive(Default)]
pub struct Numbering<'a>(HashMap<&'a [u8], i64, foldhash::fast::RandomState>);

impl<'a> Numbering<'a> {
    /// A word for each box, if all hold strings or single characters.
    pub fn words(&mut self, boxes: &'a [Noun]) -> Result<Option<Buffer<i64>>> {
        let mut words = Buffer::reserve(boxes.len())?;
        for contents in boxes {
            words.push(match (text(contents), contents.try_atoms::<u8>()) {
                (Some(text), _) if text.len() <= SHORT_STRING => short_string(text),
                (Some(text), _) => self.number(text)?,
                (None, Some(&[character])) if contents.rank() == 0 => !i64::from(character),
                _ => return Ok(None),
            });
        }
        Ok(Some(words))
    }

    fn number(&mut self, text: &'a [u8]) -> Result<i64> {
        interrupt::poll()?;
        if self.0.len() == self.0.capacity() {
            memory::require(4 * self.0.len() * size_of::<(&[u8], i64)>())?;
        }
        let next = i64::MIN + self.0.len() as i64;
        Ok(*self.0.entry(text).or_insert(next))
    }
}
