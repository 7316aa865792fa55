//! J's parse table, run over words that are already in hand. `` `:6 `` and `13 :` use it.

use super::table::{self, Classes, Rule};
use crate::error::{Class, Result};
use crate::eval::{Interpreter, Value};

/// A kind of word, and what the rules make of it.
pub trait Grammar {
    type Word;

    fn classes(word: &Self::Word) -> Classes;

    /// A word as it goes on the stack, where `top` is the word to its right.
    fn shift(&mut self, word: Self::Word, _top: Option<&Self::Word>) -> Result<Self::Word> {
        Ok(word)
    }

    fn apply(&mut self, rule: Rule, words: Vec<Self::Word>) -> Result<Self::Word>;
}

/// The one word that the rules leave.
pub fn reduce<G: Grammar>(grammar: &mut G, mut unread: Vec<G::Word>) -> Result<G::Word> {
    let (mut stack, mut has_mark) = (Vec::new(), false);
    loop {
        if let Some(rule) = table::rule_for(stack.iter().map(G::classes), has_mark) {
            let places = rule.places_on_stack(stack.len(), has_mark);
            let words = stack.drain(places.clone()).rev().collect();
            stack.insert(places.start, grammar.apply(rule, words)?);
        } else if let Some(word) = unread.pop() {
            stack.push(grammar.shift(word, stack.last())?);
        } else if !has_mark {
            has_mark = true;
        } else {
            return stack.pop().filter(|_| stack.is_empty()).ok_or_else(|| Class::Syntax.into());
        }
    }
}

/// The plainest grammar: every word is a value already.
impl Grammar for Interpreter {
    type Word = Value;

    fn classes(word: &Value) -> Classes {
        table::of(word.part())
    }

    fn apply(&mut self, _: Rule, words: Vec<Value>) -> Result<Value> {
        self.combine(&words)
    }
}
