//! The three commas: ravel and append, ravel items and stitch, itemize and laminate.

use super::join::join;
use super::{fill, framed};
use crate::array::{Builder, Kind, Noun, Shape, big, shape, with_element};
use crate::error::Result;
use crate::eval::{Cells, Dyad, INFINITE, Monad, Pairing, Primitive};
use crate::kernel::movement::{Pattern, Run, Source, Window};
use crate::kernel::plan::Axis;
use crate::kernel::{output, tuning};

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb(",")
        .monad(
            Monad::new("Ravel", INFINITE, ravel)
                .framed(|cells| reshape_cells(cells, ravelled))
                .fit(|fit, y| fill::atom(fit).and(reshape(y, ravelled)))
                .help("All the atoms, as a list.", ", i. 2 3"),
        )
        .dyad(
            Dyad::new("Append", [INFINITE; 2], append)
                .framed(append_framed)
                .in_place(append_in_place)
                .fit(|fit, x, y| join(&[x, y], fill::atom(fit)?))
                .help("The items of x, then those of y.", "1 2 , 3 4 5"),
        ),
    Primitive::verb(",.")
        .monad(
            Monad::new("Ravel items", INFINITE, |y| reshape(y, tabled))
                .framed(|cells| reshape_cells(cells, tabled))
                .fit(|fit, y| fill::atom(fit).and(reshape(y, tabled)))
                .help("A table with the atoms of each item in a row.", ",. 1 2 3"),
        )
        .dyad(
            Dyad::new("Stitch", [INFINITE; 2], |x, y| stitch(x, y, None))
                .framed(|pairing| framed::joining(pairing, &|x, y| stitch(x, y, None)))
                .fit(|fit, x, y| stitch(x, y, fill::atom(fit)?))
                .help("Each item of x, appended to the matching item of y.", "1 2 3 ,. 4 5 6"),
        ),
    Primitive::verb(",:")
        .monad(
            Monad::new("Itemize", INFINITE, |y| reshape(y, itemized))
                .framed(|cells| reshape_cells(cells, itemized))
                .fit(|fit, y| fill::atom(fit).and(reshape(y, itemized)))
                .help("An array whose one item is y.", "$ ,: 1 2 3"),
        )
        .dyad(
            Dyad::new("Laminate", [INFINITE; 2], |x, y| laminate(x, y, None))
                .framed(|pairing| framed::joining(pairing, &|x, y| laminate(x, y, None)))
                .fit(|fit, x, y| laminate(x, y, fill::atom(fit)?))
                .help("An array whose two items are x and y.", "1 2 3 ,: 4 5 6"),
        )
        .inverse("{."),
];

fn ravel(y: Noun) -> Result<Noun> {
    let count = y.count();
    if y.rank() == 1 { Ok(y) } else { y.reshaped(&[count]) }
}

fn ravelled(shape: &[usize]) -> Shape {
    shape::copied(&[shape::count(shape)])
}

fn tabled(shape: &[usize]) -> Shape {
    let (tally, item) = shape.split_first().unwrap_or((&1, &[]));
    shape::copied(&[*tally, shape::count(item)])
}

fn itemized(shape: &[usize]) -> Shape {
    shape::joined(&[1], shape)
}

#[inline]
fn reshape(y: Noun, change: fn(&[usize]) -> Shape) -> Result<Noun> {
    let shape = change(y.shape());
    if shape::same(&shape, y.shape()) { Ok(y) } else { y.reshaped(&shape) }
}

fn reshape_cells(cells: &Cells, change: fn(&[usize]) -> Shape) -> Result<Option<Noun>> {
    cells.noun.clone().reshaped(&shape::joined(cells.frame(), &change(cells.cell_shape()))).map(Some)
}

/// `x , y`. A little more is added to a long x where it lies, so that growing a list takes linear time.
pub fn append(x: Noun, y: Noun) -> Result<Noun> {
    let (x_count, y_count) = (x.count(), y.count());
    if x.rank() <= 1
        && y.rank() <= 1
        && (x_count <= 4 * y_count || !is_worth_growing(&x))
        && let Some(list) = Noun::of_two_runs((&x, 0..x_count), (&y, 0..y_count), &[x_count + y_count])
    {
        return Ok(list);
    }
    append_any(x, y)
}

