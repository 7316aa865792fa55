//! Explicit definitions: `m : n` and `{{ … }}`.

mod body;
mod call;
mod command;
mod definition;
mod formulas;
mod frameless;

pub use command::Command;
pub use definition::{Definition, Kind, define, direct};
