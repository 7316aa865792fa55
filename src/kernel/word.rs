//! Words: the integers and bytes to which searching and sorting reduce most items.

use super::output::{TASK, build_sure};
use super::{memory, simd};
use crate::error::Result;
use crate::kernel::memory::MaybeOwned;

/// Bounds on some words.
#[derive(Clone, Copy)]
pub struct Span {
    pub least: i64,
    pub greatest: i64,
}

impl Span {
    const EMPTY: Self = Self { least: i64::MAX, greatest: i64::MIN };

    #[inline(always)]
    pub fn of<W: Word>(words: &[W]) -> Self {
        words.iter().fold(Self::EMPTY, |span, &word| span.joined(Self { least: word.into(), greatest: word.into() }))
    }

    pub fn of_many(words: &[i64]) -> Self {
        simd::widest(
            #[inline(always)]
            || Self::of(words),
        )
    }

    #[inline(always)]
    pub fn joined(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }

    /// How far a word is above the least. One outside the span is further than any inside.
    #[inline(always)]
    pub fn offset(self, word: impl Into<i64>) -> u64 {
        word.into().wrapping_sub(self.least) as u64
    }

    pub fn greatest_offset(self) -> u64 {
        self.offset(self.greatest)
    }

    /// Numbers a word's bucket, among `count` of equal width. The span must have more values than that.
    #[inline(always)]
    pub fn buckets(self, count: usize) -> Option<impl Fn(i64) -> usize> {
        let scale = u64::try_from(((count as u128) << 64) / (u128::from(self.greatest_offset()) + 1)).ok()?;
        Some(move |word| ((u128::from(self.offset(word)) * u128::from(scale)) >> 64) as usize)
    }

    /// The number of values in the span, if that is at most `most`.
    pub fn length_within(self, most: usize) -> Option<usize> {
        (self.greatest_offset() < most as u64).then(|| self.greatest_offset() as usize + 1)
    }
}

pub trait Word: Copy + Into<i64> + Send + Sync {
    /// Bounds that are cheap to find, and need not be tight.
    fn span(words: &[Self]) -> Result<Span>;
    fn integers(words: &[Self]) -> Result<MaybeOwned<'_, i64>>;

    #[inline(always)]
    fn as_bytes(_: &[Self]) -> Option<&[u8]> {
        None
    }

    /// The span and its number of values, if a table with a slot for each is worth making.
    fn table_span(words: &[Self], most: usize) -> Result<Option<(Span, usize)>> {
        /// A few words are usually enough to show that the span is too wide.
        const GLANCE: usize = 32;
        let most = most.max(256);
        if words.len() > 8 * GLANCE && Span::of(&words[..GLANCE]).length_within(most).is_none() {
            return Ok(None);
        }
        let span = Self::span(words)?;
        Ok(span.length_within(most).map(|length| (span, length)))
    }
}

impl Word for u8 {
    #[inline(always)]
    fn as_bytes(words: &[Self]) -> Option<&[u8]> {
        Some(words)
    }

    fn span(_: &[Self]) -> Result<Span> {
        Ok(Span { least: 0, greatest: 255 })
    }

    fn integers(words: &[Self]) -> Result<MaybeOwned<'_, i64>> {
        memory::collect(words.iter().map(|&word| word.into())).map(MaybeOwned::Owned)
    }
}

impl Word for i64 {
    fn span(words: &[Self]) -> Result<Span> {
        if words.len() <= 8 * TASK {
            return Ok(Span::of_many(words));
        }
        let spans = build_sure(words.len().div_ceil(2 * TASK), 1, &|task, output| {
            output.push(Span::of_many(&words[2 * TASK * task.start..words.len().min(2 * TASK * task.end)]));
        })?;
        Ok(spans.into_iter().fold(Span::EMPTY, Span::joined))
    }

    #[inline(always)]
    fn integers(words: &[Self]) -> Result<MaybeOwned<'_, i64>> {
        Ok(MaybeOwned::Borrowed(words))
    }
}

/// The most bytes that fit in a word beside their number.
pub const SHORT_STRING: usize = 7;

/// A word that is not negative, and differs for each short string.
#[inline(always)]
pub fn short_string(text: &[u8]) -> i64 {
    let length = text.len();
    // Reads that may overlap cover every length with a single branch.
    let bytes = match (text.first_chunk(), text.last_chunk()) {
        (Some(&first), Some(&last)) => {
            i64::from(u32::from_le_bytes(first)) | i64::from(u32::from_le_bytes(last)) << (8 * (length - 4))
        }
        _ if length == 0 => 0,
        _ => i64::from(text[0]) | i64::from(text[length / 2]) << 8 | i64::from(text[length - 1]) << 16,
    };
    bytes | (length as i64) << 56
}

/// The most integers that are tried in one word.
pub const SHORT_LIST: usize = 14;

/// A word that is not negative, and differs for each list of 1 to [`SHORT_LIST`] integers and from any short string.
/// The fewer the integers, the larger they may be.
#[inline(always)]
pub fn short_list<T: Copy + Into<i64>>(list: &[T]) -> Option<i64> {
    const BITS: [u8; SHORT_LIST + 1] = [0, 56, 28, 18, 14, 11, 9, 8, 7, 6, 5, 5, 4, 4, 4];
    let (bits, mut word, mut all) = (BITS[list.len()], 0, 0);
    let (base, mut index) = (1i64 << bits, 0);
    while let Some(&atom) = list.get(index) {
        let digit = atom.into().wrapping_add(base >> 1);
        (word, all, index) = (digit.wrapping_add(base.wrapping_mul(word)), all | digit, simd::opaque(index + 1));
    }
    (all >> bits == 0).then_some(word | (list.len() as i64 + 16) << 56)
}
