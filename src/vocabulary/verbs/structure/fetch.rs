//! Fetch and map, which follow and list paths through nested boxes.

use super::from::{select, select_by_contents};
use super::selection::plain_index;
use crate::array::{Noun, shape};
use crate::error::{Class, Result};
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::kernel::{interrupt, memory, stack};

pub static PRIMITIVES: &[Primitive] = &[Primitive::verb("{::")
    .monad(
        Monad::new("Map", INFINITE, |y| map(&y, &mut Vec::new()))
            .help("y with each leaf replaced by the path to it.", "{:: 1 ; < 2 ; 3"),
    )
    .dyad(
        Dyad::new("Fetch", [1, INFINITE], fetch)
            .help("Follows the path x into y, selecting and opening at each step.", "(1 ; 0) {:: 1 ; < 2 ; 3"),
    )];

fn fetch(x: Noun, mut y: Noun) -> Result<Noun> {
    let path = x.try_atoms::<Noun>().unwrap_or(std::slice::from_ref(&x));
    for (depth, step) in path.iter().enumerate() {
        if let Some(contents) = contents_at(step, &y) {
            y = contents.clone();
            continue;
        }
        let selected =
            if step.rank() == 0 && !step.is_boxed() { select(step, &y)? } else { select_by_contents(step, &y)? };
        if selected.rank() > 0 && depth + 1 < path.len() {
            return Err(Class::Rank.because(format!("step {depth} of the path selects more than an atom")));
        }
        y = selected.opened_atom().clone();
    }
    Ok(y)
}

/// The usual step, into a list of boxes, which need not make a box just to open it.
#[inline]
fn contents_at<'a>(step: &Noun, y: &'a Noun) -> Option<&'a Noun> {
    let boxes = y.try_atoms::<Noun>().filter(|_| y.rank() == 1)?;
    boxes.get(shape::position(plain_index(step)?, boxes.len())?)
}

fn map(y: &Noun, path: &mut Vec<Noun>) -> Result<Noun> {
    stack::check()?;
    interrupt::poll()?;
    let Some(boxes) = y.try_atoms::<Noun>() else {
        return Ok(if path.is_empty() { Noun::empty() } else { Noun::list(memory::copied(path)?) });
    };
    let maps = boxes.iter().enumerate().map(|(number, contents)| {
        path.push(indices_of(number, y.shape()));
        let map = map(contents, path);
        path.pop();
        map
    });
    Ok(Noun::new(y.shape(), memory::try_collect(maps)?))
}

/// The index on each axis of the atom with this number.
fn indices_of(mut number: usize, shape: &[usize]) -> Noun {
    let mut indices = vec![0; shape.len()];
    for (index, length) in indices.iter_mut().zip(shape).rev() {
        (number, *index) = (number / length, number % length);
    }
    Noun::from_counts(&indices)
}
