//! `install`. An add-on and all that it depends on are gathered aside, and only then moved into place.

use super::manifest::Manifest;
use super::origin::{Origin, Repository};
use super::search::{self, add_on_of, full_name};
use crate::array::Noun;
use crate::display::text::escaped;
use crate::error::{Class, Error, Fact, Result};
use crate::eval::{INFINITE, Interpreter, Monad, Primitive, Stream};
use crate::files::{disk, rewrite};
use crate::kernel::stack;
use crate::vocabulary::library::load::names;
use crate::vocabulary::library::paths::path;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub static BUILT_INS: &[Primitive] =
    &[Primitive::verb("install").monad(Monad::interpreted("Install", INFINITE, install_each).help(
        "Fetches add-ons, each given as 'stats/base', 'github:owner/repository', a git URL or a folder.",
        "install ''",
    ))];

fn install_each(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    for name in names(j, &y)? {
        let text = disk::plausible_name(&name)?.to_text()?;
        install(j, &name).map_err(|error| concerning(&format!("cannot install {text}"), error))?;
    }
    Ok(Noun::empty_table())
}

fn concerning(subject: &str, error: Error) -> Error {
    match &error.details().fact {
        Some(Fact::Note(note)) => error.class().because(format!("{subject}: {note}")),
        _ => error,
    }
}

fn install(j: &mut Interpreter, name: &Noun) -> Result<()> {
    let origin = Origin::new(j, name)?;
    if let Origin::Repository(Repository { add_on: Some(add_on), .. }) = &origin {
        if search::is_ours(add_on) {
            return say(j, &format!("{add_on} is built into minij"));
        }
        if let Some(obstacle) = search::obstacle(add_on) {
            return Err(Class::Nonce.because(obstacle));
        }
    }
    let mut work = Installation::begin(path(j, &Noun::text("~addons"))?)?;
    let manifest = work.fetch(j, &origin)?;
    work.gather(j, manifest)?;
    work.finish(j)
}

fn say(j: &mut Interpreter, line: &str) -> Result<()> {
    j.write(format!("{}\n", escaped(line)).as_bytes())?;
    j.host.write(Stream::Error, b"")
}

struct Installation {
    add_ons: PathBuf,
    /// It lies among the add-ons, so that a rename moves anything from it into place. It goes when the work ends.
    scratch: PathBuf,
    clones: usize,
    /// The add-on that was asked for comes first.
    gathered: Vec<Gathered>,
}

struct Gathered {
    folder: String,
    version: String,
    files: PathBuf,
}

impl Installation {
    fn begin(add_ons: PathBuf) -> Result<Self> {
        if add_ons.starts_with("~addons") {
            return Err(Class::FileName.because("there is no home folder to keep add-ons in"));
        }
        disk::attempt(&add_ons, fs::create_dir_all)?;
        let add_ons = disk::attempt(&add_ons, fs::canonicalize)?;
        let mut number = 0;
        loop {
            let scratch = add_ons.join(format!(".installing-{number}"));
            match fs::create_dir(&scratch) {
                Ok(()) => return Ok(Self { add_ons, scratch, clones: 0, gathered: Vec::new() }),
                Err(cause) if cause.kind() == ErrorKind::AlreadyExists => number += 1,
                Err(cause) => return Err(disk::fault(&add_ons, &cause)),
            }
        }
    }

    fn fetch(&mut self, j: &mut Interpreter, origin: &Origin) -> Result<Manifest> {
        let repository = match origin {
            Origin::Folder(folder) => return Manifest::read(folder),
            Origin::Repository(repository) => repository,
        };
        say(j, &format!("fetching {}", repository.url.display()))?;
        self.clones += 1;
        let manifest = Manifest::read(&repository.fetch(&self.scratch.join(format!("clone-{}", self.clones)))?)?;
        if repository.add_on.as_ref().is_some_and(|wanted| *wanted != manifest.folder) {
            return Err(Class::Domain.because(format!("its repository holds another add-on, {}", manifest.folder)));
        }
        Ok(manifest)
    }

    fn gather(&mut self, j: &mut Interpreter, manifest: Manifest) -> Result<()> {
        stack::check()?;
        self.check_nothing_is_lost(&manifest)?;
        let files = self.scratch.join(format!("files-{}", self.gathered.len()));
        manifest.copy_files(&files)?;
        self.gathered.push(Gathered { folder: manifest.folder, version: manifest.version, files });
        manifest.depends.iter().try_for_each(|name| {
            self.gather_if_missing(j, name).map_err(|error| concerning(&format!("it depends on {name}"), error))
        })
    }

    /// Installing replaces the whole of the add-on's folder.
    fn check_nothing_is_lost(&self, manifest: &Manifest) -> Result<()> {
        let place = self.add_ons.join(&manifest.folder);
        let refuse = |place: &Path, reason: &str| Err(Class::Domain.because(format!("{} {reason}", place.display())));
        if place.join(".git").exists() {
            return refuse(&place, "is a clone of git's, and may hold work of yours; update it with git, or move it");
        }
        if manifest.root.starts_with(&place) {
            return refuse(&place, "is where it is installed already");
        }
        if self.add_ons.starts_with(&manifest.root) {
            return refuse(&manifest.root, "holds the folder of add-ons itself");
        }
        Ok(())
    }

    fn gather_if_missing(&mut self, j: &mut Interpreter, name: &str) -> Result<()> {
        let origin = match full_name(name).as_deref().map(add_on_of) {
            Some(add_on) if self.has(j, add_on)? => return Ok(()),
            Some(add_on) if let Some(obstacle) = search::obstacle(add_on) => {
                return say(j, &format!("passing over a dependency: {obstacle}"));
            }
            Some(add_on) => Origin::Repository(Repository::of_add_on(add_on)),
            None => Origin::new(j, &Noun::text(name))?,
        };
        let manifest = self.fetch(j, &origin)?;
        if self.has(j, &manifest.folder)? { Ok(()) } else { self.gather(j, manifest) }
    }

    fn has(&self, j: &mut Interpreter, add_on: &str) -> Result<bool> {
        let is_gathered = self.gathered.iter().any(|gathered| gathered.folder == add_on);
        Ok(is_gathered || search::is_ours(add_on) || search::is_installed(j, add_on)?)
    }

    /// Only the last step can replace anything, since the others add what was missing.
    fn finish(&self, j: &mut Interpreter) -> Result<()> {
        for Gathered { folder, version, files } in self.gathered.iter().rev() {
            let place = self.add_ons.join(folder);
            disk::attempt(&place, |place| rewrite::replace_folder(place, files))?;
            say(j, &format!("installed {} in {}", [&**folder, version].join(" ").trim_end(), place.display()))?;
            let found = path(j, &Noun::text(format!("~addons/{folder}")))?;
            if fs::canonicalize(&found).ok() != fs::canonicalize(&place).ok() {
                say(j, &format!("but load will find {} first, by way of MINIJ_ADDONS", found.display()))?;
            }
            if let Some(obstacle) = search::obstacle(folder) {
                say(j, &format!("but {obstacle}"))?;
            }
        }
        Ok(())
    }
}

impl Drop for Installation {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.scratch);
    }
}
