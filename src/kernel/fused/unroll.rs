//! Turns a program on short cells into a list of operations on their single atoms.
//!
//! Selecting, repeating and appending then cost nothing, and every type is known in advance.

use super::program::Step;
use super::{Program, View};
use crate::kernel::numbers::{Lane, Number, Numbers, Precision, with_lane};
use crate::kernel::operation::{Dyadic, DyadicLoop, Monadic, MonadicLoop};
use crate::kernel::reduce::{self, Items};
use crate::kernel::scan::{self, Direction};
use crate::kernel::sum;
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

/// The most atoms, over all the steps for one cell.
const MOST_ATOMS: usize = 1024;

/// Inputs are nodes while the program is unrolled, and registers afterwards.
#[derive(Clone, Copy)]
pub(super) enum Action {
    Constant(Number),
    Load {
        argument: usize,
        atom: usize,
    },
    /// The same numbers in the wider type of the register. A loop takes only its own type.
    Widen([usize; 1]),
    Monadic(MonadicLoop, [usize; 1]),
    Dyadic(DyadicLoop, [usize; 2]),
    Choose([usize; 3]),
    /// A product of floats, plus a zero of some sign, and then a sum, each rounded, in one pass.
    MultiplyAdd(f64, [usize; 3]),
}

/// A register holds one atom of each cell in a block.
#[derive(Default)]
pub struct Unrolled {
    /// The registers that always hold the same number.
    pub(super) constants: Vec<(Number, usize)>,
    /// Each other action, with the register that it fills.
    pub(super) instructions: Vec<(Action, usize)>,
    pub(super) registers: Vec<Precision>,
    /// The registers of the result's atoms, which have one type.
    pub(super) results: Vec<usize>,
    /// Whether that type is only the wider of two cases, of which no cell may have chosen the wider.
    pub(super) may_be_narrower: bool,
}

impl Action {
    pub fn is_computed(self) -> bool {
        !matches!(self, Self::Constant(_) | Self::Load { .. })
    }

    fn inputs(mut self) -> SmallVec<[usize; 3]> {
        SmallVec::from_slice(self.inputs_mut())
    }

    fn inputs_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Constant(_) | Self::Load { .. } => &mut [],
            Self::Widen(inputs) | Self::Monadic(_, inputs) => inputs,
            Self::Dyadic(_, inputs) => inputs,
            Self::Choose(inputs) | Self::MultiplyAdd(_, inputs) => inputs,
        }
    }
}

impl Program {
    /// `None` if the cells are too long, or if a step has no loop for these types of argument.
    pub fn unroll(&self, result: &View, arguments: &[Numbers]) -> Option<Unrolled> {
        let inputs = self.steps.iter().flat_map(Step::inputs).chain([result]);
        if self.counts.iter().sum::<usize>().max(inputs.map(View::count).sum()) > MOST_ATOMS {
            return None;
        }
        let mut graph = Graph::default();
        for (step, &count) in self.steps.iter().zip(&self.counts) {
            let atoms = graph.step(step, count, arguments)?;
            graph.steps.push(atoms);
        }
        Some(Unrolled { may_be_narrower: graph.mixed.contains(&result.step), ..graph.schedule(&graph.atoms(result)) })
    }
}

#[derive(Default)]
struct Graph {
    nodes: Vec<(Action, Precision)>,
    /// The node of each atom of each step.
    steps: Vec<Vec<usize>>,
    /// The steps that choose between cases of unlike type. No arithmetic may follow those.
    mixed: Vec<usize>,
    /// The nodes that are products of floats, with their factors, and the zero whose sum with a product gives its sign.
    products: HashMap<usize, ([usize; 2], f64)>,
    /// The wider copies that have been made of nodes.
    copies: HashMap<(usize, u8), usize>,
    /// The products that a sum computes for itself.
    absorbed: HashSet<usize>,
}

impl Graph {
    fn node(&mut self, action: Action, precision: Precision) -> usize {
        self.nodes.push((action, precision));
        self.nodes.len() - 1
    }

    fn constant(&mut self, number: Number) -> usize {
        self.node(Action::Constant(number), number.precision())
    }

    fn widened(&mut self, node: usize, wider: Precision) -> usize {
        match self.nodes[node] {
            (_, own) if own == wider => node,
            (Action::Constant(number), _) => {
                self.constant(with_lane!(wider, T => T::widen_one(number.as_numbers(), 0).number()))
            }
            _ if let Some(&copy) = self.copies.get(&(node, wider as u8)) => copy,
            _ => {
                let copy = self.node(Action::Widen([node]), wider);
                self.copies.insert((node, wider as u8), copy);
                copy
            }
        }
    }

