//! A composition of verbs as one program, run over a plan a block of cells at a time.
//!
//! Each step is an ordinary kernel loop over the whole block, so intermediates stay in cache and
//! the answers are those of the separate verbs. If any step is in doubt, the whole run gives up.

mod program;
mod run;
mod view;

pub use program::Program;
pub use view::View;
