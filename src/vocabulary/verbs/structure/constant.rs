//! Verbs that give an argument or a constant as it is, the cap, and the two primitive nouns.

use super::shape::for_each_cell;
use crate::array::{ALPHABET, Noun, shape};
use crate::error::{Class, Error, Result};
use crate::eval::verb::Side;
use crate::eval::{Dyad, INFINITE, Monad, Pairing, Primitive};
use crate::kernel::movement::{Cycle, Pattern, Run, Source};

macro_rules! primitives {
    ($($record:expr),+; $($spelling:literal $constant:expr),+) => {
        &[$($record,)+ $(
            Primitive::verb($spelling)
                .constant(|| Noun::atom($constant))
                .monad(
                    Monad::new("Constant", INFINITE, |_| Ok(Noun::atom($constant)))
                        .framed(|cells| for_each_cell(cells, Noun::atom($constant)))
                        .help("The number before the colon, whatever y is.", concat!($spelling, " 'abc'")),
                )
                .dyad(
                    Dyad::new("Constant", [INFINITE; 2], |_, _| Ok(Noun::atom($constant)))
                        .framed(|pairing| Noun::atom($constant).moved(&Cycle, &pairing.frame()).map(Some))
                        .help("The number before the colon, whatever x and y are.", concat!("'x' ", $spelling, " 'y'")),
                )
        ),+]
    };
}

pub static PRIMITIVES: &[Primitive] = primitives![
    Primitive::verb("[")
        .monad(SAME.help("y itself.", "[ 1 2 3"))
        .dyad(
            Dyad::new("Left", [INFINITE; 2], |x, _| Ok(x))
                .framed(|pairing| cells_of(pairing, Side::Left))
                .help("The left argument.", "1 [ 2"),
        )
        .inverse("["),
    Primitive::verb("]")
        .monad(SAME.help("y itself.", "] 1 2 3"))
        .dyad(
            Dyad::new("Right", [INFINITE; 2], |_, y| Ok(y))
                .framed(|pairing| cells_of(pairing, Side::Right))
                .help("The right argument.", "1 ] 2"),
        )
        .inverse("]"),
    Primitive::verb("[:")
        .monad(Monad::new("Cap", INFINITE, |_| Err(capped())).help(CAP, "([: +/ *:) 1 2 3"))
        .dyad(Dyad::new("Cap", [INFINITE; 2], |_, _| Err(capped())).help(CAP, "5 ([: | -) 7")),
    Primitive::noun("a.", "Alphabet", || Noun::text(ALPHABET)).help("The 256 bytes, in order.", "65 97 { a."),
    Primitive::noun("a:", "Ace", || Noun::empty().boxed()).help("A box that holds an empty list.", "3 $ a:");
    "0:" false, "1:" true, "2:" 2i64, "3:" 3i64, "4:" 4i64, "5:" 5i64, "6:" 6i64, "7:" 7i64, "8:" 8i64, "9:" 9i64,
    "_0:" false, "_1:" -1i64, "_2:" -2i64, "_3:" -3i64, "_4:" -4i64, "_5:" -5i64, "_6:" -6i64, "_7:" -7i64,
    "_8:" -8i64, "_9:" -9i64, "_:" f64::INFINITY, "__:" f64::NEG_INFINITY
];

const SAME: Monad = Monad::new("Same", INFINITE, Ok).framed(|cells| Ok(Some(cells.noun.clone())));

const CAP: &str = "As the left tine of a fork, makes the middle verb a monad.";

fn capped() -> Error {
    Class::Valence.because("[: only caps a fork, and cannot be applied")
}

/// One argument's cell from each pair.
fn cells_of(pairing: &Pairing, side: Side) -> Result<Option<Noun>> {
    let mut pairing = pairing.clone();
    if side == Side::Left {
        pairing.swap_arguments();
    }
    pairing.plan.axes.iter_mut().for_each(|axis| axis.strides[0] = 0);
    let shape = shape::framed(&pairing.plan, pairing.y_cell);
    if shape::checked_count(&shape)? == pairing.y.count() {
        return pairing.y.clone().reshaped(&shape).map(Some);
    }
    let cell = [Run::of(Source::Y, 0..shape::count(pairing.y_cell))];
    pairing.y.moved(&Pattern::new(&pairing.plan, &cell), &shape).map(Some)
}