    fn atoms(&self, view: &View) -> Vec<usize> {
        view.places().into_iter().map(|place| self.steps[view.step][place]).collect()
    }

    fn step(&mut self, step: &Step, count: usize, arguments: &[Numbers]) -> Option<Vec<usize>> {
        let inputs: Vec<Vec<usize>> = step.inputs().iter().map(|view| self.atoms(view)).collect();
        let has_mixed_input = step.inputs().iter().any(|view| self.mixed.contains(&view.step));
        match *step {
            Step::Choose(_) => {
                let [first, second] = [1, 2].map(|case| self.nodes[inputs[case][0]].1);
                self.mixed.extend((has_mixed_input || first != second).then_some(self.steps.len()));
                let choice = |atom: usize| Action::Choose([0, 1, 2].map(|input| inputs[input][atom]));
                Some((0..count).map(|atom| self.node(choice(atom), first.max(second))).collect())
            }
            _ if has_mixed_input => None,
            Step::Merge(_) => {
                let choice = |atom: usize| {
                    let cases = self.alike(vec![inputs[1][atom], inputs[2][atom]]);
                    self.node(Action::Choose([inputs[0][atom], cases[0], cases[1]]), self.nodes[cases[0]].1)
                };
                Some((0..count).map(choice).collect())
            }
            Step::Argument(argument) => {
                let precision = arguments[argument].precision();
                Some((0..count).map(|atom| self.node(Action::Load { argument, atom }, precision)).collect())
            }
            Step::Constant(ref numbers) => {
                let numbers = numbers.as_numbers();
                let atom = |at| with_lane!(numbers.precision(), T => T::widen_one(numbers, at).number());
                Some((0..count).map(|at| self.constant(atom(at))).collect())
            }
            Step::Monadic(operation, _) => inputs[0].iter().map(|&y| self.monadic(operation, y)).collect(),
            Step::Dyadic(operation, _) => {
                inputs[0].iter().zip(&inputs[1]).map(|(&x, &y)| self.dyadic(operation, x, y)).collect()
            }
            Step::Reduce(operation, _, Items { cells, tally, width }) => (0..cells * width)
                .map(|at| {
                    let column = inputs[0][at / width * tally * width + at % width..].iter().step_by(width);
                    self.reduce(operation, column.take(tally).copied().collect(), width)
                })
                .collect(),
            Step::Scan(operation, direction, _, items) => self.scan(operation, direction, inputs[0].clone(), items),
            Step::Select(_, run, ref places) => {
                Some(inputs[0].chunks(run).flat_map(|run| places.iter().map(|&place| run[place])).collect())
            }
            Step::Interleave(_, [x_run, y_run]) => {
                let runs = inputs[0].chunks(x_run).zip(inputs[1].chunks(y_run));
                Some(self.alike(runs.flat_map(|(x, y)| [x, y].concat()).collect()))
            }
            Step::Copy(_) => inputs.into_iter().next(),
            Step::IndexOf(_) | Step::Shift(..) => None,
        }
    }

    fn monadic(&mut self, operation: Monadic, y: usize) -> Option<usize> {
        if operation == Monadic::Square && self.nodes[y].1 == Precision::Float {
            return self.dyadic(Dyadic::Multiply, y, y);
        }
        let run = operation.loops(self.nodes[y].1).next()?;
        let Some(precision) = run.precision() else { return Some(y) };
        let y = self.widened(y, run.argument());
        Some(self.node(Action::Monadic(run, [y]), precision))
    }

    fn dyadic(&mut self, operation: Dyadic, x: usize, y: usize) -> Option<usize> {
        let types = [self.nodes[x].1, self.nodes[y].1];
        let run = operation.loops(types[0], types[1]).next()?;
        let [x, y] = [x, y].map(|node| self.widened(node, run.arguments()));
        let product = [(y, x), (x, y)].into_iter().find(|(product, _)| self.products.contains_key(product));
        if let (Dyadic::Add, Some((product, term))) = (operation, product) {
            let ([x, y], zero) = self.products[&product];
            self.absorbed.insert(product);
            return Some(self.node(Action::MultiplyAdd(zero, [x, y, term]), Precision::Float));
        }
        let node = self.node(Action::Dyadic(run, [x, y]), run.precision());
        // A boolean chooses between the float and a plain zero, which is no product.
        if run.precision() == Precision::Float && !types.contains(&Precision::Boolean) {
            match operation {
                Dyadic::Multiply => self.products.insert(node, ([x, y], -0.0)),
                Dyadic::MultiplyAtoms => self.products.insert(node, ([x, y], 0.0)),
                _ => None,
            };
        }
        Some(node)
    }

