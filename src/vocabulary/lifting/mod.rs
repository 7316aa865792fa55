//! Lifting: a train or composition of verbs that take whole frames takes a whole frame too.
//!
//! The verb is traced once, on the shapes of its cells, into a program for the kernel. That makes
//! `(- +/ % #)"1` and `+/@:*:@:-"1` fast with no rule for either. A verb that cannot be traced, or
//! whose program is in doubt, is left to the loop over cells.
//!
//! [`trace`], [`primitives`] and [`definition`] follow the verb. [`whole`] uses them where there is no frame,
//! but the arguments are large. At the other extreme, [`formula`] compiles a verb for single numbers.

mod definition;
mod formula;
mod primitives;
mod trace;
mod whole;

use crate::array::{Noun, shape};
use crate::error::Result;
use crate::eval::{Interpreter, Lifting, Pairing, Verb};
use crate::kernel::fused::View;
use crate::kernel::numbers::Numbers;
use trace::Tracer;

pub const LIFTING: Lifting = Lifting { framed, whole: whole::apply, formula: formula::compile };

/// The verb on every pair of cells. For the monad, `has_x` is false and x is ignored.
fn framed(j: &mut Interpreter, verb: &Verb, pairing: &Pairing, has_x: bool) -> Result<Option<Noun>> {
    let mut tracer = Tracer::new(j, false, pairing.plan.count());
    let (Some(arguments), Some(result)) = (numbers(pairing), tracer.cells(verb, pairing, has_x)) else {
        return Ok(None);
    };
    let shape = shape::joined(&pairing.frame(), &result.shape);
    shape::checked_count(&shape)?;
    Ok(tracer.program.run(&result, arguments, &pairing.plan)?.map(|atoms| Noun::from_numbers(&shape, atoms)))
}

fn numbers<'a>(pairing: &Pairing<'a>) -> Option<[Numbers<'a>; 2]> {
    Some([pairing.x.as_numbers()?, pairing.y.as_numbers()?]).filter(|_| !pairing.x.is_empty() && !pairing.y.is_empty())
}

impl Tracer<'_> {
    fn cells(&mut self, verb: &Verb, pairing: &Pairing, has_x: bool) -> Option<View> {
        let x = has_x.then(|| self.program.argument(0, pairing.x_cell));
        let y = self.program.argument(1, pairing.y_cell);
        self.apply(verb, 0, x, y)
    }
}
