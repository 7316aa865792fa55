//! Every word that minij knows, by family. Each file lists its own records beside their code.

pub mod foreigns;
mod library;
mod lifting;
mod modifiers;
mod verbs;

use crate::eval::{Primitive, Vocabulary};

/// The records of several files.
type Family = &'static [&'static [Primitive]];

fn records(families: &[Family]) -> Vec<&'static Primitive> {
    families.iter().copied().flatten().copied().flatten().collect()
}

pub fn vocabulary() -> Vocabulary {
    let primitives = records(&[
        verbs::arithmetic::FAMILY,
        verbs::numbers::FAMILY,
        verbs::structure::FAMILY,
        verbs::search::FAMILY,
        verbs::text::FAMILY,
        modifiers::composition::FAMILY,
        modifiers::control::FAMILY,
        modifiers::insertion::FAMILY,
        modifiers::partition::FAMILY,
        modifiers::numeric::FAMILY,
        foreigns::FAMILY,
    ]);
    Vocabulary {
        primitives,
        built_ins: records(&[library::BUILT_INS]),
        library: library::SCRIPTS,
        lifting: lifting::LIFTING,
    }
}
