//! Conversions that the library's verbs on text share.

use crate::array::{Element, Kind, Noun};
use crate::error::Result;
use crate::kernel::memory;

/// The atoms of a noun as a list.
pub fn list(noun: &Noun) -> Result<Noun> {
    if noun.rank() == 1 { Ok(noun.clone()) } else { noun.part(0, &[noun.count()]) }
}

/// UTF-8 as a list of this kind of character. Bytes that are not UTF-8 stay bytes.
pub fn widened(bytes: Vec<u8>, kind: Kind) -> Result<Noun> {
    fn units<T: Element>(most: usize, units: impl Iterator<Item = T>) -> Result<Noun> {
        let mut list = memory::reserve(most)?;
        list.extend(units);
        Ok(Noun::list(list))
    }
    match kind {
        Kind::Wide if let Ok(text) = str::from_utf8(&bytes) => units(text.len(), text.encode_utf16()),
        Kind::Unicode if let Ok(text) = str::from_utf8(&bytes) => units(text.len(), text.chars().map(u32::from)),
        _ => Ok(Noun::list(bytes)),
    }
}
