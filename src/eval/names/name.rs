//! Interned names. Each remembers where it was last found, so that most look-ups do no hashing.

use super::locales::Found;
use crate::error::{Class, Result};
use hashbrown::HashMap;
use std::cell::{Cell, RefCell};

/// A well-formed name. Its entry lasts as long as the process.
#[derive(Clone, Copy)]
pub struct Name(&'static Entry);

struct Entry {
    spelling: &'static str,
    /// For a locative: the simple name, and its locale.
    parts: Option<(Name, Locative)>,
    may_be_local: Cell<bool>,
    found: Cell<Option<Found>>,
}

#[derive(Clone, Copy)]
pub enum Locative {
    /// `name_locale_`
    Direct(&'static str),
    /// `name__holder`, where the holder's value names the locale.
    Indirect(Name),
}

thread_local! {
    static NAMES: RefCell<HashMap<&'static [u8], Name>> = RefCell::default();
}

/// The names of an interpreter that is not running. Another thread may run it next.
#[derive(Default)]
pub struct Spellings(HashMap<&'static [u8], Name>);

impl Spellings {
    /// Swaps these with the names that this thread is using.
    pub fn exchange(&mut self) {
        NAMES.with_borrow_mut(|names| std::mem::swap(names, &mut self.0));
    }
}

impl Name {
    /// The name with this spelling, or `ill-formed name`.
    pub fn new(spelling: impl AsRef<[u8]>) -> Result<Self> {
        let spelling = spelling.as_ref();
        if let Some(name) = NAMES.with_borrow(|names| names.get(spelling).copied()) {
            return Ok(name);
        }
        let text = String::from_utf8_lossy(spelling).into_owned();
        if !is_well_formed(&text) {
            return Err(Class::IllFormedName.because(format!("'{text}' is not a name")));
        }
        let spelling: &'static str = text.leak();
        let parts = match (split_direct(spelling), spelling.split_once("__")) {
            (Some((simple, locale)), _) => {
                Some((Self::new(simple)?, Locative::Direct(if locale.is_empty() { "base" } else { locale })))
            }
            (None, Some((simple, holder))) => Some((Self::new(simple)?, Locative::Indirect(Self::new(holder)?))),
            (None, None) => None,
        };
        let name = Self(Box::leak(Box::new(Entry { spelling, parts, may_be_local: false.into(), found: None.into() })));
        NAMES.with_borrow_mut(|names| names.insert(spelling.as_bytes(), name));
        Ok(name)
    }

    pub fn spelling(self) -> &'static str {
        self.0.spelling
    }

    #[inline]
    pub fn is_simple(self) -> bool {
        self.0.parts.is_none()
    }

    /// The name without its locale.
    #[inline]
    pub fn simple(self) -> Self {
        self.0.parts.map_or(self, |parts| parts.0)
    }

    #[inline]
    pub fn locative(self) -> Option<Locative> {
        self.0.parts.map(|parts| parts.1)
    }

    /// Whether this is one of the names that a definition is given: x, y, u, v, m and n.
    pub fn is_parameter(self) -> bool {
        matches!(self.spelling(), "x" | "y" | "u" | "v" | "m" | "n")
    }

    /// Whether any definition has this name as a local. If none does, look-ups skip the frame.
    #[inline]
    pub fn may_be_local(self) -> bool {
        self.0.may_be_local.get()
    }

    pub(super) fn mark_local(self) {
        self.0.may_be_local.set(true);
    }

    #[inline]
    pub(super) fn found(self) -> &'static Cell<Option<Found>> {
        &self.0.found
    }
}

/// Splits `name_locale_`. In `name__holder_locale_` it is the holder that is direct.
fn split_direct(spelling: &str) -> Option<(&str, &str)> {
    spelling.strip_suffix('_')?.rsplit_once('_').filter(|(simple, _)| !simple.contains("__"))
}

fn is_well_formed(spelling: &str) -> bool {
    const LONGEST: usize = 1024;
    let is_simple = |name: &str| {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && !name.ends_with('_')
    };
    spelling.len() <= LONGEST
        && match (split_direct(spelling), spelling.split_once("__")) {
            (Some((simple, locale)), _) => {
                is_simple(simple) && (locale.is_empty() || super::locales::is_locale_name(locale))
            }
            (None, Some((simple, holder))) => is_simple(simple) && is_well_formed(holder),
            (None, None) => is_simple(spelling),
        }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl std::hash::Hash for Name {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}
