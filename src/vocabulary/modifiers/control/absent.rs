//! The words of J that minij leaves out. Each gives a `nonce error` that names it.

use crate::error::Error;
use crate::eval::{Dyad, INFINITE, Monad, Primitive};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("c.")
    .monad(
        Monad::new("Precision", INFINITE, |_| Err(no_precisions()))
            .help("Not in minij. In J, concerns the precision of numbers.", "(c. :: ('nonce'\"_)) 1"),
    )
    .dyad(
        Dyad::new("Convert", [INFINITE; 2], |_, _| Err(no_precisions()))
            .help("Not in minij. In J, converts y to the numeric type x.", "6 (c. :: ('nonce'\"_)) 1"),
    )];

fn no_precisions() -> Error {
    Error::nonce("c., nor the 2-byte, 4-byte and quad number types")
}
