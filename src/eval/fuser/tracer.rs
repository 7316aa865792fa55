//! Applies verbs to views.
//!
//! A rank only moves the boundary between frame and cell, so each function takes the lengths of the
//! leading axes that are frame. Every view begins with those axes.

use super::choice::Joined;
use super::is_large;
use super::items::Items;
use crate::array::{Kind, Noun, Shape, shape};
use crate::eval::verb::rank::frame_rank;
use crate::eval::{Form, Id, Interpreter, Ranks, Reach, Verb};
use crate::kernel::fused::{Program, View};
use std::rc::Rc;

/// The most verbs that one trace follows, which also ends a recursion.
pub const MOST_VERBS: usize = 200;
/// The most atoms in a view of one cell.
const LARGEST_CELL: usize = 1 << 24;

#[derive(Clone)]
pub enum Term {
    /// The same noun in every cell of the frame.
    Known(Noun),
    Traced(View),
    /// The real and imaginary parts of a whole array.
    Complex(Box<[View; 2]>),
    Items(Rc<Items>),
    Joined(Rc<Joined>),
}

/// What the program will run over.
pub enum Extent {
    /// Many cells, each small enough to keep in cache.
    Cells,
    /// Whole arrays, which are these arguments.
    Arrays(Vec<(Noun, View)>),
}

pub struct Tracer<'j> {
    pub j: &'j mut Interpreter,
    pub program: Program,
    pub extent: Extent,
    /// False inside a definition that the running one calls.
    pub sees_locals: bool,
    budget: usize,
}

impl Term {
    pub fn known(&self) -> Option<&Noun> {
        if let Self::Known(noun) = self { Some(noun) } else { None }
    }

    /// A term that is in separate parts cannot be stored.
    pub fn is_in_parts(&self) -> bool {
        matches!(self, Self::Items(_) | Self::Joined(_))
    }

    pub fn cell_shape(&self, frame: &[usize]) -> &[usize] {
        match self {
            Self::Known(noun) => noun.shape(),
            Self::Items(items) => &items.shape,
            Self::Joined(joined) => &joined.shape,
            _ => &self.views()[0].shape[frame.len()..],
        }
    }

    pub fn views(&self) -> &[View] {
        match self {
            Self::Known(_) | Self::Items(_) | Self::Joined(_) => &[],
            Self::Traced(view) => std::slice::from_ref(view),
            Self::Complex(parts) => &parts[..],
        }
    }
}

/// The arguments, if they are all known.
pub fn all_known<'a>(x: Option<&'a Term>, y: &'a Term) -> Option<(Option<&'a Noun>, &'a Noun)> {
    Some((x.map_or(Some(None), |x| x.known().map(Some))?, y.known()?))
}

impl<'j> Tracer<'j> {
    pub fn new(j: &'j mut Interpreter, extent: Extent, budget: usize) -> Self {
        Self { j, program: Program::default(), extent, sees_locals: true, budget }
    }

    pub fn is_on_cells(&self) -> bool {
        matches!(self.extent, Extent::Cells)
    }

    pub fn is_on_whole(&self, frame: &[usize]) -> bool {
        frame.is_empty() && !self.is_on_cells()
    }

