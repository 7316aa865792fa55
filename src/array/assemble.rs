//! Collects the results of a verb's cells into one noun, with fill where they are ragged.

use super::{Element, Kind, Noun, Packed, Shape, big, shape, with_element};
use crate::error::Result;
use crate::kernel::memory::Buffer;
use crate::kernel::numbers::{Number, Precision};
use crate::kernel::{interrupt, memory, progress};

/// While results have one shape they go straight into the final buffer. Only a ragged run is
/// kept as separate nouns.
pub struct Assembler {
    expected: usize,
    state: State,
    progress: progress::Loop,
}

enum State {
    Empty,
    /// The results so far, as items.
    Uniform(Noun),
    Ragged(Buffer<Noun>),
}

impl Assembler {
    /// `expected` is the number of results, or 0 if that is not known.
    pub fn new(expected: usize) -> Self {
        Self { expected, state: State::Empty, progress: progress::Loop::new(expected) }
    }

    /// Adds the next result, reports progress, and polls for Ctrl-C.
    #[inline]
    pub fn push(&mut self, result: Noun) -> Result<()> {
        interrupt::poll()?;
        self.progress.step();
        match &mut self.state {
            State::Uniform(items)
                if items.kind() == result.kind() && shape::same(items.item_shape(), result.shape()) =>
            {
                with_element!(result.kind(), T => items.append_items(1, result.atoms::<T>()))
            }
            _ => self.push_unlike(result),
        }
    }

    /// Adds numbers, and counts them. Those of the type so far go in by the batch.
    #[inline(always)]
    pub fn extend(&mut self, numbers: &mut impl Iterator<Item = Packed>) -> Result<usize> {
        const BATCH: usize = 64;
        let (mut batch, mut count) = ([Packed::Boolean(0); BATCH], 0);
        loop {
            let filled = batch.iter_mut().zip(&mut *numbers).map(|(slot, number)| *slot = number).count();
            self.push_batch(&batch[..filled])?;
            count += filled;
            if filled < BATCH {
                return Ok(count);
            }
        }
    }

    fn push_batch(&mut self, batch: &[Packed]) -> Result<()> {
        let items = match &mut self.state {
            State::Uniform(items) if items.rank() == 1 && !batch.is_empty() => items,
            _ => return batch.iter().try_for_each(|&number| self.push(number.into())),
        };
        let numbers = batch.iter().map(|number| number.number());
        match (items.kind(), numbers.clone().map(Number::precision).max()) {
            (Kind::Boolean, Some(Precision::Boolean)) => {
                items.append_items(batch.len(), &numbers.map(|number| !number.is_zero()).collect::<Buffer<_>>())
            }
            (Kind::Integer, Some(Precision::Boolean | Precision::Integer)) => {
                let integers: Buffer<i64> = numbers.map(|number| number.as_integer().unwrap_or(0)).collect();
                items.append_items(batch.len(), &integers)
            }
            (Kind::Float, _) => items.append_items(batch.len(), &numbers.map(Number::to_float).collect::<Buffer<_>>()),
            _ => return batch.iter().try_for_each(|&number| self.push(number.into())),
        }?;
        batch.iter().for_each(|_| self.progress.step());
        interrupt::poll()
    }

    fn push_unlike(&mut self, result: Noun) -> Result<()> {
        match &mut self.state {
            State::Empty if self.expected == 1 => {
                let shape = shape::joined(&[1], result.shape());
                self.state = State::Uniform(result.reshaped(&shape)?);
            }
            State::Empty => {
                // Padding only adds to this, so a result that cannot fit is refused before the other cells run.
                let room = shape::checked_count(&shape::joined(&[self.expected.max(1)], result.shape()))?;
                self.state = State::Uniform(with_element!(result.kind(), T => {
                    let mut atoms: Buffer<T> = Buffer::reserve(room)?;
                    atoms.extend_from_slice(result.atoms());
                    Noun::new(&shape::joined(&[1], result.shape()), atoms)
                }));
            }
            State::Uniform(items) => match items.kind().common(result.kind()) {
                Some(kind) if items.item_shape() == result.shape() && !result.is_empty() => {
                    *items = items.cast(kind)?;
                    with_element!(kind, T => items.append_items::<T>(1, result.cast(kind)?.atoms()))?;
                }
                _ => {
                    self.state = State::Ragged(memory::try_collect(items.items())?);
                    self.push_unlike(result)?;
                }
            },
            State::Ragged(results) => {
                results.grow(1)?;
                results.push(result);
            }
        }
        Ok(())
    }

    /// The results in a frame that holds as many.
    pub fn finish(self, frame: &[usize]) -> Result<Noun> {
        self.finish_nested(frame, 0)
    }

    /// As [`Self::finish`], for a frame built by nested ranks. Bit k of `levels` says that one begins
    /// at axis k. That matters when results differ in rank, since each level is padded in turn.
    pub fn finish_nested(self, frame: &[usize], levels: u64) -> Result<Noun> {
        match self.state {
            State::Empty => Noun::fills(Kind::Boolean, frame),
            State::Uniform(items) => {
                let shape = shape::joined(frame, items.item_shape());
                items.reshaped(&shape)
            }
            State::Ragged(results) => nested(frame, levels, &results),
        }
    }

    /// The results as the items of a list.
    pub fn finish_list(self) -> Result<Noun> {
        let tally = match &self.state {
            State::Empty => 0,
            State::Uniform(items) => items.tally(),
            State::Ragged(results) => results.len(),
        };
        self.finish(&[tally])
    }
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
    let mut common = cells.first().map_or(Shape::new(), |first| Shape::from_slice(first.shape()));
    let mut is_ragged = false;
    for cell in cells {
        if !shape::same(&common, cell.shape()) {
            is_ragged = true;
            shape::widen_to_hold(&mut common, cell.shape());
        }
    }
    let fill = fill.filter(|fill| is_ragged && !fill.is_empty());
    let shape = shape::joined(frame, &common);
    let count = shape::checked_count(&shape)?;
    with_element!(Noun::common_kind(cells.iter().chain(fill))?, T => {
        let mut atoms = Buffer::reserve(count)?;
        big::require_room::<T>(cells, fill, count)?;
        let fill = fill_atom::<T>(fill)?;
        for cell in cells {
            match cell.try_atoms::<T>() {
                Some([atom]) if !is_ragged => atoms.push(T::clone(atom)),
                Some(own) if !is_ragged => atoms.extend_from_slice(own),
                _ => pad(&cell.to_atoms::<T>()?, cell.shape(), &common, &fill, &mut atoms),
            }
        }
        Ok(Noun::new(&shape, atoms))
    })
}

/// The fill that was given, which is an atom, or else the type's own.
pub fn fill_atom<T: Element>(fill: Option<&Noun>) -> Result<T> {
    fill.map_or(Ok(T::fill()), |fill| Ok(T::clone(&fill.to_atoms::<T>()?[0])))
}

/// Appends an array padded to `target`, which is at least as high in rank and as long on each axis.
pub fn pad<T: Element>(atoms: &[T], shape: &[usize], target: &[usize], fill: &T, padded: &mut Buffer<T>) {
    let end = padded.len() + shape::count(target);
    let target = &target[target.len() - shape.len()..];
    if shape.len() <= 1 || shape::same(&shape[1..], &target[1..]) {
        padded.extend_from_slice(atoms);
    } else if !atoms.is_empty() {
        for item in atoms.chunks(atoms.len() / shape[0]) {
            pad(item, &shape[1..], &target[1..], fill, padded);
        }
    }
    padded.resize(end, fill.clone());
}
