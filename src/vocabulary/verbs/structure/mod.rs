//! Verbs that shape, join and select.

mod amend;
mod append;
mod boxes;
mod constant;
mod copy;
mod fetch;
mod fill;
mod framed;
mod from;
mod integers;
mod join;
mod rotate;
mod selection;
mod shape;
mod take;
mod transpose;

pub use amend::{amend, amend_in_place};
pub use append::append;
pub use boxes::{BOX, OPEN, boxed_parts};
pub use copy::{copy, expand, filter, retain};
pub use integers::{INTEGERS, STEPS};
pub use join::join;
pub use shape::{as_exact_as, reshape_rounding};

pub static FAMILY: crate::vocabulary::Family = &[
    shape::PRIMITIVES,
    copy::PRIMITIVES,
    append::PRIMITIVES,
    boxes::PRIMITIVES,
    rotate::PRIMITIVES,
    transpose::PRIMITIVES,
    take::PRIMITIVES,
    from::PRIMITIVES,
    fetch::PRIMITIVES,
    amend::PRIMITIVES,
    constant::PRIMITIVES,
];
