//! The REPL. An entry is edited as a whole, and its lines are then read as a script's would be.

mod colours;
pub(super) mod completion;
mod editing;
pub(super) mod entry;
mod history;
mod spinner;

use super::options::Options;
use super::session::{self, Flow};
use super::streams::{Streams, failure};
use super::{VERSION, signals};
use crate::error::{Class, Result, Source};
use crate::eval::input::PROMPT;
use crate::eval::{Host, Interpreter, Screen, Stream};
use crate::files::own_folders;
use crate::help::names;
use crate::kernel::interrupt;
use crate::report::{panics, remark};
use crate::vocabulary::foreigns::scripts;
use crate::vocabulary::library::load;
use editing::{Assistant, Editor};
use history::History;
use rustyline::error::ReadlineError;
use spinner::Spinner;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::ControlFlow::Continue;
use std::rc::Rc;
use std::sync::Arc;

struct Terminal {
    editor: Editor,
    history: History,
    streams: Streams,
    spinner: Spinner,
    /// The lines of the entry that are still to be run.
    lines: VecDeque<String>,
}

/// The REPL's loop and its interpreter share the terminal.
#[derive(Clone)]
pub struct Repl(Rc<RefCell<Terminal>>);

impl Repl {
    /// `None` if the terminal cannot be used for editing.
    pub fn open() -> Option<Self> {
        let (mut editor, history) = (editing::editor().ok()?, History::open());
        history.entries().into_iter().for_each(|entry| _ = editor.add_history_entry(entry));
        let terminal =
            Terminal { editor, history, streams: Streams::new(), spinner: Spinner::new(), lines: VecDeque::new() };
        Some(Self(Rc::new(RefCell::new(terminal))))
    }

    /// Errors do not count towards the status: the user has seen them.
    pub fn run(&self, j: &mut Interpreter, options: &Options) -> Flow {
        let banner = format!("{VERSION}. Type help '' for the vocabulary. Ctrl-D or exit 0 leaves.\n");
        _ = j.host.write(Stream::Error, banner.as_bytes());
        let spinner = self.0.borrow().spinner.clone();
        spinner.during(|| session::run_options(j, options))?;
        if !options.skips_startup {
            spinner.during(|| session::attempt(j, run_startup))?;
        }
        spinner.during(|| session::run_immediate(j))?;
        // A name's colour depends on its value.
        _ = panics::guarded(j, Interpreter::define_whole_library);
        self.0.borrow_mut().editor.set_helper(Some(Assistant::new(j)));
        loop {
            match self.read_entry(j) {
                Ok(true) => spinner.during(|| self.run_entry(j))?,
                Ok(false) => return Continue(0),
                Err(error) if error.class() == Class::Attention => 0,
                Err(error) => return session::attempt(j, |_| Err(error)),
            };
        }
    }

    /// Whether there was one before the end of input.
    fn read_entry(&self, j: &Interpreter) -> Result<bool> {
        let terminal = &mut *self.0.borrow_mut();
        if let Some(assistant) = terminal.editor.helper_mut() {
            assistant.names = names::visible(j);
        }
        terminal.spinner.start_line();
        terminal.read_entry(PROMPT)
    }

    fn run_entry(&self, j: &mut Interpreter) -> Flow {
        while !self.0.borrow().lines.is_empty() {
            let run = |j: &mut Interpreter| j.read_sentence()?.map_or(Ok(()), |source| run_typed(j, &source));
            if session::attempt(j, run)? == signals::INTERRUPTED || session::run_immediate(j)? == signals::INTERRUPTED {
                break;
            }
        }
        Continue(0)
    }
}

/// It runs after any script on the command line, so a script does the same with the REPL as without.
fn run_startup(j: &mut Interpreter) -> Result<()> {
    let file = own_folders::configuration().map(|folder| folder.join("startup.ijs")).filter(|file| file.exists());
    file.map_or(Ok(()), |file| load::run_apart(j, |_| scripts::open(&file)))
}

/// A sentence that works may still not mean what it seems to.
fn run_typed(j: &mut Interpreter, source: &Arc<Source>) -> Result<()> {
    scripts::run_sentence(j, source, true)?;
    remark(j, source).map_or(Ok(()), |remark| j.host.write(Stream::Error, remark.as_bytes()))
}

impl Terminal {
    fn read_entry(&mut self, prompt: &str) -> Result<bool> {
        let Some(entry) = self.edit(prompt)? else { return Ok(false) };
        // A terminal without editing sends Ctrl-C at the prompt as a signal, which is not meant for this entry.
        interrupt::clear();
        let kept = entry.trim_end_matches('\n');
        if !kept.trim().is_empty() && self.editor.add_history_entry(kept).unwrap_or(false) {
            self.history.append(kept);
        }
        self.lines = entry.lines().map(String::from).collect();
        Ok(true)
    }

    fn edit(&mut self, prompt: &str) -> Result<Option<String>> {
        self.streams.flush()?;
        match self.editor.readline(prompt) {
            Ok(text) => Ok(Some(text)),
            Err(ReadlineError::Eof) => Ok(None),
            Err(ReadlineError::Interrupted) => Err(Class::Attention.into()),
            // Bytes that are not UTF-8 spoil only the line that they were typed in.
            Err(ReadlineError::Io(cause)) if cause.kind() == std::io::ErrorKind::InvalidData => {
                self.streams.write(Stream::Error, b"minij: that line was not UTF-8\n")?;
                Err(Class::Attention.into())
            }
            Err(cause) => Err(failure("read the terminal", &std::io::Error::other(cause))),
        }
    }

    /// A line that a running sentence asks for. It may be any text, so it gets no colours and no history.
    fn read_plain_line(&mut self) -> Result<Option<Vec<u8>>> {
        let (assistant, spinner) = (self.editor.helper_mut().map(std::mem::take), self.spinner.clone());
        self.editor.set_helper(None);
        // The editor redraws the whole line, so a question that the program has left on it becomes the prompt.
        let line = spinner.paused(|question| self.edit(question));
        self.editor.set_helper(assistant);
        Ok(line?.map(String::into_bytes))
    }
}

impl Host for Repl {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<()> {
        let Terminal { spinner, streams, .. } = &mut *self.0.borrow_mut();
        spinner.making_way(stream, bytes, || streams.write(stream, bytes))
    }

    fn screen(&self) -> Screen {
        self.0.borrow().streams.screen()
    }

    fn read_line(&mut self, prompt: &str) -> Result<Option<Vec<u8>>> {
        let terminal = &mut *self.0.borrow_mut();
        // Only the debugger has a prompt to show, and what it reads is an entry like any other.
        while terminal.lines.is_empty() && !prompt.trim().is_empty() {
            terminal.spinner.start_line();
            if !terminal.spinner.clone().paused(|_| terminal.read_entry(prompt))? {
                return Ok(None);
            }
        }
        terminal.lines.pop_front().map_or_else(|| terminal.read_plain_line(), |line| Ok(Some(line.into_bytes())))
    }
}
