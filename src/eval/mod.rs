//! The evaluator: parts of speech, the parser, names and locales, explicit definitions and rank.
//! It is handed the vocabulary, and never imports it.

pub mod explicit;
pub mod formula;
pub mod gerund;
pub mod input;
mod interpreter;
mod modifier;
pub mod names;
pub mod parser;
pub mod primitive;
mod rewrite;
mod value;
pub mod verb;

pub use interpreter::{Host, Interpreter, Lifting, Screen, Stream, Vocabulary};
pub use modifier::{Derived, Modifier, ModifierForm};
pub use primitive::{Dyad, Monad, Primitive};
pub use value::{Part, Value};
pub use verb::{Action, Cells, Form, INFINITE, Pairing, Rank, Ranks, Verb};
