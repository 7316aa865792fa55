//! The operations on machine numbers that have SIMD loops.
//!
//! Each gives its answer with a flag of *doubt*, raised on overflow, on NaN, and wherever J has a
//! special rule. Flags are gathered over a block, so loops have no branches. On doubt the caller
//! tries the next wider type, and at last the verb's own exact definition.

mod dyadic;
mod monadic;
mod residue;

pub use dyadic::{Dyadic, DyadicLoop, Run, RunLoop};
pub use monadic::{Monadic, MonadicLoop};

/// Expands to a `match` in which each listed variant gets its own copy of `$body`, with the
/// variant as the constant `$constant`. That takes the choice of operation out of the loop.
macro_rules! specialise {
    ($operation:expr, $constant:ident: $type:ident in [$($variant:ident),+] => $body:expr) => {
        match $operation {
            $($type::$variant => {
                const $constant: $type = $type::$variant;
                Some($body)
            })+
            #[allow(unreachable_patterns)]
            _ => None,
        }
    };
}
pub(crate) use specialise;

/// The integer that a whole float stands for, with doubt if it is out of range.
#[inline(always)]
fn to_integer(whole: f64) -> (i64, bool) {
    /// Adding it leaves a small whole number in the low bits, which vectorises on every CPU.
    const SHIFT: f64 = (3u64 << 51) as f64;
    let fits = whole.abs() < (1u64 << 51) as f64;
    (((whole + SHIFT).to_bits() as i64).wrapping_sub(SHIFT.to_bits() as i64), !fits)
}
