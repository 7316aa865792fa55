//! Ctrl-C while minij waits, how the process ends, and output that must not wait.

use crate::support::console::Console;
use crate::support::minij;
use rustix::process::{Pid, Signal, kill_process};
use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// Enough for a debug build on a busy machine, and far less than anything here would take by itself.
const PATIENCE: Duration = Duration::from_secs(20);
const ENDLESS: &str = "{{ while. 1 do. end. }} 0";

/// A process whose output goes to a file.
struct Running {
    child: Child,
    folder: TempDir,
}

impl Running {
    fn start(command: &mut Command) -> Self {
        let folder = TempDir::new().unwrap();
        let output = File::create(folder.path().join("out")).unwrap();
        let command = command.current_dir(&folder).stdin(Stdio::piped()).stdout(output).stderr(Stdio::null());
        Self { child: command.spawn().unwrap(), folder }
    }

    #[track_caller]
    fn wait_for_output(&self, text: &str) {
        eventually(|| (fs::read_to_string(self.folder.path().join("out")).unwrap() == text).then_some(()));
    }

    fn press_ctrl_c(&self) {
        kill_process(Pid::from_child(&self.child), Signal::INT).unwrap();
    }

    #[track_caller]
    fn status(&mut self) -> ExitStatus {
        eventually(|| self.child.try_wait().unwrap())
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

#[track_caller]
fn eventually<T>(mut ask: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(start.elapsed() < PATIENCE, "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}

fn through_shell(command: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).arg(minij().get_program());
    shell
}

#[test]
fn output_arrives_while_a_loop_runs() {
    Running::start(minij().args(["-e", "echo\"0 i. 3", "-e", "0 0 $ stdout 'open'", "-e", ENDLESS]))
        .wait_for_output("0\n1\n2\nopen");
}

#[test]
fn a_burst_of_output_keeps_its_order() {
    let mut running =
        Running::start(minij().args(["-e", "r =: {{ echo y [ stdout (1e5 * 0 = 9e3 | y) $ '-' }}\"0 i. 3e4"]));
    assert!(running.status().success());
    let line =
        |number: usize| format!("{}{number}\n", "-".repeat(if number.is_multiple_of(9000) { 100_000 } else { 0 }));
    running.wait_for_output(&(0..30_000).map(line).collect::<String>());
}

#[test]
fn a_script_dies_of_ctrl_c_whatever_it_is_doing() {
    for sentence in [ENDLESS, "1!:1 ] 3", "fread 'pipe'", "2!:0 :: 0: 'exec sleep 99'", "6!:3 ] 99"] {
        let mut running = Running::start(minij().args(["-e", "r =: 2!:0 'mkfifo pipe'", "-e", "1", "-e", sentence]));
        running.wait_for_output("1\n");
        running.press_ctrl_c();
        assert_eq!(running.status().signal(), Some(libc::SIGINT), "{sentence}");
    }
}

#[test]
fn a_script_dies_of_ctrl_c_when_nobody_reads_its_output() {
    let mut command =
        through_shell("mkfifo pipe; exec \"$0\" -e \"r =: 'a' fwrite 'out'\" -e \"stdout 1e7 $ 'x'\" 1<> pipe");
    let mut running = Running::start(&mut command);
    running.wait_for_output("a");
    std::thread::sleep(Duration::from_millis(200));
    running.press_ctrl_c();
    assert_eq!(running.status().signal(), Some(libc::SIGINT));
}

#[test]
fn exit_130_is_no_signal() {
    assert_eq!(Running::start(minij().args(["-e", "exit 130"])).status().code(), Some(130));
}

#[test]
fn an_ignored_ctrl_c_stays_ignored() {
    let mut running = Running::start(&mut through_shell("trap '' INT; exec \"$0\" -e 1 -e \"# 1!:1 ] 3\""));
    running.wait_for_output("1\n");
    running.press_ctrl_c();
    std::thread::sleep(Duration::from_millis(200));
    drop(running.child.stdin.take());
    assert_eq!(running.status().code(), Some(0));
    running.wait_for_output("1\n0\n");
}

#[test]
fn ctrl_c_ends_a_wait_and_the_session_goes_on() {
    for sentence in [
        "fread 'pipe'",
        "readnpy 'pipe'",
        "readnpz 'pipe'",
        "load 'pipe'",
        "'a' fwrite 'pipe'",
        "(1e6 $ 'a') fappend 'pipe' [ 2!:1 'sleep 3 < pipe > held 2>&1 &'",
        "fread 'pipe' [ 2!:1 '(printf a; sleep 3) > pipe 2> held &'",
        "2!:0 'exec sleep 99'",
        "2!:1 'trap \"\" INT; exec sleep 99'",
    ] {
        let mut console = Console::start();
        console.ask("kept =: 42 [ 2!:0 'mkfifo pipe'").unwrap();
        let answer = console.ask_and_interrupt(&format!("kept =: {sentence}"), PATIENCE);
        assert!(answer.as_ref().is_some_and(|report| report.contains("attention interrupt")), "{sentence}: {answer:?}");
        assert_eq!(console.ask("kept").unwrap(), "42\n");
    }
}
