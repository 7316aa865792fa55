//! Names, and where their values live: in a definition's frame, or in a locale.
//!
//! A *locale* is a namespace of globals, with a *path* of other locales to search after it. The last is `z`,
//! which holds the library. A *locative* names its locale: `price_shop_` directly, and `price__object`
//! through the noun `object`. A verb that is called by a locative runs with that locale current, which
//! is all that J needs for classes and objects.

mod abandon;
mod assign;
mod frames;
mod library;
mod locales;
mod name;
mod reference;

pub use abandon::abandoned;
pub use assign::{Scope, Target, require_items, spelled_names};
pub use frames::{Frames, Layout};
pub use locales::{LocaleId, Locales, is_locale_name, locale_name};
pub use name::{Locative, Name};
pub use reference::{Reference, refer};

use super::{Interpreter, Part, Value};
use crate::error::{Error, Result};

impl Interpreter {
    /// The value of a name: a local if there is one, or else the first along the locale's path.
    #[inline]
    pub fn lookup(&mut self, name: &Name) -> Result<Option<&Value>> {
        self.spoil_speculation();
        if self.frames.get(name).is_some() {
            return Ok(self.frames.get(name));
        }
        let locale = self.locale_of(name)?;
        self.global(locale, name.simple())
    }

    /// As [`Self::lookup`], if that needs no search. A locative always does.
    #[inline(always)]
    pub fn recall(&self, name: &Name) -> Option<&Value> {
        self.frames.get(name).or_else(|| self.locales.value(self.locales.cached(self.locales.current, name)?))
    }

    /// The value behind a name that stands in a verb. A local noun does not hide a global verb from it.
    #[inline]
    pub fn lookup_verb(&mut self, name: &Name) -> Result<Option<&Value>> {
        self.spoil_speculation();
        let locale = self.locale_of(name)?;
        self.verb_from(locale, name)
    }

    #[inline(always)]
    pub(super) fn verb_from(&mut self, locale: LocaleId, name: &Name) -> Result<Option<&Value>> {
        let is_global = match self.frames.get(name).map(Value::part) {
            None => true,
            Some(Part::Noun) => self.global(locale, name)?.is_some(),
            Some(_) => false,
        };
        if is_global { self.global(locale, name.simple()) } else { Ok(self.frames.get(name)) }
    }

    #[inline(always)]
    pub(super) fn global(&mut self, locale: LocaleId, name: &Name) -> Result<Option<&Value>> {
        let binding = match self.locales.cached(locale, name) {
            Some(binding) => Some(binding),
            None => self.search(locale, name)?,
        };
        Ok(binding.and_then(|binding| self.locales.value(binding)))
    }

    #[inline(never)]
    fn search(&mut self, locale: LocaleId, name: &Name) -> Result<Option<locales::Binding>> {
        match self.locales.search(locale, name) {
            None if self.define_for(locale, name)? => Ok(self.locales.search(locale, name)),
            found => Ok(found),
        }
    }

    /// The value of a name, for code that may never run: it makes no locale, and gives no error.
    pub fn peek(&mut self, name: &Name) -> Option<Value> {
        let is_harmless = match name.locative() {
            None => true,
            Some(Locative::Direct(locale)) => self.locales.find(locale).is_some(),
            Some(Locative::Indirect(_)) => false,
        };
        is_harmless.then(|| self.repeatably(|j| j.lookup(name).ok()?.cloned()))?
    }

    /// The locale that a locative names; for a simple name, the current one.
    #[inline]
    pub fn locale_of(&mut self, name: &Name) -> Result<LocaleId> {
        match name.locative() {
            None => Ok(self.locales.current),
            Some(Locative::Direct(locale)) => self.locales.find_or_create(locale),
            Some(Locative::Indirect(holder)) => self.locale_held_by(holder),
        }
    }

    fn locale_held_by(&mut self, holder: &Name) -> Result<LocaleId> {
        let noun = self.lookup(holder)?.ok_or_else(|| Error::undefined(holder.spelling()))?.noun()?.clone();
        self.locales.find_or_create(&locale_name(noun.require_rank(0)?)?)
    }

    /// Runs `work` in the locale that a locative names.
    pub fn in_locale_of<T>(&mut self, name: &Name, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let locale = self.locale_of(name)?;
        self.in_locale((!name.is_simple()).then_some(locale), work)
    }

    #[inline(always)]
    pub(super) fn in_locale<T>(&mut self, locale: Option<LocaleId>, work: impl FnOnce(&mut Self) -> T) -> T {
        let caller = self.locales.current;
        if let Some(inner) = locale {
            (self.locales.current, self.locales.caller) = (inner, Some(caller));
        }
        let result = work(self);
        if let Some(inner) = locale {
            self.locales.caller = None;
            // `cocurrent_z_` chose a locale for its caller, which keeps it.
            if self.locales.current == inner {
                self.locales.current = caller;
            }
        }
        result
    }

    /// Removes a name: the local if there is one, or else the one in its own locale.
    pub fn erase(&mut self, name: &Name) -> Result<()> {
        if !self.frames.erase(name) {
            let locale = self.locale_of(name)?;
            self.locales.erase(locale, name.simple());
        }
        Ok(())
    }
}
