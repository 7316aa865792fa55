//! Modifiers that compose verbs.

mod atomic;
mod atop;
mod bond;
mod boxes;
mod compose;
mod define;
mod fit;
pub mod inverse;
mod rank;
mod reflex;
mod template;
mod under;

pub static FAMILY: crate::vocabulary::Family = &[
    rank::PRIMITIVES,
    define::PRIMITIVES,
    atop::PRIMITIVES,
    compose::PRIMITIVES,
    under::PRIMITIVES,
    reflex::PRIMITIVES,
    fit::PRIMITIVES,
];
