//! A sentence, with its words turned into values and references.

use super::table::{self, Classes};
use crate::array::Noun;
use crate::error::{Class, Error, Place, Result, Source, Span};
use crate::eval::names::{Layout, Name, Reference, Scope, abandoned};
use crate::eval::{Interpreter, Part, Ranks, Value, Verb};
use crate::kernel::{interrupt, memory};
use crate::syntax::words::{self, Word, WordKind};
use crate::syntax::{control, number};
use std::cell::Cell;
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
    #[inline]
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

/// What a name stood for when the parser last read it. Lowering takes this as its guess.
#[derive(Clone, Copy)]
pub struct Seen {
    pub part: Part,
    pub ranks: Ranks,
}

pub struct SentenceWord {
    pub token: Token,
    pub span: Span,
    pub seen: Cell<Option<Seen>>,
    /// What the last phrase whose second word began here turned out to be, if that was no verb.
    derived: Cell<Option<Part>>,
}

impl SentenceWord {
    fn new(token: Token, span: Span) -> Self {
        Self { token, span, seen: None.into(), derived: None.into() }
    }

    pub(super) fn note(&self, value: &Value) {
        self.seen.set(Some(Seen { part: value.part(), ranks: value.as_verb().map_or(Ranks::INFINITE, Verb::ranks) }));
    }
}

pub struct Sentence {
    pub source: Arc<Source>,
    pub words: Vec<SentenceWord>,
    /// An adverb that each verb is given to before it is applied, as under `Broadcasting`.
    pub adverb: Option<Value>,
    pub(in crate::eval) ends_in_assignment: Cell<bool>,
}

impl Sentence {
    pub fn new(j: &mut Interpreter, source: &Arc<Source>) -> Result<Self> {
        Self::in_definition(j, source, &words::sentence_words(source)?, &Layout::default())
    }

    /// A sentence that will always run in a frame with this layout.
    pub fn in_definition(j: &mut Interpreter, source: &Arc<Source>, words: &[Word], layout: &Layout) -> Result<Self> {
        let mut tokens = memory::reserve(words.len())?;
        for &word in words {
            interrupt::poll()?;
            memory::grow(&mut tokens, 1)?;
            if let Some([spelling, abandon]) = abandoned(source.slice(word.span)) {
                let phrase = [Token::Open, Token::Value(spelling), Token::Value(abandon), Token::Close];
                tokens.extend(phrase.map(|token| SentenceWord::new(token, word.span)));
                continue;
            }
            match token(j, source, word, layout) {
                Ok(token) => tokens.push(SentenceWord::new(token, word.span)),
                Err(error) if error.details().places.is_empty() => return Err(error.at(Place::new(source, word.span))),
                Err(error) => return Err(error),
            }
        }
        Ok(Self { source: source.clone(), words: tokens, adverb: None, ends_in_assignment: false.into() })
    }

    /// Whether the last thing that it did was to assign, so that a console prints nothing.
    pub fn ended_in_assignment(&self) -> bool {
        self.ends_in_assignment.get()
    }

    /// Whether the sentence assigns this name.
    pub fn assigns(&self, name: &Name) -> bool {
        self.words.windows(2).any(|pair| match (&pair[0].token, &pair[1].token) {
            (Token::Name(target), Token::Copula(_)) => target.name == *name,
            _ => false,
        })
    }

    fn word_at(&self, span: Span) -> Option<&SentenceWord> {
        self.words.get(self.words.partition_point(|word| word.span.start < span.start))
    }

    /// Notes what the name at this span stands for now.
    pub fn note_name(&self, span: Span, value: &Value) {
        let from = &self.words[self.words.partition_point(|word| word.span.start < span.start)..];
        from.iter().find(|word| matches!(word.token, Token::Name(_))).into_iter().for_each(|word| word.note(value));
    }

    pub(super) fn note_derived(&self, second: Span, part: Part) {
        if let Some(word) = (part != Part::Verb).then(|| self.word_at(second)).flatten() {
            word.derived.set(Some(part));
        }
    }

    /// What the modifier at this span has been seen to give, if that was no verb.
    pub fn derived(&self, modifier: Span) -> Option<Part> {
        self.word_at(modifier)?.derived.get()
    }

    #[cold]
    pub fn blame(&self, error: Error, focus: Span, arguments: [Option<Span>; 2]) -> Error {
        error.at(Place { arguments, ..Place::new(&self.source, focus) })
    }
}

fn token(j: &mut Interpreter, source: &Arc<Source>, word: Word, layout: &Layout) -> Result<Token> {
    let text = source.slice(word.span);
    Ok(match (word.kind, text) {
        (WordKind::Name, _) => Name::new(text).map(|name| Token::Name(Reference { slot: layout.slot(&name), name }))?,
        (WordKind::Numbers, _) => Token::Value(number::parse(text)?.into()),
        (WordKind::String, _) => Token::Value(Value::Noun(match words::unquote(text)[..] {
            [character] => Noun::atom(character),
            ref characters => Noun::text(characters),
        })),
        (WordKind::Definition, _) => Token::Value(j.direct_definition(source, word.span)?),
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
