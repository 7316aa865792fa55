//! Modifiers for logic, modular arithmetic and series.

mod bitwise;
mod characteristics;
mod hypergeometric;
pub mod modular;
mod modular_matrix;

pub static FAMILY: crate::vocabulary::Family =
    &[characteristics::PRIMITIVES, modular::PRIMITIVES, hypergeometric::PRIMITIVES];
