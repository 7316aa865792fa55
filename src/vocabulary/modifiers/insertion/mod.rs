//! Modifiers that put a verb between items: insert, the scans and the dot product.

mod dot;
pub mod identity;
mod insert;
mod prefix;
mod running;
mod suffix;

pub use insert::compensated_sum;

pub static FAMILY: crate::vocabulary::Family =
    &[insert::PRIMITIVES, prefix::PRIMITIVES, suffix::PRIMITIVES, dot::PRIMITIVES];
