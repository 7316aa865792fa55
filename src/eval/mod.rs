//! The evaluator: parts of speech, names and locales, the parser, compiled code and rank.
//! It is handed the vocabulary, and never imports it.
//!
//! ```text
//! sentences, control structures, trains  →  lowering  →  code  →  machine, over nouns
//!        ↓                                                 ↓
//!      parser, the reference                             fuser  →  a kernel program, over tiles
//! ```

mod code;
mod combine;
pub mod debugger;
mod execution;
pub mod explicit;
pub mod fuser;
pub mod gerund;
mod host;
pub mod input;
mod interpreter;
pub mod lowering;
mod machine;
mod modifier;
pub mod names;
pub mod parser;
pub mod primitive;
mod rebuild;
mod speculation;
mod value;
pub mod verb;

pub use host::{Host, Screen, Stream};
pub use interpreter::{Interpreter, Vocabulary};
pub use lowering::{Builder, Handle};
pub use modifier::{Derived, Modifier, ModifierForm};
pub use primitive::{Dyad, Id, Monad, Primitive};
pub use value::{Part, Value};
pub use verb::{Action, Cells, Form, INFINITE, Pairing, Rank, Ranks, Reach, Verb};
