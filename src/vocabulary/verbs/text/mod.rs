//! Verbs that format, execute and convert text.

pub static FAMILY: crate::vocabulary::Family = &[];
