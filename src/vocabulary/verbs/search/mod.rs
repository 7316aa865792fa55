//! Verbs that search, match and sort.

mod boxes;
mod classes;
mod engine;
mod find;
mod grade;
mod hashing;
mod index_of;
mod interval;
mod matching;
mod nub;
mod short;
mod words;

pub use classes::classes;
pub use index_of::LESS;
pub use matching::{MATCH, items_matching};
pub use nub::{NUB_SIEVE, SELF_CLASSIFY};

pub static FAMILY: crate::vocabulary::Family =
    &[index_of::PRIMITIVES, find::PRIMITIVES, interval::PRIMITIVES, nub::PRIMITIVES, grade::PRIMITIVES];
