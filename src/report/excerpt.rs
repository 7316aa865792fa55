//! The line of source that a report quotes: made safe to print, and cut down to the part that matters.

use crate::display::text::escaped;
use crate::error::{Place, Span};
use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};
use std::ops::Range;

/// A line longer than this many bytes is cut to a window around the fault.
const WIDEST: usize = 110;

#[derive(Debug)]
pub struct Excerpt {
    text: String,
    /// Counted from 1.
    line_number: usize,
    title: Option<String>,
    pub labels: Vec<LabeledSpan>,
}

impl Excerpt {
    pub fn new(place: &Place, labels: Vec<(Span, Option<String>)>) -> Self {
        let (source, line) = (&place.source.text, line_around(place));
        let window = window(source, &line, place.focus.start);
        let [before, after] =
            [window.start > line.start, window.end < line.end].map(|is_cut| if is_cut { "…" } else { "" });
        let offset = |at: usize| {
            let end = character_end(source, at).clamp(window.start, window.end);
            before.len() + escaped(&source[window.start..end]).len()
        };
        let labels = labels.into_iter().map(|(span, label)| (offset(span.start)..offset(span.end), label));
        Self {
            text: format!("{before}{}{after}", escaped(&source[window.clone()])),
            line_number: place.source.line_of(place.focus.start),
            title: whereabouts(place),
            labels: labels
                .filter(|(span, _)| !span.is_empty())
                .map(|(span, label)| LabeledSpan::new_with_span(label, span))
                .collect(),
        }
    }

    pub fn text(&self) -> &str {
        self.text.trim()
    }
}

/// The definition, file and line of a place, as far as it has them.
pub fn whereabouts(place: &Place) -> Option<String> {
    let line = place.source.line_of(place.focus.start);
    match (place.definition.as_deref(), place.source.file.as_deref().map(escaped)) {
        (Some(name), Some(file)) => Some(format!("{name}, {file}:{line}")),
        (Some(name), None) => Some(format!("{name}, line {line}")),
        (None, Some(file)) => Some(format!("{file}:{line}")),
        (None, None) => None,
    }
}

/// The line that holds the start of the fault, without its line end.
pub fn line_around(place: &Place) -> Range<usize> {
    let (before, after) = place.source.text.split_at(place.focus.start);
    memchr::memrchr(b'\n', before).map_or(0, |end| end + 1)
        ..before.len() + memchr::memchr(b'\n', after).unwrap_or(after.len())
}

fn window(source: &[u8], line: &Range<usize>, focus: usize) -> Range<usize> {
    let start = focus.saturating_sub(WIDEST / 2).min(line.end.saturating_sub(WIDEST)).max(line.start);
    let end = character_end(source, line.end.min(start + WIDEST));
    if start == line.start { start..end } else { character_end(source, start).min(focus)..end }
}

/// Moves an offset that is inside a UTF-8 character to the end of that character.
fn character_end(source: &[u8], at: usize) -> usize {
    at + source[at..].iter().take(3).take_while(|&byte| byte & 0xc0 == 0x80).count()
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (bytes, span, line) = (self.text.as_bytes(), (0..self.text.len()).into(), self.line_number - 1);
        Ok(Box::new(match &self.title {
            Some(title) => MietteSpanContents::new_named(title.clone(), bytes, span, line, 0, 1),
            None => MietteSpanContents::new(bytes, span, line, 0, 1),
        }))
    }
}
