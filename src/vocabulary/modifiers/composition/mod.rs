//! Modifiers that compose verbs.

mod define;
mod rank;

pub static FAMILY: crate::vocabulary::Family = &[rank::PRIMITIVES, define::PRIMITIVES];
