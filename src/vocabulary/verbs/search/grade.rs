//! Grade and sort, up and down. A grade is stable in both directions.
//!
//! - A list of numbers or characters that is sorted by itself needs no grade.
//! - Atoms, and rows that fit in a word, are graded as words.
//! - Longer rows, and boxed strings or lists of integers, are graded by successive words.
//! - All else is graded by comparison.

use super::words::{self, Digits};
use super::{boxes, short};
use crate::array::order::Order;
use crate::array::{Atoms, Kind, Noun, Symbol, shape, with_element};
use crate::error::{Error, Result};
use crate::eval::{Cells, Dyad, INFINITE, Monad, Pairing, Primitive};
use crate::kernel::memory::Buffer;
use crate::kernel::output::map;
use crate::kernel::sort::Direction::{self, Down, Up};
use crate::kernel::sort::{self, compared};
use crate::kernel::word::{Span, Word};
use crate::kernel::{memory, tuning};
use std::ops::Deref;

pub static PRIMITIVES: &[Primitive] = &[
    Primitive::verb("/:")
        .monad(
            Monad::new("Grade up", INFINITE, |y| grade(&y, Up).map(Noun::list))
                .help("The indices that put the items in ascending order.", "/: 30 10 20")
                .framed(|cells| grade_framed(cells, Up)),
        )
        .dyad(
            Dyad::new("Sort up", [INFINITE; 2], |x, y| sort(x, y, Up))
                .help("The items of x, in the ascending order of those of y.", "'abc' /: 30 10 20")
                .framed(|pairing| sort_framed(pairing, Up)),
        )
        .inverse("/:"),
    Primitive::verb("\\:")
        .monad(
            Monad::new("Grade down", INFINITE, |y| grade(&y, Down).map(Noun::list))
                .help("The indices that put the items in descending order.", "\\: 30 10 20")
                .framed(|cells| grade_framed(cells, Down)),
        )
        .dyad(
            Dyad::new("Sort down", [INFINITE; 2], |x, y| sort(x, y, Down))
                .help("The items of x, in the descending order of those of y.", "\\:~ 3 1 4 1 5")
                .framed(|pairing| sort_framed(pairing, Down)),
        )
        .inverse("/:@|."),
];

fn grade(y: &Noun, direction: Direction) -> Result<Buffer<i64>> {
    const FEW: usize = 2;
    let (tally, width) = (y.tally(), y.item_count());
    if width == 0 {
        return memory::collect((0..tally).map(|index| index as i64));
    }
    with_element!(y.kind(), T => {
        let item = |index: usize| &y.atoms::<T>()[index * width..][..width];
        let compare = |left, right| direction.order(T::order_all(item(left), item(right)));
        let by_words = if tally > FEW && tuning::fast_paths() { grade_by_words(y, direction, &compare)? } else { None };
        by_words.map_or_else(|| compared::grade(tally, &compare), Ok)
    })
}

/// An integer for each atom, in the same order.
fn keys(y: &Noun) -> Result<Option<Atoms<'_, i64>>> {
    match y.kind() {
        Kind::Float => Ok(Some(sort::float_keys(y.atoms())?.into())),
        Kind::Symbol => Ok(None),
        _ => words::integers(y),
    }
}

fn grade_by_words(y: &Noun, direction: Direction, compare: compared::Compare) -> Result<Option<Buffer<i64>>> {
    let width = y.item_count();
    if let Some(bytes) = words::bytes(y) {
        return grade_items(bytes, width, || Ok(Span::of(bytes)), direction, compare).map(Some);
    }
    if let Some(keys) = keys(y)? {
        return grade_items(&keys, width, || i64::span(&keys), direction, compare).map(Some);
    }
    if let (Some(boxes @ [first, ..]), 1) = (y.try_atoms::<Noun>(), width)
        && let Some(rows) = words::opened(boxes, first.shape())?
    {
        return grade_items(&rows, first.count(), || i64::span(&rows), direction, compare).map(Some);
    }
    const BYTES: Span = Span { least: 0, greatest: 255 };
    match y.kind() {
        Kind::Boxed if width == 1 => {
            if let Some(strings) = lists(y.atoms(), boxes::text)? {
                return grade_lists(&strings, BYTES, direction);
            }
            let Some(lists) = lists(y.atoms(), integer_list)? else { return Ok(None) };
            let span = lists.iter().fold(Span::of::<i64>(&[]), |span, list| span.joined(Span::of(list)));
            grade_lists(&lists, span, direction)
        }
        Kind::Symbol if width == 1 => {
            grade_lists(&memory::collect(y.atoms::<Symbol>().iter().map(|atom| atom.text()))?, BYTES, direction)
        }
        _ => Ok(None),
    }
}

fn grade_items<W: Word>(
    atoms: &[W],
    width: usize,
    span: impl FnOnce() -> Result<Span>,
    direction: Direction,
    compare: compared::Compare,
) -> Result<Buffer<i64>> {
    if width == 1 {
        return sort::grade(atoms, direction);
    }
    let digits = Digits::new(span()?);
    if digits.fit(width) {
        return sort::grade(&digits.words(atoms, width)?, direction);
    }
    let per_word = digits.per_word();
    let key = |index: usize, level: usize| {
        let rest = &atoms[index * width..][level * per_word..width];
        digits.word(&rest[..rest.len().min(per_word)])
    };
    let (tally, levels) = (atoms.len() / width, width.div_ceil(per_word));
    compared::grade_by_keys(tally, levels, &|index, level| direction.key(key(index, level)), compare)
}

