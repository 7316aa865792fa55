//! Definitions that became modifiers by accident. Between `{{ }}`, a mere mention of u, v, m or n does that.

use crate::display::text::escaped;
use crate::error::Source;
use crate::eval::names::Name;
use crate::eval::{Interpreter, ModifierForm, Value};
use crate::syntax::control::control_word;
use crate::syntax::words::{self, Word, WordKind};

/// How much it takes to call a modifier an accident.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    /// It gives each operand a value of its own before it reads it.
    Assigned,
    /// That, or else the operand has the name of a global noun.
    AssignedOrGlobal,
}

/// Explains the first such definition that the sentence holds or names.
pub fn accident_in(j: &Interpreter, sentence: &[u8], proof: Proof) -> Option<String> {
    let words = words::sentence_words(&Source::typed(sentence)).ok()?;
    words.iter().enumerate().find_map(|(at, word)| {
        let text = &sentence[word.span.range()];
        // At the start of a sentence a modifier has no operand, so it is being defined or misused.
        let proof = if at == 0 { Proof::AssignedOrGlobal } else { proof };
        match word.kind {
            WordKind::Name => match global(j, text)?.as_modifier()?.form() {
                ModifierForm::Explicit(definition) if definition.is_direct && !definition.is_marked => {
                    accident(j, &escaped(text), &definition.source.text, proof)
                }
                _ => None,
            },
            WordKind::Definition if text[2] != b')' => accident(j, "this {{ }}", &text[2..text.len() - 2], proof),
            _ => None,
        }
    })
}

fn global<'a>(j: &'a Interpreter, name: &[u8]) -> Option<&'a Value> {
    let (locales, name) = (&j.locales, Name::new(name).ok()?);
    [locales.current].iter().chain(locales.path(locales.current)).find_map(|&locale| locales.own_value(locale, &name))
}

fn accident(j: &Interpreter, title: &str, text: &[u8], proof: Proof) -> Option<String> {
    let body = Body { text, words: words::sentence_words(&Source::typed(text)).ok()? };
    let operands: Vec<&str> = ["n", "v", "m", "u"].into_iter().filter(|name| body.reads(name)).collect();
    let is_explained = |name: &&str| {
        let is_global = || global(j, name.as_bytes()).is_some_and(|value| value.as_noun().is_some());
        body.assigns_first(name) || (proof == Proof::AssignedOrGlobal && body.reads("y") && is_global())
    };
    let name = operands.first().filter(|_| operands.iter().all(is_explained))?;
    let part = if matches!(*name, "n" | "v") { "a conjunction" } else { "an adverb" };
    let marker = if body.reads("x") { 'd' } else { 'm' };
    Some(format!(
        "{title} is {part}, not a verb, because it mentions {name}: between {{{{ }}}}, u, v, m and n are operands\n\
         give {name} another name, or begin the definition with {{{{){marker}"
    ))
}

struct Body<'a> {
    text: &'a [u8],
    words: Vec<Word>,
}

impl Body<'_> {
    fn spelling(&self, word: &Word) -> &[u8] {
        &self.text[word.span.range()]
    }

    fn is_copula(&self, word: Option<&Word>) -> bool {
        word.is_some_and(|word| matches!(self.spelling(word), b"=." | b"=:"))
    }

    fn reads(&self, name: &str) -> bool {
        let is_read = |(at, word)| self.spelling(word) == name.as_bytes() && !self.is_copula(self.words.get(at + 1));
        self.words.iter().enumerate().any(is_read)
    }

    /// Sentences run from the top down, and each from right to left.
    fn assigns_first(&self, name: &str) -> bool {
        let mut first_use_assigns = None;
        for (at, word) in self.words.iter().enumerate() {
            let (spelling, is_assigned) = (self.spelling(word), self.is_copula(self.words.get(at + 1)));
            let lists_name =
                || words::unquote(spelling).split(u8::is_ascii_whitespace).any(|one| one == name.as_bytes());
            let ends_sentence = word.kind == WordKind::LineEnd || control_word(spelling).is_some();
            if ends_sentence && first_use_assigns.is_some() {
                break;
            } else if spelling == format!("for_{name}.").as_bytes() {
                return true;
            } else if spelling == name.as_bytes() || (word.kind == WordKind::String && is_assigned && lists_name()) {
                first_use_assigns = Some(is_assigned);
            }
        }
        first_use_assigns == Some(true)
    }
}
