//! Shape and reshape.

use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Monad, Primitive};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("$")
        .monad(Monad::new("Shape of", INFINITE, shape_of).help("The length of each axis.", "$ i. 2 3"))
        .dyad(
            Dyad::new("Shape", [1, INFINITE], reshape)
                .help("The items of y, repeated to fill the frame x.", "2 3 $ 'ab'"),
        ),
    Primitive::verb("i.").monad(Monad::new("Integers", 1, integers).help("The first integers, in shape y.", "i. 2 3")),
];

fn shape_of(y: Noun) -> Result<Noun> {
    Ok(Noun::from_counts(y.shape()))
}

fn reshape(x: Noun, y: Noun) -> Result<Noun> {
    let frame = x.to_counts()?;
    let items = y.select_items((0..shape::checked_count(&frame)?).map(|index| index % y.tally()))?;
    items.reshaped(&shape::joined(&frame, y.item_shape()))
}

fn integers(y: Noun) -> Result<Noun> {
    let shape = y.to_counts()?;
    Ok(Noun::new(&shape, (0..shape::checked_count(&shape)? as i64).collect()))
}
