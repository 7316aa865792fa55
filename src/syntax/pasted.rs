//! Code that was pasted from a web page or a word processor.

use super::words::{WordKind, Words};

/// Turns no-break and other wide spaces into plain ones, and drops invisible marks.
/// Strings and comments stay as they are, and so does text that is not UTF-8.
pub fn with_plain_spaces(code: Vec<u8>) -> Vec<u8> {
    let Some(text) = str::from_utf8(&code).ok().filter(|text| text.contains(|c| is_wide_space(c) || is_invisible(c)))
    else {
        return code;
    };
    let is_verbatim = |kind| matches!(kind, WordKind::String | WordKind::Comment);
    let mut verbatim = Words::new(&code).filter(|word| is_verbatim(word.kind)).map(|word| word.span).peekable();
    let mut plain = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        while verbatim.next_if(|span| span.end <= at).is_some() {}
        match character {
            _ if verbatim.peek().is_some_and(|span| span.start <= at) => plain.push(character),
            _ if is_wide_space(character) => plain.push(' '),
            _ if is_invisible(character) => {}
            _ => plain.push(character),
        }
    }
    plain.into_bytes()
}

fn is_wide_space(character: char) -> bool {
    !character.is_ascii() && character.is_whitespace()
}

/// The zero-width spaces, the word joiner and the byte-order mark.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}
