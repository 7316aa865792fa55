//! From the text of a definition to its value.
//!
//! `3 : 'y + 1'` and `{{ y + 1 }}` define the same verb. In the first, the number gives the [`Kind`]; in
//! the second, the parameters that the text mentions do. A colon alone on a line parts the body of the
//! monad from that of the dyad.

use super::body::Body;
use super::call::ExplicitVerb;
use crate::array::Noun;
use crate::error::{Class, Error, Place, Result, Source, Span};
use crate::eval::names::{Layout, Name, spelled_names};
use crate::eval::parser::statement::{Statements, loop_names};
use crate::eval::{Form, Interpreter, Modifier, ModifierForm, Ranks, Value, Verb};
use crate::kernel::stack;
use crate::syntax::words::{self, Word, WordKind};
use crate::syntax::{control, pasted};
use std::rc::Rc;
use std::sync::Arc;

/// The left operand of `:`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Adverb = 1,
    Conjunction,
    Monad,
    Dyad,
}

pub struct Definition {
    pub kind: Kind,
    /// Whether it was written in braces.
    pub is_direct: bool,
    /// Whether a marker such as `)m` followed the braces.
    pub is_marked: bool,
    /// The body, with LF between its lines.
    pub source: Arc<Source>,
    /// For a modifier: whether it mentions x or y, and so runs only when its verb is applied.
    pub takes_arguments: bool,
    pub(super) layout: Rc<Layout>,
    pub(super) monad: Option<Body>,
    pub(super) dyad: Option<Body>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Colon,
    Braces,
    MarkedBraces,
}

/// The first slots of a frame, in order. A verb has the first two: its right and left arguments.
/// A modifier's left operand is u, and also m if it is a noun; its right one is v, and n.
const PARAMETERS: [&str; 6] = ["y", "x", "u", "m", "v", "n"];

/// The value of `m : n`, where `source` holds the lines of n.
pub fn define(j: &mut Interpreter, kind: Kind, source: Arc<Source>) -> Result<Value> {
    let text = pasted::with_plain_spaces(source.text.clone());
    let source = Source { text, file: source.file.clone(), first_line: source.first_line };
    Definition::compile(j, Some(kind), Notation::Colon, Arc::new(source), None)
}

impl Interpreter {
    /// The value of the `{{ … }}` at `span`.
    pub(in crate::eval) fn direct_definition(&mut self, outer: &Source, span: Span) -> Result<Value> {
        direct(self, outer, span)
    }
}

fn direct(j: &mut Interpreter, outer: &Source, span: Span) -> Result<Value> {
    let inside = &outer.text[span.start + 2..span.end - 2];
    let (notation, marker, text) = match inside {
        [b')', b'n', text @ ..] => return Ok(raw_text(text).into()),
        [b')', marker, b':', text @ ..] | [b')', marker, text @ ..] => (Notation::MarkedBraces, *marker, text),
        _ => (Notation::Braces, b'*', inside),
    };
    let kind = match marker {
        b'a' => Some(Kind::Adverb),
        b'c' => Some(Kind::Conjunction),
        b'm' | b'v' => Some(Kind::Monad),
        b'd' => Some(Kind::Dyad),
        b'*' => None,
        _ => return Err(Class::Domain.because("the letter after {{) is one of n, a, c, v, m and d")),
    };
    let source = Source { text: text.to_vec(), file: outer.file.clone(), first_line: outer.line_of(span.start) };
    Definition::compile(j, kind, notation, Arc::new(source), None)
}

/// The noun of `{{)n … }}`. As between quotes, one character is an atom.
fn raw_text(text: &[u8]) -> Noun {
    match *text {
        [b'\n', ref lines @ ..] => Noun::text(lines),
        [character] => Noun::atom(character),
        _ => Noun::text(text),
    }
}

impl Definition {
    /// The same definition, except that each verb that it applies is first given to an adverb.
    pub fn with_adverb(&self, j: &mut Interpreter, adverb: &Value) -> Result<Value> {
        let notation = if self.is_direct { Notation::Braces } else { Notation::Colon };
        Self::compile(j, Some(self.kind), notation, self.source.clone(), Some(adverb))
    }

