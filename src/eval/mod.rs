//! The evaluator: parts of speech, the parser, names and locales, explicit definitions and rank.
//! It is handed the vocabulary, and never imports it.

mod combine;
pub mod explicit;
pub mod formula;
pub mod gerund;
mod host;
pub mod input;
mod interpreter;
mod modifier;
pub mod names;
pub mod parser;
pub mod primitive;
mod rewrite;
mod value;
pub mod verb;

pub use host::{Host, Screen, Stream};
pub use interpreter::{Interpreter, Lifting, Vocabulary};
pub use modifier::{Derived, Modifier, ModifierForm};
pub use primitive::{Dyad, Id, Monad, Primitive};
pub use value::{Part, Value};
pub use verb::{Action, Cells, Form, INFINITE, Pairing, Rank, Ranks, Verb};
