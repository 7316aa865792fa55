//! Applies verbs to runs of items.
//!
//! Boxing the runs, or laying them out as rows, needs no verb to be called.

use crate::array::assemble::Assembler;
use crate::array::{Element, Noun, shape, with_element};
use crate::error::Result;
use crate::eval::Interpreter;
use crate::eval::verb::empty_frame;
use crate::kernel::{interrupt, memory, tuning};
use crate::vocabulary::modifiers::cyclic::Cyclic;
use std::ops::Range;

/// The result for each index, in a frame that is not empty.
pub fn assembled(frame: &[usize], result: &mut dyn FnMut(usize) -> Result<Noun>) -> Result<Noun> {
    let count = shape::count(frame);
    let mut results = Assembler::new(count);
    for index in 0..count {
        results.push(result(index)?)?;
    }
    results.finish(frame)
}

pub fn apply(j: &mut Interpreter, verbs: &Cyclic, y: &Noun, runs: &[Range<usize>]) -> Result<Noun> {
    if runs.is_empty() {
        return empty_frame(&[0], verbs.verb(0).monad(j, y.slice_items(0..0)?));
    }
    match verbs.single().filter(|_| tuning::fast_paths()) {
        Some(verb) if verb.is("<") => boxes(y, runs),
        Some(verb) if verb.is("]") || verb.is("[") => rows(y, runs),
        _ => assembled(&[runs.len()], &mut |index| verbs.verb(index).monad(j, y.slice_items(runs[index].clone())?)),
    }
}

fn boxes(y: &Noun, runs: &[Range<usize>]) -> Result<Noun> {
    let piece = |run: &Range<usize>| interrupt::poll().and_then(|()| y.slice_items(run.clone()));
    memory::try_collect(runs.iter().map(piece)).map(Noun::list)
}

fn rows(y: &Noun, runs: &[Range<usize>]) -> Result<Noun> {
    let (longest, width) = (runs.iter().map(Range::len).max().unwrap_or(0), y.item_count());
    let shape = shape::joined(&[runs.len(), longest], y.item_shape());
    with_element!(y.kind(), T => {
        let mut atoms = memory::reserve(shape::checked_count(&shape)?)?;
        for (row, run) in runs.iter().enumerate() {
            interrupt::poll()?;
            atoms.extend_from_slice(&y.atoms::<T>()[run.start * width..run.end * width]);
            atoms.resize((row + 1) * longest * width, T::fill());
        }
        Ok(Noun::new(&shape, atoms))
    })
}
