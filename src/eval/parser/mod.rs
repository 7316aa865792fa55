//! Sentences, and J's parser.
//!
//! J parses as it runs, because a name can change its part of speech. A sentence that will run
//! again records the steps of its first parse, and replays them for as long as its names hold.

mod fusion;
mod machine;
mod outline;
mod recorder;
mod recording;
mod rehearsal;
mod replay;
mod sentence;
pub mod table;
mod translation;

pub use machine::Reduction;
pub use sentence::{Sentence, Token};
