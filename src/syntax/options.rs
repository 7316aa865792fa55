//! Options in a string, as J's `plot` takes them: `dot;title Prices;keys low "very high"`.

use crate::error::{Class, Error};

#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub name: &'a str,
    value: &'a str,
}

/// Semicolons and line ends part the settings, except inside double quotes.
pub fn settings(text: &str) -> impl Iterator<Item = Setting<'_>> {
    parts(text, |character| matches!(character, ';' | '\n')).map(|part| {
        let (name, value) = part.split_once(char::is_whitespace).unwrap_or((part, ""));
        Setting { name, value: value.trim() }
    })
}

impl<'a> Setting<'a> {
    /// All that follows the name.
    pub fn text(self) -> &'a str {
        unquoted(self.value)
    }

    pub fn words(self) -> impl Iterator<Item = &'a str> {
        parts(self.value, char::is_whitespace).map(unquoted)
    }

    /// Commas part the labels if there are any, and otherwise spaces do.
    pub fn labels(self) -> Vec<String> {
        let between_commas: Vec<_> = parts(self.value, |character| character == ',').map(unquoted).collect();
        let labels = if between_commas.len() > 1 { between_commas } else { self.words().collect() };
        labels.into_iter().map(String::from).collect()
    }

    /// The name alone means 1.
    pub fn switch(self) -> Result<bool, Error> {
        match self.text() {
            "" | "1" => Ok(true),
            "0" => Ok(false),
            _ => Err(self.wants("1 or 0")),
        }
    }

    pub fn wants(self, wanted: &str) -> Error {
        let found = if self.value.is_empty() { "nothing" } else { self.value };
        Class::Domain.because(format!("the option {} takes {wanted}, and was given {found:.60}", self.name))
    }

    pub fn unknown(self, known: &str) -> Error {
        Class::Domain.because(format!("there is no option {:.60}\nthe options are {known}", self.name))
    }
}

/// The trimmed parts that are not empty. A quote counts only at the start of a word, so that `5" disks` is plain text.
fn parts(mut rest: &str, is_parting: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let next_part = move || {
        let (mut closing, mut begins_word) = (None, true);
        let end = rest.char_indices().find(|&(at, character)| {
            let is_quoted = closing.is_some_and(|closing| at <= closing);
            if character == '"' && begins_word && !is_quoted {
                closing = rest[at + 1..].find('"').map(|distance| at + 1 + distance);
            }
            begins_word = character.is_whitespace() || character == ',';
            !is_quoted && is_parting(character)
        });
        let (part, after) = end.map_or((rest, ""), |(at, parting)| (&rest[..at], &rest[at + parting.len_utf8()..]));
        (!std::mem::replace(&mut rest, after).is_empty()).then_some(part.trim())
    };
    std::iter::from_fn(next_part).filter(|part| !part.is_empty())
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).filter(|text| !text.contains('"')).unwrap_or(text)
}
