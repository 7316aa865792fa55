//! Reducing items to single words, which are equal when the items match.

use super::boxes::Numbering;
use crate::array::{Atoms, Extended, Kind, Noun, Symbol, shape};
use crate::error::Result;
use crate::kernel::memory::{self, Buffer};
use crate::kernel::output::{TASK, build_alone, build_sure, map};
use crate::kernel::search::{End, floats, scan};
use crate::kernel::tuning;
use crate::kernel::word::{SHORT_LIST, Span, Word, short_list};
use crate::vocabulary::verbs::arithmetic::size;

/// The atoms of a boolean or character noun.
#[inline]
pub fn bytes(noun: &Noun) -> Option<&[u8]> {
    noun.try_atoms::<u8>().or_else(|| noun.try_atoms::<bool>().map(bytemuck::cast_slice))
}

/// An integer for each atom, if its type allows. Those of symbols are not in the symbols' order.
pub fn integers(noun: &Noun) -> Result<Option<Atoms<'_, i64>>> {
    /// Whole floats below this differ by more than any tolerance.
    const DISTINCT: f64 = (1u64 << 33) as f64;
    /// Adding this to a small float rounds it, and leaves the integer in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    Ok(Some(Atoms::from(match noun.kind() {
        Kind::Integer => return Ok(Some(Atoms::from(noun.atoms()))),
        Kind::Extended => {
            let integers = build_alone(noun.count(), |out| {
                out.extend_while(noun.atoms::<Extended>().iter().map(size::as_word));
                true
            });
            return Ok(integers?.map(Atoms::from));
        }
        Kind::Wide => map(noun.atoms::<u16>(), i64::from)?,
        Kind::Unicode => map(noun.atoms::<u32>(), i64::from)?,
        Kind::Symbol => map(noun.atoms(), |symbol: Symbol| symbol.index() as i64)?,
        Kind::Float => {
            let is_unfit = |atom: f64| (atom.abs() >= DISTINCT) | (atom + ROUNDER - ROUNDER != atom);
            if scan::position(noun.atoms(), End::First, is_unfit).is_some() {
                return Ok(None);
            }
            map(noun.atoms(), |atom: f64| (atom + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64)?
        }
        _ => return Ok(None),
    })))
}

/// The integers in each box laid end to end, if all hold arrays of machine integers of this shape.
pub fn opened(boxes: &[Noun], shape: &[usize]) -> Result<Option<Buffer<i64>>> {
    /// Longer arrays are not worth a copy, since they usually differ early.
    const LONGEST: usize = 16;
    let fits = |contents: &Noun| contents.kind() <= Kind::Integer && shape::same(contents.shape(), shape);
    if !(1..=LONGEST).contains(&shape::count(shape)) || !boxes.first().is_some_and(fits) {
        return Ok(None);
    }
    let mut atoms = Buffer::reserve(boxes.len() * shape::count(shape))?;
    for contents in boxes {
        match contents.try_atoms::<i64>() {
            _ if !fits(contents) => return Ok(None),
            Some(integers) => atoms.extend(integers.iter().copied()),
            None => atoms.extend(contents.atoms::<bool>().iter().map(|&bit| i64::from(bit))),
        }
    }
    Ok(Some(atoms))
}

pub type Words<'a, const N: usize> = [Atoms<'a, i64>; N];

/// The items of some nouns of one type, as words.
pub enum Reduced<'a, const N: usize> {
    Bytes([&'a [u8]; N]),
    Integers(Words<'a, N>),
    /// Each item is a float, which has no one word.
    Floats,
    Not,
}

#[inline]
pub fn reduce<const N: usize>(nouns: [&Noun; N], width: usize) -> Result<Reduced<'_, N>> {
    Ok(match (nouns[0].kind(), width) {
        _ if !tuning::fast_paths() => Reduced::Not,
        (Kind::Boolean | Kind::Character, 1) => Reduced::Bytes(nouns.map(|noun| bytes(noun).unwrap_or_default())),
        (Kind::Integer, 1) => Reduced::Integers(nouns.map(|noun| noun.atoms().into())),
        (Kind::Float, 1) if floats::are_few(nouns[0].count(), nouns[N - 1].count()) => Reduced::Floats,
        (Kind::Float, 1) => of_items(nouns, width)?.map_or(Reduced::Floats, Reduced::Integers),
        _ => of_items(nouns, width)?.map_or(Reduced::Not, Reduced::Integers),
    })
}

/// A word for each item of `width` atoms, in nouns of one type that are not empty.
fn of_items<const N: usize>(nouns: [&Noun; N], width: usize) -> Result<Option<Words<'_, N>>> {
    /// Boxes of one shape may have words of a small range, which with this many is worth two more passes.
    const FEWEST_OPENED: usize = 256;
    if bytes(nouns[0]).is_some() {
        let all = nouns.map(|noun| bytes(noun).unwrap_or_default());
        return packed(all, all.map(Span::of), width);
    }
    if let (Some([first, ..]), 1) = (nouns[0].try_atoms::<Noun>(), width) {
        if (first.rank() > 1 || nouns[0].count() >= FEWEST_OPENED)
            && let Some(all) = of_each(nouns, &mut |noun| Ok(opened(noun.atoms(), first.shape())?.map(Atoms::from)))?
            && let Some(words) = of_rows(all, first.count())?
        {
            return Ok(Some(words));
        }
        let mut numbering = Numbering::default();
        return of_each(nouns, &mut |noun| Ok(numbering.words(noun.atoms())?.map(Atoms::from)));
    }
    of_each(nouns, &mut integers)?.map_or(Ok(None), |all| of_rows(all, width))
}

