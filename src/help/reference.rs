//! The files that are made from the records and the parse table, and the tests that keep them current.

use super::topic::{self, Topic};
use crate::display::text::columns;
use crate::error::{Class, Source};
use crate::eval::Interpreter;
use crate::eval::parser::table::{self, Classes};
use crate::help::sandbox::Capture;
use crate::kernel::stack;
use crate::syntax::control;
use crate::syntax::words::Words;
use crate::vocabulary::foreigns::scripts;
use std::collections::HashSet;
use std::path::Path;

fn interpreter() -> Interpreter {
    Interpreter::new(super::vocabulary(), Box::new(Capture::default()))
}

fn assert_current(file: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(&path, text).unwrap();
    }
    let is_current = std::fs::read_to_string(path).is_ok_and(|stored| stored.lines().eq(text.lines()));
    assert!(is_current, "{file} disagrees with the code; `UPDATE=1 cargo test --lib reference` rewrites it");
}

#[test]
fn every_example_runs() {
    // Some examples write files.
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&folder).unwrap();
    let fault = |topic: &Topic, example: &str| {
        let (mut j, spelling) = (interpreter(), topic.spelling);
        topic.define(&mut j).unwrap();
        let outcome = stack::with_large(|| scripts::run_sentence(&mut j, &Source::typed(example), true));
        let error = outcome.err().filter(|error| !matches!(error.class(), Class::Exit(_)))?;
        Some(format!("the example of {spelling}, {example}\n{error}: {:?}\n", error.details().fact))
    };
    let topics = topic::all();
    let senses = topics.iter().flat_map(|topic| topic.senses.iter().map(move |sense| (topic, sense.example)));
    let faults: String = senses.filter_map(|(topic, example)| fault(topic, example)).collect();
    std::env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    assert!(faults.is_empty(), "\n{faults}");
}

#[test]
fn every_word_is_described_once() {
    let (topics, mut seen) = (topic::all(), HashSet::new());
    let is_bare = |topic: &Topic| {
        topic
            .senses
            .iter()
            .any(|sense| sense.summary.is_empty() || (sense.example.is_empty() && topic.kind != "library name"))
    };
    let faulty: Vec<_> = topics
        .iter()
        .filter(|topic| !seen.insert(topic.spelling) || is_bare(topic))
        .map(|topic| topic.spelling)
        .collect();
    assert!(faulty.is_empty(), "these are listed twice, or lack a summary or an example: {faulty:?}");
    assert!(control::CONTROL_WORDS.iter().all(|word| seen.contains(word)));
}

#[test]
fn every_primitive_is_one_word() {
    for topic in topic::primitives() {
        assert_eq!(Words::new(topic.spelling.as_bytes()).count(), 1, "{}", topic.spelling);
    }
}

#[test]
fn the_vocabulary_page_is_current() {
    let primitives = |kind| topic::primitives().into_iter().filter(|topic| topic.kind == kind).collect();
    let sections: [(&str, Vec<Topic>); 8] = [
        ("Verbs", primitives("verb")),
        ("Adverbs", primitives("adverb")),
        ("Conjunctions", primitives("conjunction")),
        ("Nouns", primitives("noun")),
        ("Syntax", topic::syntax()),
        ("Foreigns", topic::foreigns()),
        ("Library", topic::library()),
        ("Add-ons", topic::add_ons()),
    ];
    let links: Vec<_> = sections.iter().map(|(title, _)| format!("[{title}](#{})", title.to_lowercase())).collect();
    let mut page = format!(
        "# Vocabulary\n\nEvery word that minij knows. `help '|.'` shows one of them with its example's result. x and y are a verb's\n\
         arguments, and u and v, or m and n if they are nouns, are a modifier's operands. A rank of `_` is infinite.\n\n\
         This page is made from the records beside the code, by `UPDATE=1 cargo test --lib reference`.\n\n{}\n",
        links.join(" · ")
    );
    page.extend(sections.iter().map(|(title, topics)| format!("\n## {title}\n\n{}", markdown_table(topics))));
    assert_current("docs/vocabulary.md", &page);
}

