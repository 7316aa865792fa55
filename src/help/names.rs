//! The names that a user could mean: for colours, completion and suggestions.

use crate::eval::{Interpreter, Part};
use crate::syntax::words::{WordKind, Words};
use std::collections::BTreeMap;

/// Each name that a typed sentence can use, with its part of speech. A library name has none until it is defined.
pub type Names = BTreeMap<String, Option<Part>>;

/// The names along the current locale's path, and the locatives of the locales that a user named.
pub fn visible(j: &Interpreter) -> Names {
    let (locales, current) = (&j.locales, j.locales.current);
    let mut names: Names = j.library_names().into_iter().map(|name| (name.into(), None)).collect();
    let mut add = |locale, suffix: &str| {
        let entry = |name| (locales.own_value(locale, &name).map(|value| value.part()), name);
        names.extend(
            locales.names(locale).map(entry).map(|(part, name)| (format!("{}{suffix}", name.spelling()), part)),
        );
    };
    locales.path(current).iter().rev().chain([&current]).for_each(|&locale| add(locale, ""));
    for locale in locales.all().filter(|&locale| locale != current) {
        let name = locales.name(locale);
        if name != "z" && name.starts_with(char::is_alphabetic) {
            add(locale, &format!("_{name}_"));
        }
    }
    names
}

/// The names that some text assigns with `=.`
pub fn locals_in(text: &[u8]) -> Vec<String> {
    /// Suggestions are not worth a search of more text than this.
    const LONGEST: usize = 1 << 20;
    let text = &text[..text.len().min(LONGEST)];
    let words: Vec<_> = Words::new(text).collect();
    let assigned =
        words.windows(2).filter(|pair| pair[0].kind == WordKind::Name && &text[pair[1].span.range()] == b"=.");
    assigned.map(|pair| String::from_utf8_lossy(&text[pair[0].span.range()]).into()).collect()
}

/// The few candidates that `name` is most likely a slip for.
pub fn nearest(name: &str, candidates: impl Iterator<Item = String>) -> Vec<String> {
    const MOST: usize = 3;
    let lower = name.to_lowercase();
    let distance = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let is_locative =
            candidate.strip_prefix(&lower).is_some_and(|rest| rest.starts_with('_') && rest.ends_with('_'));
        if is_locative { 0 } else { strsim::osa_distance(&lower, &candidate) }
    };
    let scored = candidates.filter(|candidate| candidate != name).map(|candidate| (distance(&candidate), candidate));
    let mut near: Vec<_> = scored.filter(|&(distance, _)| distance <= (name.len() / 3).min(2)).collect();
    near.sort();
    near.dedup();
    let best = near.first().map(|first| first.0);
    near.into_iter().take_while(|candidate| Some(candidate.0) == best).take(MOST).map(|candidate| candidate.1).collect()
}
