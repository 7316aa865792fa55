//! How a verb is written. Display, representations, inverses and idioms all read this.

use super::{Reach, Verb};
use crate::eval::explicit::Definition;
use crate::eval::names::Name;
use crate::eval::{Id, Modifier, ModifierForm, Primitive, Value};
use std::rc::Rc;

pub enum Form {
    Primitive(&'static Primitive),
    /// A name, which is looked up each time the verb runs.
    Name(Name),
    Adverb(Value, Modifier),
    Conjunction(Value, Modifier, Value),
    Hook(Verb, Verb),
    /// The left tine is a verb, a noun or the cap.
    Fork(Value, Verb, Verb),
    Explicit(Rc<Definition>),
}

impl Form {
    /// Whether two or more verbs are applied in turn. A rank or a bond only hands its frame on.
    #[inline(always)]
    pub(super) fn is_composite(&self) -> bool {
        match self {
            Self::Hook(..) | Self::Fork(..) | Self::Explicit(_) => true,
            Self::Conjunction(Value::Verb(_), conjunction, Value::Verb(_)) => !conjunction.is(Id::Dot),
            Self::Conjunction(_, conjunction, Value::Verb(_)) => conjunction.is(Id::Agenda),
            _ => false,
        }
    }

    #[inline(always)]
    pub(super) fn depth(&self) -> u32 {
        1 + match self {
            Self::Primitive(_) | Self::Name(_) | Self::Explicit(_) => 0,
            Self::Adverb(u, _) => u.depth(),
            Self::Conjunction(u, _, v) => u.depth().max(v.depth()),
            Self::Hook(f, g) => f.depth().max(g.depth()),
            Self::Fork(f, g, h) => f.depth().max(g.depth()).max(h.depth()),
        }
    }

    #[inline(always)]
    pub(super) fn reach(&self) -> Reach {
        let of = |value: &Value| match value {
            Value::Verb(verb) => verb.reach(),
            // Boxes may be a gerund.
            Value::Noun(noun) if !noun.is_boxed() => Reach::Nothing,
            _ => Reach::Locals,
        };
        let own = |modifier: &Modifier| match modifier.id() {
            Some(Id::Adverse) => Reach::State,
            Some(Id::Foreign) => Reach::Locals,
            _ if matches!(modifier.form(), ModifierForm::Primitive(_)) => Reach::Nothing,
            _ => Reach::Locals,
        };
        match self {
            Self::Primitive(_) | Self::Name(_) => Reach::Locals,
            Self::Explicit(_) => Reach::State,
            Self::Adverb(u, adverb) => of(u).max(own(adverb)),
            Self::Conjunction(Value::Noun(_), bond, Value::Verb(verb))
            | Self::Conjunction(Value::Verb(verb), bond, Value::Noun(_))
                if bond.is(Id::Compose) =>
            {
                verb.reach()
            }
            Self::Conjunction(u, conjunction, v) => of(u).max(own(conjunction)).max(of(v)),
            Self::Hook(f, g) => f.reach().max(g.reach()),
            Self::Fork(f, g, h) => f.as_verb().map_or(Reach::Nothing, Verb::reach).max(g.reach()).max(h.reach()),
        }
    }

    #[inline(always)]
    pub(super) fn mentions_self(&self) -> bool {
        let mentions = |value: &Value| value.as_verb().is_some_and(Verb::mentions_self);
        match self {
            Self::Primitive(primitive) => primitive.id == Some(Id::SelfReference),
            Self::Name(_) | Self::Explicit(_) => false,
            Self::Adverb(u, _) => mentions(u),
            Self::Conjunction(u, _, v) => mentions(u) || mentions(v),
            Self::Hook(f, g) => f.mentions_self() || g.mentions_self(),
            Self::Fork(f, g, h) => mentions(f) || g.mentions_self() || h.mentions_self(),
        }
    }
}

impl Verb {
    #[inline]
    pub fn as_primitive(&self) -> Option<&'static Primitive> {
        if let Form::Primitive(primitive) = self.form() { Some(primitive) } else { None }
    }

    /// Whether this is that primitive.
    #[inline]
    pub fn is(&self, id: Id) -> bool {
        self.id() == Some(id)
    }

    #[inline]
    pub fn id(&self) -> Option<Id> {
        self.as_primitive()?.id
    }

    /// The operand, if this verb was derived by that primitive adverb.
    pub fn under_adverb(&self, id: Id) -> Option<&Value> {
        match self.form() {
            Form::Adverb(u, adverb) if adverb.is(id) => Some(u),
            _ => None,
        }
    }

    /// The u, if this verb is `u/`.
    pub fn inserted(&self) -> Option<&Self> {
        self.under_adverb(Id::Insert)?.as_verb()
    }

    /// Whether this is `u/`, for that primitive u.
    pub fn inserts(&self, id: Id) -> bool {
        self.inserted().is_some_and(|u| u.is(id))
    }

    /// The operands, if this verb was derived by that primitive conjunction.
    pub fn under_conjunction(&self, id: Id) -> Option<(&Value, &Value)> {
        match self.form() {
            Form::Conjunction(u, conjunction, v) if conjunction.is(id) => Some((u, v)),
            _ => None,
        }
    }
}
