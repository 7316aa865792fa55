//! A running minij, in a folder of its own, that answers one sentence at a time.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(120);
const MARK: &str = "@@@done@@@";

#[cfg_attr(not(unix), expect(dead_code, reason = "only the Unix tests look in the folder"))]
pub struct Console {
    child: Child,
    heard: Receiver<Vec<u8>>,
    folder: TempDir,
}

impl Console {
    pub fn start() -> Self {
        Self::of(super::minij())
    }

    /// A console under `ulimit -v`.
    #[cfg(unix)]
    pub fn capped(megabytes: u32) -> Self {
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("ulimit -v {}; exec \"$0\"", megabytes * 1024)).arg(super::minij().get_program());
        Self::of(shell)
    }

    fn of(mut command: Command) -> Self {
        let (folder, (mut reader, writer)) = (TempDir::new().unwrap(), std::io::pipe().unwrap());
        let child = super::hide_add_ons(&mut command)
            .current_dir(&folder)
            .env("HOME", folder.path())
            .stdin(Stdio::piped())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let (sender, heard) = mpsc::channel();
        std::thread::spawn(move || {
            let mut chunk = vec![0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut chunk)
                && sender.send(chunk[..length].to_vec()).is_ok()
            {}
        });
        Self { child, heard, folder }
    }

    #[cfg(unix)]
    pub fn folder(&self) -> &std::path::Path {
        self.folder.path()
    }

    /// All that a sentence prints on both streams, or `None` after a crash or a hang.
    pub fn ask(&mut self, sentence: &str) -> Option<String> {
        self.ask_within(sentence.as_bytes(), PATIENCE)
    }

    pub fn ask_within(&mut self, sentence: &[u8], patience: Duration) -> Option<String> {
        self.child.stdin.as_mut()?.write_all(&[sentence, format!("\n'{MARK}'\n").as_bytes()].concat()).ok()?;
        self.answer(patience)
    }

    fn answer(&self, patience: Duration) -> Option<String> {
        let (mut answer, end, deadline) = (Vec::new(), format!("{MARK}\n"), Instant::now() + patience);
        while !answer.ends_with(end.as_bytes()) {
            answer.extend(self.heard.recv_timeout(deadline.checked_duration_since(Instant::now())?).ok()?);
        }
        Some(super::decode(&answer[..answer.len() - end.len()]))
    }

    /// Presses Ctrl-C once a sentence has run for a while. Gives what it then prints, if it stops in time.
    #[cfg(unix)]
    pub fn ask_and_interrupt(&mut self, sentence: &str, patience: Duration) -> Option<String> {
        const HEAD_START: Duration = Duration::from_millis(250);
        self.ask_within(sentence.as_bytes(), HEAD_START).or_else(|| {
            self.press_ctrl_c();
            self.answer(patience)
        })
    }

    #[cfg(unix)]
    fn press_ctrl_c(&self) {
        Command::new("sh").arg("-c").arg(format!("kill -INT {}", self.child.id())).status().unwrap();
    }

    /// Presses Ctrl-C and ends the input. There is no status if the process does not then stop in time.
    #[cfg(unix)]
    pub fn interrupt(mut self, patience: Duration) -> Option<std::process::ExitStatus> {
        self.press_ctrl_c();
        drop(self.child.stdin.take());
        let deadline = Instant::now() + patience;
        while self.child.try_wait().unwrap().is_none() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(5));
        }
        self.child.try_wait().unwrap()
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
