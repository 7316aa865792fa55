//! The words of J that minij leaves out. Each gives a `nonce error` that names it.

use crate::error::Error;
use crate::eval::{Dyad, INFINITE, Monad, Primitive};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::conjunction("t.", "Task", |_, _, _| Err(Error::nonce("tasks (t.)")))
        .help("Not in minij. In J, runs u on another thread.", "(\". :: ('nonce'\"_)) '+ t. 0'"),
    Primitive::verb("T.").dyad(
        Dyad::new("Threads", [INFINITE; 2], |_, _| Err(Error::nonce("threads (T.)")))
            .help("Not in minij. In J, makes and controls threads.", "0 (T. :: ('nonce'\"_)) ''"),
    ),
    Primitive::verb("c.")
        .monad(
            Monad::new("Precision", INFINITE, |_| Err(no_precisions()))
                .help("Not in minij. In J, concerns the precision of numbers.", "(c. :: ('nonce'\"_)) 1"),
        )
        .dyad(
            Dyad::new("Convert", [INFINITE; 2], |_, _| Err(no_precisions()))
                .help("Not in minij. In J, converts y to the numeric type x.", "6 (c. :: ('nonce'\"_)) 1"),
        ),
];

fn no_precisions() -> Error {
    Error::nonce("c., nor the 2-byte, 4-byte and quad number types")
}
