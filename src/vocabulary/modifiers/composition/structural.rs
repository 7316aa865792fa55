//! Structural under: a v that only selects or rearranges is undone by putting the result back where it came from.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Action, Form, Id, Interpreter, Value, Verb};
use crate::vocabulary::verbs::structure::amend;

pub struct Structural {
    u: Verb,
    v: Verb,
    source: Source,
}

enum Source {
    /// `,`
    Ravel,
    /// `m&{`
    Selection(Noun),
    /// `m&(];.0)`
    Subarray,
}

impl Structural {
    pub fn new(u: &Verb, v: &Verb) -> Option<Self> {
        let source = match bond_in(v) {
            Some((m, dyad)) if dyad.is(Id::From) => Source::Selection(m.clone()),
            Some((_, dyad)) if is_subarray(dyad) => Source::Subarray,
            _ => v.is(Id::Append).then_some(Source::Ravel)?,
        };
        Some(Self { u: u.clone(), v: v.clone(), source })
    }

    fn changed_part(&self, j: &mut Interpreter, y: &Noun) -> Result<Noun> {
        let part = self.v.monad(j, y.clone())?;
        self.u.monad(j, part)
    }
}

/// `];.0` or `[;.0`
fn is_subarray(verb: &Verb) -> bool {
    let Some((Value::Verb(u), Value::Noun(n))) = verb.under_conjunction(Id::Cut) else { return false };
    matches!(u.id(), Some(Id::Left | Id::Right)) && n.as_number().is_some_and(|n| n.is_zero())
}

/// The parts of `m&u` or `m u ]`.
fn bond_in(verb: &Verb) -> Option<(&Noun, &Verb)> {
    match (verb.form(), verb.under_conjunction(Id::Compose)) {
        (Form::Fork(Value::Noun(m), dyad, same), _) if same.is(Id::Right) => Some((m, dyad)),
        (_, Some((Value::Noun(m), Value::Verb(dyad)))) => Some((m, dyad)),
        _ => None,
    }
}

impl Action for Structural {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        let shape = Noun::from_counts(y.shape());
        let atoms = if let Source::Ravel = self.source {
            let atoms = self.v.monad(j, y)?;
            self.u.monad(j, atoms)?
        } else {
            let changed = self.changed_part(j, &y)?;
            if let Source::Selection(indices) = &self.source {
                return amend(&changed, indices, y);
            }
            let all = j.monad(Id::IndexOf, shape.clone())?;
            let places = self.v.monad(j, all)?;
            amend(&changed, &places.boxed().boxed(), j.monad(Id::Append, y)?)?
        };
        let atoms = j.monad(Id::Append, atoms)?;
        j.dyad(shape, Id::Shape, atoms)
    }

    fn monad_as_update(&self, j: &mut Interpreter, y: &Noun) -> Result<Option<(Noun, Verb)>> {
        let Source::Selection(indices) = &self.source else { return Ok(None) };
        Ok(Some((self.changed_part(j, y)?, j.adverb(indices.clone(), Id::Amend)?)))
    }
}
