//! Not, nor and nand, and the verbs that share their spellings.

use super::basic::{divide, minus, plus, times};
use super::ladder::{between, each, each_pair};
use crate::array::{Kind, Noun};
use crate::error::{Class, Result};
use crate::eval::{Dyad, Monad, Pairing, Primitive};
use crate::kernel::operation::{Dyadic, Monadic};
use crate::vocabulary::verbs::search::{LESS, MATCH};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("+:")
        .monad(Monad::atomic("Double", Some(Monadic::Double), |y| between(y, plus, y)).help("Twice y.", "+: 1 2.5"))
        .dyad(
            Dyad::atomic("Not-or", Some(Dyadic::Nor), |pairs| logic(Dyadic::Nor, pairs))
                .help("1 where neither x nor y is 1.", "0 0 1 1 +: 0 1 0 1"),
        )
        .inverse("-:"),
    Primitive::verb("*:")
        .monad(Monad::atomic("Square", Some(Monadic::Square), |y| between(y, times, y)).help("y times y.", "*: 1 2 3"))
        .dyad(
            Dyad::atomic("Not-and", Some(Dyadic::Nand), |pairs| logic(Dyadic::Nand, pairs))
                .help("1 unless both x and y are 1.", "0 0 1 1 *: 0 1 0 1"),
        )
        .inverse("%:"),
    Primitive::verb("-.")
        .monad(Monad::atomic("Not", Some(Monadic::Not), not).help("1 minus y, which swaps 0 and 1.", "-. 0 1 0.25"))
        .dyad(LESS)
        .inverse("-."),
    Primitive::verb("-:")
        .monad(Monad::atomic("Halve", Some(Monadic::Halve), halve).help("Half of y.", "-: 1 2 3"))
        .dyad(MATCH)
        .inverse("+:"),
];

fn logic(operation: Dyadic, pairs: &Pairing) -> Result<Noun> {
    each_pair(pairs).last(|&x, &y| Ok(operation.on_booleans(x, y))).map_err(|error| match error.class() {
        Class::Domain => Class::Domain.because("each argument must be 0 or 1"),
        _ => error,
    })
}

fn not(y: &Noun) -> Result<Noun> {
    if y.kind() == Kind::Boolean { each(y).last(|y: &bool| Ok(!y)) } else { between(&Noun::atom(true), minus, y) }
}

fn halve(y: &Noun) -> Result<Noun> {
    between(y, divide, &Noun::atom(2i64))
}
