//! Adverbs and conjunctions, their trains, and the rules for combining two or three values.

use super::explicit::Definition;
use super::names::{Locales, Name};
use super::primitive::Role;
use super::rewrite::mentions_implicit_operand;
use super::{Action, Form, Interpreter, Part, Primitive, Ranks, Value, Verb};
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::kernel::stack;
use std::rc::Rc;

#[derive(Clone)]
pub struct Modifier(Rc<Node>);

struct Node {
    form: ModifierForm,
    /// How deeply trains nest in it.
    depth: u32,
}

/// Dropping a verb or a train recurses through its parts, and cannot fail.
const DEEPEST_NESTING: u32 = 10_000;

fn depth_of(values: &[Value]) -> u32 {
    let depth = |value: &Value| match value {
        Value::Noun(_) => 0,
        Value::Verb(verb) => verb.depth(),
        Value::Adverb(modifier) | Value::Conjunction(modifier) => modifier.0.depth,
    };
    values.iter().map(depth).max().unwrap_or(0)
}

fn within_limit(value: Value) -> Result<Value> {
    if depth_of(std::slice::from_ref(&value)) > DEEPEST_NESTING {
        return Err(Class::Limit.because(format!("derived verbs and trains nest at most {DEEPEST_NESTING} deep")));
    }
    Ok(value)
}

pub enum ModifierForm {
    Primitive(&'static Primitive),
    Name(Name),
    Explicit(Rc<Definition>),
    /// Two or three values, such as `&.>` or `/\`.
    Train(Vec<Value>),
}

/// What a primitive modifier gives for its operands.
pub enum Derived {
    /// A verb that is written as the modifier with its operands.
    Verb(Ranks, Box<dyn Action>),
    /// Anything else, such as the noun from `` ` `` or the verb that `f.` rewrites.
    Value(Value),
}

impl Derived {
    pub fn verb(ranks: Ranks, action: impl Action + 'static) -> Result<Self> {
        Ok(Self::Verb(ranks, Box::new(action)))
    }

    pub fn value(value: impl Into<Value>) -> Result<Self> {
        Ok(Self::Value(value.into()))
    }

    /// A verb whose two valences are one function, which gets an x only in the dyad.
    pub fn ambivalent(
        ranks: Ranks,
        apply: impl Fn(&mut Interpreter, Option<Noun>, Noun) -> Result<Noun> + 'static,
    ) -> Result<Self> {
        Self::verb(ranks, Ambivalent(apply))
    }
}

struct Ambivalent<F>(F);

impl<F: Fn(&mut Interpreter, Option<Noun>, Noun) -> Result<Noun>> Action for Ambivalent<F> {
    fn monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        self.0(j, None, y)
    }

    fn dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        self.0(j, Some(x), y)
    }
}

impl Modifier {
    pub fn new(form: ModifierForm) -> Self {
        let depth = if let ModifierForm::Train(train) = &form { 1 + depth_of(train) } else { 0 };
        Self(Rc::new(Node { form, depth }))
    }

    pub fn primitive(primitive: &'static Primitive) -> Self {
        Self::new(ModifierForm::Primitive(primitive))
    }

    pub fn form(&self) -> &ModifierForm {
        &self.0.form
    }

    /// Whether this is the primitive with this spelling.
    pub fn is(&self, spelling: &str) -> bool {
        matches!(self.form(), ModifierForm::Primitive(primitive) if primitive.spelling == spelling)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn into_value(self, part: Part) -> Value {
        if part == Part::Adverb { Value::Adverb(self) } else { Value::Conjunction(self) }
    }

    /// Applies an adverb to u, or a conjunction to u and v.
    pub fn derive(&self, j: &mut Interpreter, u: &Value, v: Option<&Value>) -> Result<Value> {
        stack::check()?;
        let derived = match self.form() {
            ModifierForm::Primitive(primitive) => match (primitive.role, v) {
                (Role::Adverb(derive), None) => derive(j, u),
                (Role::Conjunction(derive), Some(v)) => derive(j, u, v),
                _ => Err(Class::Syntax.into()),
            }
            .map_err(|error| error.in_primitive(primitive.spelling))?,
            ModifierForm::Explicit(definition) => match definition.derive(j, u, v)? {
                Derived::Value(result) if mentions_implicit_operand(definition) => {
                    Derived::Value(j.with_operands(&result, u, v)?)
                }
                derived => derived,
            },
            ModifierForm::Train(train) => return derive_train(j, train, u, v),
            &ModifierForm::Name(name) => {
                let modifier = match (j.lookup(name)?, v) {
                    (Some(Value::Adverb(modifier)), None) | (Some(Value::Conjunction(modifier)), Some(_)) => {
                        modifier.clone()
                    }
                    (Some(_), _) => {
                        return Err(Class::Domain.because(format!("{} has changed its class", name.spelling())));
                    }
                    (None, _) => return Err(Error::undefined(name.spelling())),
                };
                let derived = j.in_locale_of(name, |j| modifier.derive(j, u, v));
                match derived.map_err(|error| error.in_definition(name.spelling()))? {
                    Value::Verb(verb) if j.gives_a_home(name) && !modifier.keeps_its_locale() => {
                        j.at_home(verb, name)?
                    }
                    value => return Ok(value),
                }
            }
        };
        Ok(match (derived, v) {
            (Derived::Value(value), _) => value,
            (Derived::Verb(ranks, action), None) => {
                Verb::new(Form::Adverb(u.clone(), self.clone()), ranks, action).into()
            }
            (Derived::Verb(ranks, action), Some(v)) => {
                Verb::new(Form::Conjunction(u.clone(), self.clone(), v.clone()), ranks, action).into()
            }
        })
    }

    /// An explicit modifier that mentions x or y notes its locale when it derives a verb.
    fn keeps_its_locale(&self) -> bool {
        matches!(self.form(), ModifierForm::Explicit(definition) if definition.takes_arguments)
    }
}

impl Interpreter {
    /// As in J, `each_z_` and the other modifiers of `z` leave their operands in the caller's locale.
    fn gives_a_home(&self, name: Name) -> bool {
        !name.is_simple() && self.locales.own_value(Locales::Z, name.simple()).is_none()
    }

