//! How a verb is written. Display, representations, inverses and idioms all read this.

use super::Verb;
use crate::eval::explicit::Definition;
use crate::eval::names::Name;
use crate::eval::{Id, Modifier, Primitive, Value};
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
    pub(super) fn is_composite(&self) -> bool {
        match self {
            Self::Hook(..) | Self::Fork(..) | Self::Explicit(_) => true,
            Self::Conjunction(Value::Verb(_), conjunction, Value::Verb(_)) => !conjunction.is(Id::Dot),
            Self::Conjunction(_, conjunction, Value::Verb(_)) => conjunction.is(Id::Agenda),
            _ => false,
        }
    }

    pub(super) fn depth(&self) -> u32 {
        1 + match self {
            Self::Primitive(_) | Self::Name(_) | Self::Explicit(_) => 0,
            Self::Adverb(u, _) => u.depth(),
            Self::Conjunction(u, _, v) => u.depth().max(v.depth()),
            Self::Hook(f, g) => f.depth().max(g.depth()),
            Self::Fork(f, g, h) => f.depth().max(g.depth()).max(h.depth()),
        }
    }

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

    /// The operands, if this verb was derived by that primitive conjunction.
    pub fn under_conjunction(&self, id: Id) -> Option<(&Value, &Value)> {
        match self.form() {
            Form::Conjunction(u, conjunction, v) if conjunction.is(id) => Some((u, v)),
            _ => None,
        }
    }
}
