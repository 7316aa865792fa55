//! NumPy's broadcasting as a chain of ranks, after "Expressing NumPy Broadcasting via Verb Rank
//! in J" by Marcin Żołek.

mod adverb;
mod chain;

pub use adverb::BUILT_INS;
