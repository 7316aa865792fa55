//! NumPy's broadcasting as a chain of ranks, after "Expressing NumPy Broadcasting via Verb Rank
//! in J" by Marcin Żołek.

mod adverb;
mod along;
mod chain;
pub mod diagram;
mod explain;
mod formula;
mod stretch;

pub use adverb::BUILT_INS;
pub use chain::Chain;
pub use explain::WITHOUT_FRAMES;
