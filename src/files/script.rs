//! Scripts as people save them, decoded to UTF-8 with LF between the lines.

use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::files::disk;
use crate::kernel::{interrupt, memory};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;

/// The Ctrl-Z with which DOS ends a file.
pub const END_OF_FILE: u8 = 26;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let refuse = |why: &str| Class::FileName.because(format!("{} {why}", path.display()));
    if path.is_dir() {
        return Err(refuse("is a folder, not a script"));
    }
    let text = with_plain_line_ends(decode(disk::read(path)?, refuse)?);
    match memchr::memchr(0, &text) {
        Some(at) => {
            let line = 1 + memchr::memchr_iter(b'\n', &text[..at]).count();
            Err(refuse(&format!("is a binary file, not a script: line {line} holds a zero byte")))
        }
        None => Ok(text),
    }
}

/// Text in any of the usual encodings, as UTF-8. `refuse` makes the error for a reason.
pub fn decode(mut bytes: Vec<u8>, refuse: impl Fn(&str) -> Error) -> Result<Vec<u8>> {
    if let Some(text) = decode_utf32(&bytes)? {
        return Ok(text);
    }
    let (encoding, mark_length) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
    bytes.drain(..mark_length);
    if encoding == UTF_8 {
        return Ok(bytes);
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let longest = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(usize::MAX);
    let mut text = memory::reserve(longest)?;
    text.resize(longest, 0);
    match decoder.decode_to_utf8_without_replacement(&bytes, &mut text, true) {
        (DecoderResult::InputEmpty, _, length) => text.truncate(length),
        _ => return Err(refuse(&format!("is not whole {} text", encoding.name()))),
    }
    Ok(text)
}

fn decode_utf32(bytes: &[u8]) -> Result<Option<Vec<u8>>> {
    let ([mark, units @ ..], []) = bytes.as_chunks::<4>() else { return Ok(None) };
    let orders = [u32::from_le_bytes, u32::from_be_bytes];
    let Some(number) = orders.into_iter().find(|number| number(*mark) == 0xfeff) else { return Ok(None) };
    let mut text = memory::reserve(bytes.len())?;
    for &unit in units {
        let Some(character) = char::from_u32(number(unit)) else { return Ok(None) };
        text.extend(character.encode_utf8(&mut [0; 4]).bytes());
    }
    Ok(Some(text))
}

/// J is mostly ASCII, so UTF-16 shows as a zero in every other byte. Text that is not UTF-8 is taken
/// for Windows-1252, unless it holds real UTF-8 too: then its stray bytes stay as they are.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let has_zeros_from = |first: usize| {
        let is_ascii_unit = |unit: &&[u8]| unit[first] == 0 && matches!(unit[1 - first], 9..=126);
        bytes.len().is_multiple_of(2) && bytes.chunks_exact(2).filter(is_ascii_unit).count() * 4 > bytes.len()
    };
    if has_zeros_from(1) {
        UTF_16LE
    } else if has_zeros_from(0) {
        UTF_16BE
    } else if bytes.is_ascii() || bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Turns CRLF and CR into LF, and drops a final [`END_OF_FILE`].
pub fn with_plain_line_ends(mut text: Vec<u8>) -> Vec<u8> {
    text.pop_if(|last| *last == END_OF_FILE);
    let mut follows_return = false;
    text.retain_mut(|byte| {
        let completes_pair = follows_return && *byte == b'\n';
        follows_return = *byte == b'\r';
        if follows_return {
            *byte = b'\n';
        }
        !completes_pair
    });
    text
}

/// The text whose lines are the rows of a table, or the contents of a list of boxes.
pub fn from_lines(lines: &Noun) -> Result<Vec<u8>> {
    /// A table can have billions of empty rows, and each will take at least this much once it is read.
    const BYTES_PER_LINE: usize = 24;
    memory::try_room(lines.tally().saturating_mul(BYTES_PER_LINE))?;
    let mut text = Vec::new();
    for line in lines.items() {
        interrupt::poll()?;
        let line = line?;
        let bytes = line.opened_atom().to_bytes()?;
        memory::grow(&mut text, bytes.len() + 1)?;
        text.extend(bytes.iter().chain(b"\n"));
    }
    text.pop();
    Ok(text)
}
