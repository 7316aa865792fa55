//! Atomic verbs: arithmetic, comparison and logic.

mod basic;

pub static FAMILY: crate::vocabulary::Family = &[basic::PRIMITIVES];
