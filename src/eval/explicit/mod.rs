//! Explicit definitions: `m : n` and `{{ … }}`.

mod body;
mod call;
mod definition;

pub use definition::{Definition, Kind, define};
