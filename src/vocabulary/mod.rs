//! Every word that minij knows, by family. Each file lists its own records beside their code.

pub mod foreigns;
pub mod library;
mod modifiers;
mod verbs;

use crate::eval::{Primitive, Vocabulary};

/// The records of several files.
type Family = &'static [&'static [Primitive]];

fn records(family: Family) -> Vec<&'static Primitive> {
    family.iter().copied().flatten().collect()
}

/// The primitives, under the headings that `help` gives to their verbs.
pub static FAMILIES: &[(&str, Family)] = &[
    ("Arithmetic", verbs::arithmetic::FAMILY),
    ("Numbers", verbs::numbers::FAMILY),
    ("Structure", verbs::structure::FAMILY),
    ("Search, sort", verbs::search::FAMILY),
    ("Text", verbs::text::FAMILY),
    ("Composition", modifiers::composition::FAMILY),
    ("Control", modifiers::control::FAMILY),
    ("Insertion", modifiers::insertion::FAMILY),
    ("Partition", modifiers::partition::FAMILY),
    ("Numeric", modifiers::numeric::FAMILY),
    ("System", foreigns::FAMILY),
];

pub fn vocabulary() -> Vocabulary {
    Vocabulary {
        primitives: FAMILIES.iter().flat_map(|family| records(family.1)).collect(),
        built_ins: records(library::BUILT_INS),
        library: library::SCRIPTS,
        amend: verbs::structure::amend_in_place,
    }
}
