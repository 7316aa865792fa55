//! `;.1` and `;.2`: runs of items that begin or end at marked ones, the frets.

use super::pieces;
use super::subarray::{self, Extent};
use crate::array::{Noun, Shape};
use crate::error::{Class, Result};
use crate::eval::Interpreter;
use crate::kernel::memory::Buffer;
use crate::kernel::{memory, search};
use crate::vocabulary::modifiers::cyclic::Cyclic;
use crate::vocabulary::verbs::search::items_matching;
use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Frets {
    pub begin_pieces: bool,
    pub are_kept: bool,
}

impl Frets {
    /// The frets are the items that match the first, or the last.
    pub fn cut_at_own_item(self, j: &mut Interpreter, verbs: &Cyclic, y: &Noun) -> Result<Noun> {
        let marks = occurrences(y, if self.begin_pieces { 0 } else { y.tally().saturating_sub(1) })?;
        pieces::apply(j, verbs, y, &self.runs(&marks)?)
    }

    /// x marks the frets. If it is boxed, it does so for each of the leading axes.
    pub fn cut_at_marks(self, j: &mut Interpreter, verbs: &Cyclic, x: &Noun, y: &Noun) -> Result<Noun> {
        if !x.is_boxed() || x.is_empty() {
            return match self.marked_runs(x, y.tally())? {
                Some(runs) => pieces::apply(j, verbs, y, &runs),
                None => verbs.verb(0).monad(j, y.clone()),
            };
        }
        subarray::check_axes(x.count(), y)?;
        let (mut axes, mut frame) = (Buffer::new(), Shape::new());
        let extent = |positions| Extent { positions, is_reversed: false };
        for (marks, &length) in x.atoms::<Noun>().iter().zip(y.shape()) {
            let runs = self.marked_runs(marks.require_rank(1)?, length)?;
            frame.extend(runs.as_ref().map(|runs| runs.len()));
            axes.push(runs.map_or(Ok(Buffer::from_iter([extent(0..length)])), |runs| {
                memory::collect(runs.into_iter().map(extent))
            })?);
        }
        subarray::each_combination(j, verbs, y, &axes, &frame)
    }

    /// An atom marks every item alike. An empty list leaves the axis whole, and out of the frame.
    fn marked_runs(self, marks: &Noun, length: usize) -> Result<Option<Buffer<Range<usize>>>> {
        if marks.is_empty() && length > 0 {
            return Ok(None);
        }
        match &marks.to_atoms::<bool>()?[..] {
            &[mark] if marks.rank() == 0 => self.runs(&memory::filled(length, mark)?).map(Some),
            marks if marks.len() == length => self.runs(marks).map(Some),
            marks => Err(Class::Length.because(format!("x has {} marks, and y has {length} items", marks.len()))),
        }
    }

    fn runs(self, marks: &[bool]) -> Result<Buffer<Range<usize>>> {
        let (frets, dropped) = (search::indices(marks)?, usize::from(!self.are_kept));
        let (Some(&first), Some(&last)) = (frets.first(), frets.last()) else { return Ok(Buffer::new()) };
        // Each piece but one lies between two frets.
        let [after, before] = if self.begin_pieces { [dropped, 0] } else { [1, 1 - dropped] };
        let mut runs = Buffer::reserve(frets.len())?;
        if !self.begin_pieces {
            runs.push(0..first as usize + before);
        }
        runs.extend(frets.iter().zip(&frets[1..]).map(|(&fret, &next)| fret as usize + after..next as usize + before));
        if self.begin_pieces {
            runs.push(last as usize + after..marks.len());
        }
        Ok(runs)
    }
}

/// Marks the items that match the one at this index.
fn occurrences(y: &Noun, index: usize) -> Result<Buffer<bool>> {
    let width = y.item_count();
    if y.is_empty() {
        memory::filled(y.tally(), true)
    } else {
        items_matching(y, y, index * width..(index + 1) * width)
    }
}
