//! The rank engine for dyads.
//!
//! Applying a verb splits the cells further at its ranks, then offers the verb the whole frame.
//! `u"n` takes the offer by applying u in turn, so a chain of ranks builds up one plan, and the
//! innermost verb runs it: at once if it can, and otherwise cell by cell.

use super::rank::{Rank, frame_rank};
use super::{Side, Verb, empty_frame};
use crate::array::assemble::Assembler;
use crate::array::{Element, Kind, Noun, Shape, shape};
use crate::error::{Class, Error, Fact, Result};
use crate::eval::{Id, Interpreter, Value, fuser};
use crate::kernel::plan::{Axis, Plan};
use crate::kernel::{interrupt, memory, stack, tuning};

/// Two nouns, with a plan of which cell of x meets which cell of y.
#[derive(Clone)]
pub struct Pairing<'a> {
    pub x: &'a Noun,
    pub y: &'a Noun,
    pub plan: Plan,
    pub x_cell: &'a [usize],
    pub y_cell: &'a [usize],
    /// Bit k says that one of the nested ranks began its frame at axis k.
    pub(super) levels: u64,
}

impl<'a> Pairing<'a> {
    #[inline]
    pub fn whole(x: &'a Noun, y: &'a Noun) -> Self {
        Self::reshaped(x, x.shape(), y, y.shape())
    }

    /// The nouns as if they had these shapes, which hold as many atoms.
    #[inline]
    pub fn reshaped(x: &'a Noun, x_shape: &'a [usize], y: &'a Noun, y_shape: &'a [usize]) -> Self {
        Self { x, y, plan: Plan::default(), x_cell: x_shape, y_cell: y_shape, levels: 0 }
    }

    #[inline]
    pub fn frame(&self) -> Shape {
        self.plan.frame().collect()
    }

    pub fn swap_arguments(&mut self) {
        std::mem::swap(&mut self.x, &mut self.y);
        std::mem::swap(&mut self.x_cell, &mut self.y_cell);
        self.plan.swap_arguments();
    }

    /// Whether every pair has the same cell on this side.
    pub fn repeats(&self, side: Side) -> bool {
        self.plan.axes.iter().all(|axis| axis.strides[side as usize] == 0 || axis.length == 1)
    }

    /// The frames of the two cells at these ranks. By J's agreement, one must begin the other.
    #[inline]
    fn inner_frames(&self, left: Rank, right: Rank) -> Result<[&'a [usize]; 2]> {
        let x = &self.x_cell[..frame_rank(left, self.x_cell.len())];
        let y = &self.y_cell[..frame_rank(right, self.y_cell.len())];
        if x.iter().zip(y).all(|(x, y)| x == y) { Ok([x, y]) } else { Err(self.disagreement([x.len(), y.len()])) }
    }

    #[cold]
    fn disagreement(&self, frame_ranks: [usize; 2]) -> Error {
        Class::Length.with(Fact::Disagreement { shapes: [self.x_cell.to_vec(), self.y_cell.to_vec()], frame_ranks })
    }

    /// Splits the cells at these ranks, and adds their frames to the plan.
    #[inline]
    pub fn split(&mut self, left: Rank, right: Rank) -> Result<()> {
        let [x_frame, y_frame] = self.inner_frames(left, right)?;
        let longer = if x_frame.len() > y_frame.len() { x_frame } else { y_frame };
        if longer.is_empty() {
            return Ok(());
        }
        let is_nested = !self.plan.axes.is_empty();
        self.levels |= 1 << self.plan.axes.len();
        let stride = |cell: &[usize], frame: &[usize], axis| {
            if axis < frame.len() { shape::count(&cell[axis + 1..]) } else { 0 }
        };
        for (axis, &length) in longer.iter().enumerate() {
            let strides = [stride(self.x_cell, x_frame, axis), stride(self.y_cell, y_frame, axis)];
            self.plan.axes.push(Axis { length, strides });
        }
        (self.x_cell, self.y_cell) = (&self.x_cell[x_frame.len()..], &self.y_cell[y_frame.len()..]);
        if is_nested {
            shape::checked_count(&self.frame())?;
        }
        Ok(())
    }

    /// Applies a verb, with its own ranks, to each pair of cells. The plan so far has no axis of length 0.
    pub fn apply(&mut self, j: &mut Interpreter, verb: &Verb) -> Result<Noun> {
        stack::check()?;
        let ranks = verb.0.cell_ranks;
        let has_cells = !self.inner_frames(ranks.left, ranks.right)?.iter().any(|frame| frame.contains(&0));
        if !has_cells && !self.plan.axes.is_empty() {
            return self.each(&mut |x, y| verb.dyad(j, x, y));
        }
        self.split(ranks.left, ranks.right)?;
        if !has_cells {
            return self.apply_to_fills(j, verb);
        }
        let whole = if tuning::fast_paths() { self.all_at_once(j, verb)? } else { None };
        whole.map_or_else(|| self.each(&mut |x, y| verb.on_cells(j, x, y)), Ok)
    }

