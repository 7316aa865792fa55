//! Tables of named columns, from files as people save them, and back.
//!
//! | Module | Question |
//! |---|---|
//! | `options` | What did the user say of the file? |
//! | `lines` | Which lines of text hold the table? |
//! | `rows` | Where does each field begin and end? |
//! | `separator` | What parts the fields? |
//! | `header` | Which lines are a title, which is the header, and where do the data begin? |
//! | `cell` | Is this field a number, and which? |
//! | `column` | Does this column hold numbers or text? |
//! | `plain` | Can these rows be read at once, as numbers alone? |
//! | `guard` | Would a spreadsheet run this text? |
//!
//! Where two readings are likely, the answer is an error that names the line and the option that settles it.

mod cell;
mod column;
mod guard;
mod header;
mod lines;
mod options;
mod plain;
mod read;
mod rows;
mod separator;
mod write;

pub use options::Options;
pub use read::read;
pub use write::text;

/// The most bytes in one field.
const LONGEST_FIELD: usize = 1 << 24;
const MOST_COLUMNS: usize = 1 << 20;
