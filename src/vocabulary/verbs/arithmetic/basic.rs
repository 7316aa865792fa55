//! The four operations.

use crate::error::Error;
use crate::eval::{Dyad, Monad, Primitive};
use crate::kernel::operation::{Dyadic, Monadic};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("+")
        .dyad(Dyad::atomic("Plus", Some(Dyadic::Add), |pairs| pairs.map_atoms(|x: &f64, y: &f64| Ok(x + y)))),
    Primitive::verb("-")
        .monad(Monad::atomic("Negate", Some(Monadic::Negate), |_| Err(Error::nonce("this type"))))
        .dyad(Dyad::atomic("Minus", Some(Dyadic::Subtract), |_| Err(Error::nonce("this type")))),
    Primitive::verb("*").dyad(Dyad::atomic("Times", Some(Dyadic::Multiply), |_| Err(Error::nonce("this type")))),
    Primitive::verb("%").dyad(Dyad::atomic("Divide", Some(Dyadic::Divide), |_| Err(Error::nonce("this type")))),
    Primitive::verb("<").monad(Monad::new("Box", crate::eval::INFINITE, |y| Ok(y.boxed()))).dyad(Dyad::atomic(
        "Less than",
        Some(Dyadic::Less),
        |_| Err(Error::nonce("this type")),
    )),
    Primitive::verb(">").monad(Monad::new("Open", 0, open).any_rank()).dyad(Dyad::atomic(
        "Larger than",
        Some(Dyadic::Greater),
        |_| Err(Error::nonce("this type")),
    )),
];

fn open(y: crate::array::Noun) -> crate::error::Result<crate::array::Noun> {
    if y.is_boxed() { crate::array::assemble::assemble(y.shape(), y.atoms(), None) } else { Ok(y) }
}
