//! Verbs that search, match and sort.

pub static FAMILY: crate::vocabulary::Family = &[];
