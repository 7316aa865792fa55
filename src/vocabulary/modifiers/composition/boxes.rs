//! Loops that go straight into boxes and out of them, for `u&.>`, `u&>`, `u@>` and `<@v`.
//! They make no boxed atom on the way, since each would be an allocation.

use crate::array::assemble::Assembler;
use crate::array::compare::Match;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::primitive::Pure;
use crate::eval::{Action, Cells, INFINITE, Id, Interpreter, Pairing, Primitive, Ranks, Verb};
use crate::kernel::interrupt;
use crate::kernel::memory::Buffer;
use crate::kernel::plan::Axis;
use crate::kernel::tolerance::Tolerance;
use crate::vocabulary::modifiers::partition::pieces::boxed_verb;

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

/// The verb of a loop. A primitive that takes any argument whole is called directly.
#[derive(Clone, Copy)]
struct Looped<'a> {
    verb: &'a Verb,
    direct: Option<(&'static Primitive, Pure)>,
}

impl<'a> Looped<'a> {
    #[inline]
    fn new(verb: &'a Verb, is_dyad: bool) -> Self {
        let Ranks { monad, left, right } = verb.cell_ranks();
        let takes_whole = if is_dyad { [left, right] == [INFINITE; 2] } else { monad == INFINITE };
        Self {
            verb,
            direct: verb
                .as_primitive()
                .filter(|_| takes_whole)
                .and_then(|record| Some((record, record.pure(is_dyad)?))),
        }
    }

    #[inline(always)]
    fn monad(self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        match self.direct {
            Some((record, Pure::Monad(function))) => record.blamed(function(y)),
            Some((record, Pure::AtomicMonad(atomic))) => record.blamed(atomic.apply(y)),
            _ => self.verb.monad(j, y),
        }
    }

    #[inline(always)]
    fn dyad(self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        match self.direct {
            Some((record, Pure::Dyad(function))) => record.blamed(function(x, y)),
            Some((record, Pure::AtomicDyad(atomic))) => record.blamed(atomic.apply_to_owned(x, y)),
            _ => self.verb.dyad(j, x, y),
        }
    }
}

#[inline(always)]
fn boxed_results<A>(
    frame: &[usize],
    cells: impl ExactSizeIterator<Item = A>,
    result: impl FnMut(A) -> Result<Noun>,
) -> Result<Noun> {
    let mut boxes = Buffer::reserve(cells.len())?;
    boxes.try_extend(cells, result)?;
    Ok(Noun::new(frame, boxes))
}

/// `u&.>`. With no atoms, u does not run.
pub struct Each(pub Verb);

impl Action for Each {
    fn cell_ranks(&self, _: Ranks) -> Ranks {
        Ranks::INFINITE
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        Self::apply(j, &self.0, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        if x.rank() == 0 && y.rank() == 0 {
            return self.0.dyad(j, into_opened(x), into_opened(y)).map(Noun::boxed);
        }
        let Some(frame) = shape::in_order(x.shape(), y.shape()) else {
            return self.on_pairs(j, &mut Pairing::whole(&x, &y));
        };
        let (u, steps) = (Looped::new(&self.0, true), [x.rank().min(1), y.rank().min(1)]);
        let (x, y) = (Opened::new(&x), Opened::new(&y));
        boxed_results(frame, 0..shape::count(frame), |index| u.dyad(j, x.at(index * steps[0]), y.at(index * steps[1])))
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        self.monad(j, cells.noun.clone()).map(Some)
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        self.on_pairs(j, pairing).map(Some)
    }
}

impl Each {
    fn apply(j: &mut Interpreter, u: &Verb, mut y: Noun) -> Result<Noun> {
        if y.rank() == 0 {
            return u.monad(j, into_opened(y)).map(Noun::boxed);
        }
        let u = Looped::new(u, false);
        let Some(boxes) = y.unshared_atoms::<Noun>() else {
            let opened = Opened::new(&y);
            return boxed_results(y.shape(), 0..y.count(), |index| u.monad(j, opened.at(index)));
        };
        // Each box gives up its contents, so that u may overwrite them if nothing else holds them.
        for contents in boxes {
            interrupt::poll()?;
            *contents = u.monad(j, std::mem::replace(contents, Noun::atom(false)))?;
        }
        Ok(y)
    }

