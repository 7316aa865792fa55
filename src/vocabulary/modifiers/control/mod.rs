//! Modifiers that choose, repeat or recover: the control flow of tacit code.

mod absent;
mod adverse;
mod agenda;
mod fix;
mod fold;
mod gerund;
mod memo;
pub mod power;
mod recursion;
mod tasks;

pub static FAMILY: crate::vocabulary::Family = &[
    power::PRIMITIVES,
    gerund::PRIMITIVES,
    agenda::PRIMITIVES,
    recursion::PRIMITIVES,
    adverse::PRIMITIVES,
    fix::PRIMITIVES,
    memo::PRIMITIVES,
    fold::PRIMITIVES,
    tasks::PRIMITIVES,
    absent::PRIMITIVES,
];
