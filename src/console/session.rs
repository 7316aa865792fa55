//! Running sentences for a user: each error is reported, and decides the exit status.

use super::options::Options;
use super::signals;
use super::streams::has_colour;
use crate::array::Noun;
use crate::error::{Class, Error, Result, Source};
use crate::eval::explicit::{self, Kind};
use crate::eval::input::Script;
use crate::eval::names::{Locales, Name};
use crate::eval::{Interpreter, Stream};
use crate::kernel::interrupt;
use crate::report::Report;
use crate::report::panics::guarded;
use crate::vocabulary::foreigns::{immediate, scripts};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow::{self, Break, Continue};

/// Either goes on with the status so far, or leaves with the status given to `exit`.
pub type Flow = ControlFlow<u8, u8>;

/// Runs the script and the sentences on the command line, up to the first error.
pub fn run_options(j: &mut Interpreter, options: &Options) -> Flow {
    attempt(j, |j| {
        let arguments = Noun::collect(options.arguments.iter().map(Noun::text));
        j.locales.assign(Locales::Z, &Name::new("ARGV")?, arguments.into());
        if let Some(path) = &options.script {
            let mut script = scripts::open(path)?;
            script.echoes = options.echoes;
            scripts::run(j, script)?;
        }
        for text in &options.printed {
            let mut script = Script::new(text.clone(), None);
            script.echoes = options.echoes;
            j.reading(script, |j| -> Result<()> {
                while let Some(source) = j.read_sentence()? {
                    scripts::run_sentence(j, &source, true)?;
                }
                Ok(())
            })?;
        }
        if !options.silent.is_empty() {
            run_as_verb(j, &options.silent)?;
        }
        // Ctrl-C during the last sentence must stop a shell's loop too.
        if interrupt::is_requested() { Err(Class::Attention.into()) } else { Ok(()) }
    })
}

/// As in J's console, the sentences after `-js` are the lines of a verb, so control words work.
fn run_as_verb(j: &mut Interpreter, lines: &[Vec<u8>]) -> Result<()> {
    let body = Source::typed([&lines.join(&b'\n')[..], b"\n0"].concat());
    explicit::define(j, Kind::Monad, body)?.verb()?.monad(j, Noun::empty()).map(drop)
}

/// Shows the result of each sentence of the input, and carries on after an error.
pub fn run_input(j: &mut Interpreter) -> Flow {
    let (mut status, mut has_more) = (0, true);
    while has_more {
        let outcome = attempt(j, |j| {
            let source = j.read_sentence();
            has_more = source.as_ref().map_or_else(|error| error.class() != Class::Interface, Option::is_some);
            source?.map_or(Ok(()), |source| scripts::run_sentence(j, &source, true))
        })?;
        status = status.max(outcome.max(run_immediate(j)?).min(1));
    }
    Continue(status)
}

/// Runs the sentence that `9!:27` left for the console, for as long as `9!:29` asks.
pub fn run_immediate(j: &mut Interpreter) -> Flow {
    let mut status = 0;
    while status != signals::INTERRUPTED
        && let Some(source) = immediate::take_due(j)
    {
        status = attempt(j, |j| interrupt::poll().and_then(|()| scripts::run_sentence(j, &source, true)))?;
    }
    Continue(status)
}

/// Runs `work`, and reports its error if it has one.
pub fn attempt(j: &mut Interpreter, work: impl FnOnce(&mut Interpreter) -> Result<()>) -> Flow {
    j.debugger.console = Some(super::suspension::run);
    let outcome = guarded(j, work);
    interrupt::clear();
    let Err(error) = outcome else { return Continue(0) };
    if let Class::Exit(status) = error.class() {
        return Break(status as u8);
    }
    if j.debugger.is_unwinding {
        // The cause was reported when it suspended the definitions that have now been abandoned.
        j.debugger.reset();
        return Continue(1);
    }
    report(j, &error);
    let status = if error.class() == Class::Attention { signals::INTERRUPTED } else { 1 };
    j.last_error = Some(error);
    Continue(status)
}

pub fn report(j: &mut Interpreter, error: &Error) {
    let has_colour = has_colour(io::stderr().is_terminal());
    let text = guarded(j, |j| Ok(Report::new(error).with_advice(j, error).render(has_colour)))
        .unwrap_or_else(|_| format!("|{error}\n"));
    // The first write only flushes, so that a fault of the output cannot swallow the report.
    _ = j.host.write(Stream::Error, b"");
    _ = j.host.write(Stream::Error, text.as_bytes());
}
