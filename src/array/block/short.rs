//! Short arrays, for which the set-up of any general method would cost more than the work.
//!
//! Their atoms are copied in chunks that are counted back from the last. The first chunk may so begin before the
//! atoms, where the source has at least a header, and the copy has the room for a shape that is yet to be written.

use super::chunks::{CHUNK, Chunk};
use super::plain::add_references;
use super::room::FRONT;
use super::{Block, Header, Storage};
use crate::array::noun::Form;
use crate::array::{Element, Kind, Noun, shape};
use crate::error::Result;
use crate::kernel::memory::heap;
use crate::kernel::output::{self, Output};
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

/// The most bytes in a short array.
const MOST_BYTES: usize = heap::SMALL - FRONT;

/// The most bytes that are copied with no call and no loop.
const FOUR_CHUNKS: usize = 4 * CHUNK;

/// # Safety
/// The bytes, which are at most [`FOUR_CHUNKS`], and a chunk before them, lie within both allocations.
#[inline(always)]
unsafe fn copy_backwards(from: NonNull<u8>, to: NonNull<u8>, bytes: usize) {
    // SAFETY: the caller vouches for the chunks, and any bytes are one.
    let copy_before =
        |end: usize| unsafe { to.add(end).cast::<Chunk>().sub(1).write(from.add(end).cast::<Chunk>().sub(1).read()) };
    copy_before(bytes);
    if bytes > CHUNK {
        [bytes - CHUNK, bytes.saturating_sub(2 * CHUNK), CHUNK].into_iter().for_each(copy_before);
    }
}

impl Block {
    /// Whether the atoms follow a header, as all do but a host's.
    #[inline(always)]
    fn follows_header(&self) -> bool {
        self.header().storage == Storage::Own || self.owner_header().storage != Storage::Foreign
    }

    /// Copies some of the atoms as bytes, and may overwrite a chunk before them.
    ///
    /// # Safety
    /// The `bytes` after the first `skipped` are this block's. They fit at `to`, as does a chunk before that.
    #[inline(always)]
    unsafe fn copy_short(&self, skipped: usize, bytes: usize, to: NonNull<u8>) {
        // SAFETY: the caller vouches for both places.
        unsafe {
            let from = self.header().atoms.add(skipped);
            if bytes <= FOUR_CHUNKS && self.follows_header() {
                copy_backwards(from, to, bytes);
            } else {
                to.copy_from_nonoverlapping(from, bytes);
            }
        }
    }

    /// # Safety
    /// The block is new, and this many atoms have been copied to it as bytes.
    #[inline(always)]
    unsafe fn finish_copy(mut self, kind: Kind, count: usize, shape: &[usize]) -> Noun {
        // SAFETY: the caller vouches for the atoms, and each box is given its own reference next.
        unsafe { self.set_count(count) };
        if kind == Kind::Boxed {
            add_references(self.atoms().unwrap_or_default());
        }
        debug_assert_eq!(shape::count(shape), count);
        self.into_noun(shape)
    }
}

impl Noun {
    /// At most four atoms, in a shape of one axis or two.
    #[inline(always)]
    pub(in crate::array) fn of_few<T: Element, const N: usize>(shape: &[usize], atoms: [T; N]) -> Self {
        assert!(size_of::<[T; N]>() <= MOST_BYTES);
        let mut block = Block::with_little_room(T::KIND, size_of::<[T; N]>());
        // SAFETY: the new block has room for the atoms.
        unsafe {
            block.header().atoms.cast().write(atoms);
            block.set_count(N);
        }
        block.into_noun(shape)
    }

