//! J's parse table, run over words that are already in hand. `` `:6 `` and `13 :` use it.

use crate::error::{Class, Result};
use crate::eval::parser::table::{self, Classes, Rule};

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
        let mut classes = has_mark.then_some(table::OPEN).into_iter().chain(stack.iter().rev().map(G::classes));
        let top = std::array::from_fn(|_| classes.next().unwrap_or(table::CLOSE));
        // The mark at the left edge is no parenthesis.
        if let Some(rule) =
            table::rule_for(top).filter(|&rule| !(rule == Rule::Parentheses && (has_mark || stack.len() < 3)))
        {
            let height = stack.len() + usize::from(has_mark);
            let places = height - rule.places().end..height - rule.places().start;
            let words = stack.drain(places.clone()).rev().collect();
            stack.insert(places.start, grammar.apply(rule, words)?);
        } else if let Some(word) = unread.pop() {
            stack.push(grammar.shift(word, stack.last())?);
        } else if std::mem::replace(&mut has_mark, true) {
            return stack.pop().filter(|_| stack.is_empty()).ok_or_else(|| Class::Syntax.into());
        }
    }
}
