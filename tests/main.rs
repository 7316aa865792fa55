//! The integration tests, in one binary so that they link once. `tests/README.md` describes them.

mod broadcasting;
mod fast_paths;
mod files;
mod support;
mod transcripts;
