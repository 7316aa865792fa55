//! A J interpreter with NumPy's broadcasting built in.

mod array;
mod broadcast;
mod console;
mod display;
mod error;
mod eval;
mod files;
mod kernel;
mod syntax;
mod vocabulary;

/// What the `minij` binary is made of. It is not part of the API.
#[doc(hidden)]
pub mod binary {
    pub use crate::console::main;
    pub use crate::kernel::memory::Allocator;
}
