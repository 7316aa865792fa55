//! Making and opening boxes: box, open, link, raze and level.

use super::append::append;
use super::fill;
use super::join::join;
use crate::array::assemble::assemble;
use crate::array::{Kind, Noun, Parts, shape, with_element};
use crate::error::Result;
use crate::eval::{Cells, Dyad, INFINITE, Monad, Pairing, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::plan::Axis;
use crate::kernel::{interrupt, stack};

pub const BOX: Monad =
    Monad::new("Box", INFINITE, |y| Ok(y.boxed())).framed(box_cells).help("An atom that holds y.", "< 1 2 3");

pub const OPEN: Monad = Monad::new("Open", 0, open)
    .any_rank()
    .framed(open_framed)
    .fit(|fit, y| open_with_fill(y, fill::atom(fit)?))
    .help("The contents of each box, padded to one shape.", "> 1 2 ; 3 4 5");

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb(";")
        .monad(
            Monad::new("Raze", INFINITE, |y| raze(y, None))
                .fit(|fit, y| raze(y, fill::atom(fit)?))
                .help("The contents of all the boxes, appended.", "; 1 2 ; 3 ; 4 5"),
        )
        .dyad(
            Dyad::new("Link", [INFINITE; 2], link)
                .framed(link_framed)
                .fit(|fit, x, y| fill::atom(fit).and(link(x, y)))
                .help("x in a box, before y, which is boxed unless it already is.", "1 ; 'two' ; 3 4"),
        ),
    Primitive::verb("L.").monad(
        Monad::new("Level of", INFINITE, |y| level(&y).map(Noun::from_count))
            .help("How deeply y is boxed.", "L. 1 ; < 2 ; 3"),
    ),
];

fn box_cells(cells: &Cells) -> Result<Option<Noun>> {
    let (y, count, cell_shape) = (cells.noun, shape::count(cells.frame()), cells.cell_shape());
    if !y.is_empty() && (!cell_shape.is_empty() || !y.kind().is_plain()) {
        return Ok(Some(Noun::new(cells.frame(), boxed_parts(y, shape::count(cell_shape), count, cell_shape)?)));
    }
    let mut boxes = Buffer::reserve(count)?;
    if y.is_empty() {
        boxes.resize(count, y.part(0, cell_shape)?);
    } else {
        with_element!(y.kind(), T => boxes.extend(y.atoms::<T>().iter().cloned().map(Noun::atom)));
    }
    Ok(Some(Noun::new(cells.frame(), boxes)))
}

/// The arrays of one shape that begin at `count` places in y, which are `stride` atoms apart.
pub fn boxed_parts(y: &Noun, stride: usize, count: usize, shape: &[usize]) -> Result<Buffer<Noun>> {
    let mut boxes = Buffer::reserve(count)?;
    let parts = Parts::new(y, shape.get(1..).unwrap_or_default());
    let starts = (0..count).map(|index| index * stride);
    match *shape {
        [tally, ..] => boxes.try_extend(
            starts,
            #[inline(always)]
            |start| parts.list(start, tally),
        )?,
        [] => boxes.try_extend(starts, |start| Ok(y.atom_at(start)))?,
    }
    Ok(boxes)
}

fn open(y: Noun) -> Result<Noun> {
    open_with_fill(y, None)
}

#[inline]
fn open_with_fill(y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    match y.try_atoms::<Noun>() {
        None | Some([]) => Ok(y),
        Some([contents]) if y.rank() == 0 => Ok(contents.clone()),
        Some(boxes) => assemble(y.shape(), boxes, fill),
    }
}

/// Contents of differing rank are padded cell by cell, so only alike ones open all at once.
fn open_framed(cells: &Cells) -> Result<Option<Noun>> {
    let boxes = cells.noun.try_atoms::<Noun>().unwrap_or_default();
    let are_alike =
        boxes.iter().all(|contents| contents.rank() == boxes[0].rank() && contents.kind() == boxes[0].kind());
    are_alike.then(|| open(cells.noun.clone())).transpose()
}

fn raze(y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    match (y.try_atoms::<Noun>(), fill) {
        _ if y.is_empty() => Noun::fills(Kind::Boolean, &[0]),
        (None, _) => y.cell(0, &[y.count()]),
        (Some(boxes), Some(fill)) if boxes.iter().all(Noun::is_empty) => join(boxes, Some(fill))?.cast(fill.kind()),
        (Some([only]), _) if only.rank() > 0 => Ok(only.clone()),
        (Some(boxes), _) => join(boxes, fill),
    }
}

fn link(x: Noun, y: Noun) -> Result<Noun> {
    match y.try_atoms::<Noun>() {
        None | Some([]) => Ok(Noun::list([x, y])),
        Some(_) if y.rank() > 1 => append(x.boxed(), y),
        Some(rest) => {
            let mut boxes = Buffer::reserve(1 + rest.len())?;
            boxes.push(x);
            boxes.extend_from_slice(rest);
            Ok(Noun::list(boxes))
        }
    }
}

fn link_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    if pairing.y.is_boxed() {
        return Ok(None);
    }
    let shape = shape::framed(&pairing.plan, &[2]);
    let mut boxes = Buffer::reserve(shape::checked_count(&shape)?)?;
    if let ([], [], &[Axis { length, strides }]) = (pairing.x_cell, pairing.y_cell, &pairing.plan.axes[..]) {
        let sides = [pairing.x, pairing.y];
        boxes.try_extend(0..2 * length, |place| Ok(sides[place % 2].atom_at(place / 2 * strides[place % 2])))?;
        return Ok(Some(Noun::new(&shape, boxes)));
    }
    for [at_x, at_y] in pairing.plan.offsets() {
        interrupt::poll()?;
        boxes.push(pairing.x.part(at_x, pairing.x_cell)?);
        boxes.push(pairing.y.part(at_y, pairing.y_cell)?);
    }
    Ok(Some(Noun::new(&shape, boxes)))
}

#[inline]
fn level(y: &Noun) -> Result<usize> {
    match y.try_atoms::<Noun>() {
        None | Some([]) => Ok(0),
        Some(boxes) => Ok(1 + deepest_level(boxes)?),
    }
}

fn deepest_level(boxes: &[Noun]) -> Result<usize> {
    stack::check()?;
    interrupt::poll()?;
    boxes.iter().try_fold(0, |deepest: usize, contents| Ok(deepest.max(level(contents)?)))
}
