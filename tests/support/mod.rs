//! What the tests share: running the binary, finding files, and replaying transcripts.

pub mod console;
pub mod ebnf;
#[cfg(unix)]
pub mod terminal;
pub mod transcript;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

/// The binary under test, with no colour in its reports.
pub fn minij() -> Command {
    let_children_hear_ctrl_c();
    let mut command = Command::new(env!("CARGO_BIN_EXE_minij"));
    command.env("NO_COLOR", "1");
    hide_add_ons(&mut command);
    command
}

/// The add-ons of whoever runs the tests would win over the bundled ones.
pub fn hide_add_ons(command: &mut Command) -> &mut Command {
    let nowhere = Path::new(env!("CARGO_TARGET_TMPDIR")).join("no-data");
    command.env_remove("MINIJ_ADDONS").env("XDG_DATA_HOME", &nowhere).env("LOCALAPPDATA", &nowhere)
}

/// Tests that run in the background inherit a Ctrl-C that is ignored, and would pass that on. A handler is not passed on.
pub fn let_children_hear_ctrl_c() {
    _ = ctrlc::set_handler(|| std::process::exit(130));
}

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The files with this extension in a folder of the project. `ONLY=text` keeps those whose paths hold the text.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let only = std::env::var("ONLY").unwrap_or_default();
    let entries = std::fs::read_dir(project_path(folder)).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> = entries
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .filter(|path| path.to_string_lossy().contains(&only))
        .collect();
    paths.sort();
    paths
}

/// Whether `UPDATE=1` asks for expected files to be rewritten instead of checked.
pub fn is_updating() -> bool {
    std::env::var_os("UPDATE").is_some()
}

/// Checks each file, on all cores, and fails with every complaint.
pub fn check_each(paths: &[PathBuf], check: impl Fn(&Path) -> Vec<String> + Sync) {
    let (waiting, complaints) = (Mutex::new(paths.iter()), Mutex::new(Vec::new()));
    let next = || waiting.lock().unwrap().next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(path) = next() {
                    let found = check(path);
                    complaints.lock().unwrap().extend(found);
                }
            });
        }
    });
    let complaints = complaints.into_inner().unwrap();
    assert!(complaints.is_empty(), "\n{}\n{} differences", complaints.join("\n"), complaints.len());
}

#[derive(Debug)]
pub struct Finished {
    pub output: String,
    pub errors: String,
    pub status: Option<i32>,
}

/// Runs a command to its end, with this standard input.
pub fn finish(command: &mut Command, input: &str) -> Finished {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let ended = std::thread::scope(|scope| {
        // The program may end without reading its input.
        scope.spawn(move || pipe.write_all(input.as_bytes()).ok());
        child.wait_with_output().unwrap()
    });
    Finished { output: decode(&ended.stdout), errors: decode(&ended.stderr), status: ended.status.code() }
}

/// A byte that is not UTF-8 is written `\xNN`.
pub fn decode(bytes: &[u8]) -> String {
    bytes.utf8_chunks().map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}
