//! Follows an explicit definition that has no loops, so that `{{ +/ *: x - y }}"1` is as fast as its
//! tacit form. Each sentence is parsed as usual, with views in place of nouns. Both ways of an `if.`
//! are followed to the end, and the test chooses between their results.

use super::trace::{ADVERBS, CONJUNCTIONS, Tracer};
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::explicit::{Command, Definition};
use crate::eval::names::{Name, Scope};
use crate::eval::parser::grammar::{Grammar, reduce};
use crate::eval::parser::table::{self, Classes, Rule};
use crate::eval::parser::{Sentence, Token};
use crate::eval::{Modifier, Value};
use crate::kernel::fused::View;
use crate::kernel::operation::Dyadic;

#[derive(Clone)]
enum Word {
    Token(Token),
    Traced(View),
}

struct Call<'a, 'b> {
    tracer: &'a mut Tracer<'b>,
    /// The lengths of the axes before the definition's own arguments.
    frame: Vec<usize>,
    /// The latest value of a name is last.
    locals: Vec<(Name, Word)>,
}

impl Tracer<'_> {
    pub(super) fn definition(
        &mut self,
        definition: &Definition,
        frame: usize,
        x: Option<View>,
        y: View,
    ) -> Option<View> {
        let commands = definition.commands(x.is_some())?;
        let jumps_back = |(at, command): (usize, &Command)| matches!(*command, Command::Jump(target) if target <= at);
        if commands.iter().enumerate().any(jumps_back) {
            return None;
        }
        let (frame, mut locals) = (y.shape[..frame].to_vec(), Vec::new());
        for (name, view) in [("x", x), ("y", Some(y))] {
            locals.extend(Name::new(name).ok().zip(view.map(Word::Traced)));
        }
        self.without_locals(|tracer| Call { tracer, frame, locals }.run(commands, 0, None))
    }
}

fn untraceable() -> Error {
    Class::Nonce.into()
}

impl Grammar for Call<'_, '_> {
    type Word = Word;

    fn classes(word: &Word) -> Classes {
        match word {
            Word::Token(token) => token.classes(),
            Word::Traced(_) => table::NOUN,
        }
    }

    fn shift(&mut self, word: Word, top: Option<&Word>) -> Result<Word> {
        let Word::Token(Token::Name(reference)) = word else { return Ok(word) };
        match self.locals.iter().rfind(|local| local.0 == reference.name) {
            _ if !reference.name.is_simple() => Err(untraceable()),
            _ if matches!(top, Some(Word::Token(Token::Copula(_)))) => Ok(word),
            Some(local) => Ok(local.1.clone()),
            None => Ok(Word::Token(Token::Value(self.tracer.j.reference_to(reference.name)?))),
        }
    }

    fn apply(&mut self, rule: Rule, words: Vec<Word>) -> Result<Word> {
        match (rule, &words[..]) {
            (Rule::Parentheses, [_, inner, _]) => Some(inner.clone()),
            (Rule::Assign, [Word::Token(Token::Name(target)), Word::Token(Token::Copula(Scope::Local)), value])
                if Self::classes(value) == table::NOUN =>
            {
                self.locals.push((target.name, value.clone()));
                Some(value.clone())
            }
            (Rule::Assign, _) => None,
            (Rule::Monad | Rule::InnerMonad, [verb, y]) => self.verb(None, verb, y).map(Word::Traced),
            (Rule::Dyad, [x, verb, y]) => self.verb(Some(x), verb, y).map(Word::Traced),
            _ => self.derive(&words),
        }
        .ok_or_else(untraceable)
    }
}

impl Word {
    fn value(&self) -> Option<&Value> {
        if let Self::Token(Token::Value(value)) = self { Some(value) } else { None }
    }
}

impl Call<'_, '_> {
    fn run(&mut self, commands: &[Command], mut next: usize, mut result: Option<Word>) -> Option<View> {
        loop {
            next = match commands.get(next) {
                None | Some(Command::Return) => return self.view(&result?),
                Some(&Command::Jump(target)) => target,
                Some(Command::Run(sentence)) => {
                    result = Some(self.sentence(sentence)?);
                    next + 1
                }
                Some(&Command::Branch { ref test, otherwise }) if !self.tracer.only_atomic && otherwise > next => {
                    let (test, zero) = (self.sentence(test)?, self.tracer.constant(&Noun::atom(false), &self.frame)?);
                    let test = self.view(&test).filter(|test| test.shape == zero.shape)?;
                    let (index, known) = (self.tracer.program.dyadic(Dyadic::NotEqual, test, zero), self.locals.len());
                    let if_true = self.run(commands, next + 2, result.clone())?;
                    self.locals.truncate(known);
                    let if_false = self.run(commands, otherwise, result)?;
                    return self.tracer.choose(self.frame.len(), index, [if_false, if_true]);
                }
                _ => return None,
            };
        }
    }

    fn sentence(&mut self, sentence: &Sentence) -> Option<Word> {
        self.tracer.spend()?;
        reduce(self, sentence.tokens().cloned().map(Word::Token).collect()).ok()
    }

    fn view(&mut self, word: &Word) -> Option<View> {
        match word {
            Word::Traced(view) => Some(view.clone()),
            _ => self.tracer.constant(word.value()?.as_noun()?, &self.frame),
        }
    }

    fn verb(&mut self, x: Option<&Word>, verb: &Word, y: &Word) -> Option<View> {
        let (verb, y, frame) = (verb.value()?.as_verb()?, self.view(y)?, self.frame.len());
        match x {
            Some(Word::Traced(x)) => self.tracer.apply(verb, frame, Some(x.clone()), y),
            Some(known) => self.tracer.with_left(known.value()?.as_noun()?, verb, frame, y),
            None => self.tracer.apply(verb, frame, None, y),
        }
    }

    fn derive(&mut self, words: &[Word]) -> Option<Word> {
        let values: Vec<Value> = words.iter().map(|word| word.value().cloned()).collect::<Option<_>>()?;
        let is_followed = |modifier: &Modifier| {
            ADVERBS.iter().chain(&CONJUNCTIONS).any(|spelling| modifier.spelling() == Some(spelling))
        };
        if !values.iter().filter_map(Value::as_modifier).all(is_followed) {
            return None;
        }
        self.tracer.j.combine(&values).ok().map(|value| Word::Token(Token::Value(value)))
    }
}
