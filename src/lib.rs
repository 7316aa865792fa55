//! A J interpreter with NumPy's broadcasting built in.
//!
//! Make an [`Interpreter`], give it nouns, evaluate J, and take nouns back:
//!
//! ```
//! use minij::{Interpreter, Noun};
//!
//! let mut j = Interpreter::new();
//! j.set("prices", Noun::new(&[2, 3], vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0])?)?;
//! j.set("counts", vec![10_i64, 0, 1])?;
//! j.evaluate("costs =: prices * Broadcastly counts")?;
//!
//! let costs = j.get("costs")?;
//! assert_eq!(costs.shape(), [2, 3]);
//! assert_eq!(costs.atoms::<f64>()?[..], [10.0, 0.0, 3.0, 40.0, 0.0, 6.0]);
//! assert_eq!(j.display(&costs)?, "10 0 3\n40 0 6\n");
//! # Ok::<(), minij::Error>(())
//! ```
//!
//! Every failure is an [`Error`] of one of J's classes, after which the interpreter carries on with its names intact.

mod array;
mod broadcast;
mod console;
mod display;
mod embedding;
mod error;
mod eval;
mod files;
mod help;
mod kernel;
#[cfg(feature = "python")]
mod python;
mod report;
mod syntax;
mod vocabulary;

pub use embedding::{Atom, Error, Interpreter, Noun};

/// What the `minij` binary is made of. It is not part of the API.
#[doc(hidden)]
pub mod binary {
    pub use crate::console::main;
    pub use crate::kernel::memory::Allocator;
}
