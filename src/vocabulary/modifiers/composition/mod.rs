//! Modifiers that compose verbs.

mod atop;
mod bond;
mod boxes;
mod compose;
mod define;
mod fit;
pub mod idiom;
pub mod inverse;
mod level;
mod operands;
mod rank;
mod reflex;
mod structural;
mod tacit;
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
    inverse::PRIMITIVES,
    level::PRIMITIVES,
    operands::PRIMITIVES,
];
