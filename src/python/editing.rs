//! What a notebook asks while a cell is being typed. The answers are the REPL's.

use crate::console;
use crate::eval::Interpreter;
use crate::help::names;
use crate::syntax::words::{Word, WordKind, Words};
use pyo3::prelude::*;

pub fn complete(j: &Interpreter, typed: &str) -> (String, Vec<String>) {
    let (start, candidates) = console::complete(typed, &names::visible(j));
    (typed[start..].into(), candidates.into_iter().map(|candidate| candidate.replacement).collect())
}

/// Whether the text stops inside a definition.
#[pyfunction]
pub fn is_unfinished(text: &str) -> bool {
    console::is_unfinished(text)
}

/// The name, primitive or foreign that is under the cursor or last before it, given the line on each side.
#[pyfunction]
pub fn word_at(before: &str, after: &str) -> Option<String> {
    let line = [before, after].concat();
    let words: Vec<Word> = Words::new(line.as_bytes()).collect();
    let text = |word: &Word| line.get(word.span.range());
    let is_candidate = |word: &Word| {
        let is_reached = word.span.start < before.len() || (word.span.start == before.len() && !ends_in_word(before));
        is_reached && matches!(word.kind, WordKind::Name | WordKind::Spelling) && !matches!(text(word), Some("(" | ")"))
    };
    let is_foreign = |three: &&[Word]| {
        let is_under_cursor = (three[0].span.start..=three[2].span.end).contains(&before.len());
        is_under_cursor && text(&three[1]) == Some("!:") && [0, 2].iter().all(|&at| three[at].kind == WordKind::Numbers)
    };
    if let Some([family, _, member]) = words.windows(3).find(is_foreign) {
        return Some(format!("{}!:{}", text(family)?, text(member)?));
    }
    text(words.iter().rfind(|word| is_candidate(word))?).map(String::from)
}

fn ends_in_word(text: &str) -> bool {
    text.ends_with(|last: char| !last.is_whitespace() && last != '(')
}