    /// The array of `count` atoms that `write` appends. There is none if it is not sure of them, or stops short,
    /// or if there is no room: the general method must then take over.
    #[inline(always)]
    pub fn written<T: Element + Copy>(
        shape: &[usize],
        count: usize,
        write: impl FnOnce(&mut Output<T>) -> bool,
    ) -> Option<Self> {
        let mut block = Block::with_room(T::KIND, count.saturating_mul(size_of::<T>())).ok()?;
        // SAFETY: the new block has room for the atoms, and counts them only once all are written.
        unsafe {
            let slots = std::slice::from_raw_parts_mut(block.header().atoms.cast().as_ptr(), count);
            output::fill(slots, write).then(|| block.set_count(count))?;
        }
        debug_assert_eq!(shape::count(shape), count);
        Some(block.into_noun(shape))
    }

    /// The array that has a function of each index. There is none if there is no room.
    #[inline(always)]
    pub fn tabulated<T: Element + Copy>(shape: &[usize], atom: impl Fn(usize) -> T) -> Option<Self> {
        let count = shape::count(shape);
        Self::written(shape, count, |out| {
            out.extend((0..count).map(atom));
            true
        })
    }

    /// A copy of the atoms from `start`, under a new shape, if they are few.
    #[inline(always)]
    pub(in crate::array) fn short_part(&self, start: usize, shape: &[usize]) -> Option<Self> {
        Source::of(self)?.part(start, shape)
    }

    /// Lets `edit` change a short list of this type, and say how many of its atoms to keep. They are copied
    /// first only if they are shared.
    #[inline(always)]
    pub fn edited_list<T: Element + Copy>(&mut self, edit: impl FnOnce(&mut [T]) -> usize) -> Result<Self> {
        let Form::Block(list) = &self.0 else { unreachable!("a list is no atom") };
        let Header { references, storage, kind, count, .. } = *list.header();
        assert!(kind == T::KIND && count <= MOST_BYTES / size_of::<T>(), "the list is short, and has this type");
        let mut block = if references == 1 && storage == Storage::Own && list.header().axis_room > 0 {
            let Form::Block(block) = std::mem::replace(&mut self.0, Form::Boolean(0)) else { unreachable!() };
            block
        } else {
            let copy = Block::with_little_room(T::KIND, count * size_of::<T>());
            // SAFETY: the new block has room for the atoms, which are mere bytes.
            unsafe { list.copy_short(0, count * size_of::<T>(), copy.header().atoms) };
            copy
        };
        // SAFETY: the block has these atoms, room for an axis and one reference. Those that it forgets own nothing.
        unsafe {
            let kept = count.min(edit(std::slice::from_raw_parts_mut(block.header().atoms.cast().as_ptr(), count)));
            block.set_count(kept);
            block.write_shape(&[kept]);
        }
        Ok(Self(Form::Block(block)))
    }

    /// Some atoms of x and then some of y, in a shape that holds them. An atom that lives inline is repeated as often
    /// as its run asks. It is `None` unless they are few, and of one type that is not a big number.
    #[inline(always)]
    pub fn of_two_runs(x: (&Self, Range<usize>), y: (&Self, Range<usize>), shape: &[usize]) -> Option<Self> {
        let is_within = |(noun, run): &(&Self, Range<usize>)| {
            run.start <= run.end && run.end <= noun.block().map_or(MOST_BYTES, Block::count)
        };
        let kind = x.0.kind();
        if kind != y.0.kind() || kind.is_big() || !is_within(&x) || !is_within(&y) {
            return None;
        }
        let (first, count, width) = (x.1.end - x.1.start, x.1.end - x.1.start + (y.1.end - y.1.start), kind.width());
        if count * width > MOST_BYTES {
            return None;
        }
        let block = Block::with_little_room(kind, count * width);
        // SAFETY: the runs lie within their nouns, and the block has room for both. The later is written first.
        unsafe {
            let to = block.header().atoms;
            y.0.write_run(y.1.start * width, (count - first) * width, to.add(first * width));
            x.0.write_run(x.1.start * width, first * width, to);
            Some(block.finish_copy(kind, count, shape))
        }
    }

