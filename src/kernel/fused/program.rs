//! Building a program, step by step.

use super::View;
use crate::kernel::numbers::{Number, NumberVec, Numbers};
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::reduce::Items;
use crate::kernel::scan::Direction;

/// In a step, `Items` describes the work for one cell of the plan.
pub(super) enum Step {
    /// The cell of the argument with this number.
    Argument(usize),
    Constant(NumberVec),
    /// The atoms of a view, in its order.
    Copy(View),
    Shift(View, Shift),
    Monadic(Monadic, View),
    Dyadic(Dyadic, [View; 2]),
    Reduce(Dyadic, View, Items),
    Scan(Dyadic, Direction, View, Items),
    /// For each run of the given length, the atoms at these places in it.
    Select(View, usize, Vec<usize>),
    /// A run of the first length from one view, then of the second from the other, and so on.
    Interleave([View; 2], [usize; 2]),
    /// The place of each atom of the second view in the matching list of the first.
    IndexOf([View; 2]),
    /// Where the first view is 0 the second, and where it is 1 the third. Both are computed.
    Choose([View; 3]),
    /// The same choice between whole arrays, whose result has the wider of their types.
    Merge([View; 3]),
}

/// A rotation along each axis, or with a fill, a shift.
#[derive(Clone)]
pub(super) struct Shift {
    /// None is beyond its axis, and those of a rotation are not negative.
    pub amounts: Vec<i64>,
    pub fill: Option<Number>,
}

#[derive(Default)]
pub struct Program {
    pub(super) steps: Vec<Step>,
    /// The atoms that each step gives for one cell.
    pub(super) counts: Vec<usize>,
}

fn product(lengths: &[usize]) -> usize {
    lengths.iter().product()
}

impl Step {
    pub(super) fn inputs(&self) -> &[View] {
        match self {
            Self::Argument(_) | Self::Constant(_) => &[],
            Self::Copy(y)
            | Self::Shift(y, _)
            | Self::Monadic(_, y)
            | Self::Reduce(_, y, _)
            | Self::Scan(_, _, y, _)
            | Self::Select(y, ..) => std::slice::from_ref(y),
            Self::Dyadic(_, both) | Self::Interleave(both, _) | Self::IndexOf(both) => both,
            Self::Choose(all) | Self::Merge(all) => all,
        }
    }
}

