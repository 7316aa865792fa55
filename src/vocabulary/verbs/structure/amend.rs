//! Amend, and its monad, composite item.
//!
//! Everything is checked before the first atom is written, so an array can be amended where it
//! lies and still be whole after an error.

use super::framed;
use super::from::single_cells;
use super::selection::{Selection, plain_index, single_cell};
use crate::array::{Element, Noun, Shape, big, shape, with_element};
use crate::error::{Class, Error, Result};
use crate::eval::verb::Side;
use crate::eval::{Action, Derived, Id, Interpreter, Pairing, Primitive, Ranks, Reach, Value, Verb, gerund};
use crate::kernel::memory::{self, Buffer};
use crate::kernel::movement::{Composite, put_at};

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("}", "Amend", derive).help(
    "x m} y is y with x in the places that m { y selects. m} y takes each atom from the item of y that m names.",
    "'X' 1} 'abc'",
)];

fn derive(j: &mut Interpreter, operand: &Value) -> Result<Derived> {
    match operand {
        Value::Noun(m) if is_gerund(m) => {
            let verbs = gerund::verbs(j, m)?;
            if !matches!(verbs.len(), 2 | 3) {
                return Err(Class::Length.because(format!("amend takes a gerund of 3 verbs, not {}", verbs.len())));
            }
            Derived::verb(Ranks::INFINITE, ByGerund(verbs))
        }
        Value::Noun(m) => Derived::verb(Ranks::INFINITE, ByNoun(m.clone())),
        _ => Derived::verb(Ranks::INFINITE, ByVerb(operand.verb()?.clone())),
    }
}

/// The representation of a verb begins with text, at some depth; indices never do.
#[inline]
fn is_gerund(m: &Noun) -> bool {
    let mut first = m;
    while let Some([contents, ..]) = first.try_atoms::<Noun>() {
        first = contents;
    }
    m.is_boxed() && m.rank() == 1 && first.kind().is_text() && !first.is_empty()
}

struct ByNoun(Noun);

impl Action for ByNoun {
    fn monad(&self, _: &mut Interpreter, y: Noun) -> Result<Noun> {
        composite_item(&self.0, &y).map_err(in_amend)
    }

    fn dyad(&self, _: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        amend(&x, &self.0, y)
    }

    fn dyad_framed(&self, _: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        let Pairing { x, y, .. } = pairing;
        if x.is_empty() || y.is_empty() || y.kind().common(x.kind()) != Some(y.kind()) {
            return Ok(None);
        }
        framed::joining(pairing, &|x, y| amend(&x, &self.0, y))
    }

    fn reach(&self) -> Option<Reach> {
        Some(Reach::Nothing)
    }

    fn updated_side(&self) -> Option<Side> {
        Some(Side::Right)
    }

    fn update(&self, y: &mut Noun, x: &Noun) -> Result<bool> {
        amend_in_place(x, &self.0, y).map(|()| true)
    }
}

/// `u}`, where u gives indices into the ravel of y.
struct ByVerb(Verb);

impl Action for ByVerb {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        composite_item(&self.0.monad(j, y.clone())?, &y).map_err(in_amend)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, mut y: Noun) -> Result<Noun> {
        let indices = self.0.dyad(j, x.clone(), y.clone())?;
        let atoms = Selection { axes: y.rank(), ..Selection::of_items(&indices, y.shape())? };
        replace(&x, &atoms, &mut y).map_err(in_amend)?;
        Ok(y)
    }
}

/// Verbs that give the new values, the indices and the array.
struct ByGerund(Vec<Verb>);

impl ByGerund {
    fn parts(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<[Noun; 3]> {
        let array = self.0.get(2).map_or(Ok(y.clone()), |array| array.dyad(j, x.clone(), y.clone()))?;
        let indices = self.0[1].dyad(j, x.clone(), y.clone())?;
        Ok([self.0[0].dyad(j, x, y)?, indices, array])
    }
}

impl Action for ByGerund {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let [.., indices, array] = &self.0[..] else { unreachable!("the gerund has two verbs or three") };
        let array = array.monad(j, y.clone())?;
        composite_item(&indices.monad(j, y)?, &array).map_err(in_amend)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let [values, indices, array] = self.parts(j, x, y)?;
        amend(&values, &indices, array)
    }

    fn updated_side(&self) -> Option<Side> {
        Some(Side::Right)
    }

    fn plainer_dyad(&self, j: &mut Interpreter, x: &Noun, y: &Noun) -> Result<Option<(Noun, Verb, Noun)>> {
        let [values, indices, array] = self.parts(j, x.clone(), y.clone())?;
        if is_gerund(&indices) {
            return Err(in_amend(indices.wrong_type("indices")));
        }
        Ok(Some((values, j.adverb(indices, Id::Amend)?, array)))
    }

    fn reach(&self) -> Option<Reach> {
        self.0.iter().map(Verb::reach).max()
    }

    fn mentions_self(&self) -> bool {
        self.0.iter().any(Verb::mentions_self)
    }
}

fn in_amend(error: Error) -> Error {
    error.in_primitive("}")
}

/// `x m} y`. It reuses y's buffer if nothing else holds it.
pub fn amend(x: &Noun, m: &Noun, mut y: Noun) -> Result<Noun> {
    amend_in_place(x, m, &mut y)?;
    Ok(y)
}

