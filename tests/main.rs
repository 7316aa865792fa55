//! The integration tests, in one binary so that they link once. `tests/README.md` describes them.

mod addons;
mod broadcasting;
mod command_line;
mod compiled;
mod csv;
mod debugger;
mod embedding;
mod fast_paths;
mod files;
#[cfg(unix)]
mod fuzz;
mod grammar;
#[cfg(unix)]
mod limits;
mod numpy;
mod phrasebook;
mod pictures;
#[cfg(unix)]
mod repl;
#[cfg(unix)]
mod signals;
mod stored_nouns;
mod support;
mod tables;
mod transcripts;
