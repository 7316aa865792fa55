//! Choosing between two arrays by a mask, as `where mask ; a ; b` and `mask} b ,: a` do. The `;` and the `,:` only
//! carry the arrays to the choice, so the trace keeps them apart.

use super::tracer::{Term, Tracer};
use crate::array::{Noun, Shape, shape};
use crate::eval::Id;
use std::rc::Rc;

const MOST_BOXES: usize = 16;

pub struct Joined {
    /// [`Id::Link`] or [`Id::Laminate`].
    verb: Id,
    pub shape: Shape,
    parts: Vec<Term>,
}

impl Term {
    /// The contents of each box in a list.
    pub fn contents(&self) -> Option<Vec<Term>> {
        match self {
            Self::Joined(joined) => (joined.verb == Id::Link).then(|| joined.parts.clone()),
            Self::Known(noun) if noun.rank() == 1 && (1..=MOST_BOXES).contains(&noun.count()) => {
                Some(noun.try_atoms::<Noun>()?.iter().cloned().map(Self::Known).collect())
            }
            _ => None,
        }
    }

    fn is_numeric(&self) -> bool {
        matches!(self, Self::Traced(_)) || self.known().is_some_and(|noun| noun.as_numbers().is_some())
    }
}

/// `x ; y`
pub fn link(x: Term, y: Term) -> Option<Term> {
    let mut parts = if y.is_numeric() { vec![y] } else { y.contents()? };
    parts.insert(0, x.is_numeric().then_some(x)?);
    Some(Term::Joined(Rc::new(Joined { verb: Id::Link, shape: shape::copied(&[parts.len()]), parts })))
}

/// `x ,: y`, where neither needs fill.
pub fn laminate(x: Term, y: Term) -> Option<Term> {
    let item = match (x.cell_shape(&[]), y.cell_shape(&[])) {
        ([], []) => return None,
        ([], item) | (item, []) => item,
        (item, other) => (item == other).then_some(item)?,
    };
    let shape = shape::joined(&[2], item);
    (x.is_numeric() && y.is_numeric())
        .then(|| Term::Joined(Rc::new(Joined { verb: Id::Laminate, shape, parts: vec![x, y] })))
}

impl Tracer<'_> {
    /// `where y`
    pub fn choose_among_boxes(&mut self, y: &Term) -> Option<Term> {
        let [mask, chosen, other] = y.contents()?.try_into().ok()?;
        let mut common = Shape::new();
        [&mask, &chosen, &other].iter().for_each(|term| shape::widen_to_hold(&mut common, term.cell_shape(&[])));
        self.merge([mask, other, chosen], &common)
    }

    /// `mask} y`
    pub fn choose_among_items(&mut self, mask: Term, y: &Term) -> Option<Term> {
        let Term::Joined(joined) = y else { return None };
        let (Id::Laminate, [first, second], [_, item @ ..]) = (joined.verb, &joined.parts[..], &joined.shape[..])
        else {
            return None;
        };
        (mask.cell_shape(&[]) == item).then(|| self.merge([mask, first.clone(), second.clone()], item))?
    }

    fn merge(&mut self, terms: [Term; 3], shape: &[usize]) -> Option<Term> {
        let [mask, first, second] = terms.map(|term| {
            let own = shape::copied(term.cell_shape(&[]));
            self.stretched(term, &[], &own, shape)
        });
        Some(Term::Traced(self.program.merge([mask?, first?, second?])))
    }
}
