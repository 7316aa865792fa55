//! minij on a pseudo-terminal, seen through an emulated screen.

use pty_process::blocking::{Command, Pty};
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::Path;
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(20);
const SIZE: [u16; 2] = [60, 100];

pub struct Terminal {
    child: Child,
    pty: Arc<Pty>,
    heard: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

impl Terminal {
    /// Starts the REPL with `home` as its home and its folder, and waits for the prompt.
    pub fn start(home: &Path, variables: &[(&str, &str)]) -> Self {
        let mut terminal = Self::spawn(home, variables, &[]);
        if variables.contains(&("TERM", "dumb")) {
            terminal.wait_until(|terminal| terminal.screen().cursor_position() == (1, 3));
        } else {
            terminal.wait_for_prompt_after("leaves.");
        }
        terminal
    }

    pub fn spawn(home: &Path, variables: &[(&str, &str)], arguments: &[&str]) -> Self {
        super::let_children_hear_ctrl_c();
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(SIZE[0], SIZE[1])).unwrap();
        let command = Command::new(env!("CARGO_BIN_EXE_minij")).current_dir(home).env_clear().env("HOME", home);
        let child =
            command.env("TERM", "xterm-256color").envs(variables.iter().copied()).args(arguments).spawn(pts).unwrap();
        let (pty, (sender, heard)) = (Arc::new(pty), mpsc::channel());
        let reader = pty.clone();
        std::thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = (&*reader).read(&mut chunk)
                && sender.send(chunk[..length].to_vec()).is_ok()
            {}
        });
        let [rows, columns] = SIZE.map(|length| NonZeroU16::new(length).unwrap());
        Self { child, pty, heard, emulator: vt100::Parser::new(rows, columns, 0) }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.emulator.screen()
    }

    /// What is on the screen, with no blanks at the ends of lines.
    pub fn text(&self) -> String {
        self.screen().contents().trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    pub fn wait_until(&mut self, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self) {
            let Ok(bytes) = self.heard.recv_timeout(deadline.saturating_duration_since(Instant::now())) else {
                panic!("the screen stayed as:\n{}", self.text())
            };
            self.emulator.process(&bytes);
        }
        self
    }

    /// Waits until the screen's text ends like this.
    #[track_caller]
    pub fn wait_for(&mut self, ending: &str) -> &mut Self {
        self.wait_until(|terminal| terminal.text().ends_with(ending))
    }

    /// As [`Self::wait_for`], and until the editor is waiting on an empty line.
    #[track_caller]
    pub fn wait_for_prompt_after(&mut self, ending: &str) -> &mut Self {
        let is_editing = |screen: &vt100::Screen| screen.bracketed_paste() && screen.cursor_position().1 == 3;
        self.wait_until(|terminal| terminal.text().ends_with(ending) && is_editing(terminal.screen()))
    }

    pub fn status(&mut self) -> Option<i32> {
        self.child.wait().unwrap().code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
