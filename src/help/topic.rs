//! Everything that `help` can describe, in one form: primitives, foreigns, library names and syntax.

use super::syntax::SYNTAX;
use super::vocabulary;
use crate::broadcast::diagram::spelled_ranks;
use crate::error::Result;
use crate::eval::primitive::{Help, Role};
use crate::eval::{Interpreter, Primitive};
use crate::vocabulary::foreigns;
use crate::vocabulary::library::addons::{ADD_ONS, AddOn};
use crate::vocabulary::library::load;

const EXAMPLE: &str = "Example: ";

pub struct Topic {
    pub spelling: &'static str,
    /// Its part of speech, or some other noun for what it is.
    pub kind: &'static str,
    /// A verb has one for each valence.
    pub senses: Vec<Sense>,
    /// What must be loaded to define it.
    pub add_on: Option<&'static AddOn>,
}

pub struct Sense {
    /// How it is written with its arguments, such as `x |. y`.
    pub usage: String,
    pub ranks: Option<String>,
    pub name: &'static str,
    pub summary: String,
    pub example: &'static str,
}

impl Sense {
    fn new(usage: String, ranks: Option<String>, Help { name, summary, example }: Help) -> Self {
        Self { usage, ranks, name, summary: summary.into(), example }
    }
}

impl Topic {
    fn simple(spelling: &'static str, kind: &'static str, usage: String, help: Help) -> Self {
        Self { spelling, kind, senses: vec![Sense::new(usage, None, help)], add_on: None }
    }

    /// Makes its name known to the interpreter.
    pub fn define(&self, j: &mut Interpreter) -> Result<()> {
        self.add_on.map_or(Ok(()), |add_on| load::run_apart(j, |j| add_on.open(j)))
    }

    /// Its names, such as `Reverse / Rotate`.
    pub fn title(&self) -> String {
        let mut names: Vec<_> = self.senses.iter().map(|sense| sense.name).collect();
        names.dedup();
        names.join(" / ")
    }
}

impl From<&Primitive> for Topic {
    fn from(record: &Primitive) -> Self {
        let &Primitive { spelling, help, .. } = record;
        let sense = |usage, ranks: &[_], help| Sense::new(usage, Some(spelled_ranks(ranks)), help);
        match record.role {
            Role::Noun(_) => Self::simple(spelling, "noun", spelling.into(), help),
            Role::Adverb(_) => Self::simple(spelling, "adverb", format!("u {spelling}"), help),
            Role::Conjunction(_) => Self::simple(spelling, "conjunction", format!("u {spelling} v"), help),
            Role::Verb => {
                let monad = record.monad.map(|monad| sense(format!("{spelling} y"), &[monad.rank], monad.help));
                let dyad = record.dyad.map(|dyad| sense(format!("x {spelling} y"), &dyad.ranks, dyad.help));
                match monad.into_iter().chain(dyad).collect::<Vec<_>>() {
                    senses if senses.is_empty() => Self::simple(spelling, "verb", spelling.into(), help),
                    senses => Self { spelling, kind: "verb", senses, add_on: None },
                }
            }
        }
    }
}

pub fn primitives() -> Vec<Topic> {
    vocabulary().primitives.iter().copied().map(Topic::from).collect()
}

pub fn syntax() -> Vec<Topic> {
    let topic = |&(spelling, name, summary, example): &(&'static str, _, _, _)| {
        Topic::simple(spelling, "syntax", spelling.into(), Help { name, summary, example })
    };
    SYNTAX.iter().map(topic).collect()
}

/// In the order of their numbers.
pub fn foreigns() -> Vec<Topic> {
    let mut topics: Vec<Topic> = foreigns::all().map(Topic::from).collect();
    topics.sort_by_key(|topic| topic.spelling.split("!:").map(|number| number.parse::<i32>().ok()).collect::<Vec<_>>());
    topics
}

/// In alphabetical order.
pub fn library() -> Vec<Topic> {
    let written_in_j = vocabulary().library.iter().flat_map(|script| described_in(script));
    let mut topics: Vec<Topic> = vocabulary().built_ins.iter().copied().map(Topic::from).chain(written_in_j).collect();
    topics.sort_by_key(|topic| topic.spelling.to_lowercase());
    topics
}

/// The names of the bundled add-ons, in the order of their scripts. One that two add-ons share is listed under the first.
pub fn add_ons() -> Vec<Topic> {
    let mut topics: Vec<Topic> = Vec::new();
    for add_on in ADD_ONS {
        let in_rust = add_on.built_ins.iter().copied().flatten().map(Topic::from);
        // A locative is a helper of the script's own.
        for topic in
            described_in(add_on.script).into_iter().chain(in_rust).filter(|topic| !topic.spelling.ends_with('_'))
        {
            if topics.iter().all(|listed| listed.spelling != topic.spelling) {
                topics.push(Topic { add_on: Some(add_on), ..topic });
            }
        }
    }
    topics
}

/// The comment lines above an entry of a library script are its summary, and perhaps an example.
fn described_in(script: &'static str) -> Vec<Topic> {
    let lines: Vec<&str> = script.lines().collect();
    let topic = |at: usize| {
        let name = Some(lines[at].split_once(" =: ")?.0).filter(|name| !name.contains([' ', '\'']))?;
        let mut comments: Vec<&str> = lines[..at].iter().rev().map_while(|line| line.strip_prefix("NB. ")).collect();
        comments.reverse();
        let example = comments.pop_if(|last| last.starts_with(EXAMPLE)).map_or("", |last| &last[EXAMPLE.len()..]);
        let sense = Sense { usage: name.into(), ranks: None, name: "", summary: comments.join(" "), example };
        Some(Topic { spelling: name, kind: "library name", senses: vec![sense], add_on: None })
    };
    (0..lines.len()).filter_map(topic).collect()
}

pub fn all() -> Vec<Topic> {
    [primitives(), syntax(), library(), add_ons(), foreigns()].into_iter().flatten().collect()
}