fn of_each<'a, const N: usize>(
    nouns: [&'a Noun; N],
    words_of: &mut dyn FnMut(&'a Noun) -> Result<Option<Atoms<'a, i64>>>,
) -> Result<Option<Words<'a, N>>> {
    let mut all = [const { Atoms::EMPTY }; N];
    for (words, noun) in all.iter_mut().zip(nouns) {
        let Some(found) = words_of(noun)? else { return Ok(None) };
        *words = found;
    }
    Ok(Some(all))
}

fn of_rows<const N: usize>(all: Words<N>, width: usize) -> Result<Option<Words<N>>> {
    if width == 1 {
        return Ok(Some(all));
    }
    // Among few rows any word will do, so short ones are packed with no pass to find their span.
    const FEW: usize = 256;
    if width <= SHORT_LIST
        && all.iter().all(|atoms| atoms.len() <= FEW)
        && let Some(words) = short_rows(&all, width)?
    {
        return Ok(Some(words));
    }
    let mut spans = [Span::of::<i64>(&[]); N];
    for (span, atoms) in spans.iter_mut().zip(&all) {
        *span = i64::span(atoms)?;
    }
    packed(all.each_ref().map(|atoms| &atoms[..]), spans, width)
}

fn short_rows<const N: usize>(all: &Words<N>, width: usize) -> Result<Option<Words<'static, N>>> {
    let mut words = [const { Atoms::EMPTY }; N];
    for (words, atoms) in words.iter_mut().zip(all) {
        // No word is negative, so the sign marks a row that has none.
        let packed = match width {
            2 => atoms.as_chunks::<2>().0.iter().map(|&pair| short_pair(pair)).collect(),
            _ => memory::collect(atoms.chunks_exact(width).map(|row| short_list(row).unwrap_or(-1)))?,
        };
        if packed.iter().fold(0, |signs, &word| signs | word) < 0 {
            return Ok(None);
        }
        *words = packed.into();
    }
    Ok(Some(words))
}

/// A word that differs for each pair of small integers, and is negative for any other pair.
#[inline(always)]
fn short_pair(pair: [i64; 2]) -> i64 {
    let [high, low] = [pair[0].wrapping_add(1 << 30).cast_unsigned(), pair[1].wrapping_add(1 << 30).cast_unsigned()];
    (high << 31 | low | ((high | low) >> 31).wrapping_neg()).cast_signed()
}

/// Reads each row as the digits of one number, if that fits.
fn packed<W: Word, const N: usize>(
    all: [&[W]; N],
    spans: [Span; N],
    width: usize,
) -> Result<Option<Words<'static, N>>> {
    let digits = Digits::new(spans.into_iter().fold(spans[0], Span::joined));
    if !digits.fit(width) {
        return Ok(None);
    }
    let mut words = [const { Atoms::EMPTY }; N];
    for (words, atoms) in words.iter_mut().zip(all) {
        *words = digits.words(atoms, width)?.into();
    }
    Ok(Some(words))
}

/// How atoms within a span serve as the digits of a word.
#[derive(Clone, Copy)]
pub struct Digits {
    span: Span,
    base: u64,
}

impl Digits {
    pub fn new(span: Span) -> Self {
        let base = span.greatest_offset().saturating_add(1).max(2);
        Self { span, base }
    }

    /// Whether this many make one word.
    pub fn fit(self, count: usize) -> bool {
        count < 64 && self.base.checked_pow(count as u32).is_some()
    }

    pub fn per_word(self) -> usize {
        u64::MAX.ilog(self.base) as usize
    }

    /// A word for each row of `width` atoms, which fit.
    pub fn words<W: Word>(self, atoms: &[W], width: usize) -> Result<Buffer<i64>> {
        build_sure(atoms.len() / width, TASK / 2, &|rows, output| {
            let atoms = &atoms[rows.start * width..rows.end * width];
            match width {
                2 => output.extend(atoms.as_chunks::<2>().0.iter().map(move |row| self.word(row))),
                3 => output.extend(atoms.as_chunks::<3>().0.iter().map(move |row| self.word(row))),
                _ => output.extend(atoms.chunks_exact(width).map(move |row| self.word(row))),
            }
        })
    }

    #[inline(always)]
    pub fn word<W: Word>(self, digits: &[W]) -> i64 {
        let number = digits.iter().fold(0, |number, &digit| number * self.base + self.span.offset(digit));
        number as i64 ^ i64::MIN
    }
}
