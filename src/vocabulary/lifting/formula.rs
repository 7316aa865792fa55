//! Compiles a verb, by its form, to a formula on machine numbers. On atoms, ranks make no difference.

use super::primitives::constant_verb;
use crate::array::{Noun, Packed, shape};
use crate::eval::formula::{Formula, Holder, Index, Scope, pair};
use crate::eval::names::Name;
use crate::eval::{Form, Id, Interpreter, Value, Verb, gerund};
use crate::kernel::interrupt;
use crate::kernel::operation::Dyadic;
use crate::vocabulary::modifiers::composition::idiom;

/// The most verbs in one formula.
const MOST_VERBS: usize = 100;

pub fn compile(j: &mut Interpreter, verb: &Verb, x: Option<Formula>, y: Formula) -> Option<Formula> {
    Compiler { j, verbs_seen: 0 }.apply(verb, x, y)
}

struct Compiler<'a> {
    j: &'a mut Interpreter,
    verbs_seen: usize,
}

impl Compiler<'_> {
    fn apply(&mut self, verb: &Verb, x: Option<Formula>, y: Formula) -> Option<Formula> {
        self.verbs_seen += 1;
        match (verb.form(), x, verb.monadic_operation(), verb.dyadic_operation()) {
            _ if self.verbs_seen > MOST_VERBS || idiom::is_exact(verb) => None,
            (_, Some(x), _, Some(operation)) => Some(Formula::dyadic(operation, x, y)),
            (_, None, Some(operation), _) => Some(Formula::monadic(operation, y)),
            (&Form::Name(name), x, ..) => self.named(name, x, y),
            (Form::Explicit(definition), x, ..) => definition.formula(x, y),
            (_, x, ..) if verb.is(Id::SelfReference) => {
                Some(Formula::applying(x, y, |scope, x, y| scope.call(scope.recursion?, x, y)))
            }
            (_, x, ..) if x.iter().chain([&y]).all(Formula::is_settled) => self.by_form(verb, x, y),
            // The verb may use an argument twice or not at all, so each is computed first.
            (_, x, ..) => {
                let formula = self.alone(verb, x.is_some())?;
                Some(Formula::applying(x, y, move |scope, x, y| scope.apply(&formula, x, y)))
            }
        }
    }

    /// The verb as a function of its own arguments.
    fn alone(&mut self, verb: &Verb, has_x: bool) -> Option<Formula> {
        self.apply(verb, has_x.then_some(Formula::X), Formula::Y)
    }

    fn named(&mut self, name: Name, x: Option<Formula>, y: Formula) -> Option<Formula> {
        // Any other verb compiles itself as it runs.
        if let Some(Value::Verb(verb)) = name.is_simple().then(|| self.j.lookup(name))?.ok()?.cloned()
            && verb.as_primitive().is_some()
        {
            verb.compile_formulas(self.j);
        }
        Some(Formula::applying(x, y, move |scope, x, y| scope.call(scope.peek(name)?.as_verb()?, x, y)))
    }

    fn by_form(&mut self, verb: &Verb, x: Option<Formula>, y: Formula) -> Option<Formula> {
        match verb.form() {
            Form::Primitive(primitive) => match primitive.spelling {
                "]" => Some(y),
                "[" => x.or(Some(y)),
                spelling => Holder::Constant(constant_verb(spelling)?).atom(),
            },
            Form::Hook(f, g) => {
                let right = self.apply(g, None, y.clone())?;
                self.apply(f, Some(x.unwrap_or(y)), right)
            }
            Form::Fork(f, g, h) => {
                let right = self.apply(h, x.clone(), y.clone())?;
                let left = match f {
                    Value::Noun(m) => return self.with_left(m, g, right),
                    Value::Verb(f) if f.is(Id::Cap) => None,
                    _ => Some(self.operand(f, x, y)?),
                };
                self.apply(g, left, right)
            }
            Form::Adverb(Value::Verb(u), adverb) if adverb.is(Id::Reflex) => {
                self.apply(u, Some(y.clone()), x.unwrap_or(y))
            }
            Form::Conjunction(u, conjunction, v) => self.composition(u, conjunction.spelling()?, v, x, y),
            _ => None,
        }
    }

    /// A verb is applied, and a noun stands for itself.
    fn operand(&mut self, operand: &Value, x: Option<Formula>, y: Formula) -> Option<Formula> {
        match operand {
            Value::Noun(noun) => Holder::Constant(noun.clone()).atom(),
            _ => self.apply(operand.as_verb()?, x, y),
        }
    }

    fn with_left(&mut self, x: &Noun, verb: &Verb, y: Formula) -> Option<Formula> {
        self.apply(verb, Some(Holder::Constant(x.clone()).atom()?), y)
    }

    fn composition(&mut self, u: &Value, spelling: &str, v: &Value, x: Option<Formula>, y: Formula) -> Option<Formula> {
        match (u, spelling, v) {
            (_, "\"", _) | (Value::Verb(_), "::" | ":.", _) => self.operand(u, x, y),
            (Value::Verb(_), ":", Value::Verb(_)) => self.operand(if x.is_some() { v } else { u }, x, y),
            (Value::Verb(u), "@" | "@:", _) => {
                let inner = self.operand(v, x, y)?;
                self.apply(u, None, inner)
            }
            (Value::Verb(u), "&" | "&:", Value::Verb(v)) => {
                let x = if let Some(x) = x { Some(self.apply(v, None, x)?) } else { None };
                let y = self.apply(v, None, y)?;
                self.apply(u, x, y)
            }
            (_, "&", _) if x.is_some() => None,
            (Value::Noun(m), "&", Value::Verb(v)) => self.with_left(m, v, y),
            (Value::Verb(u), "&", Value::Noun(n)) if u.is(Id::From) => {
                Some(Holder::Constant(n.clone()).item(Index::List(y)))
            }
            (Value::Verb(u), "&", Value::Noun(n)) => self.apply(u, Some(y), Holder::Constant(n.clone()).atom()?),
            (Value::Noun(m), "@.", Value::Verb(v)) => self.agenda(m, v, x, y),
            (Value::Verb(u), "^:", _) => {
                let (step, count) = (self.alone(u, x.is_some())?, self.operand(v, x.clone(), y.clone())?);
                Some(Formula::applying(x, y, move |scope, x, y| repeat(scope, &step, count.value(scope)?, x, y)))
            }
            _ => None,
        }
    }

    fn agenda(&mut self, m: &Noun, v: &Verb, x: Option<Formula>, y: Formula) -> Option<Formula> {
        let choice = self.apply(v, x.clone(), y.clone())?;
        let verbs = gerund::verbs(self.j, m).ok()?;
        let cases: Vec<Option<Formula>> = verbs.iter().map(|verb| self.apply(verb, x.clone(), y.clone())).collect();
        Some(Formula::computed(move |scope| {
            cases[shape::position(choice.value(scope)?.as_integer()?, cases.len())?].as_ref()?.value(scope)
        }))
    }
}

/// `step^:count`. An infinite count repeats until the value stops changing.
fn repeat(scope: &Scope, step: &Formula, count: Packed, x: Option<Packed>, mut y: Packed) -> Option<Packed> {
    let once = |y| if interrupt::is_requested() { None } else { scope.apply(step, x, y) };
    if let Some(count) = count.as_integer().filter(|count| (0..i64::MAX).contains(count)) {
        return (0..count).try_fold(y, |y, _| once(y));
    }
    while count.number().to_float() == f64::INFINITY {
        let before = y;
        y = once(y)?;
        if !pair(Dyadic::Equal, before, y)?.is_zero() {
            return Some(y);
        }
    }
    None
}
