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
mod power;
pub mod residue;
mod rounding;
pub mod scalar;
pub mod size;

pub use basic::{divide, minus, plus, times};
pub use power::power;
pub use residue::residue;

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
