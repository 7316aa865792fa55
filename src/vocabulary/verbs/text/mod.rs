//! Verbs that format, execute and convert text.

mod execute;
mod format;
mod machine;
mod numbers;
mod symbols;
mod unicode;
mod words;

pub static FAMILY: crate::vocabulary::Family =
    &[format::PRIMITIVES, execute::PRIMITIVES, words::PRIMITIVES, unicode::PRIMITIVES, symbols::PRIMITIVES];
