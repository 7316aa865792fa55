//! `help` and `trace`, the two verbs that teach. All that `help` says comes from the records beside the code, and it
//! runs each example afresh.

pub mod names;
mod overview;
pub mod phrasebook;
#[cfg(test)]
mod reference;
pub mod sandbox;
mod syntax;
mod topic;
mod trace;

pub use syntax::listed_as;
pub use topic::{Topic, add_ons, all as topics, library};

use crate::array::Noun;
use crate::broadcast::diagram::spelled_ranks;
use crate::display::text::{columns, escaped, flowed};
use crate::error::{Class, Result, Source};
use crate::eval::input::PROMPT;
use crate::eval::names::Name;
use crate::eval::{Interpreter, Monad, Primitive, Value, Vocabulary};
use crate::vocabulary::foreigns::scripts;
use topic::Sense;

static BUILT_INS: &[Primitive] = &[Primitive::verb("help").monad(Monad::interpreted("Help", 1, help).help(
    "Describes the word with the spelling or the name y, or searches the descriptions. help '' lists the vocabulary.",
    "help 'a.'",
))];

/// The language's words, with `help` and `trace`.
pub fn vocabulary() -> Vocabulary {
    let mut vocabulary = crate::vocabulary::vocabulary();
    vocabulary.built_ins.extend(BUILT_INS.iter().chain(trace::BUILT_INS));
    vocabulary
}

fn help(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    const LONGEST: usize = 2000;
    if y.kind().is_text() && y.count() > LONGEST {
        return Err(Class::Limit.because(format!("help looks for at most {LONGEST} characters")));
    }
    let query = y.to_text()?;
    let query = query.trim();
    let text = if query.is_empty() {
        overview::overview()
    } else {
        overview::list(query).unwrap_or_else(|| look_up(j, query))
    };
    Ok(Noun::text(text.trim_end()))
}

fn look_up(j: &Interpreter, query: &str) -> String {
    let (topics, lower) = (topics(), query.to_lowercase());
    let is_spelled = |topic: &&Topic| [listed_as(query), &query.replace(' ', "")].contains(&topic.spelling);
    let is_named = |topic: &&Topic| topic.senses.iter().any(|sense| sense.name.to_lowercase() == lower);
    let found: Vec<&Topic> = topics
        .iter()
        .filter(is_spelled)
        .chain(topics.iter().filter(|topic| is_named(topic) && !is_spelled(topic)))
        .collect();
    let own = Name::new(query).ok().and_then(|name| j.locales.own_value(j.locales.current, &name));
    let own = own.map(|value| format!("{query} is your own {}\n", part_and_ranks(value)));
    let pages: Vec<String> = own.into_iter().chain(found.into_iter().map(page)).collect();
    let found = if pages.is_empty() { search(&topics, query) } else { Some(pages.join("\n")) };
    // A spelling such as `@` is J's first.
    let numpy = phrasebook::page(query).filter(|_| pages.is_empty() || query.starts_with(char::is_alphabetic));
    match (found, numpy) {
        (Some(found), Some(numpy)) if pages.is_empty() => format!("{numpy}\n{found}"),
        (Some(found), Some(numpy)) => format!("{found}\n{numpy}"),
        (found, numpy) => found.or(numpy).unwrap_or_else(|| suggestion(&topics, query)),
    }
}

fn part_and_ranks(value: &Value) -> String {
    let ranks = value.as_verb().map(|verb| verb.ranks());
    let ranks = ranks.map(|ranks| format!(", with ranks {}", spelled_ranks(&[ranks.monad, ranks.left, ranks.right])));
    format!("{}{}", value.part().name(), ranks.unwrap_or_default())
}

fn page(topic: &Topic) -> String {
    let section = |sense: &Sense| {
        let kind = match &sense.ranks {
            Some(ranks) => format!("{}, rank {ranks}", topic.kind),
            None => library_kind(topic).unwrap_or_else(|| topic.kind.into()),
        };
        let kind = topic.add_on.iter().fold(kind, |kind, add_on| format!("{kind}, after load '{}'", add_on.name));
        let name = Some(sense.name).filter(|name| !name.is_empty() && *name != topic.spelling);
        let heading = [Some(&*sense.usage), name, Some(&format!("({kind})"))]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join("   ");
        let summary = flowed("", &sense.summary.split(' ').collect::<Vec<_>>());
        format!("{heading}\n{summary}{}", transcript(topic, sense.example))
    };
    topic.senses.iter().map(section).collect::<Vec<_>>().join("\n")
}

/// A name that is written in J tells its part of speech only by being defined.
fn library_kind(topic: &Topic) -> Option<String> {
    let define = |j: &mut Interpreter| {
        topic.define(j)?;
        Ok(j.lookup(&Name::new(topic.spelling)?)?.map(part_and_ranks))
    };
    (topic.kind == "library name").then(|| sandbox::run(define).ok()?.0)?
}

/// An example that would touch files, the clock or the host is shown without a result.
fn transcript(topic: &Topic, example: &str) -> String {
    if example.is_empty() {
        return String::new();
    }
    let outcome =
        sandbox::run(|j| topic.define(j).and_then(|()| scripts::run_sentence(j, &Source::typed(example), true)));
    format!("{PROMPT}{example}\n{}", outcome.unwrap_or_default().1)
}

fn search(topics: &[Topic], query: &str) -> Option<String> {
    const MOST: usize = 20;
    let (lower, quoted) = (query.to_lowercase(), escaped(query));
    let senses = || topics.iter().flat_map(|topic| &topic.senses);
    let has = |text: &str| text.to_lowercase().contains(&lower);
    let by_summary = senses().filter(|sense| !has(sense.name) && (has(&sense.usage) || has(&sense.summary)));
    let found: Vec<&Sense> = senses().filter(|sense| has(sense.name)).chain(by_summary).collect();
    if found.is_empty() {
        return None;
    }
    let row = |sense: &&Sense| vec![sense.usage.clone(), sense.name.into(), sense.summary.clone()];
    let rest = if found.len() > MOST { format!("and {} more", found.len() - MOST) } else { String::new() };
    let rows: Vec<_> = found.iter().take(MOST).map(row).collect();
    Some(format!("These mention '{quoted}':\n{}{rest}", columns("  ", &rows)))
}

fn suggestion(topics: &[Topic], query: &str) -> String {
    let spellings = topics.iter().map(|topic| topic.spelling.to_owned());
    let titles = topics.iter().flat_map(|topic| &topic.senses).map(|sense| sense.name.to_lowercase());
    let near = names::nearest(query, spellings.chain(titles));
    let suggestion = near.first().map_or(String::new(), |near| near.replace('\'', "''"));
    format!("Nothing is called '{}'. Try  help '{suggestion}'", escaped(query))
}
