//! Error reports: J's class, the facts, the source with its parts underlined, the calls, and advice.

mod advice;
mod calls;
mod excerpt;
mod facts;
mod line;
mod operands;
pub mod panics;
mod python;
mod trial;

pub use advice::remark;

use crate::error::{Error, Place};
use crate::eval::Interpreter;
use crate::help;
use excerpt::Excerpt;
use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, SourceCode, ThemeCharacters, ThemeStyles,
};
use std::fmt::{self, Display};

#[derive(Debug)]
pub struct Report {
    /// The class, and then the facts.
    message: String,
    excerpt: Option<Excerpt>,
    calls: Vec<String>,
    advice: Option<String>,
}

impl Report {
    pub fn new(error: &Error) -> Self {
        let places = users_places(error);
        let lines = [vec![facts::heading(error)], facts::statements(error, places)].concat();
        Self {
            message: lines.join("\n"),
            excerpt: places.first().map(|place| Excerpt::new(place, facts::labels(error, place))),
            calls: calls::chain(places),
            advice: None,
        }
    }

    /// Advice is tried before it is given, which can take a fraction of a second.
    pub fn with_advice(self, j: &mut Interpreter, error: &Error) -> Self {
        Self { advice: advice::advice(j, error), ..self }
    }

    pub fn render(&self, has_colour: bool) -> String {
        let styles = if has_colour { ThemeStyles::ansi() } else { ThemeStyles::none() };
        let theme = GraphicalTheme { characters: ThemeCharacters::unicode(), styles };
        let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).without_primary_span_start();
        let mut text = String::new();
        if handler.render_report(&mut text, self).is_err() {
            text = self.message.clone();
        }
        let calls = self.calls.iter().map(|call| format!("  {call}\n"));
        text.lines().map(|line| format!("{}\n", line.trim_end())).chain(calls).collect()
    }
}

/// The places from the first that the user wrote. Those inside the standard library would only puzzle.
fn users_places(error: &Error) -> &[Place] {
    let places = &error.details().places[..];
    if places.len() < 2 {
        return places;
    }
    let (library, scripts) = (help::library(), help::vocabulary().library);
    let is_from_library = |place: &Place| {
        let line = &place.source.text[excerpt::line_around(place)];
        let is_library_text = |script: &&str| {
            let line = (line.len() <= script.len()).then(|| String::from_utf8_lossy(line));
            line.is_some_and(|line| script.contains(&*line) || script.contains(&line.replace('\'', "''")))
        };
        place.source.file.is_none()
            && place.definition.as_deref().is_some_and(|name| library.iter().any(|topic| topic.spelling == name))
            && scripts.iter().any(is_library_text)
    };
    &places[places.iter().position(|place| !is_from_library(place)).unwrap_or(0)..]
}

impl Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Report {}

impl Diagnostic for Report {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.advice.as_ref().map(|advice| Box::new(advice) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.excerpt.as_ref().map(|excerpt| excerpt as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.excerpt.as_ref().map(|excerpt| Box::new(excerpt.labels.iter().cloned()) as _)
    }
}
