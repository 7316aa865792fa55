//! Explicit definitions: `m : n` and `{{ … }}`.

mod body;
mod call;
mod definition;
mod stepping;

pub use definition::{Definition, Kind, define};
