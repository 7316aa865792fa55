//! Comma-separated values, and their kin with other delimiters.
//!
//! The `csv` crate would not do here: it passes over blank lines, which are rows of empty fields, and it
//! takes a quoted field that never closes for a whole one.

mod read;
mod write;

pub use read::{decode, table};
pub use write::text;

/// The characters that give a text its structure. A line end always ends a row.
pub struct Dialect {
    pub delimiter: Vec<u8>,
    pub quotes: Option<Quotes>,
}

/// Inside a quoted field, the closing quote is doubled to stand for itself.
#[derive(Clone, Copy)]
pub struct Quotes {
    pub opening: u8,
    pub closing: u8,
}
