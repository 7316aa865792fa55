//! Applies verbs to runs of items.
//!
//! Boxing the runs, or laying them out as rows, needs no verb to be called.

use super::summary;
use crate::array::assemble::Assembler;
use crate::array::{Builder, Noun, Parts, big, shape};
use crate::error::Result;
use crate::eval::verb::empty_frame;
use crate::eval::{Id, Interpreter, Verb};
use crate::kernel::grouped::Groups;
use crate::kernel::memory::Buffer;
use crate::kernel::search::mix;
use crate::kernel::word::{SHORT_STRING, short_string};
use crate::kernel::{interrupt, memory, tuning};
use crate::vocabulary::modifiers::cyclic::Cyclic;
use std::ops::Range;

pub fn apply(j: &mut Interpreter, verbs: &Cyclic, y: &Noun, runs: &[Range<usize>]) -> Result<Noun> {
    if runs.is_empty() {
        return empty_frame(&[0], verbs.verb(0).monad(j, y.slice_items(0..0)?));
    }
    if let Some(results) = all_at_once(j, verbs, y, runs)? {
        return Ok(results);
    }
    let parts = Parts::new(y, y.item_shape());
    each(j, verbs, y.rank(), runs.len(), &mut |index| parts.items(runs[index].clone()))
}

/// The results for one or more runs, if no verb need be called for each.
pub fn all_at_once(j: &mut Interpreter, verbs: &Cyclic, y: &Noun, runs: &[Range<usize>]) -> Result<Option<Noun>> {
    match verbs.single().filter(|_| tuning::fast_paths()).and_then(Verb::id) {
        Some(Id::Less) => boxes(y, runs).map(Some),
        Some(Id::Right | Id::Left) => rows(y, runs).map(Some),
        _ => summary::of_each(j, verbs, y, Groups::Runs(runs)),
    }
}

/// Applies the verbs to `count` pieces of an array of this rank, which are asked for in order. There is at least one.
pub fn each(
    j: &mut Interpreter,
    verbs: &Cyclic,
    rank: usize,
    count: usize,
    piece: &mut dyn FnMut(usize) -> Result<Noun>,
) -> Result<Noun> {
    if let Some(v) = verbs.single().and_then(|verb| boxed_verb(verb, rank.max(1))) {
        let mut boxes = Buffer::reserve(count)?;
        boxes.try_extend(0..count, |index| v.monad(j, piece(index)?))?;
        return Ok(Noun::list(boxes));
    }
    let mut results = Assembler::new(count);
    for index in 0..count {
        results.push(verbs.verb(index).monad(j, piece(index)?)?)?;
    }
    results.finish(&[count])
}

/// The v of `<@v` or `<@:v`, if that takes an argument of this rank whole. Its results need no boxes of their own.
pub fn boxed_verb(verb: &Verb, rank: usize) -> Option<&Verb> {
    let (u, v) = verb.under_conjunction(Id::Atop).or_else(|| verb.under_conjunction(Id::At))?;
    let takes_whole = rank <= verb.most_axes(false)[1].into();
    v.as_verb().filter(|_| takes_whole && u.as_verb().is_some_and(|u| u.is(Id::Less)) && tuning::fast_paths())
}

#[inline(never)]
fn boxes(y: &Noun, runs: &[Range<usize>]) -> Result<Noun> {
    const MANY: usize = 1 << 10;
    if let (Some(text), 1, MANY..) = (y.try_atoms(), y.rank(), runs.len()) {
        return boxed_words(y, text, runs);
    }
    let (mut boxes, parts) = (Buffer::reserve(runs.len())?, Parts::new(y, y.item_shape()));
    boxes.try_extend(
        runs.iter(),
        #[inline(always)]
        |run| parts.items(run.clone()),
    )?;
    Ok(Noun::list(boxes))
}

/// The short words of a long text repeat, so each shares the noun of a recent one that is the same.
#[inline(never)]
fn boxed_words(y: &Noun, text: &[u8], runs: &[Range<usize>]) -> Result<Noun> {
    const MOST_REMEMBERED: usize = 1 << 14;
    let mut recent = memory::filled(MOST_REMEMBERED.min(runs.len().next_power_of_two()), (-1, 0))?;
    let (mut boxes, mask) = (Buffer::<Noun>::reserve(runs.len())?, recent.len() - 1);
    let parts = Parts::new(y, &[]);
    for run in runs {
        interrupt::poll()?;
        let piece = &text[run.clone()];
        if piece.len() <= SHORT_STRING {
            let word = short_string(piece);
            let (known, index) = &mut recent[mix(word as u64) as usize & mask];
            if *known == word {
                boxes.push(boxes[*index].clone());
                continue;
            }
            (*known, *index) = (word, boxes.len());
        }
        boxes.push(parts.items(run.clone())?);
    }
    Ok(Noun::list(boxes))
}

#[inline(never)]
fn rows(y: &Noun, runs: &[Range<usize>]) -> Result<Noun> {
    let (longest, width) = (runs.iter().map(Range::len).max().unwrap_or(0), y.item_count());
    let shape = shape::joined(&[runs.len(), longest], y.item_shape());
    let (mut atoms, fill) = (Builder::new(y.kind(), shape::checked_count(&shape)?)?, Noun::fill_of(y.kind()));
    big::require_copies(y, 1)?;
    for run in runs {
        interrupt::poll()?;
        atoms.put(y, run.start * width..run.end * width);
        atoms.repeat(&fill, (longest - run.len()) * width);
    }
    Ok(atoms.finish(&shape))
}
