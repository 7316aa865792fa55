//! `13 :`: an explicit sentence, translated into a tacit verb.
//!
//! The sentence is parsed as usual, but a noun that depends on x or y is held as the verb that would
//! compute it. Applying a verb to such nouns makes a fork.

use crate::array::{Kind, Noun};
use crate::error::{Class, Error, Result, Source};
use crate::eval::explicit;
use crate::eval::names::Name;
use crate::eval::parser::grammar::{Grammar, reduce};
use crate::eval::parser::table::{self, Classes, Rule};
use crate::eval::{Form, Id, Interpreter, Value, Verb};
use crate::syntax::words::{self, WordKind};
use std::sync::Arc;

#[derive(Clone)]
enum Word {
    Value(Value),
    /// A noun, as the verb that makes it from the arguments.
    Computed(Verb),
    Name(Name),
    LocalCopula,
    Open,
    Close,
}

/// The tacit verb, or an explicit one if the sentence has no translation.
pub fn translate(j: &mut Interpreter, source: Arc<Source>) -> Result<Value> {
    let spelled = words::sentence_words(&source)?;
    let spelled = spelled.iter().map(|word| (word.kind, source.slice(word.span)));
    let mut spelled: Vec<_> = spelled.collect();
    spelled.pop_if(|word| word.0 == WordKind::LineEnd);
    let is_dyad = spelled.iter().any(|word| word.1 == b"x");
    let translated = Translator { j, is_dyad, locals: Vec::new() }.sentence(&spelled);
    match translated {
        Ok(verb) => match verb.form() {
            Form::Name(name) => j.lookup(name)?.cloned().ok_or_else(|| Error::undefined(name.spelling())),
            _ => Ok(verb.into()),
        },
        Err(error) if error.class() == Class::Spelling || !error.class().is_catchable() => Err(error),
        Err(_) => explicit::define(j, if is_dyad { explicit::Kind::Dyad } else { explicit::Kind::Monad }, source),
    }
}

fn untranslatable() -> Error {
    Class::Syntax.into()
}

struct Translator<'a> {
    j: &'a mut Interpreter,
    is_dyad: bool,
    locals: Vec<(Name, Word)>,
}

impl Grammar for Translator<'_> {
    type Word = Word;

    fn classes(word: &Word) -> Classes {
        match word {
            Word::Value(value) => table::of(value.part()),
            Word::Computed(_) => table::NOUN,
            Word::Name(_) => table::NAME,
            Word::LocalCopula => table::COPULA,
            Word::Open => table::OPEN,
            Word::Close => table::CLOSE,
        }
    }

    fn shift(&mut self, word: Word, top: Option<&Word>) -> Result<Word> {
        let (Word::Name(name), false) = (&word, matches!(top, Some(Word::LocalCopula))) else { return Ok(word) };
        self.local(name).map_or_else(|| self.j.reference_to(name).map(Word::Value), Ok)
    }

    fn apply(&mut self, rule: Rule, words: Vec<Word>) -> Result<Word> {
        use Word::{Computed, Value as Known};
        match (rule, &words[..]) {
            (Rule::Parentheses, [_, inner, _]) => Ok(inner.clone()),
            (Rule::Assign, [Word::Name(name), _, value]) if self.local(name).is_none() => {
                self.locals.push((name.clone(), value.clone()));
                Ok(value.clone())
            }
            (Rule::Monad | Rule::InnerMonad, [Known(f), Computed(y)]) => self.monad(f.verb()?, y).map(Computed),
            (Rule::Dyad, [Computed(x), Known(g), Computed(y)]) => self.dyad(x, g.verb()?, y).map(Computed),
            (Rule::Dyad, [Known(x), Known(g), Computed(y)]) => self.fork(x.clone(), g.verb()?, y).map(Computed),
            (Rule::Dyad, [Computed(x), Known(g), Known(y)]) => {
                let passive = self.passive(g.verb()?)?;
                self.fork(y.clone(), &passive, x).map(Computed)
            }
            _ => {
                let known =
                    |word: &Word| if let Known(value) = word { Ok(value.clone()) } else { Err(untranslatable()) };
                self.j.combine(&words.iter().map(known).collect::<Result<Vec<_>>>()?).map(Known)
            }
        }
    }
}

