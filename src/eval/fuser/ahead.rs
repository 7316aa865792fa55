//! Runs ahead of the machine from an instruction that has met a large array.
//!
//! The trace goes as far as it can, across sentences too. Only the registers that are live where it stops are
//! computed, so a local that is not read again is never stored. The registers change only if all goes well.

use super::LARGE;
use super::follow::{Activation, Application};
use super::tracer::{Extent, MOST_VERBS, Term, Tracer, all_known};
use crate::array::{Complex, Noun, shape};
use crate::error::Result;
use crate::eval::code::Code;
use crate::eval::{Interpreter, Value};
use crate::kernel::fused::View;
use crate::kernel::numbers::{NumberVec, Numbers};

/// A view of fewer atoms than this costs less to compute than to trace.
const SMALL: usize = LARGE / 4;

struct Run<'a, 'j> {
    tracer: Tracer<'j>,
    progress: Progress<'a>,
}

#[derive(Clone)]
struct Progress<'a> {
    activation: Activation<'a>,
    /// How many instructions have become steps of the program.
    traced: usize,
    /// Whether any was computed on the spot, which it would be a waste to do again.
    has_computed: bool,
}

/// Gives the instruction for the machine to go on from, unless nothing was done.
pub fn run_ahead(j: &mut Interpreter, code: &Code, base: usize, start: usize) -> Result<Option<usize>> {
    let backoff = &code.notes[start].fusion;
    if !backoff.is_due(1) {
        return Ok(None);
    }
    let before = &j.frames.registers(base)[..code.register_count];
    let registers = before.iter().map(|value| value.as_ref()?.as_noun().cloned().map(Term::Known)).collect();
    let tracer = Tracer::new(j, Extent::Arrays(Vec::new()), MOST_VERBS);
    let activation = Activation { code, frame: &[], registers };
    let mut run = Run { tracer, progress: Progress { activation, traced: 0, has_computed: false } };
    let (mut at, mut last_end) = (start, (start, run.progress.clone(), 0));
    while let Some(next) = run.step(at) {
        at = next;
        if run.may_end(at) {
            last_end = (at, run.progress.clone(), run.tracer.program.step_count());
        }
        if run.live_terms(at).all(|term| term.known().is_some()) {
            break;
        }
    }
    let (end, steps);
    (end, run.progress, steps) = last_end;
    run.take_back(steps);
    let is_worthwhile = run.progress.traced > 1 && run.tracer.program.largest_computed() >= SMALL;
    let is_done = (is_worthwhile || run.progress.has_computed) && run.finish(base, end)?;
    backoff.note(1, (is_done && is_worthwhile).then_some(()));
    Ok(is_done.then_some(end))
}

impl Run<'_, '_> {
    fn live_terms(&self, at: usize) -> impl Iterator<Item = &Term> {
        let live = self.progress.activation.code.notes[at].live;
        let terms =
            self.progress.activation.registers.iter().enumerate().filter(move |&(register, _)| live.contains(register));
        terms.flat_map(|(_, term)| term)
    }

    fn may_end(&self, at: usize) -> bool {
        !self.live_terms(at).any(Term::is_in_parts)
    }

    fn step(&mut self, at: usize) -> Option<usize> {
        let Some(Application { verb, x, y }) = self.tracer.application(&self.progress.activation, at) else {
            let steps = self.tracer.program.step_count();
            let next = self.tracer.step(&mut self.progress.activation, at)?;
            self.progress.traced += usize::from(self.tracer.program.step_count() > steps);
            return Some(next);
        };
        let (steps, are_known) = (self.tracer.program.step_count(), all_known(x.as_ref(), &y).is_some());
        let result = match self.tracer.apply(&verb, &[], x.clone(), y.clone()) {
            Some(known @ Term::Known(_)) => known,
            // A verb's own loops serve best where nothing flows into it, and little out.
            Some(term)
                if !are_known
                    || (shape::count(term.cell_shape(&[])) >= SMALL && !self.tracer.program.reduces_from(steps)) =>
            {
                self.progress.traced += 1;
                term
            }
            _ => {
                self.take_back(steps);
                // Where the run cannot end, the work might be thrown away.
                let may_compute = self.progress.traced > 0
                    && self.may_end(at)
                    && !self.progress.activation.code.instructions[at].has_target;
                let verb = self.tracer.resolved(&verb);
                let result = may_compute.then(|| self.tracer.compute(&verb, x.as_ref(), &y))??;
                self.progress.has_computed = true;
                result
            }
        };
        Some(self.progress.activation.complete(at, result))
    }

