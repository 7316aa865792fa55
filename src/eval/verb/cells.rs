//! The rank engine for monads. It works as that for dyads does, in [`super::pairing`], but needs no plan.

use super::rank::{INFINITE, Rank, frame_rank};
use super::{Pairing, Verb};
use crate::array::assemble::Assembler;
use crate::array::{Kind, Noun, shape};
use crate::error::Result;
use crate::eval::{Interpreter, fuser};
use crate::kernel::{stack, tuning};

/// A noun, split into a frame of cells.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    pub noun: &'a Noun,
    pub frame_rank: usize,
    /// Bit k says that one of the nested ranks began its frame at axis k.
    levels: u64,
}

impl<'a> Cells<'a> {
    pub fn whole(noun: &'a Noun) -> Self {
        Self { noun, frame_rank: 0, levels: 0 }
    }

    /// The items of a noun that has some.
    pub fn items(noun: &'a Noun) -> Self {
        Self { noun, frame_rank: 1, levels: 1 }
    }

    pub fn frame(&self) -> &'a [usize] {
        &self.noun.shape()[..self.frame_rank]
    }

    pub fn cell_shape(&self) -> &'a [usize] {
        &self.noun.shape()[self.frame_rank..]
    }

    /// The cells of another noun, which has this frame.
    pub fn in_same_frame<'b>(&self, noun: &'b Noun) -> Cells<'b> {
        Cells { noun, frame_rank: self.frame_rank, levels: self.levels }
    }

    /// All of x against each cell.
    pub fn paired_with(&self, x: &'a Noun) -> Result<Pairing<'a>> {
        self.pairing(x, INFINITE)
    }

    /// Each cell against itself.
    pub fn paired_with_itself(&self) -> Result<Pairing<'a>> {
        self.pairing(self.noun, self.cell_shape().len() as Rank)
    }

    fn pairing(&self, x: &'a Noun, left: Rank) -> Result<Pairing<'a>> {
        let mut pairing = Pairing::whole(x, self.noun);
        pairing.split(left, self.cell_shape().len() as Rank)?;
        pairing.levels = self.levels;
        Ok(pairing)
    }

    /// Applies a verb, with its own rank, to each cell.
    pub fn apply(&self, j: &mut Interpreter, verb: &Verb) -> Result<Noun> {
        stack::check()?;
        let more_axes = frame_rank(verb.0.cell_ranks.monad, self.cell_shape().len());
        let split =
            Self { frame_rank: self.frame_rank + more_axes, levels: self.levels | 1 << self.frame_rank, ..*self };
        if !split.frame().contains(&0) {
            let whole = if tuning::fast_paths() { split.all_at_once(j, verb)? } else { None };
            whole.map_or_else(|| split.each(&mut |y| verb.on_cell(j, y)), Ok)
        } else if self.frame_rank > 0 {
            self.each(&mut |y| verb.monad(j, y))
        } else {
            let fills = Noun::fills(self.noun.kind(), split.cell_shape())?;
            empty_frame(split.frame(), j.catching(|j| verb.action().monad(j, fills)))
        }
    }

    fn all_at_once(&self, j: &mut Interpreter, verb: &Verb) -> Result<Option<Noun>> {
        if verb.0.is_composite
            && let Some(result) = fuser::on_cells(j, verb, &self.paired_with_itself()?, false)?
        {
            return Ok(Some(result));
        }
        verb.action().monad_framed(j, self)
    }

    pub fn each(&self, apply: &mut dyn FnMut(Noun) -> Result<Noun>) -> Result<Noun> {
        let (count, cell_shape) = (shape::count(self.frame()), self.cell_shape());
        let cell_count = shape::count(cell_shape);
        let mut results = Assembler::new(count);
        for index in 0..count {
            results.push(apply(self.noun.cell(index * cell_count, cell_shape)?)?)?;
        }
        self.assemble(results)
    }

    /// Lays out a result for each cell.
    #[inline]
    pub fn assemble(&self, results: Assembler) -> Result<Noun> {
        results.finish_nested(self.frame(), self.levels)
    }
}

/// With no cells, J runs the verb on fills to learn the shape of a result, and forgives most errors.
pub fn empty_frame(frame: &[usize], result_for_fills: Result<Noun>) -> Result<Noun> {
    match result_for_fills {
        Ok(cell) => Noun::fills(cell.kind(), &shape::joined(frame, cell.shape())),
        Err(error) if error.class().is_forgiven_on_fill() => Noun::fills(Kind::Boolean, frame),
        Err(error) => Err(error),
    }
}
