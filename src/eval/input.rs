//! Where sentences and the bodies of definitions come from: the innermost script, or else the host.

use super::Interpreter;
use crate::error::{Class, Result, Source};
use crate::syntax::{pasted, words};
use std::sync::Arc;

pub const PROMPT: &str = "   ";

/// Text that is being run line by line.
pub struct Script {
    pub file: Option<Arc<str>>,
    text: Vec<u8>,
    position: usize,
    lines_read: usize,
    /// Whether each line is shown as it is read, as if it were typed.
    pub echoes: bool,
}

impl Script {
    /// The lines of `text` end in LF.
    pub fn new(text: Vec<u8>, file: Option<Arc<str>>) -> Self {
        Self { file, text, position: 0, lines_read: 0, echoes: false }
    }

    fn read_line(&mut self) -> Option<Vec<u8>> {
        let rest = self.text.get(self.position..).filter(|rest| !rest.is_empty())?;
        let line = &rest[..memchr::memchr(b'\n', rest).unwrap_or(rest.len())];
        self.position += line.len() + 1;
        self.lines_read += 1;
        Some(line.to_vec())
    }
}

fn ends_body(line: &[u8]) -> bool {
    str::from_utf8(line).is_ok_and(|line| line.trim() == ")")
}

impl Interpreter {
    /// Runs `work` with a script as the source of lines.
    pub fn reading<T>(&mut self, script: Script, work: impl FnOnce(&mut Self) -> T) -> T {
        self.scripts.push(script);
        let result = work(self);
        self.scripts.pop();
        result
    }

    pub fn read_line(&mut self, prompt: &str) -> Result<Option<Vec<u8>>> {
        self.refuse_speculation()?;
        let Some(script) = self.scripts.last_mut() else { return self.host.read_line(prompt) };
        let line = script.read_line();
        if let Some(line) = line.as_ref().filter(|_| script.echoes) {
            self.write(&[prompt.as_bytes(), line, b"\n"].concat())?;
        }
        Ok(line)
    }

    /// An empty source that starts at the next line.
    fn next_source(&self) -> Source {
        let script = self.scripts.last();
        let (file, lines_read) = script.map_or((None, 0), |script| (script.file.clone(), script.lines_read));
        Source { text: Vec::new(), file, first_line: lines_read + 1 }
    }

    /// The next line, with as many more as it takes to close its `{{`.
    pub fn read_sentence(&mut self) -> Result<Option<Arc<Source>>> {
        self.read_sentence_after(PROMPT)
    }

    pub fn read_sentence_after(&mut self, prompt: &str) -> Result<Option<Arc<Source>>> {
        let source = self.next_source();
        let Some(mut text) = self.read_line(prompt)? else { return Ok(None) };
        let mut is_open = words::has_open_definition(&text);
        while is_open && let Some(line) = self.read_line("")? {
            text.push(b'\n');
            text.extend_from_slice(&line);
            is_open = memchr::memmem::find(&line, b"}}").is_none() || words::has_open_definition(&text);
        }
        // What follows `{{)n` is data, and must keep every character.
        let has_raw_text = memchr::memmem::find(&text, b"{{)n").is_some();
        let text = if has_raw_text { text } else { pasted::with_plain_spaces(text) };
        Ok(Some(Arc::new(Source { text, ..source })))
    }

    /// The lines up to a lone `)`, each ending in LF.
    pub fn read_body(&mut self) -> Result<Arc<Source>> {
        let mut source = self.next_source();
        loop {
            match self.read_line("")? {
                Some(line) if ends_body(&line) => return Ok(Arc::new(source)),
                Some(line) => source.text.extend(line.into_iter().chain(*b"\n")),
                None => return Err(Class::Control.because("this definition has no line that holds only )")),
            }
        }
    }
}
