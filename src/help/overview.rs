//! `help ''`, and the lists that it points to.

use super::topic::{self, Topic};
use crate::display::text::{columns, flowed};
use crate::eval::primitive::Role;
use crate::vocabulary::FAMILIES;

/// The whole vocabulary, on a screen of 24 lines.
pub fn overview() -> String {
    let verbs = FAMILIES.iter().map(|&(title, family)| {
        let verbs = family.iter().copied().flatten().filter(|word| matches!(word.role, Role::Verb));
        (title, verbs.map(|word| word.spelling).collect::<Vec<_>>())
    });
    let primitives = topic::primitives();
    let of_kind = |kind| primitives.iter().filter(|topic| topic.kind == kind).map(|topic| topic.spelling).collect();
    let syntax = topic::syntax().into_iter().map(|topic| topic.spelling).collect();
    let others = [
        ("Adverbs", of_kind("adverb")),
        ("Conjunctions", of_kind("conjunction")),
        ("Nouns", of_kind("noun")),
        ("Syntax", syntax),
        ("Broadcasting", crate::broadcast::BUILT_INS.iter().map(|word| word.spelling).collect()),
    ];
    let rows = verbs.chain(others).filter(|row| !row.1.is_empty());
    rows.map(|(title, words)| flowed(&format!("{title:14}"), &words)).collect::<String>()
        + "\nOne word:  help '|.' 'rotate' 'echo' 'np.cumsum'      A parse:  trace '1 + 2'\n\
           By name:   help 'verbs' 'adverbs' 'conjunctions' 'foreigns' 'library' 'addons'"
}

/// The list with this title, if there is one.
pub fn list(title: &str) -> Option<String> {
    let topics: Vec<Topic> = match title {
        "verbs" | "adverbs" | "conjunctions" | "nouns" => {
            topic::primitives().into_iter().filter(|topic| title.strip_suffix('s') == Some(topic.kind)).collect()
        }
        "foreigns" => topic::foreigns(),
        "library" => return Some(flowed("", &topic::library().iter().map(|topic| topic.spelling).collect::<Vec<_>>())),
        "addons" | "add-ons" => return Some(add_ons()),
        _ => return None,
    };
    let height = topics.len().div_ceil(2);
    let row = |first| {
        topics[first..].iter().step_by(height).flat_map(|topic| [topic.spelling.into(), topic.title()]).collect()
    };
    Some(columns("", &(0..height).map(row).collect::<Vec<_>>()))
}

fn add_ons() -> String {
    let topics = topic::add_ons();
    let name = |topic: &Topic| topic.add_on.map_or("", |add_on| add_on.name);
    let lines = topics.chunk_by(|x, y| name(x) == name(y)).map(|topics| {
        let spellings: Vec<_> = topics.iter().map(|topic| topic.spelling).collect();
        format!("load '{}'\n{}", name(&topics[0]), flowed("  ", &spellings))
    });
    lines.collect::<String>() + "J's other add-ons are fetched by name, as in  install 'convert/pjson'"
}