    /// In the order that [`reduce::reduce`] takes for a short cell.
    fn reduce(&mut self, operation: Dyadic, mut atoms: Vec<usize>, width: usize) -> Option<usize> {
        if operation == Dyadic::Add && width == 1 && self.nodes[atoms[0]].1 == Precision::Float {
            // J's sum starts from 0, and so is never a negative zero.
            let zero = self.constant(Number::Float(0.0));
            atoms[0] = self.dyadic(operation, atoms[0], zero)?;
            return sum::in_groups(&atoms, |x, y| self.dyadic(operation, x, y));
        }
        let operation = if width == 1 { operation.between_atoms() } else { operation };
        let last = atoms.pop().filter(|_| atoms.len() < reduce::SHORT)?;
        atoms.into_iter().try_rfold(last, |y, x| self.dyadic(operation, x, y))
    }

    fn scan(
        &mut self,
        operation: Dyadic,
        direction: Direction,
        mut atoms: Vec<usize>,
        items: Items,
    ) -> Option<Vec<usize>> {
        let Items { tally, width, .. } = scan::is_associative(operation).then_some(items)?;
        if operation.is_comparison() && self.nodes[atoms[0]].1 != Precision::Boolean {
            return None;
        }
        let operation = if width == 1 { operation.between_atoms() } else { operation };
        for cell in atoms.chunks_mut(tally * width) {
            for done in width..tally * width {
                let at = if direction == Direction::Prefixes { done } else { tally * width - 1 - done };
                let left = if direction == Direction::Prefixes { at - width } else { at };
                cell[at] = self.dyadic(operation, cell[left], cell[left + width])?;
            }
        }
        Some(self.alike(atoms))
    }

    /// The atoms in the widest of their types, as one array must have them.
    fn alike(&mut self, atoms: Vec<usize>) -> Vec<usize> {
        let widest = atoms.iter().fold(Precision::Boolean, |widest, &atom| widest.max(self.nodes[atom].1));
        atoms.into_iter().map(|atom| self.widened(atom, widest)).collect()
    }

    /// Orders the nodes depth first and reuses their registers, so that few are in cache at once.
    fn schedule(&self, results: &[usize]) -> Unrolled {
        let (mut order, mut uses) = (Vec::new(), vec![None; self.nodes.len()]);
        // An atom that the result does not use must still be computed, since it may overflow.
        let computed = (0..self.nodes.len())
            .filter(|&node| !self.nodes[node].0.inputs().is_empty() && !self.absorbed.contains(&node));
        computed.rev().chain(results.iter().copied()).for_each(|node| self.visit(node, &mut order, &mut uses));
        results.iter().for_each(|&node| uses[node] = Some(usize::MAX));

        let mut unrolled = Unrolled::default();
        let (mut homes, mut free) = (vec![0; self.nodes.len()], [const { Vec::new() }; 3]);
        for node in order {
            let (mut action, precision) = self.nodes[node];
            if let Action::Constant(number) = action {
                (homes[node], uses[node]) = (unrolled.registers.len(), Some(usize::MAX));
                unrolled.registers.push(precision);
                unrolled.constants.push((number, homes[node]));
                continue;
            }
            homes[node] = free[precision as usize].pop().unwrap_or_else(|| {
                unrolled.registers.push(precision);
                unrolled.registers.len() - 1
            });
            for input in action.inputs_mut() {
                uses[*input] = uses[*input].map(|left| left - 1).filter(|&left| left > 0);
                free[self.nodes[*input].1 as usize].extend(uses[*input].is_none().then_some(homes[*input]));
                *input = homes[*input];
            }
            unrolled.instructions.push((action, homes[node]));
        }
        unrolled.results = results.iter().map(|&node| homes[node]).collect();
        unrolled
    }

    /// Puts a node in the order after its inputs, and counts their uses.
    fn visit(&self, node: usize, order: &mut Vec<usize>, uses: &mut [Option<usize>]) {
        if uses[node].is_none() {
            uses[node] = Some(0);
            for input in self.nodes[node].0.inputs() {
                self.visit(input, order, uses);
                uses[input] = uses[input].map(|count| count + 1);
            }
            order.push(node);
        }
    }
}
