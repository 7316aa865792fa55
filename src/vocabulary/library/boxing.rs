//! Boxing what is not boxed yet. Many verbs begin by doing so to their argument.

use crate::array::Noun;
use crate::eval::{INFINITE, Monad, Primitive};

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("boxopen").monad(
        Monad::new("Box if open", INFINITE, |y| Ok(if holds_boxes(&y) { y } else { y.boxed() }))
            .help("Boxes y, unless it holds boxes already.", "boxopen 'abc'"),
    ),
    Primitive::verb("boxxopen").monad(
        Monad::new("Box if open and not empty", INFINITE, |y| {
            Ok(if holds_boxes(&y) || y.tally() == 0 { y } else { y.boxed() })
        })
        .help("Boxes y, unless it holds boxes already or has no items.", "$ boxxopen ''"),
    ),
];

pub fn holds_boxes(noun: &Noun) -> bool {
    noun.is_boxed() && !noun.is_empty()
}
