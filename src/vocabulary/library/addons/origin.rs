//! Where an add-on comes from, and fetching it with `git`.

use super::manifest;
use super::search::{add_on_of, full_name};
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::Interpreter;
use crate::files::{command, disk};
use crate::vocabulary::library::paths::path;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub enum Origin {
    Folder(PathBuf),
    Repository(Repository),
}

#[derive(Default)]
pub struct Repository {
    pub url: OsString,
    /// A branch, a tag or a commit.
    revision: Option<String>,
    /// The folder of the repository that holds the manifest.
    subfolder: PathBuf,
    /// The add-on that it must hold, if it was asked for by name.
    pub add_on: Option<String>,
}

const FORGES: [(&str, &str); 3] =
    [("github:", "github.com"), ("gitlab:", "gitlab.com"), ("bitbucket:", "bitbucket.org")];

impl Origin {
    /// A folder on this machine comes before an add-on of the same name.
    pub fn new(j: &mut Interpreter, name: &Noun) -> Result<Self> {
        let folder = disk::attempt(&path(j, name)?, std::path::absolute)?;
        if folder.join(manifest::FILE).exists() {
            return Ok(Self::Folder(folder));
        }
        if folder.join("HEAD").is_file() && folder.join("objects").is_dir() {
            return Ok(Self::Repository(Repository { url: folder.into(), ..Repository::default() }));
        }
        let repository = Repository::new(&name.to_text()?).ok_or_else(|| {
            Class::FileName.because(format!(
                "it must be an add-on such as 'stats/base', 'github:owner/repository', a git URL, \
                 or a folder that holds a {}",
                manifest::FILE
            ))
        })?;
        Ok(Self::Repository(repository))
    }
}

impl Repository {
    fn new(name: &str) -> Option<Self> {
        if let Some((host, place)) = FORGES.iter().find_map(|(prefix, host)| Some((host, name.strip_prefix(prefix)?))) {
            return Self::on_forge(host, place);
        }
        // The form `transport::address` would have git run a program of the URL's choosing.
        let first_step = name.split('/').next()?;
        if first_step.contains(':') && !first_step.contains("::") && !name.starts_with('-') {
            return Some(Self { url: name.into(), ..Self::default() });
        }
        Some(Self::of_add_on(add_on_of(&full_name(name)?)))
    }

    /// The repository in which Jsoftware keeps an add-on.
    pub fn of_add_on(add_on: &str) -> Self {
        let url = format!("https://github.com/jsoftware/{}.git", add_on.replace('/', "_"));
        Self { url: url.into(), add_on: Some(add_on.into()), ..Self::default() }
    }

    /// The place is `owner/repository`, which a folder and then `@revision` may follow.
    fn on_forge(host: &str, place: &str) -> Option<Self> {
        let is_plain_step = |step: &str| {
            step.starts_with(|first: char| first.is_alphanumeric() || first == '_')
                && step.chars().all(|character| character.is_alphanumeric() || "_-.+".contains(character))
        };
        if !place.split(['/', '@']).all(is_plain_step) {
            return None;
        }
        let (place, revision) = place.split_once('@').map_or((place, None), |(place, last)| (place, Some(last.into())));
        let mut steps = place.split('/');
        let url = format!("https://{host}/{}/{}.git", steps.next()?, steps.next()?.trim_end_matches(".git"));
        Some(Self { url: url.into(), revision, subfolder: steps.collect(), add_on: None })
    }

    /// Clones into a new folder, and gives the folder there that should hold the manifest.
    pub fn fetch(&self, clone: &Path) -> Result<PathBuf> {
        let fetch = |options: &[&str]| run(git().arg("clone").args(options).arg("--").arg(&self.url).arg(clone));
        match &self.revision {
            Some(revision) => {
                fetch(&["--quiet", "--no-checkout"])?;
                run(git().arg("-C").arg(clone).args(["checkout", "--quiet", revision, "--"]))?;
            }
            // A plain web server cannot leave out the history.
            None => match fetch(&["--quiet", "--depth=1"]) {
                Err(error) if error.class() == Class::Interface && self.url.as_encoded_bytes().starts_with(b"http") => {
                    fetch(&["--quiet"])?;
                }
                outcome => outcome?,
            },
        }
        manifest::inside(&disk::attempt(clone, std::fs::canonicalize)?, &self.subfolder)
    }
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.args(["-c", "core.autocrlf=false"]).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    // A forge answers a misspelled name by asking for a password.
    git.env("GIT_TERMINAL_PROMPT", "0");
    // In a hook of git's, these name the user's own repository.
    for variable in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY"] {
        git.env_remove(variable);
    }
    git
}

fn run(git: &mut Command) -> Result<()> {
    let (status, complaint) = command::run(git)?;
    let complaint = String::from_utf8_lossy(&complaint);
    match complaint.trim() {
        _ if status.success() => Ok(()),
        complaint if complaint.contains("terminal prompts disabled") => {
            Err(Class::FileName.because("there is no such repository, or it needs a password that git has not stored"))
        }
        complaint => Err(Class::Interface.because(format!("git could not fetch it\n{complaint}"))),
    }
}
