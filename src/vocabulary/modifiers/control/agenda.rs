//! `@.`: a choice among the verbs of a gerund.

use super::gerund::{train, with_gerund};
use crate::array::assemble::Assembler;
use crate::array::{Noun, shape};
use crate::error::{Class, Result};
use crate::eval::{Derived, Interpreter, Primitive, Value, Verb, gerund};
use crate::kernel::stack;
use crate::vocabulary::modifiers::cyclic::empty_gerund;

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
    let v = v.verb()?.clone();
    with_gerund(gerund::verbs(j, m)?, move |j, verbs, x, y| {
        let choice = v.apply(j, x.clone(), y.clone())?;
        if choice.rank() > 0 {
            return by_cell(j, verbs, &choice, x, y);
        }
        verbs[Noun::position(choice.to_integer()?, verbs.len())?].apply(j, x, y)
    })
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
