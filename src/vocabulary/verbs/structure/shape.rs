//! Shape and reshape.

use super::selection::{numbers_of, plain_index};
use super::{fill, framed};
use crate::array::{Builder, Kind, Noun, Shape, shape};
use crate::error::{Class, Error, Result};
use crate::eval::{Cells, Dyad, INFINITE, Monad, Primitive};
use crate::kernel::movement::{Cycle, Run, Source, Window};
use crate::kernel::output::TASK;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("$")
        .monad(
            Monad::new("Shape of", INFINITE, |y| shape_of(&y, y.shape()))
                .framed(|cells| for_each_cell(cells, shape_of(cells.noun, cells.cell_shape())?))
                .help("The length of each axis.", "$ i. 2 3"),
        )
        .dyad(
            Dyad::new("Shape", [1, INFINITE], reshape)
                .framed(|pairing| framed::controlled(pairing, reshape))
                .fit(|fit, x, y| reshape_rounding(&x, y, Some(fit), None))
                .help("The items of y, repeated to fill the frame x. One length may be _, to fit.", "2 3 $ 'ab'"),
        ),
    Primitive::verb("$.")
        .monad(Monad::new("Sparse", INFINITE, |_| Err(no_sparse())).help(NO_SPARSE, "$. :: ] 1 0 0"))
        .dyad(Dyad::new("Sparse", [INFINITE; 2], |_, _| Err(no_sparse())).help(NO_SPARSE, "0 $. :: ] 1 0 0")),
];

const NO_SPARSE: &str = "Not in minij: sparse arrays give a nonce error.";

fn no_sparse() -> Error {
    Error::nonce("sparse arrays ($.)")
}

fn shape_of(y: &Noun, shape: &[usize]) -> Result<Noun> {
    as_exact_as(y, Noun::from_counts(shape))
}

/// Whole results are extended integers when the argument y is extended or rational.
#[inline]
pub fn as_exact_as(y: &Noun, counts: Noun) -> Result<Noun> {
    if y.kind().is_big() { counts.cast(Kind::Extended) } else { Ok(counts) }
}

/// The result of a monad that gives the same for each cell.
pub(super) fn for_each_cell(cells: &Cells, result: Noun) -> Result<Option<Noun>> {
    cycled(&result, &shape::joined(cells.frame(), result.shape())).map(Some)
}

/// The atoms of y over and over. There are some, unless the shape holds none.
pub(super) fn cycled(y: &Noun, shape: &[usize]) -> Result<Noun> {
    const MOST_ROUNDS: usize = 16;
    let count = shape::checked_count(shape)?;
    let is_one_word = y.rank() == 0 && y.kind().is_plain();
    if count > TASK || y.kind().is_big() || !is_one_word && count > MOST_ROUNDS * y.count() {
        return y.moved(&Cycle, shape);
    }
    let first = if y.is_inline() { count } else { y.count().min(count) };
    if let Some(short) = Noun::of_two_runs((y, 0..first), (y, 0..count - first), shape) {
        return Ok(short);
    }
    let mut atoms = Builder::new(y.kind(), count)?;
    if is_one_word {
        atoms.repeat(y, count);
    }
    while atoms.count() < count {
        atoms.put(y, 0..y.count().min(count - atoms.count()));
    }
    Ok(atoms.finish(shape))
}

fn reshape(x: Noun, y: Noun) -> Result<Noun> {
    match x.as_integer() {
        Some(length @ 0..) if y.rank() <= 1 && length as usize > y.count() && !y.is_empty() => {
            cycled(&y, &[length as usize])
        }
        _ => reshape_rounding(&x, y, None, None),
    }
}

/// Makes a whole number of the length that `_` stands for.
type Rounding<'a> = Option<&'a mut dyn FnMut(Noun) -> Result<Noun>>;

/// `x $!.fit!.round y`, where x is an atom or a list.
pub fn reshape_rounding(x: &Noun, y: Noun, fit: Option<&Noun>, round: Rounding) -> Result<Noun> {
    let fill = fit.map(fill::atom_or_usual).transpose()?;
    let frame = match (plain_index(x), numbers_of(x)) {
        (Some(length), _) => shape::copied(&[axis_length(length)?]),
        (_, Ok(lengths)) => match *lengths {
            [rows, columns] => shape::copied(&[axis_length(rows)?, axis_length(columns)?]),
            _ => lengths.iter().map(|&length| axis_length(length)).collect::<Result<_>>()?,
        },
        (_, Err(error)) => fitted_frame(x, y.tally(), round)?.ok_or(error)?,
    };
    let shape = shape::joined(&frame, y.item_shape());
    let (count, available) = (shape::checked_count(&shape)?, y.count());
    match fill {
        _ if count == available => y.reshaped(&shape),
        _ if count < available => y.part(0, &shape),
        Some(fill) => {
            let window = Window::list([Run::of(Source::Y, 0..available), Run::fills(count - available)]);
            fill::padded(y, fill, &window, &shape)
        }
        None if available == 0 => Err(Class::Length.because("there are no items to fill the shape with")),
        None => cycled(&y, &shape),
    }
}

#[inline]
fn axis_length(length: i64) -> Result<usize> {
    usize::try_from(length)
        .map_err(|_| Class::Domain.because(format!("an axis cannot have length _{}", length.unsigned_abs())))
}

/// The frame, if x has a `_`, which stands for the length that uses each item once.
fn fitted_frame(x: &Noun, tally: usize, round: Rounding) -> Result<Option<Shape>> {
    let mut lengths = x.to_atoms::<f64>()?.to_vec();
    let Some(free) = lengths.iter().position(|&length| length == f64::INFINITY) else { return Ok(None) };
    lengths[free] = 1.0;
    let mut frame = Shape::from_slice(&Noun::list(lengths).to_counts()?);
    let others = shape::checked_count(&frame)?;
    frame[free] = match round {
        _ if others > 0 && tally.is_multiple_of(others) => tally / others,
        Some(round) if others > 0 => axis_length(round(Noun::atom(tally as f64 / others as f64))?.to_integer()?)?,
        _ => return Err(Class::Domain.because(format!("{tally} items do not divide into groups of {others}"))),
    };
    Ok(Some(frame))
}
