//! `broadcast` and `where`, which stretch any number of arrays by NumPy's rule.

use super::diagram::spelled;
use crate::array::{Complex, Kind, Noun, Rational, Shape, shape};
use crate::error::{Class, Error, Result};
use crate::eval::{INFINITE, Monad, Primitive};
use crate::kernel::memory;
use crate::kernel::movement::Choice;

pub const BROADCAST: Primitive = Primitive::verb("broadcast").monad(
    Monad::new("Broadcast arrays", INFINITE, |y| broadcast(&y))
        .help("The boxed arrays y, each stretched to their common shape.", "broadcast 1 2 3 ; ,. 10 20"),
);

pub const WHERE: Primitive = Primitive::verb("where").monad(Monad::new("Where", INFINITE, |y| choose(&y)).help(
    "For mask ; a ; b, the atoms of a where the mask is not 0, and those of b elsewhere. The three broadcast.",
    "where (,. 1 0) ; 1 2 3 ; _1",
));

fn broadcast(y: &Noun) -> Result<Noun> {
    let arrays = y.to_boxes()?;
    let shape = common_shape(arrays)?;
    let stretched = arrays.iter().map(|array| {
        if array.shape() == &shape[..] {
            return Ok(array.clone());
        }
        array.moved(&Choice::new(&[false], [&[], &[], array.shape()], &shape), &shape)
    });
    Ok(Noun::new(y.shape(), memory::try_collect(stretched)?))
}

fn choose(y: &Noun) -> Result<Noun> {
    let arrays = y.require_rank(1)?.to_boxes()?;
    let [mask, chosen, other] = arrays else {
        let count = arrays.len();
        return Err(Class::Length
            .because(format!("y has {count} boxes, and must be mask ; a ; b\nif b is boxed, write mask ; a ; < b")));
    };
    let shape = common_shape(arrays)?;
    let kind = Noun::common_kind([chosen, other])?;
    let mask = truth(mask)?;
    let choice = Choice::new(mask.atoms(), [mask.shape(), chosen.shape(), other.shape()], &shape);
    other.cast(kind)?.moved_with(Some(&chosen.cast(kind)?), None, &choice, &shape)
}

/// As in NumPy, every number but 0 is true.
fn truth(mask: &Noun) -> Result<Noun> {
    let truths = match mask.kind() {
        Kind::Boolean => return Ok(mask.clone()),
        Kind::Integer => memory::collect(mask.atoms::<i64>().iter().map(|&atom| atom != 0)),
        Kind::Float => memory::collect(mask.atoms::<f64>().iter().map(|&atom| atom != 0.0)),
        Kind::Complex => memory::collect(mask.atoms::<Complex>().iter().map(|&atom| atom != Complex::ZERO)),
        kind if kind.is_numeric() || mask.is_empty() => {
            memory::collect(mask.to_atoms::<Rational>()?.iter().map(|atom| !atom.parts().0.is_zero()))
        }
        _ => return Err(mask.wrong_type("a mask of numbers")),
    };
    Ok(Noun::new(mask.shape(), truths?))
}

fn common_shape(arrays: &[Noun]) -> Result<Shape> {
    let rank = arrays.iter().map(Noun::rank).max().unwrap_or(0);
    let length = |array: &Noun, from_end| array.shape().iter().rev().nth(from_end).copied().unwrap_or(1);
    let mut common = Shape::new();
    for from_end in 0..rank {
        let mut fixed = arrays.iter().filter(|array| length(array, from_end) != 1);
        let first = fixed.next();
        let wanted = first.map_or(1, |array| length(array, from_end));
        if let Some((first, second)) = first.zip(fixed.find(|array| length(array, from_end) != wanted)) {
            return Err(clash([first, second].map(|array| (array.shape(), length(array, from_end)))));
        }
        common.push(wanted);
    }
    common.reverse();
    shape::checked_count(&common).map(|_| common)
}

/// Each side is a shape, and its length on the axis at fault.
fn clash([(x, x_length), (y, y_length)]: [(&[usize], usize); 2]) -> Error {
    let [x, y] = [x, y].map(spelled);
    Class::Length
        .because(format!("the shapes {x} and {y} cannot broadcast: {x_length} against {y_length}, and neither is 1"))
}
