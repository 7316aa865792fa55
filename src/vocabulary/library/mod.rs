//! The standard library: the names in the locale `z`.

/// The names that are written in Rust.
pub static BUILT_INS: super::Family = &[crate::broadcast::BUILT_INS];

/// The names that are written in J.
pub static SCRIPTS: &[&str] = &[include_str!("core.ijs")];
