//! Nouns, verbs and modifiers as text.

mod boxes;
pub mod characters;
pub mod number;
mod output;
mod picture;
mod settings;

pub use settings::{Position, Settings};

use crate::error::{Error, Result};
use crate::eval::{Interpreter, Value};

/// What the console prints for a value, with its final line end.
pub fn show(j: &mut Interpreter, value: &Value) -> Result<Vec<u8>> {
    output::print(value.as_noun().ok_or_else(|| Error::nonce("a display for verbs"))?, *j.state())
}
