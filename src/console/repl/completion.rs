//! Tab: a path inside quotes, and a name elsewhere.

use super::colours::entry_words;
use crate::help::names::Names;
use crate::syntax::words::WordKind;
use rustyline::completion::Pair;
use std::path::{PathBuf, is_separator};

/// Where the word before the cursor starts, and what may replace it. `typed` ends at the cursor.
pub fn complete(typed: &str, names: &Names) -> (usize, Vec<Pair>) {
    let words = entry_words(typed);
    let Some(last) = words.last().filter(|word| word.span.end == typed.len()) else { return (typed.len(), Vec::new()) };
    let is_topic = words.iter().nth_back(1).is_some_and(|verb| &typed[verb.span.range()] == "help");
    let start = last.span.start;
    match last.kind {
        WordKind::Name => (start, names_from(&typed[start..], names)),
        WordKind::OpenQuote if is_topic => (start + 1, names_from(&typed[start + 1..], names)),
        WordKind::OpenQuote => {
            let name_start = typed[start..].rfind(is_separator).map_or(start + 1, |at| start + at + 1);
            let [folder, name] =
                [&typed[start + 1..name_start], &typed[name_start..]].map(|text| text.replace("''", "'"));
            (name_start, files_from(&folder, &name))
        }
        _ => (typed.len(), Vec::new()),
    }
}

fn names_from(prefix: &str, names: &Names) -> Vec<Pair> {
    let matches = names.keys().filter(|name| name.starts_with(prefix));
    matches.map(|name| Pair { display: name.clone(), replacement: name.clone() }).collect()
}

fn files_from(folder: &str, prefix: &str) -> Vec<Pair> {
    let folder = match (folder.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(".").join(folder),
    };
    let candidate = |entry: std::fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| name.starts_with(prefix))?;
        let is_hidden = (prefix.is_empty() && name.starts_with('.')) || name.contains(char::is_control);
        let display = if entry.path().is_dir() { name + "/" } else { name };
        (!is_hidden).then(|| Pair { replacement: display.replace('\'', "''"), display })
    };
    let mut pairs: Vec<Pair> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().filter_map(candidate).collect();
    pairs.sort_by(|x, y| x.display.cmp(&y.display));
    pairs
}