    fn all_at_once(&mut self, j: &mut Interpreter, verb: &Verb) -> Result<Option<Noun>> {
        if verb.0.is_composite
            && let Some(result) = fuser::on_cells(j, verb, self, true)?
        {
            return Ok(Some(result));
        }
        verb.action().dyad_framed(j, self)
    }

    fn apply_to_fills(&mut self, j: &mut Interpreter, verb: &Verb) -> Result<Noun> {
        let operand =
            verb.under_conjunction(Id::Rank).map(|(u, _)| u).or(verb.under_adverb(Id::Insert)).and_then(Value::as_verb);
        if let Some(atomic) = operand.and_then(Verb::as_primitive).and_then(|primitive| primitive.atomic_dyad()) {
            // An atomic verb checks that its cells agree, even when there are none.
            return atomic.apply(self);
        }
        // An argument that has cells lends its first; only an empty one is replaced by fills.
        let mut on_fills = |x_kind, y_kind| {
            let cell =
                |noun: &Noun, kind, shape| if noun.is_empty() { Noun::fills(kind, shape) } else { noun.part(0, shape) };
            let (x, y) = (cell(self.x, x_kind, self.x_cell)?, cell(self.y, y_kind, self.y_cell)?);
            j.catching(|j| verb.action().dyad(j, x, y))
        };
        let result = match on_fills(self.x.kind(), self.y.kind()) {
            // An empty argument has no type to speak of, so its fills are tried again in the other's.
            Err(error) if is_failed_cast(&error) => {
                Noun::common_kind([self.x, self.y]).and_then(|kind| on_fills(kind, kind))
            }
            result => result,
        };
        empty_frame(&self.frame(), result)
    }

    pub fn each(&self, apply: &mut dyn FnMut(Noun, Noun) -> Result<Noun>) -> Result<Noun> {
        let mut results = Assembler::new(self.plan.count());
        let (mut x, mut y) = (CellReader::new(self.x, self.x_cell), CellReader::new(self.y, self.y_cell));
        let repeats = [self.repeats(Side::Left), self.repeats(Side::Right)];
        for [x_offset, y_offset] in self.plan.offsets() {
            results.push(apply(x.cell(x_offset, repeats[0])?, y.cell(y_offset, repeats[1])?)?)?;
        }
        results.finish_nested(&self.frame(), self.levels)
    }

    /// For a plan that pairs atoms: casts both nouns, and applies a function to each pair.
    pub fn map_atoms<X: Element, Y: Element, Z: Element>(
        &self,
        mut apply: impl FnMut(&X, &Y) -> Result<Z>,
    ) -> Result<Noun> {
        if self.plan.count() == 0 {
            return Noun::fills(Z::KIND, &self.frame());
        }
        let (x, y) = (self.x.to_atoms::<X>()?, self.y.to_atoms::<Y>()?);
        let results =
            self.plan.offsets().map(|[at_x, at_y]| interrupt::poll().and_then(|()| apply(&x[at_x], &y[at_y])));
        Ok(Noun::new(&self.frame(), memory::try_collect(results)?))
    }
}

/// Makes the cells of one argument, and only once if it is always the same.
struct CellReader<'a> {
    noun: &'a Noun,
    shape: &'a [usize],
    kept: Option<Noun>,
}

impl<'a> CellReader<'a> {
    fn new(noun: &'a Noun, shape: &'a [usize]) -> Self {
        Self { noun, shape, kept: None }
    }

    #[inline]
    fn cell(&mut self, offset: usize, repeats: bool) -> Result<Noun> {
        if let Some(kept) = &self.kept {
            return Ok(kept.clone());
        }
        let is_whole = shape::same(self.shape, self.noun.shape());
        let cell = if is_whole { self.noun.clone() } else { self.noun.cell(offset, self.shape)? };
        self.kept = repeats.then(|| cell.clone());
        Ok(cell)
    }
}

/// Whether a noun could not join another, or serve as counts or indices.
fn is_failed_cast(error: &Error) -> bool {
    match error.details().fact {
        Some(Fact::MixedTypes(..)) => true,
        Some(Fact::WrongType { wanted, .. }) => wanted == Kind::Integer.name() || wanted == Kind::Float.name(),
        _ => false,
    }
}
