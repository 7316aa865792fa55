//! Runs a sentence's chain of atomic verbs on large arrays as one program, so that `x + y * 2 + y`
//! and `+/ *: x - y` keep their intermediates in cache.

use super::recording::{Operand, Step};
use super::replay::Registers;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Id, Interpreter, Part, Value};
use crate::kernel::fused::{Program, View};
use crate::kernel::operation::Dyadic;
use crate::kernel::reduce::Items;

/// What a step of the chain has put in a register.
#[derive(Clone)]
enum Term {
    Computed(View),
    Fetched(Noun),
}

struct Chain<'a> {
    registers: &'a Registers<'a>,
    /// The shape of every array in the chain.
    shape: &'a [usize],
    program: Program,
    arrays: Vec<(Noun, View)>,
    previous: Option<View>,
    /// The temporaries that the chain has filled and not yet used.
    pending: Vec<(usize, Term)>,
}

/// The result of as many of the steps as can be fused, and their number. Nothing is changed.
#[cold]
pub(super) fn fuse(
    j: &mut Interpreter,
    registers: &Registers,
    steps: &[Step],
    shape: &[usize],
) -> Result<Option<(Noun, usize)>> {
    let mut chain = Chain {
        registers,
        shape,
        program: Program::default(),
        arrays: Vec::new(),
        previous: None,
        pending: Vec::new(),
    };
    let mut end = None;
    for (index, step) in steps.iter().enumerate() {
        if chain.follow(j, step).is_none() {
            break;
        }
        // The chain can stop only where its one live value is the previous result.
        if let (Some(result), []) = (&chain.previous, &chain.pending[..]) {
            end = Some((result.clone(), index + 1));
        }
    }
    let (Some((result, count)), Some(arrays)) =
        (end, chain.arrays.iter().map(|(array, _)| array.as_numbers()).collect::<Option<Vec<_>>>())
    else {
        return Ok(None);
    };
    chain.program.end_at(&result);
    let Some(program) = chain.program.unroll(&result, &arrays) else { return Ok(None) };
    let items = Items { cells: 1, tally: shape[0], width: shape::count(&shape[1..]) };
    if let Some(operation) = steps.get(count).and_then(inserted_operation)
        && let Some(atoms) = program.map_and_reduce(&arrays, items, operation)?
    {
        return Ok(Some((Noun::from_numbers(&shape[1..], atoms), count + 1)));
    }
    let atoms = if count > 1 { program.map(&arrays, shape::count(shape))? } else { None };
    Ok(atoms.map(|atoms| (Noun::from_numbers(shape, atoms), count)))
}

fn inserted_operation(step: &Step) -> Option<Dyadic> {
    let Step::Monad { verb: Operand::Constant(Value::Verb(verb)), y: Operand::Previous, .. } = step else {
        return None;
    };
    verb.under_adverb(Id::Insert)?.as_verb()?.dyadic_operation()
}

impl Chain<'_> {
    fn follow(&mut self, j: &mut Interpreter, step: &Step) -> Option<()> {
        match step {
            Step::Dyad { operation: Some(operation), x, y, .. } => {
                let (x, y) = (self.view(j, x)?, self.view(j, y)?);
                self.previous = Some(self.program.dyadic(*operation, x, y));
            }
            Step::Monad { operation: Some(operation), y, .. } => {
                let y = self.view(j, y)?;
                self.previous = Some(self.program.monadic(*operation, y));
            }
            Step::Save { to } => self.pending.push((*to, Term::Computed(self.previous.take()?))),
            Step::Fetch { reference, part: Part::Noun, to, .. } => {
                self.pending.push((*to, Term::Fetched(j.fetch(*reference).ok()??.as_noun()?.clone())));
            }
            _ => return None,
        }
        Some(())
    }

    fn view(&mut self, j: &Interpreter, operand: &Operand) -> Option<View> {
        let own = match operand {
            Operand::Previous => self.previous.take().map(Term::Computed),
            Operand::Temporary(index) => {
                self.pending.extract_if(.., |entry| entry.0 == *index).next().map(|entry| entry.1)
            }
            _ => None,
        };
        let noun = match own {
            Some(Term::Computed(view)) => return Some(view),
            Some(Term::Fetched(noun)) => noun,
            None => self.registers.noun(j, operand)?.clone(),
        };
        let numbers = noun.as_numbers().filter(|_| noun.rank() == 0 || noun.shape() == self.shape)?;
        if noun.rank() == 0 {
            return Some(self.program.constant(numbers, &[]));
        }
        if let Some((_, view)) = self.arrays.iter().find(|(array, _)| array.is_same_array(&noun)) {
            return Some(view.clone());
        }
        let view = self.program.argument(self.arrays.len(), &[]);
        self.arrays.push((noun, view.clone()));
        Some(view)
    }
}
