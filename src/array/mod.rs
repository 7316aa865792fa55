//! Nouns: element types, shared buffers, shapes, casts, fill, matching and order.

mod arguments;
pub mod assemble;
pub mod big;
mod block;
mod cast;
pub mod compare;
mod element;
pub mod hash;
mod items;
mod movement;
mod noun;
mod numbers;
pub mod order;
mod rational;
pub mod shape;
mod sharing;
mod symbol;

#[cfg(feature = "python")]
pub use block::Loan;
pub(crate) use block::with_short_list;
pub use block::{Atoms, Builder, Parts};
pub use cast::float_to_integer;
pub(crate) use element::with_element;
pub use element::{ALPHABET, Complex, Element, Extended, Kind};
pub use noun::Noun;
pub use rational::Rational;
pub use shape::Shape;
pub use symbol::Symbol;
