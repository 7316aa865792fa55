//! The history file. Its format is in `docs/repl.md`, and every later release must read it.
//!
//! The file is only ever appended to, an entry in one write, so REPLs that share it lose nothing.

use crate::files::own_folders;
use std::env;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

pub const MOST_ENTRIES: usize = 10_000;
/// Only this much of the file's end is read, so that a long history does not slow the start.
const MOST_BYTES: u64 = 4 << 20;
/// No entry is written with this start. It is kept for whatever later releases need to store.
const RESERVED: &str = r"\#";

/// History is a convenience: where it cannot be kept, the REPL goes on without it.
pub struct History(Option<PathBuf>);

impl History {
    pub fn open() -> Self {
        Self(env::var_os("MINIJ_HISTORY").map(PathBuf::from).or_else(|| Some(own_folders::state()?.join("history"))))
    }

    /// Oldest first.
    pub fn entries(&self) -> Vec<String> {
        let bytes = self.0.as_deref().and_then(|path| read_end(path).ok()).unwrap_or_default();
        let text = String::from_utf8_lossy(&bytes);
        text.lines().filter(|line| !line.is_empty() && !line.starts_with(RESERVED)).map(decode).collect()
    }

    pub fn append(&self, entry: &str) {
        _ = self.0.as_deref().map(|path| append_line(path, &encode(entry)));
    }
}

/// The whole lines at the end of a file.
fn read_end(path: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    let start = file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(MOST_BYTES)))?;
    file.take(MOST_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes.split_off(if start > 0 { memchr::memchr(b'\n', &bytes).unwrap_or(bytes.len()) } else { 0 }))
}

fn append_line(path: &Path, line: &str) -> io::Result<()> {
    path.parent().map(fs::create_dir_all).transpose()?;
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let (mut file, mut last) = (options.read(true).append(true).create(true).open(path)?, [b'\n']);
    // A line that a full disk cut short must not swallow this one.
    _ = file.seek(SeekFrom::End(-1)).and_then(|_| file.read_exact(&mut last));
    file.write_all(format!("{}{line}\n", if last == [b'\n'] { "" } else { "\n" }).as_bytes())
}

fn encode(entry: &str) -> String {
    entry.replace('\\', r"\\").replace('\n', r"\n").replace('\r', r"\r")
}

fn decode(line: &str) -> String {
    line.split(r"\\").map(|part| part.replace(r"\n", "\n").replace(r"\r", "\r")).collect::<Vec<_>>().join(r"\")
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Never edit this fixture: it stands for the files that users already have.
    #[test]
    fn the_first_format_still_opens() {
        let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/history-1");
        let entries = ["1 + 2", r"+/\ i. 5", "f =: 3 : 0\n  y + 1\n)", r"'\n' , 'żółw'", r"\# 1", "# 1 2", r"<\. 1"];
        assert_eq!(History(Some(fixture)).entries(), entries);
    }

    #[test]
    fn a_line_cut_short_spoils_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("history");
        fs::write(&path, "1 + 2\n3 +").unwrap();
        let history = History(Some(path));
        history.append("4");
        assert_eq!(history.entries(), ["1 + 2", "3 +", "4"]);
    }

    proptest! {
        #[test]
        fn any_entry_comes_back_from_one_line(entry in r"[\\nr#\n\r aż]{0,12}") {
            let line = encode(&entry);
            prop_assert!(!line.contains(['\n', '\r']) && !line.starts_with(RESERVED));
            prop_assert_eq!(decode(&line), entry);
        }
    }
}