/// On an error y is unchanged.
pub fn amend_in_place(x: &Noun, m: &Noun, y: &mut Noun) -> Result<()> {
    let single = match plain_index(m) {
        Some(index) => Some((Noun::position(index, y.tally())?, y.rank().min(1))),
        None if m.is_boxed() && m.rank() == 0 => single_cell(m.opened_atom(), y.shape()),
        None => None,
    };
    match single {
        Some((cell, axes))
            if shape::same(x.shape(), &y.shape()[axes..]) && y.kind().common(x.kind()) == Some(y.kind()) =>
        {
            with_element!(y.kind(), T => replace_cell::<T>(x, cell, y))
        }
        _ => selection(m, y.shape()).and_then(|selection| replace(x, &selection, y)),
    }
    .map_err(in_amend)
}

#[inline]
fn replace_cell<T: Element>(x: &Noun, cell: usize, y: &mut Noun) -> Result<()> {
    match &*x.to_atoms::<T>()? {
        [atom] => y.edit(|atoms| atoms[cell] = T::clone(atom)),
        new => y.edit(|atoms: &mut [T]| atoms[cell * new.len()..][..new.len()].clone_from_slice(new)),
    }
}

/// Unlike from, amend takes a table of numbers as rows of indices, and never pads.
fn selection<'a>(m: &'a Noun, shape: &[usize]) -> Result<Selection<'a>> {
    let Some(boxes) = m.try_atoms::<Noun>() else {
        return if m.rank() < 2 { Selection::of_items(m, shape) } else { Selection::of_rows(m, shape) };
    };
    if let Some(cells) = single_cells(boxes, shape)? {
        let axes = boxes.first().map_or(0, Noun::count);
        return Ok(Selection { axes, cells: cells.into(), frame: Shape::from_slice(m.shape()) });
    }
    let parts = memory::try_collect(boxes.iter().map(|contents| Selection::of_contents(contents, shape)))?;
    if parts.iter().any(|part| part.shape(shape) != parts[0].shape(shape)) {
        return Err(Class::Domain.because("the boxes select parts of different shapes"));
    }
    let axes = parts.iter().map(|part| part.axes).max().unwrap_or(0);
    let (mut cells, mut frame) = (Buffer::new(), Shape::new());
    for part in parts {
        let part = part.refined(axes, shape)?;
        cells.grow(part.cells.len())?;
        cells.extend_from_slice(&part.cells);
        frame = part.frame;
    }
    Ok(Selection { axes, cells: cells.into(), frame: shape::joined(m.shape(), &frame) })
}

/// Puts x, repeated if need be, in the selected cells.
fn replace(x: &Noun, selection: &Selection, y: &mut Noun) -> Result<()> {
    let (outer, cell_shape) = y.shape().split_at(selection.axes);
    let (tally, width) = (shape::count(outer), shape::count(cell_shape));
    Noun::check_indices(&selection.cells, tally)?;
    let shape = selection.shape(y.shape());
    if !shape.len().checked_sub(x.rank()).is_some_and(|frame| shape::same(&shape[frame..], x.shape())) {
        let class = if x.rank() > shape.len() { Class::Rank } else { Class::Length };
        let [x, shape] = [x.shape(), &shape].map(spelled);
        return Err(class.because(format!("x has shape {x}, which is not the end of the selected shape, {shape}")));
    }
    if selection.cells.is_empty() || width == 0 {
        return Ok(());
    }
    let kind = if x.kind() == y.kind() { x.kind() } else { Noun::common_kind([x, y])? };
    let x = x.cast(kind)?;
    if kind.is_big() {
        big::require_copies(&x, shape::count(&shape) / x.count())?;
    }
    if kind != y.kind() {
        *y = y.cast(kind)?;
    }
    with_element!(kind, T => y.edit(|atoms| scatter::<T>(x.atoms(), &selection.cells, (tally, width), atoms)))
}

fn spelled(shape: &[usize]) -> String {
    if shape.is_empty() { "(none)".into() } else { shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" ") }
}

#[inline(never)]
fn scatter<T: Element>(new: &[T], cells: &[i64], (tally, width): (usize, usize), atoms: &mut [T]) {
    let tally = tally as i64;
    let starts = cells.iter().map(|&cell| (if cell < 0 { cell + tally } else { cell }) as usize * width);
    match new {
        [atom] if width == 1 => starts.for_each(|start| atoms[start] = atom.clone()),
        [atom] => starts.for_each(|start| atoms[start..][..width].fill(atom.clone())),
        _ if width == 1 && new.len() == cells.len() && put_at(atoms, cells, new) => {}
        _ if width == 2 && new.len() == 2 * cells.len() => {
            starts.zip(new.as_chunks::<2>().0).for_each(|(start, pair)| atoms[start..][..2].clone_from_slice(pair))
        }
        _ if width == 1 => starts.zip(new.iter().cycle()).for_each(|(start, atom)| atoms[start] = atom.clone()),
        _ => {
            let length = width.min(new.len());
            for (start, new) in starts.zip(new.chunks(length).cycle()) {
                atoms[start..][..width].chunks_mut(length).for_each(|part| part.clone_from_slice(new));
            }
        }
    }
}

/// `m} y`: an item, each of whose atoms comes from the item of y that m names there.
fn composite_item(m: &Noun, y: &Noun) -> Result<Noun> {
    if !shape::same(m.shape(), y.item_shape()) {
        let class = if m.rank() == y.item_shape().len() { Class::Length } else { Class::Rank };
        let [m, item] = [m.shape(), y.item_shape()].map(spelled);
        return Err(class.because(format!("m has shape {m}, but an item of y has shape {item}")));
    }
    if let (Some(bits), 2..) = (m.try_atoms(), y.tally()) {
        return y.moved(&Composite::Bits(bits), m.shape());
    }
    let items = m.to_integers()?;
    Noun::check_indices(&items, y.tally())?;
    y.moved(&Composite::Items { items: &items, tally: y.tally() }, m.shape())
}
