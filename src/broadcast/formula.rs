//! `Broadcasting`: NumPy's rule wherever two frames meet inside a verb.
//!
//! A tacit verb is made again, with each dyad in it broadcast. A definition is compiled again, so that
//! each verb that its sentences apply is first treated in the same way.

use super::adverb::broadcast_verb;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{
    Action, Builder, Derived, Form, Handle, INFINITE, Id, Interpreter, ModifierForm, Primitive, Ranks, Reach, Value,
    Verb, gerund,
};
use crate::kernel::{interrupt, stack};
use std::cell::RefCell;

pub const BROADCASTING: Primitive = Primitive::adverb("Broadcasting", "Broadcasting", broadcasting).help(
    "Applies u with NumPy's rule wherever two frames meet inside it. The names that u calls are not entered.",
    "(i. 2 3) {{ y * x + y }} Broadcasting 1 10 100",
);

/// As `Broadcasting`, for a verb that is written in u. It enters no name.
static INSIDE: Primitive = Primitive::adverb("Broadcasting", "Broadcasting", inside);

fn broadcasting(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    match u.verb()?.form() {
        Form::Name(_) => Derived::verb(Ranks::INFINITE, OfName { name: u.verb()?.clone(), latest: None.into() }),
        _ => inside(j, u),
    }
}

fn inside(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    let (u, entered) = (u.verb()?, entered(j, u.verb()?)?);
    let has_no_frames = [u.ranks().left, u.ranks().right] == [INFINITE; 2] && !matches!(u.form(), Form::Name(_));
    match entered {
        None if has_no_frames => Derived::value(u.clone()),
        _ => {
            let monad = entered.unwrap_or_else(|| u.clone());
            let dyad = if has_no_frames { monad.clone() } else { broadcast_verb(j, &monad)? };
            Derived::verb(Ranks::INFINITE, Broadcasting { monad, dyad })
        }
    }
}

/// The verb with the same ranks, and with each dyad inside it broadcast. `None` if that would change nothing.
fn entered(j: &mut Interpreter, verb: &Verb) -> Result<Option<Verb>> {
    use Role::{OnCells, OnFrames};
    stack::check()?;
    interrupt::poll()?;
    let part = |verb: &Verb, role| (Value::Verb(verb.clone()), role);
    let parts = match verb.form() {
        Form::Primitive(_) | Form::Name(_) => return Ok(None),
        Form::Explicit(definition) => return Ok(Some(definition.with_adverb(j, &INSIDE.value())?.verb()?.clone())),
        Form::Hook(f, g) => vec![part(f, OnFrames), part(g, OnCells)],
        Form::Fork(Value::Verb(f), g, h) if j.is_cap(f) => vec![part(f, OnCells), part(g, OnCells), part(h, OnFrames)],
        Form::Fork(f, g, h) => vec![(f.clone(), OnFrames), part(g, OnFrames), part(h, OnFrames)],
        Form::Adverb(_, adverb) if matches!(adverb.form(), ModifierForm::Primitive(it) if it.spelling == INSIDE.spelling) =>
        {
            return Ok(None);
        }
        Form::Adverb(u, adverb) => {
            let role = if adverb.is(Id::Reflex) { OnFrames } else { OnCells };
            vec![(u.clone(), role), (Value::Adverb(adverb.clone()), OnCells)]
        }
        Form::Conjunction(u, conjunction, v) => {
            let [left, right] = roles(conjunction.id(), u, v);
            vec![(u.clone(), left), (Value::Conjunction(conjunction.clone()), OnCells), (v.clone(), right)]
        }
    };
    let changed = parts.iter().map(|(part, role)| changed(j, part, *role)).collect::<Result<Vec<_>>>()?;
    if changed.iter().all(Option::is_none) {
        return Ok(None);
    }
    let parts: Vec<Value> = parts.into_iter().zip(changed).map(|((old, _), new)| new.unwrap_or(old)).collect();
    let rebuilt = j.combine(&parts)?.verb()?.clone();
    if rebuilt.ranks() == verb.ranks() {
        Ok(Some(rebuilt))
    } else {
        j.conjunction(rebuilt, Id::Rank, verb.clone()).map(Some)
    }
}

