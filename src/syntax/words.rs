//! J's word formation. `grammar/words.ebnf` states the same rules.

use crate::error::{Class, Error, Place, Result, Source, Span};
use crate::kernel::{interrupt, memory};
use logos::{Lexer, Logos};
use std::sync::Arc;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(skip br"[ \t]+")]
pub enum WordKind {
    /// One number, or several with blanks between.
    #[regex(br"[0-9_][a-zA-Z0-9_.]*")]
    Numbers,
    #[regex(br"[a-zA-Z][a-zA-Z0-9_]*")]
    Name,
    #[token(b"'", skip_string)]
    String,
    /// The spelling of a primitive, copula, parenthesis or control word, or a misspelling.
    #[regex(br"[a-zA-Z][a-zA-Z0-9_]*[.:]+")]
    #[regex(br"[0-9_][a-zA-Z0-9_.]*:[.:]*")]
    #[regex(br"(?-u:[^a-zA-Z0-9_' \t\n])[.:]*")]
    Spelling,
    #[token(b"NB.", skip_line, priority = 100)]
    Comment,
    #[token(b"\n")]
    LineEnd,
    /// A quote that is never closed, and the rest of the text.
    OpenQuote,
    OpenBraces,
    CloseBraces,
    /// A whole `{{ … }}`. Only [`sentence_words`] gives this.
    Definition,
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub kind: WordKind,
    pub span: Span,
}

fn skip_line(lexer: &mut Lexer<WordKind>) {
    let rest = lexer.remainder();
    lexer.bump(memchr::memchr(b'\n', rest).unwrap_or(rest.len()));
}

/// Moves past the closing quote. A doubled quote stands for one.
fn skip_string(lexer: &mut Lexer<WordKind>) -> bool {
    while let Some(quote) = memchr::memchr(b'\'', lexer.remainder()) {
        lexer.bump(quote + 1);
        if !lexer.remainder().starts_with(b"'") {
            return true;
        }
        lexer.bump(1);
    }
    lexer.bump(lexer.remainder().len());
    false
}

/// The words of any text, as `;:` sees them.
pub struct Words<'a>(Lexer<'a, WordKind>);

impl<'a> Words<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self(WordKind::lexer(text))
    }

    /// Joins a second brace to the first, unless a dot or colon makes it a word of its own.
    fn doubles(&mut self, brace: u8) -> bool {
        let rest = self.0.remainder();
        let doubled =
            self.0.slice() == [brace] && rest.first() == Some(&brace) && !matches!(rest.get(1), Some(b'.' | b':'));
        self.0.bump(doubled.into());
        doubled
    }
}

impl Iterator for Words<'_> {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        let kind = match self.0.next()?.unwrap_or(WordKind::OpenQuote) {
            WordKind::Spelling if self.doubles(b'{') => WordKind::OpenBraces,
            WordKind::Spelling if self.doubles(b'}') => WordKind::CloseBraces,
            kind => kind,
        };
        if kind == WordKind::Numbers {
            self.0.bump(further_numbers(self.0.remainder()));
        }
        Some(Word { kind, span: self.0.span().into() })
    }
}

/// The length of the numbers that begin a text, each after its blanks. A colon makes a spelling of the last.
fn further_numbers(text: &[u8]) -> usize {
    let (mut rest, mut length) = (text, 0);
    loop {
        while let [b' ' | b'\t', later @ ..] = rest {
            rest = later;
        }
        let [b'0'..=b'9' | b'_', ..] = rest else { return length };
        while let [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', later @ ..] = rest {
            rest = later;
        }
        if let [b':', ..] = rest {
            return length;
        }
        length = text.len() - rest.len();
    }
}

/// The words that the parser sees: no comments, and each `{{ … }}` as one word.
pub fn sentence_words(source: &Arc<Source>) -> Result<Vec<Word>> {
    gather(&source.text).map_err(|(fault, span)| Error::from(fault).at(Place::new(source, span)))
}

