//! From the text of a definition to its value.

use super::body::Body;
use super::call::ExplicitVerb;
use crate::array::Noun;
use crate::array::assemble::assemble;
use crate::error::{Class, Result, Source, Span};
use crate::eval::names::{Layout, Name, spelled_names};
use crate::eval::{Form, Interpreter, Modifier, ModifierForm, Ranks, Value, Verb};
use crate::kernel::stack;
use crate::syntax::control;
use crate::syntax::words::{self, Word, WordKind};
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
    /// The body, with LF between its lines.
    pub source: Arc<Source>,
    /// For a modifier: whether it mentions x or y, and so runs only when its verb is applied.
    pub takes_arguments: bool,
    pub(super) layout: Rc<Layout>,
    pub(super) monad: Option<Body>,
    pub(super) dyad: Option<Body>,
}

/// The first slots of a frame, in order. A verb has the first two.
pub(super) const PARAMETERS: [&str; 6] = ["y", "x", "u", "m", "v", "n"];

/// The value of `m : n`, where `source` holds the lines of n.
pub fn define(j: &mut Interpreter, kind: Kind, source: Arc<Source>) -> Result<Value> {
    Definition::compile(j, Some(kind), false, source)
}

/// The value of the `{{ … }}` at `span`.
pub fn direct(j: &mut Interpreter, outer: &Source, span: Span) -> Result<Value> {
    let inside = &outer.text[span.start + 2..span.end - 2];
    let (marker, text) = match inside {
        [b')', marker, text @ ..] => (*marker, text),
        _ => (b'*', inside),
    };
    let kind = match marker {
        b'n' => return Ok(Noun::text(text.strip_prefix(b"\n").unwrap_or(text)).into()),
        b'a' => Some(Kind::Adverb),
        b'c' => Some(Kind::Conjunction),
        b'm' | b'v' => Some(Kind::Monad),
        b'd' => Some(Kind::Dyad),
        b'*' => None,
        _ => return Err(Class::Domain.because("the letter after {{) is one of n, a, c, v, m and d")),
    };
    let source = Source { text: text.to_vec(), file: outer.file.clone(), first_line: outer.line_of(span.start) };
    Definition::compile(j, kind, true, Arc::new(source))
}

impl Definition {
    fn compile(j: &mut Interpreter, kind: Option<Kind>, is_direct: bool, source: Arc<Source>) -> Result<Value> {
        stack::check()?;
        let words = words::sentence_words(&source)?;
        let mentions = |names: &[&str]| {
            words.iter().any(|word| names.iter().any(|name| name.as_bytes() == source.slice(word.span)))
        };
        let separator = separator(&source, &words);
        let kind = kind.unwrap_or_else(|| match () {
            () if mentions(&["v", "n", "v."]) => Kind::Conjunction,
            () if mentions(&["u", "m", "u."]) => Kind::Adverb,
            () if mentions(&["x"]) && separator.is_none() => Kind::Dyad,
            () => Kind::Monad,
        });
        let is_modifier = matches!(kind, Kind::Adverb | Kind::Conjunction);
        let (monad, dyad) = match separator {
            Some(at) if kind == Kind::Dyad => (None, Some(&words[at + 1..])),
            Some(at) => (Some(&words[..at]).filter(|_| at > usize::from(is_direct)), Some(&words[at + 1..])),
            None if source.text.is_empty() => (None, None),
            None if kind == Kind::Dyad || (is_modifier && mentions(&["x"])) => (None, Some(&words[..])),
            None => (Some(&words[..]), None),
        };
        let mut layout = layout(&source, &words, if is_modifier { &PARAMETERS } else { &PARAMETERS[..2] })?;
        let mut body =
            |words: Option<&[Word]>| words.map(|words| Body::compile(j, &source, words, &mut layout)).transpose();
        let (monad, dyad, takes_arguments) = (body(monad)?, body(dyad)?, mentions(&["x", "y"]));
        let definition = Rc::new(Self { kind, is_direct, source, takes_arguments, layout: layout.into(), monad, dyad });
        Ok(match kind {
            Kind::Adverb => Value::Adverb(Modifier::new(ModifierForm::Explicit(definition))),
            Kind::Conjunction => Value::Conjunction(Modifier::new(ModifierForm::Explicit(definition))),
            _ => Verb::new(Form::Explicit(definition.clone()), Ranks::INFINITE, Box::new(ExplicitVerb(definition)))
                .into(),
        })
    }

    pub fn lines(&self) -> impl Iterator<Item = &[u8]> {
        let text = &self.source.text;
        text.strip_suffix(b"\n").unwrap_or(text).split(|&byte| byte == b'\n')
    }

    /// The m and n for which `m : n` is this definition.
    pub fn operands(&self) -> Result<[Value; 2]> {
        let text = match &self.lines().map(Noun::text).collect::<Vec<_>>()[..] {
            [line] => line.clone(),
            lines => assemble(&[lines.len()], lines, None)?,
        };
        Ok([Noun::atom(self.kind as i64).into(), text.into()])
    }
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
                names
                    .extend(spelled_names(&Noun::text(words::unquote(text))).into_iter().flat_map(|spelled| spelled.0));
            }
            (_, Some(("for_", item))) => names.extend([Name::new(item)?, Name::new([item, b"_index"].concat())?]),
            _ => {}
        }
    }
    let mut layout = Layout::default();
    names.into_iter().filter(|name| name.is_simple()).for_each(|name| _ = layout.add(name));
    Ok(layout)
}
