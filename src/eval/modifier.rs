//! Adverbs and conjunctions: the modifiers, which derive a value from one or two operands.

use super::combine::derive_train;
use super::explicit::Definition;
use super::names::{Locales, Name};
use super::primitive::Role;
use super::rebuild::mentions_implicit_operand;
use super::{Action, Form, Interpreter, Part, Primitive, Ranks, Value, Verb};
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::Id;
use crate::kernel::stack;
use std::rc::Rc;

#[derive(Clone)]
pub struct Modifier(Rc<Node>);

struct Node {
    form: ModifierForm,
    /// How deeply trains nest in it.
    depth: u32,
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
        let depth = if let ModifierForm::Train(train) = &form {
            1 + train.iter().map(Value::depth).max().unwrap_or(0)
        } else {
            0
        };
        Self(Rc::new(Node { form, depth }))
    }

    pub fn primitive(primitive: &'static Primitive) -> Self {
        Self::new(ModifierForm::Primitive(primitive))
    }

    pub fn form(&self) -> &ModifierForm {
        &self.0.form
    }

    pub(super) fn depth(&self) -> u32 {
        self.0.depth
    }

    /// The spelling, if this is a primitive.
    pub fn spelling(&self) -> Option<&'static str> {
        if let ModifierForm::Primitive(primitive) = self.form() { Some(primitive.spelling) } else { None }
    }

    pub fn id(&self) -> Option<Id> {
        if let ModifierForm::Primitive(primitive) = self.form() { primitive.id } else { None }
    }

    /// Whether this is that primitive.
    pub fn is(&self, id: Id) -> bool {
        self.id() == Some(id)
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
            ModifierForm::Name(name) => {
                let modifier = match (j.glance(name)?, v) {
                    (Some(Value::Adverb(modifier)), None) | (Some(Value::Conjunction(modifier)), Some(_)) => modifier,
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
    fn gives_a_home(&self, name: &Name) -> bool {
        !name.is_simple() && self.locales.own_value(Locales::Z, name.simple()).is_none()
    }

    /// The verb that a modifier derived, made to run in the locale that the modifier's locative names.
    fn at_home(&mut self, verb: Verb, locative: &Name) -> Result<Derived> {
        let home = self.locale_of(locative)?;
        Derived::ambivalent(verb.ranks(), move |j, x, y| {
            let caller = std::mem::replace(&mut j.locales.current, home);
            let result = verb.as_self(j, |j| verb.apply(j, x, y));
            j.locales.current = caller;
            result
        })
    }
}
