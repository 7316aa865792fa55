//! The standard streams.
//!
//! A burst of output is gathered into few writes. It is flushed before anything is read or goes to
//! standard error, and at once if it is the first for a while or a terminal is waiting for it.

use super::signals;
use crate::error::{Class, Error, Result};
use crate::eval::{Host, Screen, Stream};
use std::io::{self, BufRead, BufWriter, ErrorKind, IsTerminal, Read, Stdout, Write};
use std::time::{Duration, Instant};

const BUFFER_SIZE: usize = 1 << 16;
const BURST: Duration = Duration::from_millis(20);
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub struct Streams {
    output: BufWriter<Stdout>,
    is_terminal: bool,
    flushed_at: Option<Instant>,
    has_read: bool,
}

impl Streams {
    pub fn new() -> Self {
        let output = BufWriter::with_capacity(BUFFER_SIZE, io::stdout());
        Self { output, is_terminal: io::stdout().is_terminal(), flushed_at: None, has_read: false }
    }

    pub fn flush(&mut self) -> Result<()> {
        self.output.flush().map_err(|cause| {
            // What could not be written is dropped, or it would fail every later sentence too.
            drop(std::mem::replace(&mut self.output, BufWriter::with_capacity(BUFFER_SIZE, io::stdout())).into_parts());
            failure("write the output", &cause)
        })
    }
}

impl Host for Streams {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<()> {
        if stream == Stream::Error {
            self.flush()?;
            return io::stderr().write_all(bytes).map_err(|cause| failure("write to standard error", &cause));
        }
        self.output.write_all(bytes).map_err(|cause| failure("write the output", &cause))?;
        if self.is_terminal || self.flushed_at.is_none_or(|time| time.elapsed() > BURST) {
            self.flushed_at = Some(Instant::now());
            self.flush()?;
        }
        Ok(())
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
        let mut line = Vec::new();
        let length = signals::while_waiting(|| io::stdin().lock().read_until(b'\n', &mut line))
            .map_err(|cause| failure("read the input", &cause))?;
        if !std::mem::replace(&mut self.has_read, true) && line.starts_with(BYTE_ORDER_MARK) {
            line.drain(..BYTE_ORDER_MARK.len());
        }
        line.pop_if(|end| *end == b'\n');
        line.pop_if(|end| *end == b'\r');
        Ok((length > 0).then_some(line))
    }

    fn read_all(&mut self) -> Result<Vec<u8>> {
        self.flush()?;
        let mut bytes = Vec::new();
        signals::while_waiting(|| io::stdin().read_to_end(&mut bytes))
            .map_err(|cause| failure("read the input", &cause))?;
        Ok(bytes)
    }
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
