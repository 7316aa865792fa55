//! `!.`: a variant of a verb, with another tolerance, fill or precision.

use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::primitive::Fit;
use crate::eval::{Action, Cells, Derived, INFINITE, Interpreter, Pairing, Primitive, Ranks, Value, Verb};
use crate::kernel::tolerance::Tolerance;

pub static PRIMITIVES: &[Primitive] = &[Primitive::conjunction("!.", "Fit", fit)
    .help("A variant of u, in which n is the fill, the tolerance or the precision.", "5 {.!.9 ] 1 2")];

fn fit(_: &mut Interpreter, u: &Value, n: &Value) -> Result<Derived> {
    let (u, n) = (u.verb()?, n.noun()?);
    match u.as_primitive() {
        Some(primitive) => fitted_primitive(u, primitive, n),
        None => Err(no_variant()),
    }
}

#[cold]
fn no_variant() -> Error {
    Class::Domain.because("this verb has no variant for !. to choose")
}

fn tolerance_from(n: &Noun) -> Result<Tolerance> {
    let tolerance = n.to_float()?;
    if (0.0..=Tolerance::LARGEST.0).contains(&tolerance) {
        Ok(Tolerance(tolerance))
    } else {
        Err(Class::Limit.because("a tolerance is from 0 to 2^_34"))
    }
}

fn fitted_primitive(u: &Verb, primitive: &'static Primitive, n: &Noun) -> Result<Derived> {
    let (monad, dyad) = (primitive.monad.map(|monad| monad.fit), primitive.dyad.map(|dyad| dyad.fit));
    let (monad, dyad) = (monad.unwrap_or(Fit::Nothing), dyad.unwrap_or(Fit::Nothing));
    let tolerance = match (monad, dyad) {
        (Fit::Nothing, Fit::Nothing) => return Err(no_variant()),
        (Fit::Function(_), _) | (_, Fit::Function(_)) => tolerance_from(n).ok(),
        _ => Some(tolerance_from(n)?),
    };
    Derived::verb(
        u.ranks(),
        Fitted { u: u.clone(), spelling: primitive.spelling, n: n.clone(), tolerance, monad, dyad },
    )
}

type FittedMonad = fn(&Noun, Noun) -> Result<Noun>;
type FittedDyad = fn(&Noun, Noun, Noun) -> Result<Noun>;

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
            Fit::Tolerance => self.tolerance.map_or_else(|| tolerance_from(&self.n), Ok)?.during(work),
            _ => work(),
        }
    }
}

impl Action for Fitted {
    fn cell_ranks(&self, ranks: Ranks) -> Ranks {
        let dyad = if let Fit::Function(_) = self.dyad { ranks } else { Ranks::INFINITE };
        Ranks { monad: if let Fit::Function(_) = self.monad { ranks.monad } else { INFINITE }, ..dyad }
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
