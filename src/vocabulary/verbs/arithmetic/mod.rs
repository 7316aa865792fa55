//! Atomic verbs: arithmetic, comparison and logic.
//!
//! Each verb names its operation in the kernel, if it has one, and states its exact definition as a
//! [`ladder::Ladder`] of rules, one for each type of number.

mod basic;
mod circle;
mod comparison;
mod complex;
mod divisors;
mod factorial;
mod gamma;
pub mod ladder;
mod logarithm;
mod logic;
mod pi;
mod power;
pub mod residue;
pub mod rounded;
mod rounding;
mod rules;
pub mod scalar;
pub mod size;

pub static FAMILY: crate::vocabulary::Family = &[
    comparison::PRIMITIVES,
    rounding::PRIMITIVES,
    basic::PRIMITIVES,
    divisors::PRIMITIVES,
    logic::PRIMITIVES,
    power::PRIMITIVES,
    logarithm::PRIMITIVES,
    residue::PRIMITIVES,
    factorial::PRIMITIVES,
    circle::PRIMITIVES,
    complex::PRIMITIVES,
];
