//! `2!:` The host: its commands, its environment and this process.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{INFINITE, Interpreter, Monad, Primitive, Stream};
use crate::files::{command, disk};
use std::process::{Command, Stdio};

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("2!:0").monad(
        Monad::interpreted("Host", 1, |j, y| command(j, &y, Stdio::piped()))
            .help("The output of a command of the shell, which must succeed.", "2 {. 2!:0 'echo hi'"),
    ),
    Primitive::verb("2!:1").monad(
        Monad::interpreted("Spawn", 1, |j, y| command(j, &y, Stdio::inherit()))
            .help("Runs a command of the shell, which writes to standard output itself.", "$ 2!:1 'exit 0'"),
    ),
    Primitive::verb("2!:5").monad(
        Monad::new("Environment", 1, variable)
            .help("The value of an environment variable, or 0 if it is not set.", "2!:5 'NO_SUCH_VARIABLE'"),
    ),
    Primitive::verb("2!:6").monad(
        Monad::new("Process", INFINITE, |_| Ok(Noun::atom(i64::from(std::process::id()))))
            .help("The number of this process.", "0 < 2!:6 ''"),
    ),
    Primitive::verb("2!:55").monad(Monad::new("Exit", INFINITE, exit).help("Ends the program with status y.", "2!:55")),
];

const SHELL: [&str; 2] = if cfg!(windows) { ["cmd", "/C"] } else { ["sh", "-c"] };

fn command(j: &mut Interpreter, y: &Noun, output: Stdio) -> Result<Noun> {
    let text = super::copyable_text(y)?;
    j.host.write(Stream::Error, b"")?;
    let (status, bytes) = command::run(Command::new(SHELL[0]).args([SHELL[1], &text]).stdout(output))?;
    if !status.success() {
        return Err(Class::Interface.because(format!("the command ended with {status}")));
    }
    Ok(Noun::list(bytes))
}

fn variable(y: Noun) -> Result<Noun> {
    Ok(std::env::var_os(super::copyable_text(&y)?).map_or(Noun::atom(false), disk::name))
}

fn exit(y: Noun) -> Result<Noun> {
    Err(Class::Exit(y.to_integers()?.first().map_or(0, |&status| status as i32)).into())
}
