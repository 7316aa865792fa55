//! Finding one list in another, for the verbs that split and replace.

use super::text::list;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Id, Interpreter};
use crate::kernel::memory::{self, Buffer};
use crate::kernel::output::map;
use crate::kernel::search::{self, pattern};

/// Where `pattern` starts in `text`, overlaps included. An empty pattern starts at each item.
pub fn starts(j: &mut Interpreter, pattern: &Noun, text: &Noun) -> Result<Buffer<usize>> {
    const SHORT: usize = 48;
    let indices = match (pattern.try_atoms::<u8>(), text.try_atoms::<u8>()) {
        (Some([first, rest @ ..]), Some(bytes)) if bytes.len() <= SHORT => {
            let mut starts = Buffer::with_capacity(bytes.len());
            for (start, byte) in bytes.iter().enumerate() {
                if byte == first && (rest.is_empty() || bytes[start + 1..].starts_with(rest)) {
                    starts.push(start);
                }
            }
            return Ok(starts);
        }
        (Some(&[byte]), Some(bytes)) => search::indices(&map(bytes, move |other| other == byte)?),
        (Some(pattern @ [_, ..]), Some(bytes)) if pattern.len() <= bytes.len() => {
            search::indices(&pattern::in_bytes(pattern, bytes)?)
        }
        _ => search::indices(&j.dyad(list(pattern)?, Id::Find, list(text)?)?.to_atoms::<bool>()?),
    };
    memory::collect(indices?.iter().map(|&index| index as usize))
}
