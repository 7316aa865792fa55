//! Code that was pasted from a web page or a word processor.

use super::words::{WordKind, Words};

/// Turns no-break and other wide spaces into plain ones, and drops invisible marks.
/// Strings and comments stay as they are, and so does text that is not UTF-8.
pub fn with_plain_spaces(mut code: Vec<u8>) -> Vec<u8> {
    if !str::from_utf8(&code).is_ok_and(|text| text.contains(|c| is_wide_space(c) || is_invisible(c))) {
        return code;
    }
    // The text can only shrink, so it is rewritten in place, behind the part that is being read.
    let (mut read, mut written) = (0, 0);
    while read < code.len() {
        let found = Words::new(&code[read..]).find(|word| matches!(word.kind, WordKind::String | WordKind::Comment));
        let verbatim = found.map_or(code.len()..code.len(), |word| read + word.span.start..read + word.span.end);
        while read < verbatim.start {
            let character = first_character(&code[read..]);
            let bytes = read..read + character.len_utf8();
            read = bytes.end;
            if is_wide_space(character) {
                code[written] = b' ';
                written += 1;
            } else if !is_invisible(character) {
                code.copy_within(bytes, written);
                written += character.len_utf8();
            }
        }
        code.copy_within(verbatim.clone(), written);
        (read, written) = (verbatim.end, written + verbatim.len());
    }
    code.truncate(written);
    code
}

fn first_character(text: &[u8]) -> char {
    let start = text[..text.len().min(4)].utf8_chunks().next();
    start.and_then(|chunk| chunk.valid().chars().next()).expect("the text is UTF-8")
}

fn is_wide_space(character: char) -> bool {
    !character.is_ascii() && character.is_whitespace()
}

/// The zero-width spaces, the word joiner and the byte-order mark.
fn is_invisible(character: char) -> bool {
    matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}
