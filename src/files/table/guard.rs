//! The apostrophe by which spreadsheets mark a field as text. The writer adds it, and the reader takes it off.

use super::cell::{self, Cell};
use super::rows::Field;

/// Whether the text needs an apostrophe in any table: it would be run as a formula, or would lose its own.
pub fn is_always_needed(text: &[u8]) -> bool {
    is_formula(text) || is_guarded(text)
}

/// Whether a reader might take the text for a number, or for a missing one.
pub fn resembles_number(text: &[u8]) -> bool {
    Cell::guess(text) != Cell::Word || cell::unit(text).is_some()
}

pub fn unguarded(field: Field<'_>) -> &[u8] {
    &field.text[usize::from(field.is_quoted && is_guarded(field.text))..]
}

/// Excel also obeys a first line such as `sep=;`.
fn is_formula(text: &[u8]) -> bool {
    text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case(b"sep="))
        || matches!(text, [b'\t' | b'\r', ..])
        || matches!(text.trim_ascii_start(), [b'=' | b'+' | b'-' | b'@', ..])
}

fn is_guarded(text: &[u8]) -> bool {
    let (apostrophes, rest) = text.split_at(text.iter().take_while(|&&byte| byte == b'\'').count());
    !apostrophes.is_empty() && (is_formula(rest) || resembles_number(rest))
}
