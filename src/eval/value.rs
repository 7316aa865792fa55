//! The four parts of speech.

use super::{Modifier, Verb};
use crate::array::Noun;
use crate::error::{Class, Error, Result};

/// Whatever a name can stand for.
#[derive(Clone)]
pub enum Value {
    Noun(Noun),
    Verb(Verb),
    Adverb(Modifier),
    Conjunction(Modifier),
}

/// A part of speech, numbered as `4!:0` numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Noun,
    Adverb,
    Conjunction,
    Verb,
}

impl Part {
    pub fn name(self) -> &'static str {
        ["noun", "adverb", "conjunction", "verb"][self as usize]
    }
}

impl Value {
    #[inline]
    pub fn part(&self) -> Part {
        match self {
            Self::Noun(_) => Part::Noun,
            Self::Verb(_) => Part::Verb,
            Self::Adverb(_) => Part::Adverb,
            Self::Conjunction(_) => Part::Conjunction,
        }
    }

    /// The operand of a modifier that needs a noun, or `domain error`.
    #[inline]
    pub fn noun(&self) -> Result<&Noun> {
        self.as_noun().ok_or_else(|| self.wrong_part(Part::Noun))
    }

    /// The operand of a modifier that needs a verb, or `domain error`.
    #[inline]
    pub fn verb(&self) -> Result<&Verb> {
        self.as_verb().ok_or_else(|| self.wrong_part(Part::Verb))
    }

    #[inline]
    pub fn as_noun(&self) -> Option<&Noun> {
        if let Self::Noun(noun) = self { Some(noun) } else { None }
    }

    #[inline]
    pub fn as_verb(&self) -> Option<&Verb> {
        if let Self::Verb(verb) = self { Some(verb) } else { None }
    }

    /// Empties a register. Most hold a number or nothing, and need no call to do so.
    #[inline(always)]
    pub fn clear(place: &mut Option<Self>) {
        if Self::needs_drop(place) { Self::drop_in(place) } else { std::mem::forget(place.take()) }
    }

    /// Moving a whole value goes through memory, which a noun alone does not.
    #[inline(always)]
    pub fn store_noun(place: &mut Option<Self>, noun: Noun) {
        if Self::needs_drop(place) {
            Self::replace_in(place, noun);
        } else {
            Self::fill(place, noun);
        }
    }

    /// Stores into a register that has nothing to free.
    #[inline(always)]
    pub fn fill(place: &mut Option<Self>, noun: Noun) {
        debug_assert!(!Self::needs_drop(place));
        std::mem::forget(place.replace(Self::Noun(noun)));
    }

    #[inline(always)]
    pub fn needs_drop(place: &Option<Self>) -> bool {
        place.as_ref().is_some_and(|value| !matches!(value, Self::Noun(noun) if noun.is_inline()))
    }

    #[inline(never)]
    fn drop_in(place: &mut Option<Self>) {
        if Self::take_noun(place).is_none() {
            *place = None;
        }
    }

    #[inline(never)]
    fn replace_in(place: &mut Option<Self>, noun: Noun) {
        match place {
            Some(Self::Noun(old)) => *old = noun,
            _ => *place = Some(Self::Noun(noun)),
        }
    }

    #[inline(always)]
    pub fn take_noun(place: &mut Option<Self>) -> Option<Noun> {
        let Some(Self::Noun(held)) = place else { return None };
        let noun = std::mem::replace(held, Noun::atom(false));
        std::mem::forget(place.take());
        Some(noun)
    }

    /// Whether the two are one verb or one modifier in memory.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Verb(this), Self::Verb(that)) => this.is_same(that),
            _ => self.as_modifier().zip(other.as_modifier()).is_some_and(|(this, that)| this.is_same(that)),
        }
    }

    pub fn as_modifier(&self) -> Option<&Modifier> {
        if let Self::Adverb(modifier) | Self::Conjunction(modifier) = self { Some(modifier) } else { None }
    }

    /// How deeply verbs or trains nest in it.
    pub(super) fn depth(&self) -> u32 {
        match self {
            Self::Noun(_) => 0,
            Self::Verb(verb) => verb.depth(),
            Self::Adverb(modifier) | Self::Conjunction(modifier) => modifier.depth(),
        }
    }

    #[cold]
    pub fn wrong_part(&self, wanted: Part) -> Error {
        Class::Domain.because(format!(
            "found a value of class {} where a {} is needed",
            self.part().name(),
            wanted.name()
        ))
    }
}

impl From<Noun> for Value {
    fn from(noun: Noun) -> Self {
        Self::Noun(noun)
    }
}

impl From<Verb> for Value {
    fn from(verb: Verb) -> Self {
        Self::Verb(verb)
    }
}