/// How a train or a modifier uses an operand.
#[derive(Clone, Copy)]
enum Role {
    /// As a monad, or as a dyad on one pair of its own cells.
    OnCells,
    OnFrames,
    Gerund,
    /// It may be inverted, which needs it as it was written.
    Inverted,
}

fn roles(conjunction: Option<Id>, u: &Value, v: &Value) -> [Role; 2] {
    let has_negative =
        |noun: &Noun| noun.opened_atom().to_atoms::<f64>().is_ok_and(|all| all.iter().any(|&it| it < 0.0));
    match conjunction {
        Some(Id::At) => [Role::OnCells, Role::OnFrames],
        Some(Id::Compose) if u.as_noun().is_some() => [Role::OnFrames; 2],
        Some(Id::Compose | Id::Appose | Id::Rank) => [Role::OnFrames, Role::OnCells],
        Some(Id::Under | Id::UnderWhole) => [Role::OnFrames, Role::Inverted],
        Some(Id::Repeat) if v.as_noun().is_some_and(has_negative) => [Role::Inverted; 2],
        Some(Id::Repeat | Id::Adverse | Id::Define | Id::Obverse) => [Role::OnFrames; 2],
        Some(Id::Agenda) => [Role::Gerund, Role::OnFrames],
        _ => [Role::OnCells; 2],
    }
}

fn changed(j: &mut Interpreter, part: &Value, role: Role) -> Result<Option<Value>> {
    match (part, role) {
        (Value::Verb(verb), Role::OnCells) => Ok(entered(j, verb)?.map(Value::Verb)),
        (Value::Verb(_), Role::OnFrames) => {
            Ok(Some(j.combine(&[part.clone(), INSIDE.value()])?).filter(|new| !new.is_same(part)))
        }
        (Value::Noun(verbs), Role::Gerund) => {
            let mut boxes = Vec::new();
            for verb in gerund::verbs(j, verbs)? {
                // A gerund spells the adverb by its name, which would enter a name that stood alone before it.
                let verb =
                    if let Form::Name(_) = verb.form() { j.conjunction(verb.clone(), Id::Rank, verb)? } else { verb };
                let verb = j.combine(&[verb.into(), INSIDE.value()])?;
                boxes.push(gerund::to_atomic(&verb)?.opened_atom().clone());
            }
            Ok(Some(Noun::list(boxes).into()))
        }
        _ => Ok(None),
    }
}

struct Broadcasting {
    monad: Verb,
    dyad: Verb,
}

impl Action for Broadcasting {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.monad.monad(j, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.dyad.dyad(j, x, y)
    }

    fn lower(&self, code: &mut Builder, x: Option<Handle>, y: Handle) -> Option<Handle> {
        Some(code.apply(if x.is_some() { &self.dyad } else { &self.monad }, x, y))
    }

    fn reach(&self) -> Option<Reach> {
        Some(self.monad.reach())
    }
}

/// `name Broadcasting` enters the name's own verb, whichever that is when it is applied.
struct OfName {
    name: Verb,
    /// That verb, and what became of it.
    latest: RefCell<Option<(Verb, Verb)>>,
}

impl OfName {
    fn verb(&self, j: &mut Interpreter) -> Result<Verb> {
        let own = j.resolved(&self.name);
        if let Some((_, verb)) = self.latest.borrow().as_ref().filter(|(known, _)| known.is_same(&own)) {
            return Ok(verb.clone());
        }
        let verb = j.combine(&[own.clone().into(), INSIDE.value()])?.verb()?.clone();
        self.latest.replace(Some((own, verb.clone())));
        Ok(verb)
    }
}

impl Action for OfName {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.verb(j)?.monad(j, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.verb(j)?.dyad(j, x, y)
    }
}