    /// As [`Block::copy_short`], but an atom that lives inline is repeated.
    ///
    /// # Safety
    /// As for that.
    #[inline(always)]
    unsafe fn write_run(&self, skipped: usize, bytes: usize, to: NonNull<u8>) {
        // SAFETY: the caller vouches for the bytes, and for a chunk before them.
        unsafe {
            let bits = match &self.0 {
                Form::Block(block) => return block.copy_short(skipped, bytes, to),
                Form::Boolean(bits) | Form::Integer(bits) | Form::Float(bits) | Form::Character(bits) => *bits,
            };
            let (word, mut end) = (if self.kind().width() == 1 { bits * (u64::MAX / 255) } else { bits }, bytes);
            loop {
                to.add(end).cast::<[u64; 2]>().sub(1).write_unaligned([word; 2]);
                let Some(earlier @ 1..) = end.checked_sub(CHUNK) else { return };
                end = earlier;
            }
        }
    }

    /// The type of the atoms, where they begin, and their number.
    #[inline(always)]
    pub(super) fn located(&self) -> (Kind, NonNull<u8>, usize) {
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

/// An array from which short parts can be copied in chunks.
#[derive(Clone, Copy)]
struct Source {
    kind: Kind,
    width: usize,
    first: NonNull<u8>,
    count: usize,
}

impl Source {
    /// It must not outlast the noun.
    #[inline(always)]
    fn of(noun: &Noun) -> Option<Self> {
        let block = noun.block()?;
        let Header { kind, atoms: first, count, .. } = *block.header();
        (!kind.is_big() && block.follows_header()).then(|| Self { kind, width: kind.width(), first, count })
    }

    #[inline(always)]
    fn part(self, start: usize, shape: &[usize]) -> Option<Noun> {
        let count = shape::count(shape);
        if count > self.count.checked_sub(start)? || count * self.width > FOUR_CHUNKS || shape.len() > 2 {
            return None;
        }
        let copy = Block::with_little_room(self.kind, count * self.width);
        // SAFETY: the atoms were just checked, and a chunk fits before them in both allocations.
        unsafe {
            copy_backwards(self.first.add(start * self.width), copy.header().atoms, count * self.width);
            Some(copy.finish_copy(self.kind, count, shape))
        }
    }
}

/// Makes many parts of one noun, as [`Noun::part`] would. What they have in common is worked out once.
pub struct Parts<'a> {
    noun: &'a Noun,
    item_shape: &'a [usize],
    item_count: usize,
    source: Option<Source>,
}

impl<'a> Parts<'a> {
    /// The parts will be lists of items of this shape.
    #[inline(always)]
    pub fn new(noun: &'a Noun, item_shape: &'a [usize]) -> Self {
        Self {
            noun,
            item_shape,
            item_count: shape::count(item_shape),
            source: Source::of(noun).filter(|_| item_shape.len() <= 1),
        }
    }

    /// The list of `tally` items that begins at the atom `start`.
    #[inline(always)]
    pub fn list(&self, start: usize, tally: usize) -> Result<Noun> {
        let part = match (self.source, self.item_shape) {
            (Some(source), []) => source.part(start, &[tally]),
            (Some(source), _) => source.part(start, &[tally, self.item_count]),
            (None, _) => None,
        };
        match part {
            Some(part) => Ok(part),
            None => any_list(self.noun, self.item_shape, start, tally),
        }
    }

    /// A run of the noun's items, which have the shape that was given.
    #[inline(always)]
    pub fn items(&self, run: Range<usize>) -> Result<Noun> {
        self.list(run.start * self.item_count, run.len())
    }
}

#[inline(never)]
fn any_list(noun: &Noun, item_shape: &[usize], start: usize, tally: usize) -> Result<Noun> {
    match item_shape {
        [] => noun.part(start, &[tally]),
        item => noun.part(start, &shape::joined(&[tally], item)),
    }
}
