//! The command line. Options come first; whatever follows a script or `-js` belongs to it.

use std::ffi::OsString;
use std::path::PathBuf;

pub const USAGE: &str = "\
minij: a J interpreter with NumPy's broadcasting built in

Usage:
  minij [OPTIONS]                        a REPL on a terminal; otherwise prints each piped sentence's result
  minij [OPTIONS] SCRIPT [ARGUMENT]...   runs a script, which finds its arguments in ARGV
  minij [OPTIONS] -js SENTENCE...        runs sentences silently and then reads input, as J's console does

Options:
  -e SENTENCE      Print the sentence's result and exit. May be repeated; runs after any script
  --echo           Show the script as a transcript: each sentence, and then its result
  -i               Stay in the REPL after the script or the sentences
  --no-startup     Start the REPL without running startup.ijs from the configuration folder
  --threads N      Use N threads for large arrays (default: one per core)
  -h, --help       Print this text
  -V, --version    Print the version

Exit status: 0, or 1 after a J error, 2 for a bad command line, 130 after Ctrl-C, n after `exit n`.
";

pub enum Request {
    Run(Options),
    Help,
    Version,
}

#[derive(Default)]
pub struct Options {
    pub script: Option<PathBuf>,
    /// Given with `-e`.
    pub printed: Vec<Vec<u8>>,
    /// Given after `-js`.
    pub silent: Vec<Vec<u8>>,
    pub echoes: bool,
    pub stays: bool,
    pub skips_startup: bool,
    pub threads: Option<usize>,
    /// The value of `ARGV`.
    pub arguments: Vec<Vec<u8>>,
}

impl Options {
    /// Whether sentences are read from standard input, after anything else has run.
    pub fn reads_input(&self) -> bool {
        self.stays || (self.script.is_none() && self.printed.is_empty())
    }
}

/// `words` begin with the program's name. An error is a complaint for the user.
pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let mut options = Options::default();
    options.arguments.extend(words.next().map(OsString::into_encoded_bytes));
    while let Some(word) = words.next() {
        let mut value = |wanted| words.next().ok_or_else(|| format!("{} needs {wanted} after it", word.display()));
        match &*word.to_string_lossy() {
            "-h" | "--help" => return Ok(Request::Help),
            "-V" | "--version" => return Ok(Request::Version),
            "-i" => options.stays = true,
            "--no-startup" => options.skips_startup = true,
            "--echo" => options.echoes = true,
            "-e" => options.printed.push(value("a sentence")?.into_encoded_bytes()),
            "--threads" => options.threads = Some(thread_count(&value("a number")?.to_string_lossy())?),
            text if text.starts_with("--threads=") => {
                options.threads = Some(thread_count(&text["--threads=".len()..])?)
            }
            "-js" => {
                options.silent = words.by_ref().map(OsString::into_encoded_bytes).collect();
                options.arguments.extend([b"-js".to_vec()].into_iter().chain(options.silent.clone()));
            }
            text if text.starts_with('-') && text != "--" => return Err(format!("there is no option {text:?}")),
            text => {
                let script = if text == "--" { value("a script")? } else { word.clone() };
                options.script = Some(script.clone().into());
                options.arguments.extend([script].into_iter().chain(words.by_ref()).map(OsString::into_encoded_bytes));
            }
        }
    }
    Ok(Request::Run(options))
}

fn thread_count(text: &str) -> Result<usize, String> {
    const MOST: usize = 1024;
    let count = text.parse().ok().filter(|count| (1..=MOST).contains(count));
    count.ok_or_else(|| format!("--threads needs a whole number from 1 to {MOST}, not {text:?}"))
}