/// A whole number that is an atom, in the wider type of some other numbers. The literals 0 and 1 often need it.
#[inline(always)]
fn widened_atom(atom: &Noun, other: &Noun) -> Option<Noun> {
    match (atom.as_integer()?, other.kind()) {
        (_, kind) if kind == atom.kind() || other.is_empty() => None,
        (whole, Kind::Integer) => Some(Noun::atom(whole)),
        (whole, Kind::Float) => Some(Noun::atom(whole as f64)),
        _ => None,
    }
}

#[inline(never)]
fn append_any(mut x: Noun, y: Noun) -> Result<Noun> {
    if let Some(x) = widened_atom(&x, &y) {
        return append(x, y);
    }
    if let Some(y) = widened_atom(&y, &x) {
        return append(x, y);
    }
    if x.count() > 4 * y.count() && is_worth_growing(&x) && tuning::fast_paths() && append_in_place(&mut x, &y)? {
        return Ok(x);
    }
    if x.rank() <= 1 && y.rank() <= 1 {
        return concatenate(&x, &y, &[x.count() + y.count()]);
    }
    match unpadded_shape(&x, &y) {
        Some(shape) => concatenate(&x, &y, &shape),
        None if let Some(bordered) = with_item_of_atom(&x, &y) => Ok(bordered),
        None => join(&[x, y], None),
    }
}

/// A small table and an atom, which is repeated to make an item.
fn with_item_of_atom(x: &Noun, y: &Noun) -> Option<Noun> {
    match (x.shape(), y.shape()) {
        (&[rows, columns], []) if y.is_inline() => {
            Noun::of_two_runs((x, 0..x.count()), (y, 0..columns), &[rows + 1, columns])
        }
        ([], &[rows, columns]) if x.is_inline() => {
            Noun::of_two_runs((x, 0..columns), (y, 0..y.count()), &[rows + 1, columns])
        }
        _ => None,
    }
}

/// A short array is copied sooner than it is given room to grow. One that is shared also needs a view.
#[inline]
fn is_worth_growing(x: &Noun) -> bool {
    x.count() * x.kind().width() >= if x.is_unshared() { 96 } else { 256 }
}

/// The shape of `x , y`, if its atoms are just those of x and y.
#[inline]
fn unpadded_shape(x: &Noun, y: &Noun) -> Option<Shape> {
    let item = if x.rank() > y.rank() { x.item_shape() } else { y.item_shape() };
    Some(shape::joined(&[items_in(x, item)? + items_in(y, item)?], item))
}

/// How many items of this shape the noun is, if it is one or a list of them.
#[inline]
fn items_in(noun: &Noun, item: &[usize]) -> Option<usize> {
    if shape::same(noun.shape(), item) { Some(1) } else { shape::same(noun.item_shape(), item).then(|| noun.tally()) }
}

/// The type that holds the atoms of both.
#[inline(always)]
fn common_kind(x: &Noun, y: &Noun) -> Result<Kind> {
    if x.kind() == y.kind() { Ok(x.kind()) } else { Noun::common_kind([x, y]) }
}

/// The atoms of two nouns, in a shape that holds them.
fn concatenate(x: &Noun, y: &Noun, shape: &[usize]) -> Result<Noun> {
    if let Some(both) = Noun::of_two_runs((x, 0..x.count()), (y, 0..y.count()), shape) {
        return Ok(both);
    }
    let (kind, count) = (common_kind(x, y)?, x.count() + y.count());
    if !(1..=2 * output::TASK).contains(&count) || kind.is_big() {
        return concatenate_on_all_cores(&x.cast(kind)?, &y.cast(kind)?, shape);
    }
    let mut atoms = Builder::new(kind, count)?;
    atoms.put_cast(x)?;
    atoms.put_cast(y)?;
    Ok(atoms.finish(shape))
}

#[inline(never)]
fn concatenate_on_all_cores(x: &Noun, y: &Noun, shape: &[usize]) -> Result<Noun> {
    big::require_copies(x, 1).and_then(|()| big::require_copies(y, 1))?;
    let window = Window::list([Run::of(Source::X, 0..x.count()), Run::of(Source::Y, 0..y.count())]);
    y.moved_with(Some(x), None, &window, shape)
}

