//! `f.`: a verb with each name replaced by its value.

use crate::array::Noun;
use crate::error::{Error, Result, Source};
use crate::eval::explicit::{self, Kind};
use crate::eval::names::Name;
use crate::eval::{Derived, Form, Id, Interpreter, ModifierForm, Primitive, Value, Verb, gerund};
use hashbrown::HashMap;

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("f.", "Fix", fix).help(
    "Replaces each name in u by its present value. After a string, fixes what that name stands for.",
    "(echo@:+) f.",
)];

fn fix(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    let mut fixer = Fixer::default();
    Derived::value(match u {
        Value::Noun(spelling) => {
            let spelling = spelling.to_bytes()?;
            let undefined = |_| Error::undefined(&String::from_utf8_lossy(&spelling));
            fixer.name(j, &Name::new(spelling.trim_ascii()).map_err(undefined)?)?
        }
        _ => fixer.value(j, u)?,
    })
}

#[derive(Default)]
struct Fixer {
    /// The names met so far. One that is still being fixed has no value yet.
    names: HashMap<Name, Option<Value>>,
}

impl Fixer {
    fn value(&mut self, j: &mut Interpreter, value: &Value) -> Result<Value> {
        if let Some(name) = name_in(value) {
            return self.name(j, name);
        }
        if let Some(operand) = j.implicit_operand(value) {
            return j.in_caller(|j| Self::default().value(j, &operand));
        }
        let with_gerund = value.as_verb().map(|verb| self.gerund_verb(j, verb)).transpose()?.flatten();
        with_gerund.map_or_else(|| j.rebuilt(value, &mut |j, part| self.part(j, part)), |verb| Ok(verb.into()))
    }

    /// A name that refers to itself stays a name.
    fn name(&mut self, j: &mut Interpreter, name: &Name) -> Result<Value> {
        if let Some(known) = self.names.get(name) {
            return known.clone().map_or_else(|| j.reference_to(name), Ok);
        }
        let value = j.lookup(name)?.cloned().ok_or_else(|| Error::undefined(name.spelling()))?;
        self.names.insert(name.clone(), None);
        let fixed = self.value(j, &value)?;
        self.names.insert(name.clone(), Some(fixed.clone()));
        Ok(fixed)
    }

    /// A name bounds the reach of `$:`. Where it is part of a larger verb, an explicit adverb takes over that job.
    fn part(&mut self, j: &mut Interpreter, part: &Value) -> Result<Value> {
        let fixed = self.value(j, part)?;
        if name_in(part).is_none() || !fixed.as_verb().is_some_and(Verb::mentions_self) {
            return Ok(fixed);
        }
        let bound = explicit::define(j, Kind::Adverb, Source::typed("u y\n:\nx u y\n"))?;
        j.combine(&[fixed, bound])
    }

    /// J looks inside the gerunds of `@.`, `` `: `` and `/`, and takes any other for a plain noun.
    fn gerund_verb(&mut self, j: &mut Interpreter, verb: &Verb) -> Result<Option<Verb>> {
        let (m, conjunction, v) = match verb.form() {
            Form::Adverb(Value::Noun(m), adverb) if adverb.is(Id::Insert) => (m, Id::Evoke, Noun::atom(3i64).into()),
            Form::Conjunction(Value::Noun(m), conjunction, v) if conjunction.is(Id::Evoke) => (m, Id::Evoke, v.clone()),
            Form::Conjunction(Value::Noun(m), conjunction, v) if conjunction.is(Id::Agenda) => {
                (m, Id::Agenda, self.part(j, v)?)
            }
            _ => return Ok(None),
        };
        let mut boxes = Vec::new();
        for verb in gerund::verbs(j, m)? {
            boxes.push(gerund::to_atomic(&self.part(j, &verb.into())?)?.opened_atom().clone());
        }
        j.conjunction(Noun::new(m.shape(), boxes), conjunction, v).map(Some)
    }
}

fn name_in(value: &Value) -> Option<&Name> {
    match (value.as_verb().map(Verb::form), value.as_modifier().map(|modifier| modifier.form())) {
        (Some(Form::Name(name)), _) | (_, Some(ModifierForm::Name(name))) => Some(name),
        _ => None,
    }
}
