//! Text to words, number literals and control structures, all with spans.

pub mod control;
pub mod number;
pub mod options;
pub mod pasted;
pub mod words;
