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
pub use assign::{Scope, spelled_names};
pub use frames::{Frames, Layout};
pub use locales::{LocaleId, Locales, is_locale_name, locale_name};
pub use name::{Locative, Name, Spellings};
pub use reference::{Reference, refer};

use super::{Interpreter, Value};
use crate::error::{Error, Result};

impl Interpreter {
    /// The value of a name: a local if there is one, or else the first along the locale's path.
    #[inline]
    pub fn lookup(&mut self, name: Name) -> Result<Option<&Value>> {
        self.note_effect();
        if name.may_be_local() && self.frames.get(name).is_some() {
            return Ok(self.frames.get(name));
        }
        let binding = match self.locales.cached(self.locales.current, name) {
            Some(binding) => Some(binding),
            None => self.search(name)?,
        };
        Ok(binding.and_then(|binding| self.locales.value(binding)))
    }

    fn search(&mut self, name: Name) -> Result<Option<locales::Binding>> {
        let (locale, name) = (self.locale_of(name)?, name.simple());
        match self.locales.search(locale, name) {
            None if self.define_for(locale, name)? => Ok(self.locales.search(locale, name)),
            found => Ok(found),
        }
    }

    /// The locale that a locative names; for a simple name, the current one.
    #[inline]
    pub fn locale_of(&mut self, name: Name) -> Result<LocaleId> {
        match name.locative() {
            None => Ok(self.locales.current),
            Some(Locative::Direct(locale)) => self.locales.find_or_create(locale),
            Some(Locative::Indirect(holder)) => self.locale_held_by(holder),
        }
    }

    fn locale_held_by(&mut self, holder: Name) -> Result<LocaleId> {
        let noun = self.lookup(holder)?.ok_or_else(|| Error::undefined(holder.spelling()))?.noun()?;
        let locale = locale_name(noun.require_rank(0)?)?;
        self.locales.find_or_create(&locale)
    }

    /// Runs `work` in the locale that a locative names.
    #[inline]
    pub fn in_locale_of<T>(&mut self, name: Name, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let entered = if name.is_simple() { None } else { Some(self.enter_locale_of(name)?) };
        let result = work(self);
        if let Some((caller, inner)) = entered {
            self.locales.caller = None;
            // `cocurrent_z_` chose a locale for its caller, which keeps it.
            if self.locales.current == inner {
                self.locales.current = caller;
            }
        }
        result
    }

    fn enter_locale_of(&mut self, name: Name) -> Result<(LocaleId, LocaleId)> {
        let inner = self.locale_of(name)?;
        let caller = std::mem::replace(&mut self.locales.current, inner);
        self.locales.caller = Some(caller);
        Ok((caller, inner))
    }

    /// Removes a name: the local if there is one, or else the one in its own locale.
    pub fn erase(&mut self, name: Name) -> Result<()> {
        if !self.frames.erase(name) {
            let locale = self.locale_of(name)?;
            self.locales.erase(locale, name.simple());
        }
        Ok(())
    }
}
