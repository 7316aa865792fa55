//! A line of source as words, for advice that mends it.

use super::excerpt::line_around;
use super::trial::{Verdict, try_sentence};
use crate::error::Place;
use crate::eval::{Interpreter, Part};
use crate::syntax::words::{Word, Words};

/// Advice quotes the text that it mends, so it is given only for text up to this length.
pub const LONGEST_ADVISED: usize = 400;

pub struct Line<'a> {
    pub text: &'a [u8],
    pub words: Vec<Word>,
    /// Where the verb or modifier at fault begins, if any is.
    pub focus: Option<usize>,
    /// Whether it ran outside any definition, so that it can be tried again with the same names.
    can_be_tried: bool,
}

impl<'a> Line<'a> {
    /// The line on which an error arose.
    pub fn at(place: &'a Place, can_be_tried: bool) -> Option<Self> {
        let range = line_around(place);
        let focus = Some(place.focus.start - range.start);
        Some(Self { focus, can_be_tried, ..Self::typed(&place.source.text[range])? })
    }

    pub fn typed(text: &'a [u8]) -> Option<Self> {
        let words = (text.len() <= LONGEST_ADVISED).then(|| Words::new(text).collect())?;
        Some(Self { text, words, focus: None, can_be_tried: true })
    }

    pub fn spelling(&self, word: &Word) -> &'a [u8] {
        &self.text[word.span.range()]
    }

    pub fn is_conjunction(&self, j: &mut Interpreter, word: &Word) -> bool {
        j.primitive(self.spelling(word)).is_ok_and(|value| value.part() == Part::Conjunction)
    }

    pub fn verdict_on(&self, j: &mut Interpreter, sentence: &[u8]) -> Verdict {
        if self.can_be_tried { try_sentence(j, sentence) } else { Verdict::Unknown }
    }

    /// A line that cannot be tried counts as mended only if the slip is just where the error arose.
    pub fn is_mended_by(&self, j: &mut Interpreter, mended: &[u8], is_at_fault: bool) -> bool {
        match self.verdict_on(j, mended) {
            Verdict::GivesNoun => true,
            Verdict::Fails(_) => false,
            Verdict::Unknown => is_at_fault,
        }
    }
}
