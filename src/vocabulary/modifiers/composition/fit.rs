//! `!.`: a variant of a verb, with another tolerance, fill or precision.

use super::template::instantiate;
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::primitive::{Fit, FittedDyad, FittedMonad};
use crate::eval::verb::{no_dyad, no_monad};
use crate::eval::{Action, Cells, Derived, Form, INFINITE, Id, Interpreter, Pairing, Primitive, Ranks, Value, Verb};
use crate::kernel::tolerance::Tolerance;
use crate::vocabulary::modifiers::delegate::Delegate;
use crate::vocabulary::modifiers::insertion::compensated_sum;
use crate::vocabulary::verbs::structure::reshape_rounding;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("!.", "Fit", fit)
    .help("A variant of u, in which n is the fill, the tolerance or the precision.", "5 {.!.9 ] 1 2")];

fn fit(j: &mut Interpreter, u: &Value, n: &Value) -> Result<Derived> {
    let u = u.verb()?;
    let has_fill = matches!(u.under_conjunction(Id::Fit), Some((Value::Verb(u), Value::Noun(_))) if u.is(Id::Shape));
    if (u.is(Id::Shape) && n.as_verb().is_some()) || has_fill || is_reshape_of_ravel(u) {
        return fitted_reshape(u, n);
    }
    let n = n.noun()?;
    if let Some(primitive) = u.as_primitive() {
        return fitted_primitive(u, primitive, n);
    }
    if u.under_adverb(Id::Key).is_some() || u.under_adverb(Id::KeyDyad).and_then(Value::as_verb).is_some() {
        let (tolerance, monad, dyad) = (Some(n.to_tolerance()?), Fit::Nothing, Fit::Tolerance);
        return Derived::verb(u.ranks(), Fitted { u: u.clone(), spelling: "/.", n: n.clone(), tolerance, monad, dyad });
    }
    let is_zero = n.to_float().is_ok_and(|n| n == 0.0);
    match u.under_conjunction(Id::Repeat) {
        _ if is_zero && u.inserts(Id::Plus) => Derived::ambivalent(Ranks::INFINITE, |j, x, y| match x {
            Some(_) => Err(no_dyad()),
            None => compensated_sum(j, y),
        }),
        _ if is_zero && is_dot_product_of_rows(u) => same_as(j, "+/!.0@:*\"1", n, n),
        Some((Value::Verb(copy), Value::Noun(power)))
            if copy.is(Id::Tally) && power.to_integer().is_ok_and(|power| power == -1) =>
        {
            same_as(j, "#!.n^:m", power, n)
        }
        Some((Value::Verb(bond), Value::Noun(power))) if power.to_integer().is_ok_and(|power| power == -1) => {
            match bond.under_conjunction(Id::Compose) {
                Some((Value::Noun(mask), Value::Verb(copy))) if copy.is(Id::Tally) => {
                    same_as(j, "m&(#!.n)^:_1", mask, n)
                }
                _ => Err(no_variant()),
            }
        }
        _ => Err(no_variant()),
    }
}

fn same_as(j: &mut Interpreter, phrase: &'static str, m: &Noun, n: &Noun) -> Result<Derived> {
    let verb = instantiate(j, phrase, m.clone(), n.clone())?;
    Delegate::derive(&verb, &verb)
}

/// `+/@:*"1`
fn is_dot_product_of_rows(verb: &Verb) -> bool {
    let Some((Value::Verb(u), Value::Noun(rank))) = verb.under_conjunction(Id::Rank) else { return false };
    let Some((Value::Verb(sum), Value::Verb(times))) = u.under_conjunction(Id::At) else { return false };
    sum.inserts(Id::Plus) && times.is(Id::Times) && rank.to_integer().is_ok_and(|rank| rank == 1)
}

fn is_reshape_of_ravel(verb: &Verb) -> bool {
    let verb = verb.under_conjunction(Id::Fit).and_then(|(u, fill)| fill.as_noun().and(u.as_verb())).unwrap_or(verb);
    matches!(verb.form(), Form::Hook(f, g) if f.is(Id::Shape) && g.is(Id::Append))
}

