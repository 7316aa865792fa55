//! Modifiers that apply a verb to pieces of an array: key, oblique and cut.

pub static FAMILY: crate::vocabulary::Family = &[];
