//! Nouns, verbs and modifiers as text.

mod boxes;
pub mod characters;
pub mod decimal;
mod digits;
mod format;
pub mod graphics;
mod linear;
mod literal;
pub mod number;
mod output;
mod picture;
mod representation;
mod settings;
mod sweep;
mod term;
pub mod text;
mod tree;

pub use format::{format, format_integer, lines};
pub use representation::{Representation, represent};
pub use settings::{Position, Settings};

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Interpreter, Value};
use crate::kernel::memory;
use linear::Style;
use term::Term;

/// What the console prints for a value, with its final line end.
pub fn show(j: &mut Interpreter, value: &Value) -> Result<Vec<u8>> {
    let settings: Settings = *j.state();
    if let Value::Noun(noun) = value {
        return output::print(noun, settings);
    }
    let mut text = Vec::new();
    for representation in settings.representations.into_iter().flatten() {
        let style = Style::Console { precision: settings.precision };
        let noun = match representation {
            Representation::Linear => Noun::list(linear::write(&Term::new(j, value)?, style)?),
            _ => represent(j, value, representation)?,
        };
        let printed = output::print(&noun, settings)?;
        memory::grow(&mut text, printed.len())?;
        text.extend(printed);
    }
    Ok(text)
}

/// The sentence that would make a value, as `5!:5` gives it.
pub fn linear(j: &mut Interpreter, value: &Value) -> Result<Vec<u8>> {
    linear::write(&Term::new(j, value)?, Style::Exact)
}
