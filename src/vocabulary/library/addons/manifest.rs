//! An add-on's `manifest.ijs`. It is a script from a stranger, so it is read as data and never run.

use super::search::is_add_on_path;
use crate::display::text::escaped;
use crate::error::{Class, Error, Result};
use crate::files::{disk, script};
use crate::kernel::{interrupt, stack};
use crate::syntax::words::{WordKind, Words, unquote};
use hashbrown::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

pub const FILE: &str = "manifest.ijs";

pub struct Manifest {
    /// The folder that holds the manifest, with no links in its path.
    pub root: PathBuf,
    /// Where the add-on goes below `~addons`, which is also its name.
    pub folder: String,
    pub version: String,
    pub depends: Vec<String>,
    /// Files and folders below the root. With none, the whole of it is meant.
    files: Vec<String>,
}

impl Manifest {
    pub fn read(root: &Path) -> Result<Self> {
        let root = disk::attempt(root, fs::canonicalize)?;
        if !root.join(FILE).is_file() {
            return Err(Class::FileName.because(format!("it holds no {FILE}, so it is not an add-on")));
        }
        let settings = settings(&script::read(&inside(&root, Path::new(FILE))?)?);
        let setting = |name: &str| match settings.get(name) {
            Some(None) => Err(refusal(format!("{name} is not given as plain text"))),
            Some(Some(text)) => Ok(text.trim().replace('\\', "/")),
            None => Ok(String::new()),
        };
        let list = |name: &str| -> Result<Vec<String>> {
            let text = setting(name)?;
            let entries = text.lines().map(|line| line.split("NB.").next().unwrap_or_default().trim());
            Ok(entries.filter(|entry| !entry.is_empty()).map(String::from).collect())
        };
        let folder = setting("FOLDER")?.trim_end_matches('/').to_owned();
        if !is_add_on_path(&folder) {
            let wanted = "a place inside the folder of add-ons, such as 'tables/csv'";
            return Err(refusal(format!("FOLDER must name {wanted}, not '{folder}'")));
        }
        let depends = list("DEPENDS")?.iter().flat_map(|line| line.split_whitespace()).map(String::from).collect();
        let version = escaped(setting("VERSION").unwrap_or_default());
        Ok(Self { folder, version, depends, files: list("FILES")?, root })
    }

    /// Copies the manifest and what it lists.
    pub fn copy_files(&self, destination: &Path) -> Result<()> {
        let whole = self.files.is_empty().then_some("");
        for entry in self.files.iter().map(String::as_str).chain(whole).chain([FILE]) {
            if entry.starts_with('/') || entry.contains(':') || entry.split('/').any(|step| step == "..") {
                return Err(refusal(format!("the file {entry} lies outside the add-on's folder")));
            }
            self.copy(Path::new(entry), destination)?;
        }
        Ok(())
    }

    fn copy(&self, entry: &Path, destination: &Path) -> Result<()> {
        stack::check()?;
        interrupt::poll()?;
        if entry.iter().any(|step| step.eq_ignore_ascii_case(".git")) {
            return Ok(());
        }
        let source = inside(&self.root, entry)?;
        if source.is_file() {
            let copy = destination.join(entry);
            disk::attempt(copy.parent().unwrap_or(destination), fs::create_dir_all)?;
            // An entry may be listed twice, and its first copy may be read-only.
            return if copy.exists() { Ok(()) } else { disk::attempt(&copy, |copy| fs::copy(source, copy)).map(drop) };
        }
        // A link to a folder could lead round in a circle.
        if !source.is_dir() || source != self.root.join(entry) {
            return Err(refusal(format!("{} is not a plain file or folder", entry.display())));
        }
        for child in disk::attempt(&source, fs::read_dir)? {
            self.copy(&entry.join(disk::attempt(&source, |_| child)?.file_name()), destination)?;
        }
        Ok(())
    }
}

/// Where an entry really is, if no link leads out of the root.
pub fn inside(root: &Path, entry: &Path) -> Result<PathBuf> {
    match fs::canonicalize(root.join(entry)) {
        Ok(real) if real.starts_with(root) => Ok(real),
        Ok(_) => Err(refusal(format!("{} leads outside the add-on's folder", entry.display()))),
        Err(cause) => Err(disk::fault(entry, &cause)),
    }
}

fn refusal(reason: String) -> Error {
    Class::Domain.because(format!("its manifest is refused: {reason}"))
}

/// The text of each name that the script assigns, or `None` where only running the script would tell.
fn settings(script: &[u8]) -> HashMap<String, Option<String>> {
    let mut settings = HashMap::new();
    let mut lines = script.split(|&byte| byte == b'\n');
    while let Some(line) = lines.next() {
        let words = Words::new(line).filter(|word| word.kind != WordKind::Comment);
        let words: Vec<_> = words.map(|word| (word.kind, &line[word.span.range()])).collect();
        let [(WordKind::Name, name), (_, b"=:" | b"=."), value @ ..] = &words[..] else { continue };
        let mut lines_up_to =
            |end: &[u8]| lines.by_ref().take_while(|line| line.trim_ascii() != end).collect::<Vec<_>>().join(&b'\n');
        let text = match value {
            [(WordKind::String, string)] => Some(unquote(string)),
            [(_, b"0" | b"noun"), (_, b":"), (_, b"0")] | [(_, b"0" | b"noun"), (_, b"define")] => {
                Some(lines_up_to(b")"))
            }
            [(WordKind::OpenBraces, _), (_, b")"), (_, b"n")] => Some(lines_up_to(b"}}")),
            _ => None,
        };
        let text = text.map(|text| String::from_utf8_lossy(&text).into_owned());
        settings.insert(String::from_utf8_lossy(name).into_owned(), text);
    }
    settings
}
