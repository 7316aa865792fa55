//! Modifiers that put a verb between items: insert, scans and the dot product.

pub static FAMILY: crate::vocabulary::Family = &[];