    fn compile(
        j: &mut Interpreter,
        kind: Option<Kind>,
        notation: Notation,
        source: Arc<Source>,
        adverb: Option<&Value>,
    ) -> Result<Value> {
        stack::check()?;
        let words = words::sentence_words(&source)?;
        let mentions = |names: &[&str]| uses_any(&source, &words, names);
        let separator = separator(&source, &words);
        let kind = match kind {
            Some(kind) => kind,
            None if mentions(&["v", "n", "v."]) => Kind::Conjunction,
            None if mentions(&["u", "m", "u."]) => Kind::Adverb,
            None if mentions(&["x"]) && separator.is_none() => Kind::Dyad,
            None => Kind::Monad,
        };
        let is_modifier = matches!(kind, Kind::Adverb | Kind::Conjunction);
        let (monad, dyad) = match separator {
            Some(at) if kind == Kind::Dyad => (None, Some(&words[at + 1..])),
            Some(at) => (Some(&words[..at]), Some(&words[at + 1..])),
            None if kind == Kind::Dyad || (is_modifier && mentions(&["x"])) => (None, Some(&words[..])),
            None => (Some(&words[..]), None),
        };
        let layout = Rc::new(layout(&source, &words, if is_modifier { &PARAMETERS } else { &PARAMETERS[..2] })?);
        // The rest of the line that has the opening braces, or the colon, is no line of the body if it is blank.
        let first_line = |words: &[Word]| {
            let follows_opener = words[0].span.start > 0 && separator.is_some() || notation != Notation::Colon;
            source.line_of(words[0].span.start) + usize::from(follows_opener && words[0].kind == WordKind::LineEnd)
        };
        let mut body = |words: Option<&[Word]>| {
            let words = words.filter(|words| words.iter().any(|word| word.kind != WordKind::LineEnd));
            let compile = |words| {
                Statements::new(j, &source, words, &layout, adverb)
                    .map(|statements| Body::new(statements, first_line(words)))
                    .map_err(|error| misspelling(j, &source, words).unwrap_or(error))
            };
            words.map(compile).transpose()
        };
        let (is_direct, is_marked) = (notation != Notation::Colon, notation == Notation::MarkedBraces);
        let (monad, dyad, takes_arguments) = (body(monad)?, body(dyad)?, mentions(&["x", "y"]));
        let definition = Rc::new(Self { kind, is_direct, is_marked, source, takes_arguments, layout, monad, dyad });
        Ok(match kind {
            Kind::Adverb => Value::Adverb(Modifier::new(ModifierForm::Explicit(definition))),
            Kind::Conjunction => Value::Conjunction(Modifier::new(ModifierForm::Explicit(definition))),
            _ => Verb::new(Form::Explicit(definition.clone()), Ranks::INFINITE, Box::new(ExplicitVerb(definition)))
                .into(),
        })
    }

    pub fn is_modifier(&self) -> bool {
        matches!(self.kind, Kind::Adverb | Kind::Conjunction)
    }

    pub fn lines(&self) -> impl Iterator<Item = &[u8]> {
        let text = &self.source.text;
        text.strip_suffix(b"\n").unwrap_or(text).split(|&byte| byte == b'\n')
    }
}

/// Whether the words read one of the names: alone, as `name_:`, or as the locale in `field__name`.
fn uses_any(source: &Source, words: &[Word], names: &[&str]) -> bool {
    words.iter().enumerate().any(|(at, word)| {
        let text = source.slice(word.span);
        let is_assigned = words.get(at + 1).is_some_and(|next| matches!(source.slice(next.span), b"=." | b"=:"));
        let is_used = |name: &&str| match text.strip_suffix(b"_:").unwrap_or(text).strip_suffix(name.as_bytes()) {
            Some([]) => !is_assigned,
            Some(field) => word.kind == WordKind::Name && field.ends_with(b"__"),
            None => false,
        };
        names.iter().any(is_used)
    })
}

/// A misspelled control word upsets the structure around it, so it is the fault to report.
fn misspelling(j: &mut Interpreter, source: &Arc<Source>, words: &[Word]) -> Option<Error> {
    let is_like_control_word =
        |text: &[u8]| text.len() > 2 && text.ends_with(b".") && control::control_word(text).is_none();
    let mut suspects = words.iter().filter(|word| word.kind == WordKind::Spelling);
    suspects.find_map(|word| {
        let text = Some(source.slice(word.span)).filter(|text| is_like_control_word(text))?;
        Some(j.primitive(text).err()?.at(Place::new(source, word.span)))
    })
}

/// The index of a colon that stands alone on its line.
fn separator(source: &Source, words: &[Word]) -> Option<usize> {
    let ends_line = |index: usize| words.get(index).is_none_or(|word| word.kind == WordKind::LineEnd);
    (0..words.len())
        .find(|&at| source.slice(words[at].span) == b":" && ends_line(at.wrapping_sub(1)) && ends_line(at + 1))
}

/// Gives a slot to each name that the text shows to be local.
fn layout(source: &Source, words: &[Word], parameters: &[&str]) -> Result<Layout> {
    let mut names = parameters.iter().map(Name::new).collect::<Result<Vec<_>>>()?;
    for (at, word) in words.iter().enumerate() {
        let text = source.slice(word.span);
        let is_assigned = words.get(at + 1).is_some_and(|next| source.slice(next.span) == b"=.");
        match (word.kind, control::control_word(text)) {
            (WordKind::Name, _) if is_assigned => names.extend(Name::new(text)),
            (WordKind::String, _) if is_assigned => {
                if let Ok((spelled, _)) = spelled_names(&Noun::text(words::unquote(text))) {
                    names.extend(spelled);
                }
            }
            (_, Some(("for_", item))) => names.extend(loop_names(item)?),
            _ => {}
        }
    }
    let mut layout = Layout::default();
    names.into_iter().filter(|name| name.is_simple()).for_each(|name| _ = layout.add(name));
    Ok(layout)
}
