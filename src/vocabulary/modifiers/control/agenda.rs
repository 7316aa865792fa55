//! `@.`: a choice among the verbs of a gerund.

use super::gerund::train;
use crate::array::assemble::Assembler;
use crate::array::{Noun, shape};
use crate::error::{Class, Result};
use crate::eval::{Action, Builder, Derived, Handle, Id, Interpreter, Primitive, Ranks, Reach, Value, Verb, gerund};
use crate::kernel::{memory, stack};
use crate::vocabulary::modifiers::cyclic::empty_gerund;
use std::rc::Rc;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("@.", "Agenda", agenda).help(
    "Applies the verb of the gerund whose index v gives. A noun in place of v picks the verbs of a train.",
    "-:`(1 + 3 * ])@.(2&|) 6 7",
)];

fn agenda(j: &mut Interpreter, m: &Value, v: &Value) -> Result<Derived> {
    let m = m.noun()?.require_rank(1)?;
    if let Value::Noun(indices) = v {
        if indices.is_empty() {
            return Err(Class::Domain.because("there are no indices to pick verbs with"));
        }
        return Derived::value(picked(j, m.to_boxes()?, indices)?);
    }
    if m.is_empty() {
        return Err(empty_gerund());
    }
    Derived::verb(Ranks::INFINITE, Agenda { v: v.verb()?.clone(), verbs: gerund::verbs(j, m)?.into() })
}

struct Agenda {
    verbs: Rc<[Verb]>,
    v: Verb,
}

impl Action for Agenda {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let choice = self.v.monad(j, y.clone())?;
        choose(j, &self.verbs, &choice, None, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        let choice = self.v.dyad(j, x.clone(), y.clone())?;
        choose(j, &self.verbs, &choice, Some(x), y)
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        let (choice, verbs) = (code.apply(&self.v, x.clone(), y.clone()), self.verbs.clone());
        Some(code.switch(choice, &self.verbs, (x, y), move |j, choice, x, y| choose(j, &verbs, &choice, x, y)))
    }

    fn reach(&self) -> Option<Reach> {
        self.verbs.iter().chain([&self.v]).map(Verb::reach).max()
    }

    fn mentions_self(&self) -> bool {
        self.verbs.iter().any(Verb::mentions_self)
    }
}

fn choose(j: &mut Interpreter, verbs: &[Verb], choice: &Noun, x: Option<Noun>, y: Noun) -> Result<Noun> {
    if choice.rank() > 0 {
        return by_cell(j, verbs, choice, x, y);
    }
    verbs[Noun::position(choice.to_integer()?, verbs.len())?].apply(j, x, y)
}

/// The train that the indices spell. Boxes stand for parentheses.
fn picked(j: &mut Interpreter, gerund: &[Noun], indices: &Noun) -> Result<Value> {
    stack::check()?;
    let values = if indices.require_rank(1)?.is_boxed() {
        indices.to_boxes()?.iter().map(|inner| picked(j, gerund, inner)).collect::<Result<_>>()?
    } else {
        let pick = |&index: &i64| gerund::from_contents(j, &gerund[Noun::position(index, gerund.len())?]);
        indices.to_integers()?.iter().map(pick).collect::<Result<_>>()?
    };
    train(j, values)
}

/// An array of choices is a frame for the arguments, with a choice for each cell.
fn by_cell(j: &mut Interpreter, verbs: &[Verb], choices: &Noun, x: Option<Noun>, y: Noun) -> Result<Noun> {
    let frame = choices.shape();
    if x.iter().chain([&y]).all(|argument| argument.rank() < frame.len()) {
        return Err(Class::Rank.because("the choices of @. have more axes than its arguments"));
    }
    if x.iter().chain([&y]).any(|argument| argument.shape().iter().zip(frame).any(|(a, b)| a != b)) {
        return Err(Class::Length.because("the shape of the choices of @. must begin that of its arguments"));
    }
    if choices.count() > 2 * verbs.len() {
        return by_group(j, verbs, choices, x, y);
    }
    let cell = |argument: &Noun, index: usize| {
        let (repeats, cell_shape) = match argument.shape().split_at_checked(frame.len()) {
            Some((_, cell_shape)) => (1, cell_shape),
            None => (shape::count(&frame[argument.rank()..]), &[][..]),
        };
        argument.part(index / repeats * shape::count(cell_shape), cell_shape)
    };
    let mut results = Assembler::new(choices.count());
    for (index, &choice) in choices.to_integers()?.iter().enumerate() {
        let left = x.as_ref().map(|x| cell(x, index)).transpose()?;
        results.push(verbs[Noun::position(choice, verbs.len())?].apply(j, left, cell(&y, index)?)?)?;
    }
    results.finish(frame)
}

/// As in J, when there are many choices each verb runs just once, on the list of all the cells that chose it.
fn by_group(j: &mut Interpreter, verbs: &[Verb], choices: &Noun, x: Option<Noun>, y: Noun) -> Result<Noun> {
    let frame = choices.shape();
    let mut groups = vec![Vec::new(); verbs.len()];
    for (index, &choice) in choices.to_integers()?.iter().enumerate() {
        memory::extend(&mut groups[Noun::position(choice, verbs.len())?], &[index as i64])?;
    }
    let cells = |argument: &Noun, group: &[i64]| match frame.get(argument.rank()..).map(shape::count) {
        _ if argument.rank() == 0 => Ok(argument.clone()),
        None | Some(1) => argument.gather_cells(frame.len().min(argument.rank()), group, &[group.len()]),
        Some(repeats) => {
            let indices = memory::collect(group.iter().map(|index| index / repeats as i64))?;
            argument.gather_cells(argument.rank(), &indices, &[group.len()])
        }
    };
    let mut results: Option<Noun> = None;
    for (verb, group) in verbs.iter().zip(&groups).filter(|(_, group)| !group.is_empty()) {
        let result = verb.apply(j, x.as_ref().map(|x| cells(x, group)).transpose()?, cells(&y, group)?)?;
        if result.shape().first() != Some(&group.len()) {
            let rule = "@. gives each verb a list of all its cells, and needs an item back for each";
            return Err(Class::Rank.because(format!("with so many choices, {rule}; put \"0 or \"_1 after the agenda")));
        }
        results = Some(match results {
            Some(earlier) => j.dyad(earlier, Id::Append, result)?,
            None => result,
        });
    }
    let results = results.expect("there are choices");
    let mut places = memory::filled(choices.count(), 0)?;
    groups.iter().flatten().zip(0..).for_each(|(&index, place)| places[index as usize] = place);
    if results.tally() != places.len() {
        return Err(Class::Rank.because("the verbs of @. give results of different ranks"));
    }
    results.gather_items(&places, frame)
}