/// `$` takes a fill, and then perhaps a verb to round the length that `_` stands for.
fn fitted_reshape(u: &Verb, n: &Value) -> Result<Derived> {
    let (fill, round) = match (u.under_conjunction(Id::Fit), n) {
        (None, Value::Noun(fill)) => (Some(fill.clone()), None),
        (fitted, _) => (fitted.and_then(|(_, fill)| fill.as_noun().cloned()), Some(n.verb()?.clone())),
    };
    let ravels = is_reshape_of_ravel(u);
    Derived::ambivalent(Ranks::new(INFINITE, 1, INFINITE), move |j, x, y| {
        let (x, y) = (x.ok_or_else(no_monad)?, if ravels { j.monad(Id::Append, y)? } else { y });
        match &round {
            Some(round) => reshape_rounding(&x, y, fill.as_ref(), Some(&mut |length| round.monad(j, length))),
            None => reshape_rounding(&x, y, fill.as_ref(), None),
        }
    })
}

#[cold]
fn no_variant() -> Error {
    Class::Domain.because("this verb has no variant for !. to choose")
}

fn fitted_primitive(u: &Verb, primitive: &'static Primitive, n: &Noun) -> Result<Derived> {
    let (monad, dyad) = (primitive.monad.map(|monad| monad.fit), primitive.dyad.map(|dyad| dyad.fit));
    let (monad, dyad) = (monad.unwrap_or(Fit::Nothing), dyad.unwrap_or(Fit::Nothing));
    let tolerance = match (monad, dyad) {
        (Fit::Nothing, Fit::Nothing) => return Err(no_variant()),
        (Fit::Function(_), _) | (_, Fit::Function(_)) => None,
        _ => Some(n.to_tolerance()?),
    };
    Derived::verb(
        u.ranks(),
        Fitted { u: u.clone(), spelling: primitive.spelling, n: n.clone(), tolerance, monad, dyad },
    )
}

struct Fitted {
    u: Verb,
    spelling: &'static str,
    n: Noun,
    tolerance: Option<Tolerance>,
    monad: Fit<FittedMonad>,
    dyad: Fit<FittedDyad>,
}

impl Fitted {
    /// Runs a valence that has no function of its own for `!.`.
    fn plainly<F>(&self, fit: Fit<F>, work: impl FnOnce() -> Result<Noun>) -> Result<Noun> {
        match fit {
            Fit::Tolerance => self.tolerance.map_or_else(|| self.n.to_tolerance(), Ok)?.during(work),
            _ => work(),
        }
    }
}

impl Action for Fitted {
    fn cell_ranks(&self, ranks: Ranks) -> Ranks {
        let dyad = if let Fit::Function(_) = self.dyad { ranks } else { Ranks::INFINITE };
        let takes_cells = matches!(self.monad, Fit::Function(_));
        Ranks { monad: if takes_cells { self.u.cell_ranks().monad } else { INFINITE }, ..dyad }
    }

    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        match self.monad {
            Fit::Function(fitted) => fitted(&self.n, y).map_err(|error| error.in_primitive(self.spelling)),
            fit => self.plainly(fit, || self.u.monad(j, y)),
        }
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        match self.dyad {
            Fit::Function(fitted) => fitted(&self.n, x, y).map_err(|error| error.in_primitive(self.spelling)),
            fit => self.plainly(fit, || self.u.dyad(j, x, y)),
        }
    }

    fn monad_framed(&self, j: &mut Interpreter, cells: &Cells) -> Result<Option<Noun>> {
        match self.monad {
            Fit::Function(_) => Ok(None),
            fit => self.plainly(fit, || cells.apply(j, &self.u)).map(Some),
        }
    }

    fn dyad_framed(&self, j: &mut Interpreter, pairing: &mut Pairing) -> Result<Option<Noun>> {
        match self.dyad {
            Fit::Function(_) => Ok(None),
            fit => self.plainly(fit, || pairing.apply(j, &self.u)).map(Some),
        }
    }
}