    pub fn spend(&mut self) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        Some(())
    }

    pub fn among_names<T>(&mut self, work: impl FnOnce(&mut Interpreter) -> T) -> T {
        if self.sees_locals { work(self.j) } else { self.j.without_locals(work) }
    }

    pub fn resolved(&mut self, verb: &Verb) -> Verb {
        self.among_names(|j| j.resolved(verb))
    }

    /// Only machine numbers have views, and none is empty.
    pub fn view(&mut self, term: Term, frame: &[usize]) -> Option<View> {
        let noun = match term {
            Term::Traced(view) => return Some(view),
            Term::Known(noun) => noun,
            Term::Complex(_) | Term::Items(_) | Term::Joined(_) => return None,
        };
        let numbers = noun.as_numbers().filter(|_| !noun.is_empty())?;
        let view = match self.extent {
            Extent::Cells if noun.count() > LARGEST_CELL => return None,
            Extent::Cells => self.program.constant(numbers, noun.shape()),
            Extent::Arrays(_) => self.argument(noun)?,
        };
        self.modest(view.repeated(0, frame))
    }

    /// A whole array. A complex one has one more axis, for its two parts.
    pub fn argument(&mut self, noun: Noun) -> Option<View> {
        let Extent::Arrays(arrays) = &mut self.extent else { return None };
        if let Some((_, view)) = arrays.iter().find(|(array, _)| array.is_same_array(&noun)) {
            return Some(view.clone());
        }
        let parts: &[usize] = if noun.kind() == Kind::Complex { &[2] } else { &[] };
        let view = self.program.argument(arrays.len(), &shape::joined(noun.shape(), parts));
        arrays.push((noun, view.clone()));
        Some(view)
    }

    pub fn modest(&self, view: View) -> Option<View> {
        let count = shape::checked_count(&view.shape).ok()?;
        (count <= LARGEST_CELL || !self.is_on_cells()).then_some(view)
    }

    /// The result, if the verb does nothing else and its arguments are known.
    pub fn compute(&mut self, verb: &Verb, x: Option<&Term>, y: &Term) -> Option<Term> {
        let (x, y) = all_known(x, y).filter(|_| verb.reach() == Reach::Nothing)?;
        verb.apply(self.j, x.cloned(), y.clone()).ok().map(Term::Known)
    }

    pub fn apply(&mut self, verb: &Verb, frame: &[usize], x: Option<Term>, y: Term) -> Option<Term> {
        self.spend()?;
        let verb = &self.resolved(verb);
        if all_known(x.as_ref(), &y).is_some_and(|(x, y)| self.is_on_cells() || !is_large(verb, x, y))
            && verb.reach() == Reach::Nothing
        {
            return self.compute(verb, x.as_ref(), &y);
        }
        if verb.is(Id::Imaginary) || (verb.as_primitive().is_some() && x.iter().chain([&y]).any(Term::is_complex)) {
            return self.is_on_whole(frame).then(|| self.on_complex(verb, x, y))?;
        }
        if let Some(Term::Known(x)) = &x
            && let Some(selected) = self.selection(x, verb, frame, &y)
        {
            return Some(Term::Traced(selected));
        }
        let is_primitive = verb.action().record().is_some();
        let ranks = if is_primitive { verb.ranks() } else { verb.cell_ranks() };
        if frame.is_empty() && self.goes_by_items(verb, ranks, x.as_ref(), &y) {
            return self.by_items(verb, ranks, x, y);
        }
        let (frame, x, y) = self.split(ranks, frame, x, y)?;
        match (verb.form(), verb.action().broadcast_verb(), x) {
            (_, _, x) if is_primitive => self.primitive(verb, &frame, x, y),
            (Form::Explicit(definition), _, x) => self.definition(definition, &frame, x, y),
            (_, Some(u), Some(x)) => self.broadcast(u, &frame, x, y),
            (_, _, x) => match verb.code(self.j, x.is_some()) {
                Some(code) => self.call(code, &frame, x, y),
                None => self.derived(verb, &frame, x, y),
            },
        }
    }

    /// Splits the cells at these ranks, and repeats the argument with the shorter frame.
    pub fn split(
        &mut self,
        ranks: Ranks,
        frame: &[usize],
        x: Option<Term>,
        y: Term,
    ) -> Option<(Shape, Option<Term>, Term)> {
        let y_frame = own_frame(&y, if x.is_some() { ranks.right } else { ranks.monad }, frame);
        let x_frame = x.as_ref().map(|x| own_frame(x, ranks.left, frame)).unwrap_or_default();
        let longer = if x_frame.len() > y_frame.len() { &x_frame } else { &y_frame };
        if !longer.starts_with(&x_frame) || !longer.starts_with(&y_frame) {
            return None;
        }
        let mut extend = |term: Term, own: &[usize]| {
            if own.is_empty() && (longer.is_empty() || term.known().is_some()) {
                return Some(term);
            }
            let view = self.view(term, frame)?.repeated(frame.len() + own.len(), &longer[own.len()..]);
            self.modest(view).map(Term::Traced)
        };
        let x = x.map_or(Some(None), |x| extend(x, &x_frame).map(Some))?;
        Some((shape::joined(frame, longer), x, extend(y, &y_frame)?))
    }
}

/// The frame that a rank finds within a cell.
pub fn own_frame(term: &Term, rank: i8, frame: &[usize]) -> Shape {
    let cell = term.cell_shape(frame);
    cell[..frame_rank(rank, cell.len())].into()
}
