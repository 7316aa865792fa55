//! The integration tests, in one binary so that they link once. `tests/README.md` describes them.

mod support;
mod transcripts;
