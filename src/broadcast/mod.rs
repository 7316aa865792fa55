//! NumPy's broadcasting as a chain of ranks, after "Expressing NumPy Broadcasting via Verb Rank
//! in J" by Marcin Żołek.

mod adverb;
mod chain;
pub mod diagram;
mod explain;

pub use adverb::BUILT_INS;
pub use chain::Chain;
