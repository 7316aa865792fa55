//! Building a program, step by step.

use super::View;
use crate::kernel::numbers::{NumberVec, Numbers};
use crate::kernel::operation::{Dyadic, Monadic};
use crate::kernel::reduce::Items;
use crate::kernel::scan::Direction;

/// In a step, `Items` describes the work for one cell of the plan.
pub(super) enum Step {
    /// The cell of the argument with this number.
    Argument(usize),
    Constant(NumberVec),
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
            Self::Monadic(_, y) | Self::Reduce(_, y, _) | Self::Scan(_, _, y, _) | Self::Select(y, ..) => {
                std::slice::from_ref(y)
            }
            Self::Dyadic(_, both) | Self::Interleave(both, _) | Self::IndexOf(both) => both,
            Self::Choose(all) => all,
        }
    }
}

impl Program {
    fn push(&mut self, step: Step, shape: &[usize]) -> View {
        self.steps.push(step);
        self.counts.push(product(shape));
        View::whole(self.steps.len() - 1, shape)
    }

    /// Forgets the steps after this one. Any that stay are run, even unused, since they may fail.
    pub fn end_at(&mut self, result: &View) {
        self.steps.truncate(result.step + 1);
        self.counts.truncate(result.step + 1);
    }

    /// Whether `result` is computed from the argument on this side.
    pub fn reads(&self, result: &View, side: usize) -> bool {
        let mut is_needed = vec![false; self.steps.len()];
        is_needed[result.step] = true;
        for (index, step) in self.steps.iter().enumerate().rev() {
            if is_needed[index] {
                step.inputs().iter().for_each(|input| is_needed[input.step] = true);
            }
        }
        self.steps
            .iter()
            .zip(is_needed)
            .any(|(step, is_needed)| is_needed && matches!(step, Step::Argument(read) if *read == side))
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

    pub fn reshape(&mut self, y: View, shape: &[usize]) -> View {
        let y = if y.is_contiguous() { y } else { self.push(Step::Select(y, 1, vec![0]), shape) };
        View { offset: y.offset, ..View::whole(y.step, shape) }
    }
}
