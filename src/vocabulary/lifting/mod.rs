//! Lifting: a train or composition of verbs that take whole frames takes a whole frame too.
//!
//! The verb is traced once, on the shapes of its cells, into a program for the kernel. That makes
//! `(- +/ % #)"1` and `+/@:*:@:-"1` fast with no rule for either. A verb that cannot be traced, or
//! whose program is in doubt, is left to the loop over cells.

mod atoms;
mod definition;
mod primitives;
mod trace;

use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Form, Interpreter, Lifting, Pairing, Value, Verb};
use crate::kernel::fused::View;
use crate::kernel::numbers::Numbers;
use crate::kernel::plan::{Axis, Plan};
use crate::kernel::reduce::Items;
use trace::Tracer;

pub const LIFTING: Lifting = Lifting { framed, whole, formula: atoms::formula };

/// The verb on every pair of cells. For the monad, `has_x` is false and x is ignored.
fn framed(j: &mut Interpreter, verb: &Verb, pairing: &Pairing, has_x: bool) -> Result<Option<Noun>> {
    let mut tracer = Tracer::new(j, false);
    let (Some(arguments), Some(result)) = (numbers(pairing), tracer.cells(verb, pairing, has_x)) else {
        return Ok(None);
    };
    let shape = shape::joined(&pairing.frame(), &result.shape);
    shape::checked_count(&shape)?;
    Ok(tracer.program.run(&result, arguments, &pairing.plan)?.map(|atoms| Noun::from_numbers(&shape, atoms)))
}

/// A composition of atomic verbs on large arguments, perhaps with an insert after it.
fn whole(j: &mut Interpreter, verb: &Verb, x: Option<&Noun>, y: &Noun) -> Result<Option<Noun>> {
    let (insert, map) = match outer_and_inner(verb) {
        Some((outer, inner)) => match j.resolved(outer).under_adverb("/").and_then(Value::as_verb) {
            Some(u) => match j.resolved(u).dyadic_operation() {
                Some(operation) => (Some(operation), inner),
                None => return Ok(None),
            },
            None => (None, verb),
        },
        None => (None, verb),
    };
    let mut pairing = Pairing::whole(x.unwrap_or(y), y);
    let mut tracer = Tracer::new(j, true);
    let (Some(arguments), Ok(())) = (numbers(&pairing), pairing.split(0, 0)) else { return Ok(None) };
    let Some(result) = tracer.cells(map, &pairing, x.is_some()) else { return Ok(None) };
    let (frame, program) = (pairing.frame(), tracer.program);
    let has_whole_shape = |side: usize| [pairing.x, y][side].rank() == frame.len() && program.reads(&result, side);
    Ok(match insert {
        _ if !has_whole_shape(0) && !has_whole_shape(1) => None,
        Some(operation) if pairing.x.rank() == y.rank() => {
            let Some(unrolled) = program.unroll(&result, &arguments) else { return Ok(None) };
            let items = Items { cells: 1, tally: frame[0], width: shape::count(&frame[1..]) };
            unrolled.map_and_reduce(&arguments, items, operation)?.map(|atoms| Noun::from_numbers(&frame[1..], atoms))
        }
        Some(_) => None,
        None => program.run(&result, arguments, &pairing.plan)?.map(|atoms| Noun::from_numbers(&frame, atoms)),
    })
}

/// The verb on each of `count` overlapping runs of y's items.
pub fn over_windows(
    j: &mut Interpreter,
    verb: &Verb,
    y: &Noun,
    window: &[usize],
    count: usize,
) -> Result<Option<Noun>> {
    let mut pairing = Pairing::reshaped(y, window, y, window);
    pairing.plan = Plan { axes: smallvec::smallvec![Axis { length: count, strides: [y.item_count(); 2] }] };
    framed(j, verb, &pairing, false)
}

fn numbers<'a>(pairing: &Pairing<'a>) -> Option<[Numbers<'a>; 2]> {
    Some([pairing.x.as_numbers()?, pairing.y.as_numbers()?]).filter(|_| !pairing.x.is_empty() && !pairing.y.is_empty())
}

/// The u and v of `u@:v` or `[: u v`.
fn outer_and_inner(verb: &Verb) -> Option<(&Verb, &Verb)> {
    match (verb.form(), verb.under_conjunction("@:")) {
        (Form::Fork(Value::Verb(cap), u, v), _) if cap.is("[:") => Some((u, v)),
        (_, Some((Value::Verb(u), Value::Verb(v)))) => Some((u, v)),
        _ => None,
    }
}

impl Tracer<'_> {
    fn cells(&mut self, verb: &Verb, pairing: &Pairing, has_x: bool) -> Option<View> {
        let x = has_x.then(|| self.program.argument(0, pairing.x_cell));
        let y = self.program.argument(1, pairing.y_cell);
        self.apply(verb, 0, x, y)
    }
}
