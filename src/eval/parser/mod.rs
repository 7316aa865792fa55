//! Sentences, and J's parser.
//!
//! J parses as it runs, because a name can change its part of speech. This parser is the reference:
//! it runs a sentence the first few times, and takes over from compiled code whose guard has failed.

pub mod grammar;
mod joins;
mod outline;
mod parse;
mod sentence;
pub mod statement;
pub mod table;

pub(super) use outline::Applied;
pub use parse::Reduction;
pub(super) use parse::{Entry, Parser, Progress};
pub use sentence::{Seen, Sentence, Token};
