//! `2!:` The host: its commands, its environment and this process.

use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::{INFINITE, Interpreter, Monad, Primitive, Stream};
use crate::files::blocking::{self, BETWEEN_POLLS, Interruptible};
use crate::files::disk;
use crate::kernel::interrupt;
use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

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
/// How long a command has to end by itself after Ctrl-C, which a terminal sends to it as well.
const GRACE: Duration = Duration::from_millis(200);

fn command(j: &mut Interpreter, y: &Noun, output: Stdio) -> Result<Noun> {
    let text = super::copyable_text(y)?;
    j.note_effect();
    j.host.write(Stream::Error, b"")?;
    let spawned = Command::new(SHELL[0]).args([SHELL[1], &text]).stdout(output).spawn();
    let mut child = spawned.map_err(|cause| failure(&cause))?;
    let (status, bytes) = finish(&mut child).inspect_err(|_| stop(&mut child))?;
    // A command can die of Ctrl-C before minij hears of it, and `try.` must not take that for a failure.
    if ended_by_ctrl_c(status) {
        wait_until(Some(GRACE), || Ok(interrupt::is_requested().then_some(())))?;
    }
    interrupt::poll()?;
    if !status.success() {
        return Err(Class::Interface.because(format!("the command ended with {status}")));
    }
    Ok(Noun::list(bytes))
}

fn finish(child: &mut Child) -> Result<(ExitStatus, Vec<u8>)> {
    let output = child.stdout.take().map(|pipe| blocking::read_to_end(Interruptible(pipe), 0, failure)).transpose()?;
    let status =
        wait_until(None, || interrupt::poll().and_then(|()| child.try_wait().map_err(|cause| failure(&cause))))?;
    Ok((status.expect("a wait with no limit has a result"), output.unwrap_or_default()))
}

fn stop(child: &mut Child) {
    if !matches!(wait_until(Some(GRACE), || Ok(child.try_wait().ok().flatten())), Ok(Some(_))) && child.kill().is_ok() {
        _ = child.wait();
    }
}

/// Asks until there is an answer or the time is up. Each pause is a small share of the time so far.
fn wait_until<T>(patience: Option<Duration>, mut ask: impl FnMut() -> Result<Option<T>>) -> Result<Option<T>> {
    let start = Instant::now();
    loop {
        let answer = ask()?;
        if answer.is_some() || patience.is_some_and(|patience| start.elapsed() > patience) {
            return Ok(answer);
        }
        std::thread::sleep((start.elapsed() / 16).min(BETWEEN_POLLS));
    }
}

fn ended_by_ctrl_c(status: ExitStatus) -> bool {
    #[cfg(unix)]
    if std::os::unix::process::ExitStatusExt::signal(&status) == Some(libc::SIGINT) {
        return true;
    }
    status.code() == Some(130)
}

fn failure(cause: &io::Error) -> Error {
    if blocking::was_ctrl_c(cause) {
        return Class::Attention.into();
    }
    Class::Interface.because(format!("cannot run {}: {cause}", SHELL[0]))
}

fn variable(y: Noun) -> Result<Noun> {
    Ok(std::env::var_os(super::copyable_text(&y)?).map_or(Noun::atom(false), disk::name))
}

fn exit(y: Noun) -> Result<Noun> {
    Err(Class::Exit(y.to_integers()?.first().map_or(0, |&status| status as i32)).into())
}
