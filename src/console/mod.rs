//! The command line, the REPL and error reports.

use crate::error::{Class, Result};
use crate::eval::{Host, Interpreter, Stream};
use crate::kernel::{stack, tuning};
use crate::vocabulary::{self, foreigns::scripts};
use std::io::{BufRead, Write};
use std::process::ExitCode;

struct Pipes;

impl Host for Pipes {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<()> {
        let written = match stream {
            Stream::Output => std::io::stdout().write_all(bytes).and_then(|()| std::io::stdout().flush()),
            Stream::Error => std::io::stderr().write_all(bytes),
        };
        written.map_err(|_| Class::Exit(0).into())
    }

    fn read_line(&mut self, _prompt: &str) -> Result<Option<Vec<u8>>> {
        Ok(std::io::stdin().lock().split(b'\n').next().and_then(|line| line.ok()))
    }
}

pub fn main() -> ExitCode {
    tuning::read_environment();
    stack::with_large(|| {
        let mut j = Interpreter::new(vocabulary::vocabulary(), Box::new(Pipes));
        while let Ok(Some(source)) = j.read_sentence() {
            if let Err(error) = scripts::run_sentence(&mut j, &source, true) {
                if let Class::Exit(status) = error.class() {
                    return ExitCode::from(status as u8);
                }
                eprintln!("|{error}\n|   {:?}", error.details().fact);
                j.last_error = Some(error);
            }
        }
        ExitCode::SUCCESS
    })
}
