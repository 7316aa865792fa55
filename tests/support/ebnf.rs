//! Reads a grammar of `grammar/`, and matches text against it.

use regex_lite::Regex;
use std::collections::{BTreeSet, HashMap, VecDeque};

enum Term {
    Text(Vec<u8>),
    Range(u8, u8),
    Rule(String),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    Repeat(Box<Term>),
    Except(Box<Term>, Box<Term>),
    Not(Box<Term>),
}

pub struct Grammar(HashMap<String, Term>);

impl Grammar {
    pub fn read(file: &str) -> Self {
        let text = std::fs::read_to_string(super::project_path(file)).unwrap();
        let pattern = Regex::new(r#"(?s)\(\*.*?\*\)|"[^"]*"|\w+|\.\.|\S"#).unwrap();
        let tokens = pattern.find_iter(&text).map(|found| found.as_str());
        let (mut reader, mut rules) =
            (Reader(tokens.filter(|token| !token.starts_with("(*")).collect()), HashMap::new());
        while let Some(name) = reader.0.pop_front() {
            assert!(reader.takes("="), "{name} has no =");
            rules.insert(name.to_owned(), reader.choice_until(";"));
        }
        Self(rules)
    }

    /// Every offset at which a match of the rule from `start` can end.
    pub fn ends(&self, rule: &str, text: &[u8], start: usize) -> BTreeSet<usize> {
        self.advance(&self.0[rule], text, [start].into())
    }

    fn advance(&self, term: &Term, text: &[u8], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        if starts.is_empty() {
            return starts;
        }
        let (from, each) = (|term, start| self.advance(term, text, [start].into()), starts.iter().copied());
        match term {
            Term::Text(bytes) => each.filter(|&at| text[at..].starts_with(bytes)).map(|at| at + bytes.len()).collect(),
            Term::Range(low, high) => each
                .filter(|&at| text.get(at).is_some_and(|byte| (low..=high).contains(&byte)))
                .map(|at| at + 1)
                .collect(),
            Term::Rule(name) => self.advance(&self.0[name], text, starts),
            Term::Sequence(terms) => terms.iter().fold(starts, |starts, term| self.advance(term, text, starts)),
            Term::Choice(terms) => terms.iter().flat_map(|term| self.advance(term, text, starts.clone())).collect(),
            Term::Except(kept, refused) => each.flat_map(|at| &from(kept, at) - &from(refused, at)).collect(),
            Term::Not(refused) => each.filter(|&at| from(refused, at).is_empty()).collect(),
            Term::Repeat(term) => {
                let (mut reached, mut fresh) = (starts.clone(), starts);
                while !fresh.is_empty() {
                    fresh = &self.advance(term, text, fresh) - &reached;
                    reached.extend(&fresh);
                }
                reached
            }
        }
    }
}

struct Reader<'a>(VecDeque<&'a str>);

impl Reader<'_> {
    fn takes(&mut self, token: &str) -> bool {
        self.0.front() == Some(&token) && self.0.pop_front().is_some()
    }

    fn list(&mut self, separator: &str, item: fn(&mut Self) -> Term) -> Vec<Term> {
        let mut terms = vec![item(self)];
        while self.takes(separator) {
            terms.push(item(self));
        }
        terms
    }

    fn choice_until(&mut self, end: &str) -> Term {
        let choices = self.list("|", |reader| Term::Sequence(reader.list(",", Self::difference)));
        assert!(self.takes(end), "{end} is missing before {:?}", self.0.front());
        Term::Choice(choices)
    }

    fn difference(&mut self) -> Term {
        let kept = self.primary();
        if self.takes("-") { Term::Except(kept.into(), self.primary().into()) } else { kept }
    }

    fn primary(&mut self) -> Term {
        match self.0.pop_front().unwrap() {
            "(" => self.choice_until(")"),
            "[" => Term::Choice(vec![self.choice_until("]"), Term::Text(Vec::new())]),
            "{" => Term::Repeat(self.choice_until("}").into()),
            "!" => Term::Not(self.primary().into()),
            name if !name.starts_with('"') => Term::Rule(name.into()),
            low if self.takes("..") => Term::Range(unquoted(low)[0], unquoted(self.0.pop_front().unwrap())[0]),
            text => Term::Text(unquoted(text)),
        }
    }
}

fn unquoted(token: &str) -> Vec<u8> {
    match token.trim_matches('"') {
        r"\t" => vec![b'\t'],
        r"\n" => vec![b'\n'],
        text => text.strip_prefix(r"\x").map_or(text.into(), |digits| vec![u8::from_str_radix(digits, 16).unwrap()]),
    }
}
