//! Collects the results of a verb's cells into one noun, with fill where they are ragged.

use super::{Builder, Element, Kind, Noun, Shape, big, shape};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::{interrupt, memory, progress};

/// While results have one shape they go straight into the final array. Only a ragged run is
/// kept as separate nouns.
pub struct Assembler {
    expected: usize,
    tally: usize,
    state: State,
    progress: progress::Loop,
}

enum State {
    Empty,
    /// The atoms of the results so far, which all have this shape.
    Uniform(Builder, Shape),
    /// The only result that is expected, which may lend its block.
    Only(Noun),
    Ragged(Buffer<Noun>),
}

impl Assembler {
    /// `expected` is the number of results, or 0 if that is not known.
    #[inline]
    pub fn new(expected: usize) -> Self {
        Self { expected, tally: 0, state: State::Empty, progress: progress::Loop::new(expected) }
    }

    /// Adds the next result, reports progress, and polls for Ctrl-C.
    #[inline(always)]
    pub fn push(&mut self, result: Noun) -> Result<()> {
        interrupt::poll()?;
        self.progress.step();
        if let State::Uniform(atoms, cell) = &mut self.state
            && cell.is_empty()
            && atoms.try_push(&result)
        {
            // An atom that lives inline has nothing to drop.
            std::mem::forget(result);
        } else {
            self.push_array(result)?;
        }
        self.tally += 1;
        Ok(())
    }

    #[inline(never)]
    fn push_array(&mut self, result: Noun) -> Result<()> {
        match &mut self.state {
            State::Uniform(atoms, cell) if atoms.kind() == result.kind() && shape::same(cell, result.shape()) => {
                atoms.grow(result.count())?;
                atoms.put_all(&result);
                Ok(())
            }
            _ => self.push_unlike(result),
        }
    }

    #[inline(never)]
    fn push_unlike(&mut self, result: Noun) -> Result<()> {
        match &mut self.state {
            State::Empty if self.expected == 1 => self.state = State::Only(result),
            State::Empty if result.is_inline() => {
                let mut atoms = Builder::new(result.kind(), shape::checked_count(&[self.expected.max(1)])?)?;
                atoms.try_push(&result);
                self.state = State::Uniform(atoms, Shape::new());
            }
            State::Empty => {
                // Padding only adds to this, so a result that cannot fit is refused before the other cells run.
                let room = shape::checked_count(&shape::joined(&[self.expected.max(1)], result.shape()))?;
                let mut atoms = Builder::new(result.kind(), room)?;
                atoms.put_all(&result);
                self.state = State::Uniform(atoms, shape::copied(result.shape()));
            }
            State::Uniform(atoms, cell)
                if atoms.kind().common(result.kind()) == Some(atoms.kind())
                    && shape::same(cell, result.shape())
                    && !result.is_empty() =>
            {
                atoms.grow(result.count())?;
                atoms.put_cast(&result)?;
            }
            State::Ragged(results) => {
                results.grow(1)?;
                results.push(result);
            }
            _ => {
                self.make_way_for(&result)?;
                self.push_unlike(result)?;
            }
        }
        Ok(())
    }

    /// Widens the type of the results so far, or else takes them apart.
    fn make_way_for(&mut self, result: &Noun) -> Result<()> {
        let items = match std::mem::replace(&mut self.state, State::Empty) {
            State::Uniform(atoms, cell) => atoms.finish(&shape::joined(&[self.tally], &cell)),
            State::Only(only) => in_frame(&[1], only)?,
            State::Empty | State::Ragged(_) => unreachable!("these take any result"),
        };
        let room = self.expected.max(self.tally + 1);
        self.state = match items.kind().common(result.kind()) {
            Some(kind) if shape::same(items.item_shape(), result.shape()) && !result.is_empty() => {
                let mut atoms = Builder::new(kind, room.saturating_mul(result.count()))?;
                atoms.put_cast(&items)?;
                State::Uniform(atoms, shape::copied(result.shape()))
            }
            _ => {
                let mut results = Buffer::reserve(room)?;
                for item in items.items() {
                    interrupt::poll()?;
                    results.push(item?);
                }
                State::Ragged(results)
            }
        };
        Ok(())
    }

    /// The results in a frame that holds as many.
    #[inline]
    pub fn finish(self, frame: &[usize]) -> Result<Noun> {
        self.finish_nested(frame, 0)
    }

    /// As [`Self::finish`], for a frame built by nested ranks. Bit k of `levels` says that one begins
    /// at axis k. That matters when results differ in rank, since each level is padded in turn.
    pub fn finish_nested(self, frame: &[usize], levels: u64) -> Result<Noun> {
        match self.state {
            State::Empty => Noun::fills(Kind::Boolean, frame),
            State::Uniform(atoms, cell) => {
                let shape = shape::joined(frame, &cell);
                shape::checked_count(&shape)?;
                Ok(atoms.finish(&shape))
            }
            State::Only(only) => in_frame(frame, only),
            State::Ragged(results) => nested(frame, levels, &results),
        }
    }

    /// The results as the items of a list.
    pub fn finish_list(self) -> Result<Noun> {
        let tally = self.tally;
        self.finish(&[tally])
    }
}

