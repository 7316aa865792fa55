//! Explicit definitions: `m : n` and `{{ … }}`.

mod body;
mod call;
mod definition;
mod formulas;
mod frameless;

pub use body::Command;
pub use definition::{Definition, Kind, define, direct};
