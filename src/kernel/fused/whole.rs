//! Running a program over whole arrays, in as few passes as can be.
//!
//! A step is *stored* if it is a result or a reduction, or if a later step rearranges or repeats its atoms.
//! Each stored step is one [`Pass`], which computes the unstored steps that it needs a block at a time.

use super::index_map::IndexMap;
use super::program::Step;
use super::{Program, View};
use crate::error::Result;
use crate::kernel::numbers::{NumberVec, Numbers};
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::reduce;

/// What becomes of one step.
#[derive(Clone, Copy, Default)]
struct Fate {
    is_stored: bool,
    /// The first and last of the passes that read it.
    readers: Option<(usize, usize)>,
}

impl Program {
    /// The atoms of each view, unless any is in doubt.
    pub fn run_whole(&mut self, arguments: &[Numbers], views: &[View]) -> Result<Option<Vec<NumberVec>>> {
        let mut results: Vec<usize> = Vec::new();
        for view in views {
            let is_own = self.is_all_of_step(view)
                && !self.steps[view.step].inputs().is_empty()
                && !results.contains(&view.step);
            results.push(if is_own { view.step } else { self.copy(view.clone()).step });
        }
        let fates = self.fates(&results);
        let mut stored: Vec<Option<NumberVec>> = self.steps.iter().map(|_| None).collect();
        for step in (0..self.steps.len()).filter(|&step| fates[step].is_stored) {
            let pass = Pass {
                whole: self,
                fates: &fates,
                arguments,
                stored: &stored,
                atoms: Self::default(),
                inputs: Vec::new(),
                known: Vec::new(),
            };
            let Some(atoms) = pass.run(step)? else { return Ok(None) };
            stored[step] = Some(atoms);
            for earlier in (0..=step).filter(|earlier| !results.contains(earlier)) {
                stored[earlier].take_if(|_| fates[earlier].readers.is_none_or(|(_, last)| last <= step));
            }
        }
        Ok(results.iter().map(|&step| stored[step].take()).collect())
    }

    fn fates(&self, results: &[usize]) -> Vec<Fate> {
        let mut fates = vec![Fate::default(); self.steps.len()];
        for (at, step) in self.steps.iter().enumerate().rev() {
            let Fate { is_stored, readers } = fates[at];
            let is_stored = match (step, readers) {
                (Step::Argument(_) | Step::Constant(_), _) => false,
                _ if is_stored || results.contains(&at) => true,
                (Step::Copy(_) | Step::Shift(..), _) => false,
                // A step that nothing reads must still be computed, since it may fail.
                (Step::Reduce(..), _) | (_, None) => true,
                (_, Some((first, last))) => first != last && !self.is_cheaper_than_memory(step),
            };
            fates[at].is_stored = is_stored;
            let Some((first, last)) = (if is_stored { Some((at, at)) } else { readers }) else { continue };
            for input in step.inputs() {
                let fate = &mut fates[input.step];
                fate.is_stored |= matches!(step, Step::Shift(..)) || !self.is_all_of_step(input);
                fate.readers = Some(fate.readers.map_or((first, last), |own| (own.0.min(first), own.1.max(last))));
            }
        }
        fates
    }

    /// Whether to compute a step again in each pass that reads it.
    fn is_cheaper_than_memory(&self, step: &Step) -> bool {
        let is_light = matches!(
            step,
            Step::Dyadic(Dyadic::Add | Dyadic::Subtract | Dyadic::Multiply, _)
                | Step::Monadic(Monadic::Negate | Monadic::Square, _)
        );
        is_light
            && step
                .inputs()
                .iter()
                .all(|input| self.steps[input.step].inputs().is_empty() || !self.is_all_of_step(input))
    }
}