/// The list in each box, if all hold the kind that `list` reads.
fn lists<'a, L>(boxes: &'a [Noun], list: impl Fn(&'a Noun) -> Option<L>) -> Result<Option<Buffer<L>>> {
    let mut lists = Buffer::reserve(boxes.len())?;
    for (index, contents) in boxes.iter().enumerate() {
        Noun::prefetch_after(boxes, index);
        let Some(found) = list(contents) else { return Ok(None) };
        lists.push(found);
    }
    Ok(Some(lists))
}

fn integer_list(contents: &Noun) -> Option<Atoms<'_, i64>> {
    (contents.rank() == 1 && (contents.kind() <= Kind::Integer || contents.is_empty()))
        .then(|| contents.to_atoms().ok())?
}

/// Each atom is a digit of a key. The digit 0 is kept for the end of a list, which comes before any atom.
fn grade_lists<W: Word + Ord>(
    lists: &[impl Deref<Target = [W]>],
    span: Span,
    direction: Direction,
) -> Result<Option<Buffer<i64>>> {
    let bits = span.greatest_offset().saturating_add(1).ilog2() as usize + 1;
    let longest = lists.iter().map(|list| list.len()).max().unwrap_or(0);
    let per_word = longest.min(63 / bits);
    if per_word == 0 {
        return Ok(None);
    }
    let key = |list: &[W]| {
        let digits = &list[..list.len().min(per_word)];
        let word = digits.iter().fold(0, |word, &atom| word << bits | (span.offset(atom) + 1));
        (word << (bits * (per_word - digits.len()))) as i64
    };
    if longest == per_word {
        return sort::grade(&memory::collect(lists.iter().map(|list| key(list)))?, direction).map(Some);
    }
    let key_at = |index: usize, level| direction.key(key(lists[index].get(level * per_word..).unwrap_or_default()));
    let compare = |x: usize, y: usize| direction.order(lists[x][..].cmp(&lists[y][..]));
    compared::grade_by_keys(lists.len(), longest.div_ceil(per_word), &key_at, &compare).map(Some)
}

fn sort(x: Noun, mut y: Noun, direction: Direction) -> Result<Noun> {
    if !x.is_same_array(&y) || y.rank() != 1 || !tuning::fast_paths() {
        return sort_by_grade(&x, &y, direction);
    }
    drop(x);
    if let Some(sorted) = short::sort(&mut y, direction) {
        return sorted;
    }
    sort_rows(&y, y.tally(), direction)?.map_or_else(|| sort_by_grade(&y, &y, direction), Ok)
}

fn sort_by_grade(x: &Noun, y: &Noun, direction: Direction) -> Result<Noun> {
    if y.tally() > x.tally() {
        return Err(Error::index(y.tally() as i64 - 1, x.tally()));
    }
    x.gather_items(&grade(y, direction)?, &[y.tally()])
}

/// Sorts each run of `width` atoms by itself, for the types that need no grade.
fn sort_rows(y: &Noun, width: usize, direction: Direction) -> Result<Option<Noun>> {
    Ok(match (y.kind(), words::bytes(y)) {
        _ if y.is_empty() => None,
        (Kind::Integer, _) => Some(Noun::new(y.shape(), sort::integers(y.atoms(), width, direction)?)),
        (Kind::Float, _) => sort::floats(y.atoms(), width, direction)?.map(|sorted| Noun::new(y.shape(), sorted)),
        (Kind::Character, Some(bytes)) => Some(Noun::new(y.shape(), sort::bytes(bytes, width, direction)?)),
        (_, Some(bits)) => Some(Noun::new(y.shape(), map(&sort::bytes(bits, width, direction)?, |bit| bit != 0)?)),
        _ => None,
    })
}

fn grade_rows(y: &Noun, width: usize, direction: Direction) -> Result<Option<Buffer<i64>>> {
    match words::bytes(y) {
        _ if y.is_empty() => Ok(None),
        Some(bytes) => sort::grade_rows(bytes, width, direction).map(Some),
        None => keys(y)?.map(|keys| sort::grade_rows(&keys, width, direction)).transpose(),
    }
}

fn grade_framed(cells: &Cells, direction: Direction) -> Result<Option<Noun>> {
    let &[width] = cells.cell_shape() else { return Ok(None) };
    Ok(grade_rows(cells.noun, width, direction)?.map(|grades| Noun::new(cells.noun.shape(), grades)))
}

/// Takes rows of x that each meet their own row of y.
fn sort_framed(pairing: &Pairing, direction: Direction) -> Result<Option<Noun>> {
    let (x, y) = (pairing.x, pairing.y);
    let &[width] = pairing.y_cell else { return Ok(None) };
    let is_in_order = pairing.plan.merged().axes.iter().all(|axis| axis.strides == [width; 2]);
    let shape = shape::framed(&pairing.plan, &[width]);
    if !is_in_order
        || !matches!(*pairing.x_cell, [length] if length == width)
        || !shape::same(x.shape(), &shape)
        || !shape::same(y.shape(), &shape)
    {
        return Ok(None);
    }
    if x.is_same_array(y)
        && let Some(sorted) = sort_rows(y, width, direction)?
    {
        return Ok(Some(sorted));
    }
    let Some(mut grades) = grade_rows(y, width, direction)? else { return Ok(None) };
    for (row, grade) in grades.chunks_mut(width).enumerate() {
        grade.iter_mut().for_each(|index| *index += (row * width) as i64);
    }
    x.gather_cells(x.rank(), &grades, &shape).map(Some)
}
