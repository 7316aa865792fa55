//! A sentence, with its words turned into values and references.

use super::machine::Machine;
use super::recording::Recording;
use super::table::{self, Classes};
use super::translation::translate;
use crate::array::Noun;
use crate::error::{Class, Error, Place, Result, Source, Span};
use crate::eval::explicit;
use crate::eval::formula::Statement;
use crate::eval::names::{Layout, Name, Reference, Scope, abandoned};
use crate::eval::{Interpreter, Value};
use crate::kernel::{memory, tuning};
use crate::syntax::words::{self, Word, WordKind};
use crate::syntax::{control, number};
use std::cell::{Cell, OnceCell};
use std::sync::Arc;

#[derive(Clone)]
pub enum Token {
    Value(Value),
    Name(Reference),
    /// `=.` or `=:`, which assigns.
    Copula(Scope),
    Open,
    Close,
}

impl Token {
    pub fn classes(&self) -> Classes {
        match self {
            Self::Value(value) => table::of(value.part()),
            Self::Name(_) => table::NAME,
            Self::Copula(_) => table::COPULA,
            Self::Open => table::OPEN,
            Self::Close => table::CLOSE,
        }
    }
}

pub struct Sentence {
    pub(super) source: Arc<Source>,
    pub(super) tokens: Vec<(Token, Span)>,
    has_run: Cell<bool>,
    ends_in_assignment: Cell<bool>,
    recording: OnceCell<Recording>,
    statement: OnceCell<Statement>,
}

impl Sentence {
    pub fn new(j: &mut Interpreter, source: &Arc<Source>) -> Result<Self> {
        Self::in_definition(j, source, &words::sentence_words(source)?, &Layout::default())
    }

    /// A sentence that will always run in a frame with this layout.
    pub fn in_definition(j: &mut Interpreter, source: &Arc<Source>, words: &[Word], layout: &Layout) -> Result<Self> {
        let mut tokens = memory::reserve(words.len())?;
        for &word in words {
            if let Some([spelling, abandon]) = abandoned(source.slice(word.span)) {
                let phrase = [Token::Open, Token::Value(spelling), Token::Value(abandon), Token::Close];
                tokens.extend(phrase.map(|token| (token, word.span)));
                continue;
            }
            match token(j, source, word, layout) {
                Ok(token) => tokens.push((token, word.span)),
                Err(error) if error.details().places.is_empty() => return Err(error.at(Place::new(source, word.span))),
                Err(error) => return Err(error),
            }
        }
        Ok(Self {
            source: source.clone(),
            tokens,
            has_run: false.into(),
            ends_in_assignment: false.into(),
            recording: OnceCell::new(),
            statement: OnceCell::new(),
        })
    }

    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.tokens.iter().map(|(token, _)| token)
    }

    /// The sentence's value, unless it has no words.
    pub fn run(&self, j: &mut Interpreter) -> Result<Option<Value>> {
        if self.tokens.is_empty() { Ok(None) } else { self.evaluate(j).map(Some) }
    }

    /// The value of a sentence that has words.
    #[inline(always)]
    pub fn evaluate(&self, j: &mut Interpreter) -> Result<Value> {
        match self.recording.get() {
            Some(recording) => recording.replay(j, self),
            None => self.parse(j),
        }
    }

    /// The sentence as a formula, once it has run twice and if it can be one.
    #[inline(always)]
    pub fn statement(&self) -> Option<&Statement> {
        self.statement.get()
    }

    /// Whether the last thing that the first run did was to assign, so that a console prints nothing.
    pub fn ended_in_assignment(&self) -> bool {
        self.ends_in_assignment.get()
    }

    #[inline(never)]
    pub(super) fn parse(&self, j: &mut Interpreter) -> Result<Value> {
        /// A recording keeps a copy of the stack for each name, which must stay cheap.
        const LONGEST_RECORDED: usize = 200;
        let runs_again = self.has_run.replace(true) && self.recording.get().is_none();
        let records = runs_again && self.tokens.len() <= LONGEST_RECORDED && tuning::fast_paths();
        let outcome = Machine::new(self, records).run(j)?;
        self.ends_in_assignment.set(outcome.ended_in_assignment);
        if let Some(recording) = outcome.recording {
            // A recursive call may have recorded the sentence first.
            if let Some(statement) = translate(j, self.recording.get_or_init(|| recording)) {
                self.statement.get_or_init(|| statement);
            }
        }
        Ok(outcome.value)
    }

    /// Whether the sentence assigns this name.
    pub fn assigns(&self, name: Name) -> bool {
        self.tokens.windows(2).any(|pair| match pair {
            [(Token::Name(target), _), (Token::Copula(_), _)] => target.name == name,
            _ => false,
        })
    }

    #[cold]
    pub(super) fn blame(&self, error: Error, focus: Span, arguments: [Option<Span>; 2]) -> Error {
        error.at(Place { arguments, ..Place::new(&self.source, focus) })
    }
}

fn token(j: &mut Interpreter, source: &Arc<Source>, word: Word, layout: &Layout) -> Result<Token> {
    let text = source.slice(word.span);
    Ok(match (word.kind, text) {
        (WordKind::Name, _) => Name::new(text).map(|name| Token::Name(Reference { name, slot: layout.slot(name) }))?,
        (WordKind::Numbers, _) => Token::Value(number::parse(text)?.into()),
        (WordKind::String, _) => Token::Value(Value::Noun(match words::unquote(text)[..] {
            [character] => Noun::atom(character),
            ref characters => Noun::text(characters),
        })),
        (WordKind::Definition, _) => Token::Value(explicit::direct(j, source, word.span)?),
        (_, b"(") => Token::Open,
        (_, b")") => Token::Close,
        (_, b"=.") => Token::Copula(Scope::Local),
        (_, b"=:") => Token::Copula(Scope::Global),
        _ if control::control_word(text).is_some() => {
            return Err(Class::Spelling.because("a control word works only inside a definition"));
        }
        _ => Token::Value(j.primitive(text)?),
    })
}
