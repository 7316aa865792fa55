//! The primitives that a trace can follow: the atomic ones, and those that select by position.

use super::choice;
use super::tracer::{Term, Tracer};
use crate::array::{Noun, Shape, shape};
use crate::eval::{Id, Verb};
use crate::kernel::fused::View;
use crate::kernel::numbers::Number;

impl Tracer<'_> {
    /// The arguments are already split at the verb's ranks.
    pub fn primitive(&mut self, verb: &Verb, frame: &[usize], x: Option<Term>, y: Term) -> Option<Term> {
        let (record, cell) = (verb.action().record()?, y.cell_shape(frame));
        let view = match (record.id, x) {
            _ if record.constant.is_some() => return record.constant.map(|constant| Term::Known(constant())),
            (Some(Id::Right), _) | (Some(Id::Left), None) => return Some(y),
            (Some(Id::Left), x) => return x,
            (Some(Id::Tally | Id::Shape), None) if y.known().is_some() => return self.compute(verb, None, &y),
            (Some(Id::Tally), None) => return Some(Term::Known(Noun::from_count(cell.first().map_or(1, |&it| it)))),
            (Some(Id::Shape), None) => return Some(Term::Known(Noun::from_counts(cell))),
            (Some(Id::Link), Some(x)) if self.is_on_whole(frame) => return choice::link(x, y),
            (Some(Id::Laminate), Some(x)) if self.is_on_whole(frame) => return choice::laminate(x, y),
            (Some(Id::Where), None) if self.is_on_whole(frame) => return self.choose_among_boxes(&y),
            (Some(id @ (Id::Append | Id::Stitch)), Some(x)) if !self.is_on_cells() => self.padded(id, frame, x, y)?,
            (id, Some(x)) => {
                let (x, y) = (self.view(x, frame)?, self.view(y, frame)?);
                match verb.dyadic_operation() {
                    Some(operation) if y.count() == 1 => self.program.dyadic(operation.between_atoms(), x, y),
                    Some(operation) => self.program.dyadic(operation, x, y),
                    None => self.joined(id.filter(|_| self.is_on_cells())?, frame.len(), x, y)?,
                }
            }
            (id, None) => {
                let y = self.view(y, frame)?;
                match verb.monadic_operation() {
                    Some(operation) => self.program.monadic(operation, y),
                    None => self.rearranged(id?, frame.len(), y)?,
                }
            }
        };
        Some(Term::Traced(view))
    }

    fn joined(&mut self, id: Id, frame: usize, x: View, y: View) -> Option<View> {
        match id {
            // Lists and atoms, or arrays with items of one shape, need no fill.
            Id::Append => {
                let rank = x.shape.len().max(y.shape.len()).max(frame + 1);
                let [x, y] = [x, y].map(|side| if side.shape.len() < rank { side.repeated(frame, &[1]) } else { side });
                (x.shape.len() == y.shape.len() && x.shape[frame + 1..] == y.shape[frame + 1..])
                    .then(|| self.program.append(x, y, frame))
            }
            Id::IndexOf if x.shape.len() == frame + 1 && y.shape.len() == frame => Some(self.program.index_of(x, y)),
            _ => None,
        }
    }

    /// An atom joined to a slice, as in `0 , }: y`, is a shift of the slice with the atom as its fill.
    fn padded(&mut self, id: Id, frame: &[usize], x: Term, y: Term) -> Option<View> {
        let (atom, view, is_in_front) = match (x, y) {
            (Term::Known(atom), Term::Traced(view)) => (atom, view, true),
            (Term::Traced(view), Term::Known(atom)) => (atom, view, false),
            _ => return None,
        };
        let axis = frame.len() + usize::from(id == Id::Stitch);
        self.program.pad(view, axis, atom.as_number()?, is_in_front)
    }

    fn rearranged(&mut self, id: Id, frame: usize, y: View) -> Option<View> {
        let (outer, cell) = y.shape.split_at(frame);
        match (id, cell.first().copied()) {
            (Id::Plus, _) => Some(y),
            (Id::Append, _) => {
                let shape = shape::joined(outer, &[shape::count(cell)]);
                Some(self.program.reshape(y, &shape))
            }
            (Id::Laminate, _) => Some(y.repeated(frame, &[1])),
            (Id::Stitch, Some(_)) if cell.len() == 1 => Some(y.repeated(frame + 1, &[1])),
            (Id::Transpose, _) => {
                let axes: Shape = (0..frame).chain((frame..y.shape.len()).rev()).collect();
                Some(y.permuted(&axes))
            }
            (Id::Take, Some(_)) => Some(y.indexed(frame, 0)),
            (Id::Tail, Some(tally)) => Some(y.indexed(frame, tally - 1)),
            (Id::Drop, Some(tally)) => y.sliced(frame, 1..tally),
            (Id::Curtail, Some(tally)) => y.sliced(frame, 0..tally - 1),
            (Id::Reverse, Some(tally)) if self.is_on_cells() => {
                Some(self.program.select(y, frame, &(0..tally).rev().collect::<Vec<_>>()))
            }
            _ => None,
        }
    }

    /// The f of `|.!.f`.
    pub fn shift_fill(&self, verb: &Verb) -> Option<Number> {
        let (u, fill) = verb.under_conjunction(Id::Fit).filter(|_| !self.is_on_cells())?;
        u.as_verb()?.is(Id::Reverse).then(|| fill.as_noun()?.as_number())?
    }

    /// A selecting dyad whose left argument is known, as in `2&{` or `1 _1 }. ]`.
    pub fn selection(&mut self, x: &Noun, verb: &Verb, frame: &[usize], y: &Term) -> Option<View> {
        let fill = self.shift_fill(verb);
        let id = fill.map_or(verb.id(), |_| Some(Id::Reverse))?;
        let cell = y.cell_shape(frame);
        let selects = matches!(id, Id::From | Id::Take | Id::Drop | Id::Reverse | Id::Transpose | Id::Shape);
        if !selects || x.rank() > 1 || x.is_empty() || !x.kind().is_numeric() || cell.is_empty() {
            return None;
        }
        let (amounts, first, view) = (x.to_integers().ok()?, frame.len(), self.view(y.clone(), frame)?);
        match id {
            Id::From if x.rank() == 0 => Some(view.indexed(first, shape::position(amounts[0], cell[0])?)),
            Id::From if self.is_on_cells() => {
                let positions: Option<Vec<usize>> = amounts.iter().map(|&it| shape::position(it, cell[0])).collect();
                Some(self.program.select(view, first, &positions?))
            }
            Id::Shape => {
                let lengths = shape::joined(&x.to_counts().ok()?, &cell[1..]);
                let shape = shape::joined(frame, &lengths);
                (shape::checked_count(&shape).ok()? == view.count()).then(|| self.program.reshape(view, &shape))
            }
            _ if amounts.len() > cell.len() => None,
            Id::Take | Id::Drop => (first..).zip(&*amounts).try_fold(view, |view, (axis, &amount)| {
                let (length, size) = (view.shape[axis], amount.unsigned_abs() as usize);
                let left_over = length.checked_sub(size)?;
                let (kept, from_front) = if id == Id::Take { (size, amount > 0) } else { (left_over, amount < 0) };
                view.sliced(axis, if from_front { 0..kept } else { length - kept..length })
            }),
            Id::Reverse if self.is_on_cells() => Some((first..).zip(&*amounts).fold(view, |view, (axis, &places)| {
                let (length, start) = (view.shape[axis], places.rem_euclid(view.shape[axis] as i64) as usize);
                self.program.select(view, axis, &(start..length).chain(0..start).collect::<Vec<_>>())
            })),
            Id::Reverse => Some(self.program.shift(view, first, &amounts, fill)),
            Id::Transpose => {
                let moved: Shape =
                    amounts.iter().map(|&it| Some(first + shape::position(it, cell.len())?)).collect::<Option<_>>()?;
                let others = (0..view.shape.len()).filter(|axis| !moved.contains(axis));
                let axes: Shape = others.chain(moved.iter().copied()).collect();
                (axes.len() == view.shape.len()).then(|| view.permuted(&axes))
            }
            _ => None,
        }
    }
}
