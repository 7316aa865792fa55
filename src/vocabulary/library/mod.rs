//! The standard library: the names in the locale `z`.
//!
//! A name is written in Rust if scripts call it in loops, or if it must see its caller's names or
//! locale. The rest are written in J. They run in their caller's locale, so they reach each other's
//! verbs through `_z_`: a program is free to have a `cut` or a `list` of its own.
//!
//! To add a name in J, write `name =: …` at the start of a line in one of the scripts. The comment above
//! it, with its `Example:` line, becomes its help and its row in the manual.

pub mod addons;
mod blanks;
mod boxing;
mod caller;
mod charts;
mod chop;
mod compare;
mod host;
pub mod load;
mod numpy;
mod occurrences;
mod paths;
mod pictures;
mod printf;
mod regex;
mod replace;
mod split;
mod tables;
mod text;

/// The names that are written in Rust.
pub static BUILT_INS: super::Family = &[
    crate::broadcast::BUILT_INS,
    addons::install::BUILT_INS,
    blanks::BUILT_INS,
    boxing::BUILT_INS,
    caller::BUILT_INS,
    charts::BUILT_INS,
    chop::BUILT_INS,
    compare::BUILT_INS,
    host::BUILT_INS,
    load::BUILT_INS,
    numpy::BUILT_INS,
    paths::BUILT_INS,
    pictures::BUILT_INS,
    tables::BUILT_INS,
    printf::BUILT_INS,
    regex::BUILT_INS,
    replace::BUILT_INS,
    split::BUILT_INS,
];

/// Those of them that touch nothing outside the interpreter.
pub static SELF_CONTAINED: super::Family = &[
    blanks::BUILT_INS,
    boxing::BUILT_INS,
    caller::BUILT_INS,
    chop::BUILT_INS,
    compare::BUILT_INS,
    printf::BUILT_INS,
    regex::BUILT_INS,
    replace::BUILT_INS,
    split::BUILT_INS,
];

/// The names that are written in J.
pub static SCRIPTS: &[&str] = &[
    include_str!("core.ijs"),
    include_str!("arrays.ijs"),
    include_str!("strings.ijs"),
    include_str!("names.ijs"),
    include_str!("files.ijs"),
    include_str!("folders.ijs"),
    include_str!("dates.ijs"),
    include_str!("regex.ijs"),
    include_str!("system.ijs"),
    include_str!("utilities.ijs"),
];
