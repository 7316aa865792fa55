//! Sentences, and J's parser.
//!
//! J parses as it runs, because a name can change its part of speech. A sentence that will run
//! again records the steps of its first parse, and replays them for as long as its names hold.
//!
//! | Run | What happens |
//! |---|---|
//! | First | [`machine`] parses the [`sentence`] by the [`table`]. On large arrays, a [`rehearsal`] looks ahead for [`fusion`]. |
//! | Second | It parses again, while a [`recorder`] makes a [`recording`]. A [`translation`] of that may give a formula. |
//! | Later | The formula runs, or else a [`replay`] of the recording, which tries fusion too. |

mod fusion;
pub mod grammar;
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
