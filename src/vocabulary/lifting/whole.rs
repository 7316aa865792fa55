//! A composition on large arguments: its first verbs, if they are atomic, run as one program, and an
//! insert after them takes their results as they come. So `+/@:*:@:-` holds no large intermediate.

use super::numbers;
use super::trace::Tracer;
use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Form, Id, Interpreter, Pairing, Value, Verb};
use crate::kernel::operation::Dyadic;
use crate::kernel::reduce::Items;
use crate::vocabulary::modifiers::composition::{idiom, inverse::inverse_of};

const MOST_STAGES: usize = 32;

pub fn apply(j: &mut Interpreter, verb: &Verb, x: Option<&Noun>, y: &Noun) -> Result<Option<Noun>> {
    let mut stages = Vec::new();
    list_stages(j, verb, x.is_some(), &mut stages);
    let insert = stages.iter().enumerate().find_map(|(at, stage)| Some((at, inserted_operation(j, stage)?)));
    let maps = &stages[..insert.map_or(stages.len(), |(at, _)| at)];

    let mut pairing = Pairing::whole(x.unwrap_or(y), y);
    let mut tracer = Tracer::new(j, true, usize::MAX);
    let (Some(arguments), Ok(()), [first, later @ ..]) = (numbers(&pairing), pairing.split(0, 0), maps) else {
        return Ok(None);
    };
    let start = tracer.cells(first, &pairing, x.is_some());
    let Some(result) = start.and_then(|start| later.iter().try_fold(start, |y, verb| tracer.apply(verb, 0, None, y)))
    else {
        return Ok(None);
    };
    let (frame, program) = (pairing.frame(), tracer.program);
    // Unless it reads an argument that spans the frame, the result is smaller than the plan.
    if !(0..2).any(|side| [pairing.x, y][side].rank() == frame.len() && program.reads(&result, side)) {
        return Ok(None);
    }
    let Some((at, operation)) = insert else {
        return Ok(program.run(&result, arguments, &pairing.plan)?.map(|atoms| Noun::from_numbers(&frame, atoms)));
    };
    let is_in_order = [pairing.x, y].iter().all(|noun| [0, frame.len()].contains(&noun.rank()));
    let Some(unrolled) = program.unroll(&result, &arguments).filter(|_| is_in_order) else { return Ok(None) };
    let items = Items { cells: 1, tally: frame[0], width: shape::count(&frame[1..]) };
    let Some(atoms) = unrolled.map_and_reduce(&arguments, items, operation)? else { return Ok(None) };
    stages[at + 1..].iter().try_fold(Noun::from_numbers(&frame[1..], atoms), |y, verb| verb.monad(j, y)).map(Some)
}

/// The verbs that a composition applies to whole arguments, from first to last.
fn list_stages(j: &mut Interpreter, verb: &Verb, has_x: bool, stages: &mut Vec<Verb>) {
    let is_plain =
        !verb.mentions_self() && !idiom::is_exact(verb) && verb.depth() as usize + stages.len() < MOST_STAGES;
    let parts = match (verb.form(), verb.under_conjunction(Id::At), verb.under_conjunction(Id::UnderWhole)) {
        _ if !is_plain => None,
        (Form::Fork(Value::Verb(cap), u, v), ..) if cap.is(Id::Cap) => Some((u, v, None)),
        (_, Some((Value::Verb(u), Value::Verb(v))), _) => Some((u, v, None)),
        (_, _, Some((Value::Verb(u), Value::Verb(v)))) if !has_x => {
            inverse_of(j, v).ok().map(|undo| (u, v, Some(undo)))
        }
        _ => None,
    };
    let Some((u, v, undo)) = parts else { return stages.push(verb.clone()) };
    list_stages(j, v, has_x, stages);
    list_stages(j, u, false, stages);
    stages.extend(undo);
}

fn inserted_operation(j: &mut Interpreter, verb: &Verb) -> Option<Dyadic> {
    let u = j.resolved(verb).inserted()?.clone();
    j.resolved(&u).dyadic_operation()
}