/// One cell, in a frame that holds one.
fn in_frame(frame: &[usize], cell: Noun) -> Result<Noun> {
    let shape = shape::joined(frame, cell.shape());
    cell.reshaped(&shape)
}

/// Assembles the result for each index of a frame that is not empty.
pub fn each_index(frame: &[usize], mut result: impl FnMut(usize) -> Result<Noun>) -> Result<Noun> {
    let count = shape::count(frame);
    let mut results = Assembler::new(count);
    for index in 0..count {
        results.push(result(index)?)?;
    }
    results.finish(frame)
}

fn nested(frame: &[usize], levels: u64, results: &[Noun]) -> Result<Noun> {
    let inner_start = (levels >> 1).trailing_zeros() as usize + 1;
    if inner_start >= frame.len() {
        return assemble(frame, results, None);
    }
    let (outer, inner) = frame.split_at(inner_start);
    let cells = results.chunks(shape::count(inner)).map(|cell| nested(inner, levels >> inner_start, cell));
    assemble(outer, &memory::try_collect(cells)?, None)
}

/// Lays nouns out in a frame, padded to a common shape with `fill` or with their type's own.
pub fn assemble(frame: &[usize], cells: &[Noun], fill: Option<&Noun>) -> Result<Noun> {
    let Survey { common, is_ragged, only_kind } = Survey::of(cells);
    let fill = fill.filter(|fill| is_ragged && !fill.is_empty());
    let shape = shape::joined(frame, &common);
    let count = shape::checked_count(&shape)?;
    let kind = match (only_kind, fill) {
        (Some(kind), None) => kind,
        _ => Noun::common_kind(cells.iter().chain(fill))?,
    };
    let mut atoms = Builder::new(kind, count)?;
    big::require_room(kind, cells, fill, count)?;
    let fill = if is_ragged { Some(fill_of_kind(kind, fill)?) } else { None };
    match (&fill, &common[..]) {
        (None, _) => atoms.put_each(cells, None)?,
        (Some(fill), &[length]) => atoms.put_each(cells, Some((length, fill)))?,
        (Some(fill), common) => {
            for cell in cells {
                pad(&cell.cast(kind)?, common, fill, &mut atoms);
            }
        }
    }
    Ok(atoms.finish(&shape))
}

/// What one pass over some cells shows.
struct Survey {
    /// The shape that holds each.
    common: Shape,
    is_ragged: bool,
    /// Their type, if they have just one.
    only_kind: Option<Kind>,
}

impl Survey {
    #[inline(always)]
    fn of(cells: &[Noun]) -> Self {
        let Some(first) = cells.first() else {
            return Self { common: Shape::new(), is_ragged: false, only_kind: None };
        };
        let (mut shortest, mut longest, mut are_alike) = (usize::MAX, 0, true);
        for (index, cell) in cells.iter().enumerate() {
            Noun::prefetch_after(cells, index);
            (shortest, longest) = (shortest.min(cell.count()), longest.max(cell.count()));
            are_alike &= (cell.kind() == first.kind()) & (cell.rank() == first.rank());
        }
        let only_kind = are_alike.then(|| first.kind());
        if are_alike && first.rank() <= 1 {
            return Self {
                common: shape::copied(&[longest][..first.rank()]),
                is_ragged: shortest < longest,
                only_kind,
            };
        }
        let (mut common, mut is_ragged) = (shape::copied(first.shape()), false);
        for cell in cells {
            if !shape::same(&common, cell.shape()) {
                is_ragged = true;
                shape::widen_to_hold(&mut common, cell.shape());
            }
        }
        Self { common, is_ragged, only_kind }
    }
}

/// The fill that was given, which is an atom, or else the type's own.
pub fn fill_atom<T: Element>(fill: Option<&Noun>) -> Result<T> {
    fill.map_or(Ok(T::fill()), |fill| Ok(T::clone(&fill.to_atoms::<T>()?[0])))
}

/// As [`fill_atom`], as a noun.
#[inline]
pub fn fill_of_kind(kind: Kind, fill: Option<&Noun>) -> Result<Noun> {
    match fill {
        Some(fill) => fill.cast(kind),
        None => Ok(Noun::fill_of(kind)),
    }
}

/// Appends an array padded to `target`, which is at least as high in rank and as long on each axis.
pub fn pad(array: &Noun, target: &[usize], fill: &Noun, padded: &mut Builder) {
    pad_part(array, 0, array.shape(), target, fill, padded);
}

fn pad_part(array: &Noun, start: usize, shape: &[usize], target: &[usize], fill: &Noun, padded: &mut Builder) {
    let (count, end) = (shape::count(shape), padded.count() + shape::count(target));
    let target = &target[target.len() - shape.len()..];
    if shape.len() <= 1 || shape::same(&shape[1..], &target[1..]) {
        padded.put(array, start..start + count);
    } else if count > 0 {
        let width = shape::count(&shape[1..]);
        (0..shape[0]).for_each(|item| pad_part(array, start + item * width, &shape[1..], &target[1..], fill, padded));
    }
    padded.repeat(fill, end - padded.count());
}
