//! A few rotations of one array, as in `+/ offsets |. y`. No single view can hold them, so each item has its own,
//! until an insert brings them together.

use super::tracer::{Term, Tracer, own_frame};
use crate::array::{Kind, Shape, shape};
use crate::eval::{Id, Ranks, Value, Verb};
use crate::kernel::reduce;
use std::rc::Rc;

pub struct Items {
    pub shape: Shape,
    pub terms: Vec<Term>,
}

/// Whether a verb only moves the atoms of y, by amounts that x gives.
fn moves_atoms(verb: &Verb) -> bool {
    match verb.under_conjunction(Id::Rank).or(verb.under_conjunction(Id::Fit)) {
        Some((Value::Verb(u), _)) => moves_atoms(u),
        _ => matches!(verb.id(), Some(Id::Reverse | Id::Take | Id::Drop)),
    }
}

impl Tracer<'_> {
    /// Whether to apply a verb of these ranks to whole arrays an item at a time.
    pub fn goes_by_items(&self, verb: &Verb, ranks: Ranks, x: Option<&Term>, y: &Term) -> bool {
        let [x_frame, y_frame] = frames(ranks, x, y);
        let has_items = |term: Option<&Term>, frame: &Shape| matches!(term, Some(Term::Items(_))) && !frame.is_empty();
        let has_many_amounts = x.is_some_and(|x| x.known().is_some()) && !x_frame.is_empty() && y_frame.is_empty();
        // Booleans are summed faster as bytes in memory than as integers in a program.
        !self.is_on_cells()
            && y.known().is_none_or(|y| y.kind() != Kind::Boolean)
            && [ranks.monad, ranks.left, ranks.right].iter().all(|&rank| rank >= 0)
            && (has_items(x, &x_frame) || has_items(Some(y), &y_frame) || (has_many_amounts && moves_atoms(verb)))
    }

    pub fn by_items(&mut self, verb: &Verb, ranks: Ranks, x: Option<Term>, y: Term) -> Option<Term> {
        let [x_tally, y_tally] = frames(ranks, x.as_ref(), &y).map(|frame| frame.first().copied());
        let tally =
            x_tally.or(y_tally).filter(|&tally| tally < reduce::SHORT && y_tally.is_none_or(|it| it == tally))?;
        let mut terms: Vec<Term> = Vec::new();
        for index in 0..tally {
            let x = x.as_ref().map_or(Some(None), |x| item(x, x_tally.map(|_| index)).map(Some))?;
            terms.push(self.apply(verb, &[], x, item(&y, y_tally.map(|_| index))?)?);
        }
        let item_shape = terms.first()?.cell_shape(&[]);
        let shape = shape::joined(&[tally], item_shape);
        let are_alike = terms
            .iter()
            .all(|term| term.cell_shape(&[]) == item_shape && matches!(term, Term::Traced(_) | Term::Items(_)));
        (are_alike && shape::count(item_shape) > 1).then(|| Term::Items(Rc::new(Items { shape, terms })))
    }
}

fn frames(ranks: Ranks, x: Option<&Term>, y: &Term) -> [Shape; 2] {
    let x_frame = x.map(|x| own_frame(x, ranks.left, &[])).unwrap_or_default();
    [x_frame, own_frame(y, if x.is_some() { ranks.right } else { ranks.monad }, &[])]
}

/// With no index, the whole.
fn item(term: &Term, index: Option<usize>) -> Option<Term> {
    let Some(index) = index else { return Some(term.clone()) };
    match term {
        Term::Known(noun) => noun.item(index).ok().map(Term::Known),
        Term::Traced(view) => Some(Term::Traced(view.clone().indexed(0, index))),
        Term::Items(items) => Some(items.terms[index].clone()),
        Term::Complex(_) | Term::Joined(_) => None,
    }
}
