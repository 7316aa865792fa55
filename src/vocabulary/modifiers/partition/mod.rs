//! Modifiers that apply a verb to pieces of an array: key, oblique and cut.

mod cut;
mod frets;
mod key;
pub mod pieces;
mod subarray;
pub mod summary;
pub mod tiles;
pub mod windows;

pub static FAMILY: crate::vocabulary::Family = &[key::PRIMITIVES, cut::PRIMITIVES];
