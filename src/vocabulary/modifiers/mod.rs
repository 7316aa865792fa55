//! The primitive adverbs and conjunctions.

pub mod composition;
pub mod control;
pub mod cyclic;
pub mod insertion;
pub mod numeric;
pub mod partition;
