//! Boxed strings and lists of integers, the commonest boxes to be searched and sorted, as words.

use crate::array::{Kind, Noun};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::output;
use crate::kernel::word::{SHORT_LIST, SHORT_STRING, short_list, short_string};
use crate::kernel::{interrupt, memory};
use hashbrown::HashMap;

/// The characters in a box, if it holds a list of them. Any empty list matches the empty string.
#[inline]
pub fn text(contents: &Noun) -> Option<&[u8]> {
    (contents.rank() == 1 && (contents.kind() == Kind::Character || contents.is_empty())).then(|| contents.atoms())
}

/// Gives equal words to contents that match. Short ones are their own words, and longer ones are numbered.
#[derive(Default)]
pub struct Numbering<'a>(Option<Numbers<'a>>);

/// The number of each long list, by its type and its bytes.
type Numbers<'a> = HashMap<(Kind, &'a [u8]), i64, foldhash::fast::RandomState>;

impl<'a> Numbering<'a> {
    /// A word for each box, if all hold atoms or lists of characters or integers.
    pub fn words(&mut self, boxes: &'a [Noun]) -> Result<Option<Buffer<i64>>> {
        let mut fault = None;
        let words = output::build_alone(boxes.len(), |out| {
            out.extend_while(boxes.iter().enumerate().map(
                #[inline(always)]
                |(index, contents)| {
                    Noun::prefetch_after(boxes, index);
                    match (contents.try_atoms::<u8>(), contents.try_atoms::<i64>()) {
                        (Some(text), _) if contents.rank() == 1 && text.len() <= SHORT_STRING => {
                            Some(short_string(text))
                        }
                        (_, Some(list))
                            if contents.rank() == 1
                                && (1..=SHORT_LIST).contains(&list.len())
                                && let Some(word) = short_list(list) =>
                        {
                            Some(word)
                        }
                        _ => self.word(contents).map_err(|error| fault = Some(error)).ok()?,
                    }
                },
            ));
            true
        })?;
        fault.map_or(Ok(words), Err)
    }

    #[inline(never)]
    fn word(&mut self, contents: &'a Noun) -> Result<Option<i64>> {
        /// No short list has this bit, and no number reaches it.
        const ATOM: i64 = 1 << 62;
        let word = match (contents.kind(), contents.count()) {
            _ if contents.rank() > 1 => return Ok(None),
            (Kind::Character, ..=SHORT_STRING) => short_string(contents.atoms()),
            (_, 0) => short_string(&[]),
            (Kind::Character, _) => self.number(Kind::Character, contents.atoms())?,
            (Kind::Integer, ..=SHORT_LIST) if let Some(word) = short_list(contents.atoms::<i64>()) => word,
            (Kind::Boolean, ..=SHORT_LIST) if let Some(word) = short_list(contents.atoms::<bool>()) => word,
            (Kind::Integer, _) => self.number(Kind::Integer, bytemuck::cast_slice(contents.atoms::<i64>()))?,
            _ => return Ok(None),
        };
        Ok(Some(if contents.rank() == 0 { word | ATOM } else { word }))
    }

    #[inline(never)]
    fn number(&mut self, kind: Kind, bytes: &'a [u8]) -> Result<i64> {
        interrupt::poll()?;
        let numbers = self.0.get_or_insert_with(|| HashMap::with_capacity_and_hasher(24, Default::default()));
        if numbers.len() == numbers.capacity() {
            memory::require(4 * numbers.len() * size_of::<((Kind, &[u8]), i64)>())?;
        }
        let next = i64::MIN + numbers.len() as i64;
        Ok(*numbers.entry((kind, bytes)).or_insert(next))
    }
}
