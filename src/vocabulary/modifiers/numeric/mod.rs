//! Modifiers for number theory, logic and linear algebra.

pub static FAMILY: crate::vocabulary::Family = &[];
