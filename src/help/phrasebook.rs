//! NumPy's words, looked up in the tables of the manual's phrasebook, whose rows the tests check on both sides.

use crate::display::text::columns;
use crate::syntax::words::Words;

const PAGE: &str = include_str!("../../docs/numpy.md");

pub struct Phrase {
    pub numpy: String,
    pub j: String,
    result: String,
}

/// The rows whose first three cells are code.
fn rows() -> impl Iterator<Item = [String; 3]> {
    PAGE.lines().filter_map(|line| {
        let mut cells = line.strip_prefix("| ")?.trim_end_matches(" |").split(" | ");
        let mut code = || Some(cells.next()?.strip_prefix('`')?.strip_suffix('`')?.replace(r"\|", "|"));
        Some([code()?, code()?, code()?])
    })
}

/// A row that begins with a bare name gives one of the arrays that the phrases use.
fn is_array(row: &[String; 3]) -> bool {
    row[0].chars().all(char::is_alphabetic)
}

/// The phrases that use a function, an attribute or an operator. Those that are about it come before, and instead
/// of, those that use it on the way.
pub fn phrases_with(word: &str) -> Vec<Phrase> {
    let is_in_name = |character: char| character.is_alphanumeric() || character == '_';
    let place_in = |numpy: &str| {
        let is_use = |&at: &usize| {
            let (before, after) = (&numpy[..at], &numpy[at + word.len()..]);
            let is_whole = !before.ends_with(is_in_name) && !after.starts_with(is_in_name);
            match word.starts_with(is_in_name) {
                true => is_whole && (before.ends_with('.') || after.starts_with('(')),
                false => before.ends_with(' ') && after.starts_with(' '),
            }
        };
        numpy.match_indices(word).map(|(at, _)| at).find(is_use)
    };
    let is_about = |phrase: &Phrase| {
        place_in(&phrase.numpy).is_some_and(|at| !phrase.numpy[..at].trim_end().contains(['(', '[', ' ']))
    };
    let mut phrases: Vec<Phrase> = rows()
        .filter(|row| !is_array(row) && place_in(&row[0]).is_some())
        .map(|[numpy, j, result]| Phrase { numpy, j, result })
        .collect();
    if phrases.iter().any(is_about) {
        phrases.retain(is_about);
    }
    phrases
}

/// What `help` says of a word such as `cumsum`, `np.where` or `a.sum()`.
pub fn page(query: &str) -> Option<String> {
    let word = query.split('(').next()?.rsplit('.').next().filter(|word| !word.is_empty())?;
    let phrases = Some(phrases_with(word)).filter(|phrases| !phrases.is_empty())?;
    let is_used = |name: &str| {
        let mentions =
            |j: &str| Words::new(j.as_bytes()).any(|word| &j.as_bytes()[word.span.range()] == name.as_bytes());
        phrases.iter().any(|phrase| mentions(&phrase.j))
    };
    let arrays = rows().filter(|row| is_array(row) && is_used(&row[0]));
    let arrays: String = arrays.map(|[name, _, value]| format!("with {name} =: {value}\n")).collect();
    let heading = ["NumPy", "J", "Result"].map(String::from).to_vec();
    let lines = phrases.into_iter().map(|phrase| vec![phrase.numpy, phrase.j, phrase.result]);
    Some(columns("", &[heading].into_iter().chain(lines).collect::<Vec<_>>()) + &arrays)
}
