//! Modifiers that put a verb between items: insert, the scans and the dot product.

mod dot;
pub mod identity;
mod infix;
mod insert;
mod outfix;
mod pieces;
mod prefix;
mod runs;
mod suffix;
mod wide;

pub use insert::compensated_sum;

pub static FAMILY: crate::vocabulary::Family =
    &[insert::PRIMITIVES, prefix::PRIMITIVES, suffix::PRIMITIVES, dot::PRIMITIVES];
