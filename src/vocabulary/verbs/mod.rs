//! The primitive verbs.

pub mod arithmetic;
pub mod numbers;
pub mod search;
pub mod structure;
pub mod text;
