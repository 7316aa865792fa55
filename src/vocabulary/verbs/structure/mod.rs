//! Verbs that shape, join and select.

mod shape;

pub static FAMILY: crate::vocabulary::Family = &[shape::PRIMITIVES];
