//! A running minij, in a folder of its own, that answers one sentence at a time.

use std::io::{Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(120);
const MARK: &str = "@@@done@@@";

pub struct Console {
    child: Child,
    heard: Receiver<Vec<u8>>,
    _folder: TempDir,
}

impl Console {
    pub fn start() -> Self {
        let (folder, (mut reader, writer)) = (TempDir::new().unwrap(), std::io::pipe().unwrap());
        let child = super::minij()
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
        Self { child, heard, _folder: folder }
    }

    /// All that a sentence prints on both streams, or `None` after a crash or a hang.
    pub fn ask(&mut self, sentence: &str) -> Option<String> {
        self.child.stdin.as_mut()?.write_all(format!("{sentence}\n'{MARK}'\n").as_bytes()).ok()?;
        let (mut answer, end) = (Vec::new(), format!("{MARK}\n"));
        while !answer.ends_with(end.as_bytes()) {
            answer.extend(self.heard.recv_timeout(PATIENCE).ok()?);
        }
        Some(super::decode(&answer[..answer.len() - end.len()]))
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
