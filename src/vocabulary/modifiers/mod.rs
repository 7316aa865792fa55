//! The primitive adverbs and conjunctions.

pub mod composition;
pub mod control;
pub mod cyclic;
mod delegate;
pub mod insertion;
mod meanings;
pub mod numeric;
pub mod partition;