    fn on_pairs(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Noun> {
        pairing.split(0, 0)?;
        let (x, y) = (Opened::new(pairing.x), Opened::new(pairing.y));
        boxed_results(&pairing.frame(), pairing.plan.offsets(), |[at_x, at_y]| self.0.dyad(j, x.at(at_x), y.at(at_y)))
    }
}

/// Lets go of the box, so that its contents may have one owner.
#[inline]
fn into_opened(atom: Noun) -> Noun {
    atom.opened_atom().clone()
}

/// `u@> y`
pub fn on_contents(j: &mut Interpreter, u: &Verb, cells: &Cells) -> Result<Option<Noun>> {
    if cells.frame_rank == 0 {
        return Ok(None);
    }
    if let Some(v) = boxed_verb(u, shape::MOST_AXES) {
        return Each::apply(j, v, cells.noun.clone()).map(Some);
    }
    if u.is(Id::Tally)
        && let Some(tallies) = tallies(cells.noun)
    {
        return Ok(Some(tallies));
    }
    let (opened, mut results) = (Opened::new(cells.noun), Assembler::new(cells.noun.count()));
    let u = Looped::new(u, false);
    for index in 0..cells.noun.count() {
        results.push(u.monad(j, opened.at(index))?)?;
    }
    cells.assemble(results).map(Some)
}

/// `#@> y`, unless some tally is to be extended.
fn tallies(y: &Noun) -> Option<Noun> {
    let boxes = y.try_atoms::<Noun>()?;
    Noun::written(y.shape(), boxes.len(), |out| {
        !out.extend_doubting(boxes.iter(), |contents| (contents.tally() as i64, contents.kind().is_big()))
    })
}

/// `x u&> y`, if the frame has one level and so needs no nested padding.
pub fn on_paired_contents(j: &mut Interpreter, u: &Verb, pairing: &Pairing) -> Result<Option<Noun>> {
    let [Axis { length, strides }] = pairing.plan.axes[..] else { return Ok(None) };
    let (x, y, mut results) = (Opened::new(pairing.x), Opened::new(pairing.y), Assembler::new(length));
    if let (Some(left), Some(right), true) = (x.boxes, y.boxes, u.is(Id::Match)) {
        let (mut marks, tolerance) = (Buffer::reserve(length)?, Tolerance::current());
        marks.try_extend(0..length, |index| {
            Ok(left[index * strides[0]].matches(&right[index * strides[1]], tolerance))
        })?;
        return Ok(Some(Noun::list(marks)));
    }
    let u = Looped::new(u, true);
    for index in 0..length {
        results.push(u.dyad(j, x.at(index * strides[0]), y.at(index * strides[1]))?)?;
    }
    results.finish(&[length]).map(Some)
}

/// `<@v` on each cell.
pub fn boxed_cells(j: &mut Interpreter, v: &Verb, cells: &Cells) -> Result<Noun> {
    let (cell_shape, cell_count) = (cells.cell_shape(), shape::count(cells.cell_shape()));
    let indices = 0..shape::count(cells.frame());
    boxed_results(cells.frame(), indices, |index| v.monad(j, cells.noun.part(index * cell_count, cell_shape)?))
}

/// `<@v` on each pair of cells.
pub fn boxed_pairs(j: &mut Interpreter, v: &Verb, pairing: &Pairing) -> Result<Noun> {
    let cell = |noun: &Noun, at, shape: &[usize]| {
        if shape::same(shape, noun.shape()) { Ok(noun.clone()) } else { noun.part(at, shape) }
    };
    boxed_results(&pairing.frame(), pairing.plan.offsets(), |[at_x, at_y]| {
        v.dyad(j, cell(pairing.x, at_x, pairing.x_cell)?, cell(pairing.y, at_y, pairing.y_cell)?)
    })
}
