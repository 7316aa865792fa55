//! The left argument of `readtable`.

use super::cell::Mark;
use super::rows::Separator;
use crate::error::Result;
use crate::syntax::options::{Setting, settings};

const KNOWN: &str = "sep, decimal, skip, drop, header, text, missing, unit and pad";

/// What is `None` is found from the file.
#[derive(Default)]
pub struct Options {
    pub(super) separator: Option<Separator>,
    pub(super) mark: Option<Mark>,
    /// The number of lines above the table.
    pub(super) skipped: Option<usize>,
    /// The numbers of lines to leave out. The first is 1, and the last is -1.
    pub(super) dropped: Option<Vec<i64>>,
    pub(super) has_header: Option<bool>,
    /// The names or numbers of the columns to keep as text. An empty list stands for them all.
    pub(super) text_columns: Option<Vec<String>>,
    pub(super) missing_words: Vec<String>,
    pub(super) units: Vec<String>,
    pub(super) pads_short_rows: bool,
}

impl Options {
    pub fn new(text: &str) -> Result<Self> {
        let mut options = Self::default();
        settings(text).try_for_each(|setting| options.set(setting)).map(|()| options)
    }

    fn set(&mut self, setting: Setting) -> Result<()> {
        let words = || setting.words().map(String::from);
        match setting.name {
            "sep" => self.separator = Some(separator(setting)?),
            "decimal" => self.mark = Some(mark(setting)?),
            "skip" => self.skipped = Some(setting.text().parse().map_err(|_| setting.wants("a number of lines"))?),
            "drop" => {
                let numbers = words().map(|word| word.replace('_', "-").parse::<i64>());
                let numbers: Vec<_> = numbers.collect::<Result<_, _>>().map_err(|_| setting.wants("line numbers"))?;
                self.dropped.get_or_insert_default().extend(numbers);
            }
            "header" => self.has_header = Some(setting.switch()?),
            "text" => self.text_columns.get_or_insert_default().extend(words()),
            "missing" => self.missing_words.extend(words()),
            "unit" => self.units.extend(words()),
            "pad" => self.pads_short_rows = setting.switch()?,
            _ => return Err(setting.unknown(KNOWN)),
        }
        Ok(())
    }
}

fn separator(setting: Setting) -> Result<Separator> {
    Ok(match setting.text() {
        // In `sep ;` the semicolon has ended the setting.
        "" | "semicolon" => Separator::Byte(b';'),
        "comma" => Separator::COMMA,
        "tab" | "\\t" => Separator::TAB,
        "space" | " " => Separator::Spaces,
        "none" => Separator::None,
        text => match text.as_bytes() {
            &[byte] if Separator::can_be(byte) => Separator::Byte(byte),
            _ => return Err(setting.wants("a punctuation mark, tab, space or none")),
        },
    })
}

fn mark(setting: Setting) -> Result<Mark> {
    match setting.text() {
        "." | "point" => Ok(Mark::Point),
        "," | "comma" => Ok(Mark::Comma),
        _ => Err(setting.wants(". or ,")),
    }
}
