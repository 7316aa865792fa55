//! The operations on machine numbers that have SIMD loops.
//!
//! Each gives its answer with a flag of *doubt*, raised on overflow, on NaN, and wherever J has a
//! special rule. Flags are gathered over a block, so loops have no branches. On doubt the caller
//! tries the next wider type, and at last the verb's own exact definition.

mod comparison;
pub mod complex;
mod dyadic;
mod loops;
mod monadic;
mod products;
mod residue;
pub(super) mod runs;

pub use comparison::equal_bytes;
pub use dyadic::{Dyadic, circle_function};
pub(crate) use loops::with_loop;
pub use loops::{DyadicLoop, RunLoop};
pub use monadic::{Monadic, MonadicLoop};
pub use products::whole_power;
pub use residue::{ShortDivisor, of_whole_float as residue_of_whole_float};
pub use runs::Run;

use super::numbers::{SMALL_BITS, to_float, to_integer};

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

/// No magnitude in the run is above 2 to this power.
fn magnitude_bits(run: Run<i64>) -> u32 {
    u64::BITS - run.union(|y| (y ^ (y >> 63)) as u64).leading_zeros()
}