/// Appends to x where it lies, unless its type or the shape of its items has to change.
fn append_in_place(x: &mut Noun, y: &Noun) -> Result<bool> {
    if x.rank() == 0 || x.is_empty() || y.rank() > x.rank() {
        return Ok(false);
    }
    if x.kind() != y.kind() && !y.is_empty() && x.kind().common(y.kind()) != Some(x.kind()) {
        return Ok(false);
    }
    let padded;
    let (tally, y) = match items_in(y, x.item_shape()) {
        Some(tally) => (tally, y),
        None => {
            padded = join(&[x.slice_items(0..0)?, y.cast(x.kind())?], None)?;
            if !shape::same(padded.item_shape(), x.item_shape()) {
                return Ok(false);
            }
            (padded.tally(), &padded)
        }
    };
    big::require_copies(y, 1)?;
    with_element!(x.kind(), T => x.append_items::<T>(tally, &y.to_atoms()?))?;
    Ok(true)
}

fn append_framed(pairing: &Pairing) -> Result<Option<Noun>> {
    if pairing.x_cell.len() > 1 || pairing.y_cell.len() > 1 {
        return framed::joining(pairing, &append);
    }
    let [x, y] = [pairing.x_cell, pairing.y_cell].map(shape::count);
    framed::spliced(pairing, &[Run::of(Source::X, 0..x), Run::of(Source::Y, 0..y)], &[x + y]).map(Some)
}

fn stitch(x: Noun, y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    let ([length, x_width, y_width], strides) = match (x.shape(), y.shape()) {
        (&[], &[rows]) => ([rows, 1, 1], [0, 1]),
        (&[rows], &[]) => ([rows, 1, 1], [1, 0]),
        (&[], &[rows, right]) => ([rows, 1, right], [0, right]),
        (&[rows, left], &[]) => ([rows, left, 1], [left, 0]),
        (&[rows], &[other]) if rows == other => ([rows, 1, 1], [1, 1]),
        (&[rows], &[other, right]) if rows == other => ([rows, 1, right], [1, right]),
        (&[rows, left], &[other]) if rows == other => ([rows, left, 1], [left, 1]),
        (&[rows, left], &[other, right]) if rows == other => ([rows, left, right], [left, right]),
        _ => ([0; 3], [0; 2]),
    };
    if length == 0 || x_width == 0 || y_width == 0 || !tuning::fast_paths() {
        return stitch_items(x, y, fill);
    }
    // These are tables, lists and atoms that agree, and so need no fill.
    let [x, y] = in_one_type(x, y)?;
    let runs = [Run::of(Source::X, 0..x_width), Run::of(Source::Y, 0..y_width)];
    y.moved_with(Some(&x), None, &Pattern::along(Axis { length, strides }, &runs), &[length, x_width + y_width])
}

#[inline(always)]
fn in_one_type(x: Noun, y: Noun) -> Result<[Noun; 2]> {
    if x.kind() == y.kind() {
        return Ok([x, y]);
    }
    if let Some(x) = widened_atom(&x, &y) {
        return Ok([x, y]);
    }
    if let Some(y) = widened_atom(&y, &x) {
        return Ok([x, y]);
    }
    let kind = Noun::common_kind([&x, &y])?;
    Ok([x.cast(kind)?, y.cast(kind)?])
}

#[inline(never)]
fn stitch_items(x: Noun, y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    let mut pairing = Pairing::whole(&x, &y);
    pairing.split(-1, -1)?;
    if pairing.plan.count() == 0 {
        let kind = Noun::common_kind([&x, &y])?;
        let item = append(Noun::fills(kind, pairing.x_cell)?, Noun::fills(kind, pairing.y_cell)?)?;
        return Noun::fills(kind, &shape::joined(&[0], item.shape()));
    }
    let whole = if fill.is_none() && tuning::fast_paths() { append_framed(&pairing)? } else { None };
    whole.map_or_else(|| pairing.each(&mut |x, y| join(&[x, y], fill)), Ok)
}

fn laminate(x: Noun, y: Noun, fill: Option<&Noun>) -> Result<Noun> {
    if shape::same(x.shape(), y.shape()) {
        let shape = shape::joined(&[2], if x.rank() == 0 { &[1] } else { x.shape() });
        shape::checked_count(&shape)?;
        return concatenate(&x, &y, &shape);
    }
    // An atom stays one, so that it is repeated to match the other item.
    let item = |noun: Noun| if noun.rank() == 0 { Ok(noun) } else { reshape(noun, itemized) };
    join(&[item(x)?, item(y)?], fill)
}