/// A program on single atoms, whose arguments are read through index maps.
struct Pass<'a> {
    whole: &'a Program,
    fates: &'a [Fate],
    arguments: &'a [Numbers<'a>],
    stored: &'a [Option<NumberVec>],
    atoms: Program,
    inputs: Vec<(Numbers<'a>, IndexMap)>,
    /// The views of the whole program that have a step in this one.
    known: Vec<(&'a View, View)>,
}

impl<'a> Pass<'a> {
    fn run(mut self, step: usize) -> Result<Option<NumberVec>> {
        let whole = self.whole;
        let (result, reduction) = match &whole.steps[step] {
            Step::Reduce(operation, y, items) => {
                if let Some(numbers) = self.numbers(y.step).filter(|_| y.is_contiguous()) {
                    return reduce::reduce(*operation, numbers.part(y.offset..y.offset + y.count()), *items);
                }
                (self.read(y), Some((*operation, *items)))
            }
            step => (self.compute(step), None),
        };
        let types: Vec<Numbers> = self.inputs.iter().map(|input| input.0).collect();
        let Some((unrolled, width)) =
            result.and_then(|result| Some((self.atoms.unroll(&result, &types)?, result.count())))
        else {
            return Ok(None);
        };
        let copies: Vec<_> = self.inputs.iter().map(|(numbers, map)| map.laid_out(*numbers)).collect();
        let inputs: Vec<(Numbers, IndexMap)> = (self.inputs.into_iter().zip(&copies))
            .map(|(input, copy)| copy.as_ref().map_or(input, |(atoms, map)| (atoms.as_numbers(), map.clone())))
            .collect();
        match reduction {
            Some((operation, items)) => unrolled.map_and_reduce(&inputs, operation, items),
            None => unrolled.map(&inputs, whole.counts[step] / width),
        }
    }

    /// A step's atoms, if they are in memory.
    fn numbers(&self, step: usize) -> Option<Numbers<'a>> {
        match &self.whole.steps[step] {
            Step::Argument(argument) => Some(self.arguments[*argument]),
            Step::Constant(numbers) => Some(numbers.as_numbers()),
            _ => self.stored[step].as_ref().filter(|_| self.fates[step].is_stored).map(NumberVec::as_numbers),
        }
    }

    fn read(&mut self, view: &'a View) -> Option<View> {
        if let Some((_, atom)) = self.known.iter().find(|(known, _)| *known == view) {
            return Some(atom.clone());
        }
        let atom = match self.numbers(view.step) {
            Some(numbers) => self.load(numbers, IndexMap::new(view, None)),
            None => self.compute(&self.whole.steps[view.step]),
        }?;
        self.known.push((view, atom.clone()));
        Some(atom)
    }

    fn compute(&mut self, step: &'a Step) -> Option<View> {
        match step {
            Step::Copy(y) => self.read(y),
            Step::Shift(y, shift) => self.load(self.numbers(y.step)?, IndexMap::new(y, Some(shift))),
            Step::Monadic(operation, y) => self.read(y).map(|y| self.atoms.monadic(*operation, y)),
            Step::Dyadic(operation, [x, y]) => {
                let (x, y) = (self.read(x)?, self.read(y)?);
                Some(self.atoms.dyadic(*operation, x, y))
            }
            Step::Merge([mask, first, second]) => {
                let views = [self.read(mask)?, self.read(first)?, self.read(second)?];
                Some(self.atoms.merge(views))
            }
            Step::Interleave([x, y], [1, 1]) => {
                let (x, y) = (self.read(x)?, self.read(y)?);
                Some(self.atoms.paired(x, y))
            }
            _ => None,
        }
    }

    fn load(&mut self, numbers: Numbers<'a>, map: IndexMap) -> Option<View> {
        if let Some(place) = map.single_place() {
            return Some(self.atoms.constant(numbers.part(place..=place), &[]));
        }
        map.suits(numbers).then(|| {
            self.inputs.push((numbers, map));
            self.atoms.argument(self.inputs.len() - 1, &[])
        })
    }
}
