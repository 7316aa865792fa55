//! Searching for one atom, a block at a time so that the test vectorises.

use super::End;
use crate::kernel::simd;
use crate::kernel::tolerance::Tolerance;

pub fn byte(bytes: &[u8], sought: u8, end: End) -> Option<usize> {
    match end {
        _ if bytes.len() < 16 => position(bytes, end, |byte| byte == sought),
        End::First => memchr::memchr(sought, bytes),
        End::Last => memchr::memrchr(sought, bytes),
    }
}

/// A quick test finds the first candidate, which nearly always does match.
pub fn float(atoms: &[f64], sought: f64, end: End, tolerance: Tolerance) -> Option<usize> {
    if sought.is_finite() {
        let reach = 2.0 * tolerance.0 * sought.abs();
        let candidate = position(atoms, end, move |atom| (atom - sought).abs() <= reach)?;
        if tolerance.equal(atoms[candidate], sought) {
            return Some(candidate);
        }
    }
    position(atoms, end, move |atom| super::floats::matches(atom, sought, tolerance))
}

/// The position of an atom that passes a cheap test.
#[inline(always)]
pub fn position<T: Copy>(atoms: &[T], end: End, test: impl Fn(T) -> bool + Copy) -> Option<usize> {
    const BLOCK: usize = 64;
    let within = |block: &[T]| match end {
        End::First => block.iter().position(|&atom| test(atom)),
        End::Last => block.iter().rposition(|&atom| test(atom)),
    };
    if atoms.len() < BLOCK {
        return within(atoms);
    }
    simd::widest(
        #[inline(always)]
        || {
            let count = atoms.len().div_ceil(BLOCK);
            for step in 0..count {
                let start = BLOCK * if end == End::First { step } else { count - 1 - step };
                let block = &atoms[start..atoms.len().min(start + BLOCK)];
                // Tests that are as wide as their atoms need no packing.
                let is_found = match size_of::<T>() {
                    1 => block.iter().fold(false, |found, &atom| found | test(atom)),
                    _ => block.iter().fold(0, |found, &atom| found + u64::from(test(atom))) > 0,
                };
                if is_found {
                    return within(block).map(|position| start + position);
                }
            }
            None
        },
    )
}
