//! Nouns, verbs and modifiers as text.

mod boxes;
pub mod characters;
pub mod decimal;
mod format;
mod linear;
mod literal;
pub mod number;
mod output;
mod picture;
mod settings;
mod term;

pub use format::{format, lines};
pub use settings::{Position, Settings};

use crate::error::Result;
use crate::eval::{Interpreter, Value};
use linear::Style;
use term::Term;

/// What the console prints for a value, with its final line end.
pub fn show(j: &mut Interpreter, value: &Value) -> Result<Vec<u8>> {
    let settings: Settings = *j.state();
    match value {
        Value::Noun(noun) => output::print(noun, settings),
        _ => {
            let text = linear::write(&Term::new(j, value)?, Style::Console { precision: settings.precision })?;
            output::print(&crate::array::Noun::list(text), settings)
        }
    }
}

/// The sentence that would make a value, as `5!:5` gives it.
pub fn linear(j: &mut Interpreter, value: &Value) -> Result<Vec<u8>> {
    linear::write(&Term::new(j, value)?, Style::Exact)
}
