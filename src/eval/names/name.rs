//! Names. Each occurrence remembers where it was last found, so that most look-ups do no hashing.

use super::locales::Found;
use crate::error::{Class, Result};
use std::cell::Cell;
use std::hash::BuildHasher;
use std::rc::Rc;

/// A well-formed name. Two are equal if they are spelled alike.
#[derive(Clone)]
pub struct Name(Rc<Entry>);

struct Entry {
    spelling: Box<str>,
    hash: u64,
    /// For a locative: the simple name, and its locale.
    parts: Option<(Name, Locative)>,
    found: Cell<Found>,
}

pub enum Locative {
    /// `name_locale_`
    Direct(Box<str>),
    /// `name__holder`, where the holder's value names the locale.
    Indirect(Name),
}

impl Name {
    /// The name with this spelling, or `ill-formed name`.
    pub fn new(spelling: impl AsRef<[u8]>) -> Result<Self> {
        match str::from_utf8(spelling.as_ref()) {
            Ok(spelling) if is_well_formed(spelling) => Ok(Self::well_formed(spelling)),
            _ => {
                let text = String::from_utf8_lossy(spelling.as_ref());
                Err(Class::IllFormedName.because(format!("'{text}' is not a name")))
            }
        }
    }

    fn well_formed(spelling: &str) -> Self {
        let parts = match (split_direct(spelling), split_indirect(spelling)) {
            (Some((simple, "")), _) => Some((simple, Locative::Direct("base".into()))),
            (Some((simple, locale)), _) => Some((simple, Locative::Direct(locale.into()))),
            (None, Some((simple, holder))) => Some((simple, Locative::Indirect(Self::well_formed(holder)))),
            (None, None) => None,
        };
        Self(Rc::new(Entry {
            spelling: spelling.into(),
            hash: foldhash::quality::FixedState::default().hash_one(spelling),
            parts: parts.map(|(simple, locative)| (Self::well_formed(simple), locative)),
            found: Cell::default(),
        }))
    }

    pub fn spelling(&self) -> &str {
        &self.0.spelling
    }

    #[inline]
    pub fn is_simple(&self) -> bool {
        self.0.parts.is_none()
    }

    /// The name without its locale.
    #[inline]
    pub fn simple(&self) -> &Self {
        self.0.parts.as_ref().map_or(self, |parts| &parts.0)
    }

    #[inline]
    pub fn locative(&self) -> Option<&Locative> {
        self.0.parts.as_ref().map(|parts| &parts.1)
    }

    /// Whether this is one of the names that a definition is given: x, y, u, v, m and n.
    pub fn is_parameter(&self) -> bool {
        matches!(self.spelling(), "x" | "y" | "u" | "v" | "m" | "n")
    }

    /// A byte of the hash, by which frames and locales rule out most names at a glance.
    #[inline]
    pub(super) fn bucket(&self) -> u8 {
        self.0.hash as u8
    }

    /// One of 64 bits, by its bucket.
    #[inline(always)]
    pub(super) fn bit(&self) -> u64 {
        1 << (self.0.hash % 64)
    }

    #[inline]
    pub(super) fn found(&self) -> &Cell<Found> {
        &self.0.found
    }
}

fn split_indirect(spelling: &str) -> Option<(&str, &str)> {
    let at = spelling.as_bytes().windows(2).position(|pair| pair == b"__")?;
    Some((&spelling[..at], &spelling[at + 2..]))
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
        && match (split_direct(spelling), split_indirect(spelling)) {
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
        self.0.hash == other.0.hash && (Rc::ptr_eq(&self.0, &other.0) || self.spelling() == other.spelling())
    }
}

impl Eq for Name {}

impl std::hash::Hash for Name {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
