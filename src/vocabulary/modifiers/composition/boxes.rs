//! Loops that go straight into boxes and out of them, for `u&.>`, `u&>`, `u@>` and `<@v`.
//! They make no boxed atom on the way, since each would be an allocation.

use crate::array::assemble::Assembler;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Action, Cells, Interpreter, Pairing, Ranks, Verb};
use crate::kernel::{interrupt, memory};

/// The atoms of a noun, opened.
struct Opened<'a> {
    noun: &'a Noun,
    boxes: Option<&'a [Noun]>,
}

impl<'a> Opened<'a> {
    fn new(noun: &'a Noun) -> Self {
        Self { noun, boxes: noun.try_atoms() }
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Noun {
        let Some(boxes) = self.boxes else { return self.noun.atom_at(index) };
        Noun::prefetch_after(boxes, index);
        boxes[index].clone()
    }
}

#[inline]
fn boxed_results(frame: &[usize], results: impl ExactSizeIterator<Item = Result<Noun>>) -> Result<Noun> {
    let polled = results.map(|result| interrupt::poll().and(result));
    Ok(Noun::new(frame, memory::try_collect(polled)?))
}

/// `u&.>`. With no atoms, u does not run.
pub struct Each(pub Verb);

impl Action for Each {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        Ranks::INFINITE
    }

    fn monad(&self, j: &mut Interpreter, mut y: Noun) -> Result<Noun> {
        if y.rank() == 0 {
            return self.0.monad(j, into_opened(y)).map(Noun::boxed);
        }
        let Some(boxes) = y.unshared_atoms::<Noun>() else {
            let opened = Opened::new(&y);
            return boxed_results(y.shape(), (0..y.count()).map(|index| self.0.monad(j, opened.at(index))));
        };
        // Each box gives up its contents, so that u may overwrite them if nothing else holds them.
        for contents in boxes {
            interrupt::poll()?;
            *contents = self.0.monad(j, std::mem::replace(contents, Noun::atom(false)))?;
        }
        Ok(y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        if x.rank() == 0 && y.rank() == 0 {
            return self.0.dyad(j, into_opened(x), into_opened(y)).map(Noun::boxed);
        }
        self.on_pairs(j, &mut Pairing::whole(&x, &y))
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        self.monad(j, cells.noun.clone()).map(Some)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        self.on_pairs(j, pairing).map(Some)
    }
}

impl Each {
    fn on_pairs(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Noun> {
        pairing.split(0, 0)?;
        let (x, y) = (Opened::new(pairing.x), Opened::new(pairing.y));
        let results = pairing.plan.offsets().map(|[at_x, at_y]| self.0.dyad(j, x.at(at_x), y.at(at_y)));
        boxed_results(&pairing.frame(), results)
    }
}

/// Lets go of the box, so that its contents may have one owner.
#[inline]
fn into_opened(atom: Noun) -> Noun {
    atom.opened_atom().clone()
}

/// `u@> y`, if the frame has one level and so needs no nested padding.
pub fn on_contents(j: &mut Interpreter, u: &Verb, cells: &Cells) -> Result<Option<Noun>> {
    if cells.frame_rank != 1 {
        return Ok(None);
    }
    let (opened, mut results) = (Opened::new(cells.noun), Assembler::new(cells.noun.count()));
    for index in 0..cells.noun.count() {
        results.push(u.monad(j, opened.at(index))?)?;
    }
    results.finish(cells.frame()).map(Some)
}

/// `x u&> y`, as [`on_contents`].
pub fn on_paired_contents(j: &mut Interpreter, u: &Verb, pairing: &Pairing) -> Result<Option<Noun>> {
    if pairing.plan.axes.len() != 1 {
        return Ok(None);
    }
    let (x, y, mut results) = (Opened::new(pairing.x), Opened::new(pairing.y), Assembler::new(pairing.plan.count()));
    for [at_x, at_y] in pairing.plan.offsets() {
        results.push(u.dyad(j, x.at(at_x), y.at(at_y))?)?;
    }
    results.finish(&pairing.frame()).map(Some)
}

/// `<@v` on each cell.
pub fn boxed_cells(j: &mut Interpreter, v: &Verb, cells: &Cells) -> Result<Noun> {
    let (cell_shape, cell_count) = (cells.cell_shape(), shape::count(cells.cell_shape()));
    let indices = 0..shape::count(cells.frame());
    boxed_results(cells.frame(), indices.map(|index| v.monad(j, cells.noun.part(index * cell_count, cell_shape)?)))
}

/// `<@v` on each pair of cells.
pub fn boxed_pairs(j: &mut Interpreter, v: &Verb, pairing: &Pairing) -> Result<Noun> {
    let cell = |noun: &Noun, at, shape: &[usize]| {
        if shape::same(shape, noun.shape()) { Ok(noun.clone()) } else { noun.part(at, shape) }
    };
    let results = pairing
        .plan
        .offsets()
        .map(|[at_x, at_y]| v.dyad(j, cell(pairing.x, at_x, pairing.x_cell)?, cell(pairing.y, at_y, pairing.y_cell)?));
    boxed_results(&pairing.frame(), results)
}
