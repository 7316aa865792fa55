//! Running another program, with a wait that gives way to Ctrl-C.

use super::blocking::{self, BETWEEN_POLLS, Interruptible};
use crate::error::{Class, Error, Result};
use crate::kernel::interrupt;
use std::io;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

/// How long a program has to end by itself after Ctrl-C, which a terminal sends to it as well.
const GRACE: Duration = Duration::from_millis(200);

/// Also gives what the program wrote to a pipe. Its output or its errors may be piped, but not both.
pub fn run(command: &mut Command) -> Result<(ExitStatus, Vec<u8>)> {
    let program = command.get_program().display().to_string();
    let failure = |cause: &io::Error| match blocking::was_ctrl_c(cause) {
        true => Class::Attention.into(),
        false => Class::Interface.because(format!("cannot run {program}: {cause}")),
    };
    let mut child = command.spawn().map_err(|cause| failure(&cause))?;
    let (status, bytes) = finish(&mut child, &failure).inspect_err(|_| stop(&mut child))?;
    // A program can die of Ctrl-C before minij hears of it, and `try.` must not take that for a failure.
    if ended_by_ctrl_c(status) {
        wait_until(Some(GRACE), || Ok(interrupt::is_requested().then_some(())))?;
    }
    interrupt::poll()?;
    Ok((status, bytes))
}

fn finish(child: &mut Child, failure: &impl Fn(&io::Error) -> Error) -> Result<(ExitStatus, Vec<u8>)> {
    let bytes = match (child.stdout.take(), child.stderr.take()) {
        (Some(output), _) => blocking::read_to_end(Interruptible(output), 0, failure)?,
        (None, Some(errors)) => blocking::read_to_end(Interruptible(errors), 0, failure)?,
        (None, None) => Vec::new(),
    };
    let status =
        wait_until(None, || interrupt::poll().and_then(|()| child.try_wait().map_err(|cause| failure(&cause))))?;
    Ok((status.expect("a wait with no limit has a result"), bytes))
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
