//! Bases, primes, polynomials, permutations, matrices and chance.

pub static FAMILY: crate::vocabulary::Family = &[];
