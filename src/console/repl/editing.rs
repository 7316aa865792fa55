//! The line editor, and what it asks of minij while the user types.

use super::colours::{coloured, dimmed, entry_words};
use super::{completion, entry, history};
use crate::console::streams::has_colour;
use crate::eval::input::PROMPT;
use crate::eval::{Interpreter, Part};
use crate::help::names::Names;
use crate::help::{self, Topic};
use crate::syntax::words::WordKind;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Behavior, Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Context, Event, EventContext,
};
use rustyline::{EventHandler, Helper, KeyEvent, Movement, RepeatCount};
use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, IsTerminal};
use unicode_width::UnicodeWidthStr;

pub type Editor = rustyline::Editor<Assistant, MemHistory>;

pub fn editor() -> rustyline::Result<Editor> {
    let config = Config::builder()
        .max_history_size(history::MOST_ENTRIES)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        // Hints are drawn along with the colours, and are wanted without them too.
        .color_mode(ColorMode::Forced)
        .behavior(if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
        .build();
    let history = MemHistory::with_config(&config);
    let mut editor = Editor::with_history(config, history)?;
    editor.bind_sequence(KeyEvent::ctrl('C'), EventHandler::Conditional(Box::new(ClearEntry)));
    Ok(editor)
}

/// Ctrl-C clears the entry. With nothing to clear, it interrupts whatever asked for the line.
struct ClearEntry;

impl ConditionalEventHandler for ClearEntry {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        (!context.line().is_empty()).then_some(Cmd::Kill(Movement::WholeBuffer))
    }
}

#[derive(Default)]
pub struct Assistant {
    pub names: Names,
    primitives: HashMap<&'static str, Part>,
    topics: HashMap<&'static str, Topic>,
    has_colour: bool,
    /// Whether the entry is being drawn for the last time, with no hint and no marks.
    is_final: Cell<bool>,
}

impl Assistant {
    pub fn new(j: &Interpreter) -> Self {
        Self {
            primitives: j.vocabulary.primitives.iter().map(|word| (word.spelling, word.value().part())).collect(),
            topics: help::topics().into_iter().map(|topic| (topic.spelling, topic)).collect(),
            has_colour: has_colour(true),
            ..Self::default()
        }
    }

    /// A comment that names the primitive under the cursor, or else the one just before it.
    fn comment(&self, text: &str, cursor: usize) -> Option<String> {
        let words = entry_words(text);
        let at_cursor = words.iter().rev().filter(|word| (word.span.start..=word.span.end).contains(&cursor));
        let spellings = at_cursor.filter(|word| word.kind == WordKind::Spelling).map(|word| &text[word.span.range()]);
        let topic = spellings
            .filter(|&word| word != "(" && word != ")")
            .find_map(|word| self.topics.get(help::listed_as(word)))?;
        Some(format!("   NB. {} {}", topic.spelling, topic.title()))
    }
}

/// The columns left on the last row of an entry.
fn room_after(text: &str) -> usize {
    let columns = terminal_size::terminal_size().map_or(80, |(width, _)| usize::from(width.0));
    let last_line = text.rsplit_once('\n').map_or(PROMPT.len() + text.width(), |(_, line)| line.width());
    // The editor moves to a new row itself when the entry fills one exactly.
    if last_line > 0 && last_line.is_multiple_of(columns) || text.contains('\t') {
        0
    } else {
        columns - last_line % columns - 1
    }
}

impl Highlighter for Assistant {
    /// The hint is drawn here, because rustyline does not ask its hinter when the cursor only moves.
    fn highlight<'a>(&self, text: &'a str, cursor: usize) -> Cow<'a, str> {
        let cursor = (!self.is_final.get()).then_some(cursor);
        let hint = cursor.and_then(|cursor| self.comment(text, cursor)).filter(|hint| hint.width() <= room_after(text));
        if !self.has_colour {
            return (text.to_owned() + &hint.unwrap_or_default()).into();
        }
        let part_of = |word: &str| self.primitives.get(word).copied().or_else(|| *self.names.get(word)?);
        (coloured(text, cursor, part_of) + &hint.as_deref().map(dimmed).unwrap_or_default()).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        true
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, text: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(completion::complete(&text[..cursor], &self.names))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if entry::is_unfinished(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}

impl Hinter for Assistant {
    type Hint = String;
}

impl Helper for Assistant {}
