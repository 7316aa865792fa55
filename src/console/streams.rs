//! The standard streams.
//!
//! Output is flushed before anything is read or goes to standard error, and at once if a terminal is waiting for it.

use super::output::Output;
use super::signals;
use crate::error::{Class, Error, Result};
use crate::eval::{Host, Screen, Stream};
use crate::files::blocking;
use crate::kernel::memory;
use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub struct Streams {
    output: Output,
    is_terminal: bool,
    has_read: bool,
}

impl Streams {
    pub fn new() -> Self {
        Self { output: Output::default(), is_terminal: io::stdout().is_terminal(), has_read: false }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.output.flush().map_err(|cause| failure("write the output", &cause))
    }
}

impl Host for Streams {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<()> {
        if stream == Stream::Error {
            self.flush()?;
            let written = signals::while_writing(|| io::stderr().write_all(bytes));
            return written.map_err(|cause| failure("write to standard error", &cause));
        }
        let written = if self.is_terminal { self.output.write_at_once(bytes) } else { self.output.write(bytes) };
        written.map_err(|cause| failure("write the output", &cause))
    }

    fn screen(&self) -> Screen {
        if !self.is_terminal {
            return Screen::PLAIN;
        }
        let size = terminal_size::terminal_size().map(|(width, height)| (width.0.into(), height.0.into()));
        let (columns, rows) = size.unwrap_or((Screen::PLAIN.columns, Screen::PLAIN.rows));
        let has_true_colour = std::env::var("COLORTERM").is_ok_and(|depth| depth == "truecolor" || depth == "24bit");
        Screen { columns, rows, is_terminal: true, has_colour: has_colour(true), has_true_colour }
    }

    fn read_line(&mut self, _prompt: &str) -> Result<Option<Vec<u8>>> {
        self.flush()?;
        let mut line = signals::while_reading(next_line)?;
        let has_ended = line.is_empty();
        if !std::mem::replace(&mut self.has_read, true) && line.starts_with(BYTE_ORDER_MARK) {
            line.drain(..BYTE_ORDER_MARK.len());
        }
        line.pop_if(|end| *end == b'\n');
        line.pop_if(|end| *end == b'\r');
        Ok((!has_ended).then_some(line))
    }

    fn read_all(&mut self) -> Result<Vec<u8>> {
        self.flush()?;
        signals::while_reading(|| blocking::read_to_end(io::stdin().lock(), 0, input_failure))
    }
}

/// With its line end. A line that memory cannot hold is passed over, lest its tail be run as a sentence.
fn next_line() -> Result<Vec<u8>> {
    const FIRST_PIECE: usize = 256;
    let (mut input, mut line) = (io::stdin().lock(), Vec::new());
    loop {
        let piece = line.len().max(FIRST_PIECE);
        if let Err(refusal) = memory::grow(&mut line, piece) {
            input.skip_until(b'\n').map_err(|cause| input_failure(&cause))?;
            return Err(refusal);
        }
        let length = input.by_ref().take(piece as u64).read_until(b'\n', &mut line);
        if length.map_err(|cause| input_failure(&cause))? < piece || line.ends_with(b"\n") {
            return Ok(line);
        }
    }
}

fn input_failure(cause: &io::Error) -> Error {
    failure("read the input", cause)
}

/// Whether a stream may be coloured.
pub fn has_colour(is_terminal: bool) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    is_terminal && !is_refused && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// A reader that has gone, as `head` does, wants no more: that ends the program quietly.
pub fn failure(task: &str, cause: &io::Error) -> Error {
    match cause.kind() {
        ErrorKind::BrokenPipe => Class::Exit(0).into(),
        ErrorKind::OutOfMemory => Class::OutOfMemory.because(format!("cannot {task}")),
        _ => Class::Interface.because(format!("cannot {task}: {cause}")),
    }
}
