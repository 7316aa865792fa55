//! The operations on machine numbers that have SIMD loops.
//!
//! Each gives its answer with a flag of *doubt*, raised on overflow, on NaN, and wherever J has a
//! special rule. Flags are gathered over a block, so loops have no branches. On doubt the caller
//! tries the next wider type, and at last the verb's own exact definition.

mod dyadic;
mod loops;
mod monadic;
mod products;
mod residue;
pub(super) mod runs;

pub use dyadic::{Dyadic, circle_function};
pub(crate) use loops::with_loop;
pub use loops::{DyadicLoop, RunLoop};
pub use monadic::{Monadic, MonadicLoop};
pub use products::whole_power;
pub use residue::of_whole_float as residue_of_whole_float;
pub use runs::Run;

use super::elementary::SHIFT;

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

/// Numbers of this many bits pass between integer and float by way of [`SHIFT`], which vectorises on every CPU.
const SMALL_BITS: u32 = 51;

/// The integer that a whole float stands for, with doubt if it is not small.
#[inline(always)]
fn to_integer(whole: f64) -> (i64, bool) {
    let fits = whole.abs() < (1u64 << SMALL_BITS) as f64;
    (((whole + SHIFT).to_bits() as i64).wrapping_sub(SHIFT.to_bits() as i64), !fits)
}

#[inline(always)]
fn to_float(small: i64) -> f64 {
    f64::from_bits(SHIFT.to_bits().wrapping_add_signed(small)) - SHIFT
}

/// No magnitude in the run is above 2 to this power.
fn magnitude_bits(run: Run<i64>) -> u32 {
    u64::BITS - run.union(|y| (y ^ (y >> 63)) as u64).leading_zeros()
}
