//! The command line and the REPL.

mod options;
mod output;
mod repl;
mod session;
mod signals;
mod streams;
mod suspension;

#[cfg(feature = "python")]
pub use repl::{completion::complete, entry::is_unfinished};

use crate::eval::{Host, Interpreter, Stream};
use crate::help;
use crate::kernel::{stack, threads, tuning};
use crate::report::panics;
use options::{Options, Request};
use repl::Repl;
use session::Flow;
use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow::{Break, Continue};
use std::process::ExitCode;
use streams::Streams;

const VERSION: &str = concat!("minij ", env!("CARGO_PKG_VERSION"));
const BAD_COMMAND_LINE: u8 = 2;

pub fn main() -> ExitCode {
    command(std::env::args_os()).into()
}

/// The exit status for a command line, whose words begin with the program's name.
pub fn command(words: impl Iterator<Item = OsString>) -> u8 {
    match options::parse(words) {
        Ok(Request::Run(options)) => return stack::with_large(|| run(&options)),
        Ok(Request::Help) => _ = write!(io::stdout(), "{}", options::USAGE),
        Ok(Request::Version) => _ = writeln!(io::stdout(), "{VERSION}"),
        Err(complaint) => {
            _ = writeln!(io::stderr(), "minij: {complaint}\nTry 'minij --help'.");
            return BAD_COMMAND_LINE;
        }
    }
    0
}

fn run(options: &Options) -> u8 {
    tuning::read_environment();
    options.threads.into_iter().for_each(threads::set_count);
    panics::quieten();
    let repl = (options.reads_input() && io::stdin().is_terminal()).then(Repl::open).flatten();
    signals::handle_ctrl_c(repl.is_some());
    let host: Box<dyn Host> = match &repl {
        Some(repl) => Box::new(repl.clone()),
        None => Box::new(Streams::new()),
    };
    let mut j = Interpreter::new(help::vocabulary(), host);
    let ending = match &repl {
        Some(repl) => repl.run(&mut j, options),
        None => run_batch(&mut j, options),
    };
    let flushed = session::attempt(&mut j, |j| j.host.write(Stream::Error, b""));
    if ending == Continue(signals::INTERRUPTED) {
        signals::die();
    }
    let (Break(status) | Continue(status)) = ending;
    // The system takes the memory back faster than dropping each noun would.
    std::mem::forget(j);
    status.max(flushed.continue_value().unwrap_or(0))
}

fn run_batch(j: &mut Interpreter, options: &Options) -> Flow {
    let mut status = session::run_options(j, options)?;
    if status != signals::INTERRUPTED {
        status = status.max(session::run_immediate(j)?);
    }
    Continue(if options.reads_input() { status.max(session::run_input(j)?) } else { status })
}