    fn take_back(&mut self, steps: usize) {
        self.tracer.program.truncate(steps);
        if let Extent::Arrays(arrays) = &mut self.tracer.extent {
            arrays.retain(|(_, view)| self.tracer.program.has(view));
        }
    }

    /// Runs the program and fills the registers, unless it is in doubt.
    fn finish(mut self, base: usize, end: usize) -> Result<bool> {
        let live = self.progress.activation.code.notes[end].live;
        // Both parts of a complex array come from one pass.
        let mut pairs: Vec<([View; 2], View)> = Vec::new();
        let mut views: Vec<View> = Vec::new();
        for (_, term) in
            self.progress.activation.registers.iter().enumerate().filter(|&(register, _)| live.contains(register))
        {
            let view = match term {
                Some(Term::Traced(view)) if !views.contains(view) => view.clone(),
                Some(Term::Complex(parts)) if pairs.iter().all(|(own, _)| *own != **parts) => {
                    let pair = self.tracer.program.paired(parts[0].clone(), parts[1].clone());
                    pairs.push(((**parts).clone(), pair.clone()));
                    pair
                }
                _ => continue,
            };
            views.push(view);
        }
        let Tracer { j, mut program, extent: Extent::Arrays(arrays), .. } = self.tracer else { return Ok(false) };
        // A run of an argument's atoms needs no copy.
        let run_of = |view: &View| program.run_of_argument(view).filter(|&(at, _)| arrays[at].0.as_numbers().is_some());
        let mut nouns: Vec<(View, Noun)> = Vec::new();
        for (view, (argument, start)) in views.iter().filter_map(|view| Some((view, run_of(view)?))) {
            nouns.push((view.clone(), arrays[argument].0.part(start, &view.shape)?));
        }
        views.retain(|view| run_of(view).is_none());
        let arguments: Vec<Numbers> = arrays.iter().map(|(array, _)| numbers_or_parts(array)).collect();
        let Some(results) = program.run_whole(&arguments, &views)? else { return Ok(false) };
        for (view, atoms) in views.into_iter().zip(results) {
            let noun = match (pairs.iter().find(|(_, pair)| *pair == view), atoms) {
                (Some((parts, _)), NumberVec::Floats(atoms)) => Noun::new(&parts[0].shape, atoms.in_pairs::<Complex>()),
                (Some(_), _) => return Ok(false),
                (None, atoms) => Noun::from_numbers(&view.shape, atoms),
            };
            nouns.push((view, noun));
        }
        let noun_of = |view: &View| nouns.iter().find(|(own, _)| own == view).map(|(_, noun)| noun.clone());
        for (register, term) in j.frames.registers(base).iter_mut().zip(self.progress.activation.registers) {
            let noun = match term {
                Some(Term::Known(noun)) => Some(noun),
                Some(Term::Traced(view)) => noun_of(&view),
                Some(Term::Complex(parts)) => {
                    pairs.iter().find(|(own, _)| *own == *parts).and_then(|(_, pair)| noun_of(pair))
                }
                Some(Term::Items(_) | Term::Joined(_)) | None => None,
            };
            match noun {
                Some(noun) => Value::store_noun(register, noun),
                // The trace holds no verbs, which stay as they were.
                None => drop(Value::take_noun(register)),
            }
        }
        Ok(true)
    }
}

fn numbers_or_parts(array: &Noun) -> Numbers<'_> {
    array.as_numbers().unwrap_or_else(|| Numbers::Floats(bytemuck::cast_slice(array.atoms::<Complex>())))
}