/// Whether the text stops inside `{{ … }}`, so that the sentence goes on in the next line.
pub fn has_open_definition(text: &[u8]) -> bool {
    memchr::memmem::find(text, b"{{").is_some() && matches!(gather(text), Err((Fault::OpenDefinition, _)))
}

/// Each level is compiled from its own copy of the text, so the work grows as the square of this.
const DEEPEST_BRACES: usize = 1000;

enum Fault {
    TooDeep,
    /// Ctrl-C, or a lack of memory.
    Stopped(Error),
    OpenQuote,
    OpenDefinition,
    UnmatchedBraces,
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Stopped(error) => error,
            Fault::TooDeep => Class::Limit.because(format!("definitions nest at most {DEEPEST_BRACES} deep")),
            Fault::OpenQuote => Class::OpenQuote.because("this quote is never closed"),
            Fault::OpenDefinition => Class::Control.because("this {{ has no matching }}"),
            Fault::UnmatchedBraces => Class::Control.because("this }} has no matching {{"),
        }
    }
}

fn gather(text: &[u8]) -> Result<Vec<Word>, (Fault, Span)> {
    const MANY_WORDS: usize = 1 << 12;
    /// On its way to a value or to an error's message, a string, a name or a definition is copied this often.
    const COPIES_OF_A_WORD: usize = 2;
    let (mut words, mut gathered, mut opened) = (Words::new(text), Vec::new(), Vec::new());
    while let Some(mut word) = words.next() {
        match word.kind {
            WordKind::OpenQuote => return Err((Fault::OpenQuote, word.span)),
            WordKind::String if !opened.is_empty() && text[word.span.range()].contains(&b'\n') => {
                return Err((Fault::OpenQuote, word.span));
            }
            WordKind::OpenBraces if words.0.remainder().starts_with(b")n") => {
                let length = raw_text_length(words.0.remainder()).ok_or((Fault::OpenDefinition, word.span))?;
                words.0.bump(length);
                word = Word { kind: WordKind::Definition, span: (word.span.start..word.span.end + length).into() };
            }
            WordKind::OpenBraces if opened.len() == DEEPEST_BRACES => return Err((Fault::TooDeep, word.span)),
            WordKind::OpenBraces => opened.push(word.span),
            WordKind::CloseBraces => {
                let start = opened.pop().ok_or((Fault::UnmatchedBraces, word.span))?;
                word = Word { kind: WordKind::Definition, span: start.through(word.span) };
            }
            _ => {}
        }
        if opened.is_empty() && word.kind != WordKind::Comment {
            if word.kind != WordKind::Numbers {
                let room = memory::try_room(COPIES_OF_A_WORD * word.span.range().len());
                room.map_err(|error| (Fault::Stopped(error), word.span))?;
            }
            if gathered.len() >= MANY_WORDS {
                let room = memory::grow(&mut gathered, 1).and_then(|()| interrupt::poll());
                room.map_err(|error| (Fault::Stopped(error), word.span))?;
            }
            gathered.push(word);
        }
    }
    opened.first().map_or(Ok(gathered), |&span| Err((Fault::OpenDefinition, span)))
}

/// `{{)n` ends at a `}}` on its own first line, or else at one that begins a line.
fn raw_text_length(rest: &[u8]) -> Option<usize> {
    let first_line = &rest[..memchr::memchr(b'\n', rest).unwrap_or(rest.len())];
    memchr::memmem::find(first_line, b"}}").map(|at| at + 2).or_else(|| Some(memchr::memmem::find(rest, b"\n}}")? + 3))
}

/// The characters that a string word stands for. Of a doubled quote, the first is kept.
pub fn unquote(word: &[u8]) -> Vec<u8> {
    let mut after_quote = false;
    let keep = |&byte: &u8| {
        after_quote = byte == b'\'' && !after_quote;
        byte != b'\'' || after_quote
    };
    let mut characters = word[1..word.len() - 1].to_vec();
    characters.retain(keep);
    characters
}