fn markdown_table(topics: &[Topic]) -> String {
    let code = |text: &str| {
        if text.is_empty() {
            return String::new();
        }
        let fence = if text.contains('`') { ["`` ", " ``"] } else { ["`"; 2] };
        format!("{}{}{}", fence[0], text.replace('|', "\\|"), fence[1])
    };
    let prose = |text: &str| -> String {
        text.chars()
            .flat_map(|character| r"\`*_<[|~$".contains(character).then_some('\\').into_iter().chain([character]))
            .collect()
    };
    let senses = || topics.iter().flat_map(|topic| &topic.senses);
    let has_ranks = senses().any(|sense| sense.ranks.is_some());
    let line = |mut cells: Vec<String>| {
        if !has_ranks {
            cells.remove(1);
        }
        format!("| {} |\n", cells.join(" | "))
    };
    let rows = senses().map(|sense| {
        let name = if sense.name.is_empty() { String::new() } else { format!("**{}.** ", prose(sense.name)) };
        let ranks = sense.ranks.as_deref().map(code).unwrap_or_default();
        vec![code(&sense.usage), ranks, name + &prose(&sense.summary), code(sense.example)]
    });
    let heading = [["Word", "Rank", "Meaning", "Example"], ["---"; 4]].map(|cells| cells.map(String::from).to_vec());
    heading.into_iter().chain(rows).map(line).collect()
}

#[test]
fn the_grammars_vocabulary_is_current() {
    let row = |topic: &Topic| {
        let ranks: Vec<_> = topic.senses.iter().filter_map(|sense| sense.ranks.as_deref()).collect();
        vec![topic.spelling.into(), topic.kind.into(), ranks.join(" / "), topic.title()]
    };
    let heading = ["SPELLING", "PART", "RANKS", "NAMES"].map(String::from).to_vec();
    let rows: Vec<_> = [heading].into_iter().chain(topic::primitives().iter().map(row)).collect();
    let preface = "The primitives. Any other spelling is punctuation, a control word or a spelling error.\n\
                   A verb's monad comes before the slash, and its dyad after.\n\n";
    assert_current("grammar/vocabulary.txt", &(preface.to_owned() + &columns("", &rows)));
}

#[test]
fn the_grammars_parse_table_is_current() {
    let row = |&(rule, pattern): &(table::Rule, [Classes; 4])| {
        let cell = |place| match spelled_classes(pattern[place]) {
            classes if rule.places().contains(&place) => format!("[{classes}]"),
            classes => classes,
        };
        [rule.name().to_owned()].into_iter().chain((0..4).map(cell)).collect()
    };
    let preface = "J's parse table. Words move one by one from the right end of a sentence onto a stack, and a\n\
                   name is replaced by its value unless a copula follows it. After each move, the first row that\n\
                   matches the four leftmost words on the stack runs, and its result replaces those in brackets.\n\n\
                   N noun   V verb   A adverb   C conjunction   = either copula   ( also the sentence's left end\n\n";
    assert_current(
        "grammar/parse-table.txt",
        &(preface.to_owned() + &columns("", &table::TABLE.iter().map(row).collect::<Vec<_>>())),
    );
}

fn spelled_classes(classes: Classes) -> String {
    use table::{ADVERB, ANY, CLOSE, CONJUNCTION, COPULA, NAME, NOUN, OPEN, VERB};
    let symbols = [
        (OPEN, "("),
        (COPULA, "="),
        (NAME, "name"),
        (CONJUNCTION, "C"),
        (ADVERB, "A"),
        (VERB, "V"),
        (NOUN, "N"),
        (CLOSE, ")"),
    ];
    let present: Vec<_> = symbols.iter().filter(|symbol| classes & symbol.0 != 0).map(|symbol| symbol.1).collect();
    if classes == ANY { "anything".into() } else { present.join(" ") }
}
