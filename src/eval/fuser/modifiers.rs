//! The derived verbs that a trace can follow though they have no code: broadcasts, inserts, scans and a few more.

use super::tracer::{Term, Tracer, own_frame};
use crate::array::{Noun, Shape, shape};
use crate::eval::{Id, Value, Verb};
use crate::kernel::fused::View;
use crate::kernel::operation::Dyadic;
use crate::kernel::scan::Direction;

impl Tracer<'_> {
    /// NumPy's rule: the frames align at the right, and axes of length 1 stretch.
    pub fn broadcast(&mut self, u: &Verb, frame: &[usize], x: Term, y: Term) -> Option<Term> {
        let ranks = self.resolved(u).ranks();
        let frames = [own_frame(&x, ranks.left, frame), own_frame(&y, ranks.right, frame)];
        let mut common = Shape::new();
        frames.iter().for_each(|own| shape::widen_to_hold(&mut common, own));
        let mut stretch = |term: Term, own: &[usize]| {
            if own.is_empty() && (common.is_empty() || term.known().is_some()) {
                return Some(term);
            }
            self.stretched(term, frame, own, &common).map(Term::Traced)
        };
        let (x, y) = (stretch(x, &frames[0])?, stretch(y, &frames[1])?);
        self.apply(u, &shape::joined(frame, &common), Some(x), y)
    }

    /// The term with the axes that follow its frame, which are `own`, stretched to `common`.
    pub fn stretched(&mut self, term: Term, frame: &[usize], own: &[usize], common: &[usize]) -> Option<View> {
        let (missing, lengths) = common.split_at(common.len() - own.len());
        let mut view = self.view(term, frame)?;
        for (axis, (&length, &wanted)) in (frame.len()..).zip(own.iter().zip(lengths)) {
            if length != wanted {
                view = (length == 1).then(|| view.indexed(axis, 0).repeated(axis, &[wanted]))?;
            }
        }
        self.modest(view.repeated(frame.len(), missing))
    }

    pub fn derived(&mut self, verb: &Verb, frame: &[usize], x: Option<Term>, y: Term) -> Option<Term> {
        match x {
            Some(x) if let Some(u) = verb.inserted() => self.apply(u, frame, Some(x), y),
            None if let Some(u) = verb.inserted() => self.insert(u, frame, y),
            x if let Some((Value::Verb(u), Value::Noun(count))) = verb.under_conjunction(Id::Repeat) => {
                const MOST_STEPS: i64 = 32;
                let count = count.as_integer().filter(|count| (0..=MOST_STEPS).contains(count))?;
                (0..count).try_fold(y, |y, _| self.apply(u, frame, x.clone(), y))
            }
            Some(x) if let Some((u, v)) = verb.under_conjunction(Id::Dot) => self.dot([u, v], frame, x, y),
            Some(x) => self.neighbours(verb, frame, &x, y),
            None if self.shift_fill(verb).is_some() => {
                self.selection(&Noun::atom(-1i64), verb, frame, &y).map(Term::Traced)
            }
            None => self.scan(verb, frame, y),
        }
    }

    /// `x +/ . * y`, for a y that is a short list in each of many cells.
    fn dot(&mut self, [u, v]: [&Value; 2], frame: &[usize], x: Term, y: Term) -> Option<Term> {
        const LONGEST: usize = 256;
        let is_product = self.resolved(u.as_verb()?).inserts(Id::Plus) && self.resolved(v.as_verb()?).is(Id::Times);
        let (&[ref rows @ .., length @ 2..=LONGEST], &[other]) = (x.cell_shape(frame), y.cell_shape(frame)) else {
            return None;
        };
        (is_product && self.is_on_cells() && length == other).then_some(())?;
        let (y, last) = (self.view(y, frame)?.repeated(frame.len(), rows), frame.len() + rows.len());
        let x = self.view(x, frame)?;
        let products = self.program.dyadic(Dyadic::Multiply, x, y);
        Some(Term::Traced(self.program.reduce(Dyadic::Add, products, last)))
    }

    /// `2 u/\ y`, for a u that subtracts or adds.
    fn neighbours(&mut self, verb: &Verb, frame: &[usize], x: &Term, y: Term) -> Option<Term> {
        let u = self.resolved(verb.under_adverb(Id::Prefix)?.as_verb()?).inserted()?.clone();
        let plain = u.under_adverb(Id::Reflex).and_then(Value::as_verb).unwrap_or(&u);
        (x.known()?.as_integer()? == 2 && plain.dyadic_operation()? != Dyadic::Multiply).then_some(())?;
        let (&tally, y) = (y.cell_shape(frame).first()?, self.view(y.clone(), frame)?);
        let [left, right] = [y.clone().sliced(frame.len(), 0..tally - 1)?, y.sliced(frame.len(), 1..tally)?];
        self.apply(&u, frame, Some(Term::Traced(left)), Term::Traced(right))
    }

    fn scan(&mut self, verb: &Verb, frame: &[usize], y: Term) -> Option<Term> {
        let (u, direction) = match (verb.under_adverb(Id::Prefix), verb.under_adverb(Id::Suffix)) {
            (Some(u), _) => (u, Direction::Prefixes),
            (_, u) => (u?, Direction::Suffixes),
        };
        let inserted = self.resolved(u.as_verb()?).inserted()?.clone();
        let (operation, y) = (self.resolved(&inserted).dyadic_operation()?, self.view(y, frame)?);
        (self.is_on_cells() && frame.len() < y.shape.len())
            .then(|| Term::Traced(self.program.scan(operation, direction, y, frame.len())))
    }

    fn insert(&mut self, u: &Verb, frame: &[usize], y: Term) -> Option<Term> {
        let Some(&tally) = y.cell_shape(frame).first() else { return Some(y) };
        if let Term::Items(items) = &y {
            let (last, earlier) = items.terms.split_last()?;
            return earlier
                .iter()
                .try_rfold(last.clone(), |result, item| self.apply(u, frame, Some(item.clone()), result));
        }
        let y = self.view(y, frame)?;
        if let Some(operation) = self.resolved(u).dyadic_operation() {
            return Some(Term::Traced(self.program.reduce(operation, y, frame.len())));
        }
        let item = |index: usize| Term::Traced(y.clone().indexed(frame.len(), index));
        (0..tally - 1).rev().try_fold(item(tally - 1), |result, index| self.apply(u, frame, Some(item(index)), result))
    }
}
