//! What the interpreter needs of whoever runs it: lines to read, and somewhere to write.

use crate::error::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

/// Where the output is seen.
#[derive(Clone, Copy)]
pub struct Screen {
    pub columns: usize,
    pub rows: usize,
    pub is_terminal: bool,
    pub has_colour: bool,
    pub has_true_colour: bool,
}

impl Screen {
    pub const PLAIN: Self =
        Self { columns: 80, rows: 24, is_terminal: false, has_colour: false, has_true_colour: false };
}

/// The world outside: a terminal, a pipe, or a program that embeds the interpreter.
pub trait Host {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<()>;
    /// The next line that the user gives, without its line end; `None` at the end of input.
    fn read_line(&mut self, prompt: &str) -> Result<Option<Vec<u8>>>;

    fn screen(&self) -> Screen {
        Screen::PLAIN
    }

    /// Whether pictures go to [`Self::show_picture`], as in a notebook, instead of being drawn in text.
    fn shows_pictures(&self) -> bool {
        false
    }

    /// The same picture in both formats.
    fn show_picture(&mut self, _png: &[u8], _svg: &str) -> Result<()> {
        Ok(())
    }

    /// All the input that is left.
    fn read_all(&mut self) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        while let Some(line) = self.read_line("")? {
            text.extend(line.into_iter().chain(*b"\n"));
        }
        Ok(text)
    }
}
