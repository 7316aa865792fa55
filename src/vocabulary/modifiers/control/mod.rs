//! Modifiers that choose, repeat or recover: the control flow of tacit code.

mod agenda;
mod gerund;
pub mod power;
mod recursion;

pub static FAMILY: crate::vocabulary::Family =
    &[power::PRIMITIVES, gerund::PRIMITIVES, agenda::PRIMITIVES, recursion::PRIMITIVES];
