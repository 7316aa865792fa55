//! Short arrays, for which the set-up of any general method would cost more than the work.

use super::builder::{CHUNK, copy_chunks};
use super::plain::add_references;
use super::{Block, Storage};
use crate::array::noun::Form;
use crate::array::{Element, Kind, Noun, shape};
use crate::error::Result;
use crate::kernel::movement::copy_bytes;
use std::ops::Range;
use std::ptr::NonNull;

/// Evaluates `$body` with `$T` as the type of a list of booleans, characters or integers that has up to
/// `$most` atoms. For any other noun it gives `None`.
macro_rules! with_short_list {
    ($noun:expr, $most:expr, $T:ident => $body:expr) => {
        match $noun.kind() {
            _ if $noun.rank() != 1 || $noun.count() > $most || !$crate::kernel::tuning::fast_paths() => None,
            $crate::array::Kind::Boolean => Some({
                type $T = bool;
                $body
            }),
            $crate::array::Kind::Character => Some({
                type $T = u8;
                $body
            }),
            $crate::array::Kind::Integer => Some({
                type $T = i64;
                $body
            }),
            _ => None,
        }
    };
}
pub(crate) use with_short_list;

impl Noun {
    /// Lets `edit` change a short list of this type, and say how many of its atoms to keep. They are copied
    /// first only if they are shared.
    #[inline(always)]
    pub fn edited_list<T: Element + Copy>(&mut self, edit: impl FnOnce(&mut [T]) -> usize) -> Result<Self> {
        let mut block = match &self.0 {
            Form::Block(block) if block.header().references == 1 && block.header().storage == Storage::Own => {
                let Form::Block(block) = std::mem::replace(&mut self.0, Form::Boolean(0)) else { unreachable!() };
                block
            }
            _ => {
                let atoms = self.atoms::<T>();
                let mut copy = Block::with_room(T::KIND, size_of_val(atoms))?;
                // SAFETY: the new block has room for the atoms, which are mere bytes.
                unsafe {
                    copy_bytes(atoms.as_ptr().cast(), copy.header().atoms.as_ptr(), size_of_val(atoms));
                    copy.set_count(atoms.len());
                }
                copy
            }
        };
        let atoms = block.atoms_mut().expect("the list has the type that was asked for");
        let kept = atoms.len().min(edit(atoms));
        // SAFETY: the block has its own atoms and one reference, and those that it forgets own nothing.
        unsafe { block.set_count(kept) };
        assert!(block.try_reshape(&[kept]), "a list has room for its axis");
        Ok(Self(Form::Block(block)))
    }

    /// Some atoms of x and then some of y, in a shape that holds them. It is `None` unless they are few,
    /// and of one type that is not a big number.
    #[inline(always)]
    pub fn of_two_runs(x: (&Self, Range<usize>), y: (&Self, Range<usize>), shape: &[usize]) -> Option<Self> {
        const MOST_BYTES: usize = 448;
        let ((kind, x_first, x_count), (y_kind, y_first, y_count)) = (x.0.located(), y.0.located());
        let (x, y, width) = (x.1, y.1, kind.width());
        if kind != y_kind || kind.is_big() || x.end > x_count || y.end > y_count || x.start > x.end || y.start > y.end {
            return None;
        }
        let (x_bytes, y_bytes) = (x.len() * width, y.len() * width);
        let mut block = Block::with_room(kind, Some(x_bytes + y_bytes).filter(|&bytes| bytes <= MOST_BYTES)?).ok()?;
        // SAFETY: the runs lie within their nouns, and the block has room for both. A box that is copied as bytes
        // is given its own reference next.
        unsafe {
            let to = block.header().atoms;
            copy_bytes(x_first.add(x.start * width).as_ptr(), to.as_ptr(), x_bytes);
            copy_bytes(y_first.add(y.start * width).as_ptr(), to.add(x_bytes).as_ptr(), y_bytes);
            block.set_count(x.len() + y.len());
        }
        if let Some(boxes) = block.atoms() {
            add_references(boxes);
        }
        debug_assert_eq!(shape::count(shape), block.count());
        Some(block.into_noun(shape))
    }

    /// The type of the atoms, where they begin, and their number.
    #[inline(always)]
    fn located(&self) -> (Kind, NonNull<u8>, usize) {
        let lowest_byte = if cfg!(target_endian = "little") { 0 } else { 7 };
        let byte = |word: &u64| NonNull::from(&bytemuck::bytes_of(word)[lowest_byte]);
        match &self.0 {
            Form::Block(block) => (block.kind(), block.header().atoms, block.count()),
            Form::Boolean(bit) => (Kind::Boolean, byte(bit), 1),
            Form::Integer(bits) => (Kind::Integer, NonNull::from(bits).cast(), 1),
            Form::Float(bits) => (Kind::Float, NonNull::from(bits).cast(), 1),
            Form::Character(code) => (Kind::Character, byte(code), 1),
        }
    }
}

/// Makes many parts of one noun, as [`Noun::part`] would. What they have in common is worked out once.
pub struct Parts<'a> {
    noun: &'a Noun,
    item_shape: &'a [usize],
    item_count: usize,
    kind: Kind,
    width: usize,
    first: NonNull<u8>,
    /// The atoms that a short part may be copied from in whole chunks.
    reach: usize,
}

impl<'a> Parts<'a> {
    /// The parts will be lists of items of this shape.
    #[inline]
    pub fn new(noun: &'a Noun, item_shape: &'a [usize]) -> Self {
        let (kind, first, count) = noun.located();
        let reach = match noun.block().filter(|block| block.header().storage == Storage::Own) {
            Some(block) if kind.is_plain() && item_shape.len() <= 1 => {
                // SAFETY: a block with its own atoms keeps its size.
                let end = block.0.addr().get() + unsafe { block.header().keeper.size };
                let has_spare_chunk = end - first.addr().get() >= count * kind.width() + CHUNK;
                if has_spare_chunk { count } else { count.saturating_sub(CHUNK >> kind.width().ilog2()) }
            }
            _ => 0,
        };
        Self { noun, item_shape, item_count: shape::count(item_shape), kind, width: kind.width(), first, reach }
    }

    /// The list of `tally` items that begins at the atom `start`.
    #[inline(always)]
    pub fn list(&self, start: usize, tally: usize) -> Result<Noun> {
        let count = tally.saturating_mul(self.item_count);
        if start >= self.reach || count > self.reach - start || count * self.width > 4 * CHUNK {
            return self.any_list(start, tally);
        }
        let mut block = Block::with_room(self.kind, count * self.width)?;
        // SAFETY: a whole chunk follows each atom within reach, and the new block has room for whole chunks.
        unsafe {
            copy_chunks(self.first.add(start * self.width), block.header().atoms, count * self.width);
            block.set_count(count);
        }
        Ok(if self.item_shape.is_empty() {
            block.into_noun(&[tally])
        } else {
            block.into_noun(&[tally, self.item_count])
        })
    }

    #[inline(never)]
    fn any_list(&self, start: usize, tally: usize) -> Result<Noun> {
        match self.item_shape {
            [] => self.noun.part(start, &[tally]),
            item => self.noun.part(start, &shape::joined(&[tally], item)),
        }
    }

    /// A run of the noun's items, which have the shape that was given.
    #[inline(always)]
    pub fn items(&self, run: Range<usize>) -> Result<Noun> {
        self.list(run.start * self.item_count, run.len())
    }
}