    /// The verb that a modifier derived, made to run in the locale that the modifier's locative names.
    fn at_home(&mut self, verb: Verb, locative: Name) -> Result<Derived> {
        let home = self.locale_of(locative)?;
        Derived::ambivalent(verb.ranks(), move |j, x, y| {
            let caller = std::mem::replace(&mut j.locales.current, home);
            let result = verb.as_self(j, |j| verb.apply(j, x, y));
            j.locales.current = caller;
            result
        })
    }

    /// Runs work whose result depends on nothing that can change, though it uses names or caches of its own.
    pub fn repeatably<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let effects = self.effects;
        let result = work(self);
        self.effects = effects;
        result
    }

    /// What two or three values make when they stand side by side in parentheses.
    pub fn combine(&mut self, values: &[Value]) -> Result<Value> {
        use Value::{Adverb, Conjunction, Noun as N, Verb as V};
        let combined = match values {
            [V(verb), N(y)] => verb.as_self(self, |j| verb.monad(j, y.clone())).map(N),
            [N(x), V(verb), N(y)] => verb.as_self(self, |j| verb.dyad(j, x.clone(), y.clone())).map(N),
            [u @ (N(_) | V(_)), Adverb(adverb)] => adverb.derive(self, u, None),
            [u @ (N(_) | V(_)), Conjunction(conjunction), v @ (N(_) | V(_))] => conjunction.derive(self, u, Some(v)),
            [V(f), V(g)] => Ok(Verb::hook(f.clone(), g.clone()).into()),
            [f @ (N(_) | V(_)), V(g), V(h)] => Verb::fork(self, f.clone(), g.clone(), h.clone()).map(V),
            _ => {
                let parts: Vec<Part> = values.iter().map(Value::part).collect();
                let part = train_part(&parts).ok_or_else(|| no_rule(&parts))?;
                Ok(Modifier::new(ModifierForm::Train(values.to_vec())).into_value(part))
            }
        };
        combined.and_then(within_limit)
    }
}

#[cold]
fn no_rule(parts: &[Part]) -> Error {
    let names: Vec<&str> = parts.iter().map(|part| part.name()).collect();
    Class::Syntax.because(format!("J has no rule for: {}", names.join(" ")))
}

/// The part of speech of a modifier train.
fn train_part(parts: &[Part]) -> Option<Part> {
    use Part::{Adverb as A, Conjunction as C, Noun as N, Verb as V};
    match parts {
        [N | V, C] | [C, N | V] | [A, V | A | C] => Some(A),
        [V, N, C] | [N, V, A] | [N | V, C, A] | [A, V, V] | [A, A, A] | [A, C, N | V] => Some(A),
        [C, A | C] => Some(C),
        [N | V, V | C, C] | [A, A, V] | [A, C, A | C] | [C, V, V | C] | [C, A, A] | [C, C, _] => Some(C),
        _ => None,
    }
}

fn derive_train(j: &mut Interpreter, train: &[Value], u: &Value, v: Option<&Value>) -> Result<Value> {
    use Value::{Adverb as A, Conjunction as C, Noun as N, Verb as V};
    // A modifier at an end of the train takes the operands; an adverb takes the one on its side.
    let fill = |j: &mut Interpreter, end: &Value, side: &Value| match end {
        A(adverb) => adverb.derive(j, side, None),
        C(conjunction) => conjunction.derive(j, u, v),
        _ => Ok(end.clone()),
    };
    let values = match train {
        [left @ (N(_) | V(_)), conjunction] => vec![left.clone(), conjunction.clone(), u.clone()],
        [conjunction @ C(_), right @ (N(_) | V(_))] => vec![u.clone(), conjunction.clone(), right.clone()],
        [first @ A(_), conjunction @ C(_)] => vec![fill(j, first, u)?, conjunction.clone(), u.clone()],
        [first, second @ C(_)] => vec![fill(j, first, u)?, fill(j, second, u)?],
        [first, second] => vec![fill(j, first, u)?, second.clone()],
        [verb @ V(_), noun @ N(_), conjunction] => {
            vec![j.combine(&[verb.clone(), noun.clone()])?, conjunction.clone(), u.clone()]
        }
        [first, second @ A(_), third @ A(_)] => {
            let operand = fill(j, first, u)?;
            vec![j.combine(&[operand, second.clone()])?, third.clone()]
        }
        [first, second @ A(_), verb] => vec![fill(j, first, u)?, fill(j, second, v.unwrap_or(u))?, verb.clone()],
        [first, middle, last] => {
            let last = fill(j, last, v.unwrap_or(u))?;
            vec![fill(j, first, u)?, middle.clone(), last]
        }
        _ => return Err(Class::Syntax.into()),
    };
    j.combine(&values)
}
