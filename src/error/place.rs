//! Source text, and places in it.

use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// The text of a sentence or of a definition's body. J source is bytes, not always UTF-8.
#[derive(Debug)]
pub struct Source {
    pub text: Vec<u8>,
    /// The script that holds the text, if it came from one.
    pub file: Option<Arc<str>>,
    /// The line of that script on which the text begins, counted from 1.
    pub first_line: usize,
}

impl Source {
    pub fn typed(text: impl Into<Vec<u8>>) -> Arc<Self> {
        Arc::new(Self { text: text.into(), file: None, first_line: 1 })
    }

    pub fn slice(&self, span: Span) -> &[u8] {
        &self.text[span.range()]
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.first_line + memchr::memchr_iter(b'\n', &self.text[..offset]).count()
    }
}

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn through(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

/// The part of a sentence at which an error arose.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    /// The verb or modifier that failed, or the word at fault.
    pub focus: Span,
    /// Its left and right arguments.
    pub arguments: [Option<Span>; 2],
    /// The name of the definition that holds the sentence.
    pub definition: Option<Box<str>>,
    /// What the verb was applied to, where the parser still knew it.
    pub application: Option<Box<Application>>,
}

/// A verb's ranks and an outline of its arguments, left and right, as far as they are known.
#[derive(Clone, Debug)]
pub struct Application {
    pub ranks: [i8; 2],
    pub arguments: [Option<Outline>; 2],
}

/// A noun's type and shape, and its value if that is short.
#[derive(Clone, Debug)]
pub struct Outline {
    pub kind: &'static str,
    pub shape: SmallVec<[usize; 4]>,
    pub value: Option<String>,
}

impl Place {
    pub fn new(source: &Arc<Source>, focus: Span) -> Self {
        Self { source: source.clone(), focus, arguments: [None; 2], definition: None, application: None }
    }
}
