//! Boxing what is not boxed yet. Verbs call these on their arguments, so they must not look inside the boxes.

use crate::array::Noun;
use crate::eval::{INFINITE, Monad, Primitive};

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("boxopen").monad(
        Monad::new("Box if open", INFINITE, |y| Ok(box_if_open(y)))
            .help("Boxes y, unless it holds boxes already.", "boxopen 'abc'"),
    ),
    Primitive::verb("boxxopen").monad(
        Monad::new("Box if open and not empty", INFINITE, |y| Ok(if y.tally() == 0 { y } else { box_if_open(y) }))
            .help("Boxes y, unless it holds boxes already or has no items.", "$ boxxopen ''"),
    ),
];

fn box_if_open(y: Noun) -> Noun {
    if y.is_boxed() && !y.is_empty() { y } else { y.boxed() }
}
