//! Exchanging the last axis with another.

pub struct Transposition;