impl Translator<'_> {
    fn sentence(&mut self, spelled: &[(WordKind, &[u8])]) -> Result<Verb> {
        for (parameter, verb) in [("x", Id::Left), ("y", Id::Right)] {
            self.locals.push((Name::new(parameter)?, Word::Computed(self.j.verb(verb)?)));
        }
        let words = spelled.iter().map(|&(kind, text)| self.word(kind, text)).collect::<Result<_>>()?;
        match reduce(self, words)? {
            Word::Computed(verb) => Ok(verb),
            Word::Value(Value::Noun(constant)) => self.constant(constant),
            _ => Err(untranslatable()),
        }
    }

    fn word(&mut self, kind: WordKind, text: &[u8]) -> Result<Word> {
        Ok(match (kind, text) {
            (WordKind::Name, _) => Word::Name(Name::new(text)?),
            (WordKind::LineEnd, _) | (_, b"=:") => return Err(untranslatable()),
            (_, b"=.") => Word::LocalCopula,
            (_, b"(") => Word::Open,
            (_, b")") => Word::Close,
            _ => Word::Value(self.j.execute(&Source::typed(text))?.ok_or_else(untranslatable)?),
        })
    }

    fn local(&self, name: &Name) -> Option<Word> {
        self.locals.iter().find(|local| local.0 == *name).map(|local| local.1.clone())
    }

    fn constant(&mut self, noun: Noun) -> Result<Verb> {
        match noun.to_integer() {
            Ok(digit @ -9..=9) if noun.kind() == Kind::Integer => {
                self.j.primitive(format!("{digit}:").replace('-', "_"))?.verb().cloned()
            }
            _ => self.j.conjunction(noun, Id::Rank, Noun::atom(f64::INFINITY)),
        }
    }

    fn monad(&mut self, f: &Verb, y: &Verb) -> Result<Verb> {
        if y.is(Id::Right) && !self.is_dyad {
            return Ok(f.clone());
        }
        let cap = self.j.primitive("[:")?;
        self.fork(cap, f, y)
    }

    fn dyad(&mut self, x: &Verb, g: &Verb, y: &Verb) -> Result<Verb> {
        let is_fork = |verb: &Verb| matches!(verb.form(), Form::Fork(..));
        match (self.is_dyad, x.id(), y.id()) {
            (true, Some(Id::Left), Some(Id::Right)) => Ok(g.clone()),
            (true, Some(Id::Right), Some(Id::Left)) => self.passive(g),
            (false, Some(Id::Right), Some(Id::Right)) => self.j.adverb(g.clone(), Id::Reflex),
            // A fork on the right needs no parentheses.
            _ if is_fork(x) && !is_fork(y) => {
                let passive = self.passive(g)?;
                self.fork(y.clone().into(), &passive, x)
            }
            _ => self.fork(x.clone().into(), g, y),
        }
    }

    fn fork(&mut self, f: Value, g: &Verb, h: &Verb) -> Result<Verb> {
        self.j.combine(&[f, g.clone().into(), h.clone().into()])?.verb().cloned()
    }

    /// The dyad with its arguments swapped.
    fn passive(&mut self, g: &Verb) -> Result<Verb> {
        match g.id() {
            Some(Id::Plus | Id::Times | Id::Equal | Id::NotEqual | Id::Lesser | Id::Greater) => Ok(g.clone()),
            Some(Id::Or | Id::And | Id::Nor | Id::Nand | Id::Match) => Ok(g.clone()),
            Some(Id::Less) => self.j.verb(Id::More),
            Some(Id::More) => self.j.verb(Id::Less),
            Some(Id::LessOrEqual) => self.j.verb(Id::MoreOrEqual),
            Some(Id::MoreOrEqual) => self.j.verb(Id::LessOrEqual),
            _ => self.j.adverb(g.clone(), Id::Reflex),
        }
    }
}