impl Program {
    fn push(&mut self, step: Step, shape: &[usize]) -> View {
        self.steps.push(step);
        self.counts.push(product(shape));
        View::whole(self.steps.len() - 1, shape)
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// Forgets all but the first steps. Any that stay are run, even unused, since they may fail.
    pub fn truncate(&mut self, steps: usize) {
        self.steps.truncate(steps);
        self.counts.truncate(steps);
    }

    pub fn has(&self, view: &View) -> bool {
        view.step < self.steps.len()
    }

    /// Whether there is a reduction among the steps from this one.
    pub fn reduces_from(&self, first: usize) -> bool {
        self.steps[first..].iter().any(|step| matches!(step, Step::Reduce(..)))
    }

    /// The most atoms that any step does arithmetic on.
    pub fn largest_computed(&self) -> usize {
        let computed = self
            .steps
            .iter()
            .filter(|step| matches!(step, Step::Monadic(..) | Step::Dyadic(..) | Step::Reduce(..) | Step::Merge(_)));
        computed.map(|step| step.inputs()[0].count()).max().unwrap_or(0)
    }

    /// The argument and the first atom, if the view is a run of one's atoms.
    pub fn run_of_argument(&self, view: &View) -> Option<(usize, usize)> {
        let Step::Argument(argument) = self.steps[view.step] else { return None };
        view.is_contiguous().then_some((argument, view.offset))
    }

    /// Whether the view has all the atoms of its step, in their order.
    pub(super) fn is_all_of_step(&self, view: &View) -> bool {
        view.is_contiguous() && view.count() == self.counts[view.step]
    }

    /// The atoms in a cell of this argument, or 0 if the program does not have it.
    pub(super) fn argument_size(&self, side: usize) -> usize {
        let step = self.steps.iter().position(|step| matches!(step, Step::Argument(read) if *read == side));
        step.map_or(0, |step| self.counts[step])
    }

    pub fn argument(&mut self, side: usize, shape: &[usize]) -> View {
        self.push(Step::Argument(side), shape)
    }

    pub fn constant(&mut self, numbers: Numbers, shape: &[usize]) -> View {
        self.push(Step::Constant(numbers.to_vec()), shape)
    }

    pub fn monadic(&mut self, operation: Monadic, y: View) -> View {
        let shape = y.shape.clone();
        self.push(Step::Monadic(operation, y), &shape)
    }

    /// The two have one shape.
    pub fn dyadic(&mut self, operation: Dyadic, x: View, y: View) -> View {
        let shape = y.shape.clone();
        self.push(Step::Dyadic(operation, [x, y]), &shape)
    }

    fn items(y: &View, axis: usize) -> Items {
        Items { cells: product(&y.shape[..axis]), tally: y.shape[axis], width: product(&y.shape[axis + 1..]) }
    }

    pub fn reduce(&mut self, operation: Dyadic, y: View, axis: usize) -> View {
        let (items, result) = (Self::items(&y, axis), y.clone().indexed(axis, 0));
        if items.tally == 1 { result } else { self.push(Step::Reduce(operation, y, items), &result.shape) }
    }

    pub fn scan(&mut self, operation: Dyadic, direction: Direction, y: View, axis: usize) -> View {
        let (items, shape) = (Self::items(&y, axis), y.shape.clone());
        if items.tally == 1 { y } else { self.push(Step::Scan(operation, direction, y, items), &shape) }
    }

    /// The items at these positions along an axis.
    pub fn select(&mut self, y: View, axis: usize, positions: &[usize]) -> View {
        let (Items { tally, width, .. }, mut shape) = (Self::items(&y, axis), y.shape.clone());
        shape[axis] = positions.len();
        let places = positions.iter().flat_map(|position| position * width..(position + 1) * width).collect();
        self.push(Step::Select(y, tally * width, places), &shape)
    }

    /// The two differ at most in the length of this axis.
    pub fn append(&mut self, x: View, y: View, axis: usize) -> View {
        let (runs, mut shape) = ([product(&x.shape[axis..]), product(&y.shape[axis..])], x.shape.clone());
        shape[axis] += y.shape[axis];
        self.push(Step::Interleave([x, y], runs), &shape)
    }

    /// The two, which have one shape, side by side on a new last axis.
    pub fn paired(&mut self, x: View, y: View) -> View {
        let rank = x.shape.len();
        self.append(x.repeated(rank, &[1]), y.repeated(rank, &[1]), rank)
    }

    /// x has the shape of y, and then one more axis.
    pub fn index_of(&mut self, x: View, y: View) -> View {
        let shape = y.shape.clone();
        self.push(Step::IndexOf([x, y]), &shape)
    }

    /// The cases have one shape, which begins with that of the index.
    pub fn choose(&mut self, index: View, [first, second]: [View; 2]) -> View {
        let (shape, axes) = (first.shape.clone(), index.shape.len());
        self.push(Step::Choose([index.repeated(axes, &shape[axes..]), first, second]), &shape)
    }

    pub fn merge(&mut self, views: [View; 3]) -> View {
        let shape = views[0].shape.clone();
        self.push(Step::Merge(views), &shape)
    }

    pub(super) fn copy(&mut self, y: View) -> View {
        let shape = y.shape.clone();
        self.push(Step::Copy(y), &shape)
    }

    pub fn reshape(&mut self, y: View, shape: &[usize]) -> View {
        let y = if y.is_contiguous() { y } else { self.copy(y) };
        View { offset: y.offset, ..View::whole(y.step, shape) }
    }

    /// One more position at either end of an axis, which holds the fill. The same holds as for [`Self::shift`].
    pub fn pad(&mut self, mut y: View, axis: usize, fill: Number, is_in_front: bool) -> Option<View> {
        // The view takes in a place beside it, which the shift then never reads.
        *y.shape.get_mut(axis)? += 1;
        y.offset = y.offset.checked_sub(if is_in_front { 0 } else { y.strides[axis] })?;
        Some(self.shift(y, axis, &[if is_in_front { -1 } else { 1 }], Some(fill)))
    }

    /// Rotates or shifts the axes from `first`. Only a program on whole arrays may have this step.
    pub fn shift(&mut self, y: View, first: usize, amounts: &[i64], fill: Option<Number>) -> View {
        let shape = y.shape.clone();
        let (y, mut shift) = match &self.steps[y.step] {
            // Two rotations are one.
            Step::Shift(inner, shift)
                if fill.or(shift.fill).is_none() && inner.shape == shape && self.is_all_of_step(&y) =>
            {
                (inner.clone(), shift.clone())
            }
            _ => (y, Shift { amounts: vec![0; shape.len()], fill }),
        };
        for (axis, &amount) in (first..).zip(amounts) {
            let (own, length) = (&mut shift.amounts[axis], shape[axis] as i64);
            *own = if fill.is_some() {
                amount.clamp(-length, length)
            } else {
                (*own + amount.rem_euclid(length)) % length
            };
        }
        self.push(Step::Shift(y, shift), &shape)
    }
}
