//! The names in `z` and a few elsewhere, each defined on first use so that start-up pays for none of them.
//!
//! In a library script an entry starts at a line `name =: …`, and ends with that sentence.

use super::{LocaleId, Locales, Name};
use crate::error::Result;
use crate::eval::input::Script;
use crate::eval::{Interpreter, Primitive, Vocabulary};
use hashbrown::HashMap;

/// The locales besides `z` in which the library has names. It spells those as locatives.
const HOMES: [&str; 2] = ["j", "jtask"];

/// How the library defines a name.
#[derive(Clone, Copy)]
pub enum Entry {
    BuiltIn(&'static Primitive),
    /// The rest of a script, from the line that assigns the name.
    Written(&'static str),
}

impl Vocabulary {
    pub fn library_entries(&self) -> impl Iterator<Item = (&'static str, Entry)> {
        let written = self.library.iter().flat_map(|&script| {
            memchr::memmem::find_iter(script.as_bytes(), " =: ").filter_map(move |end| {
                let start = script[..end].rfind(['\n', ' ', '\''])? + 1;
                (script.as_bytes()[start - 1] == b'\n').then(|| (&script[start..end], Entry::Written(&script[start..])))
            })
        });
        self.built_ins.iter().map(|&word| (word.spelling, Entry::BuiltIn(word))).chain(written)
    }

    /// Of two entries for one name, the first counts.
    pub(in crate::eval) fn library_index(&self) -> HashMap<&'static str, Entry> {
        let mut index = HashMap::with_capacity(1024);
        self.library_entries().for_each(|(name, entry)| _ = index.entry(name).or_insert(entry));
        index
    }
}

impl Interpreter {
    /// Defines a name that a search from `locale` did not find, and says whether the library had it.
    pub(super) fn define_for(&mut self, locale: LocaleId, name: &Name) -> Result<bool> {
        let searched = [locale].into_iter().chain(self.locales.path(locale).iter().copied());
        let homes: Vec<_> =
            searched.filter_map(|id| HOMES.iter().find(|&&home| home == self.locales.name(id))).collect();
        for home in homes {
            if self.define_from_library(&format!("{}_{home}_", name.spelling()))? {
                return Ok(true);
            }
        }
        self.define_from_library(name.spelling())
    }

    fn define_from_library(&mut self, spelling: &str) -> Result<bool> {
        let (spelling, text) = match self.locales.library.remove_entry(spelling) {
            None => return Ok(false),
            Some((spelling, Entry::Written(text))) => (spelling, text),
            Some((_, Entry::BuiltIn(built_in))) => {
                self.locales.assign(Locales::Z, &Name::new(spelling)?, built_in.value());
                return Ok(true);
            }
        };
        let outer = std::mem::replace(&mut self.locales.current, Locales::Z);
        let script = self.locales.script.take();
        let outcome = self.without_locals(|j| {
            j.reading(Script::new(text.into(), None), |j| {
                j.repeatably(|j| j.read_sentence()?.map(|source| j.execute(&source)).transpose())
            })
        });
        (self.locales.current, self.locales.script) = (outer, script);
        if outcome.is_err() {
            // Ctrl-C or a full stack must not lose the name for good.
            self.locales.library.insert(spelling, Entry::Written(text));
        }
        outcome.map(|_| true)
    }

    /// The spelling of every name that the library offers.
    pub fn library_names(&self) -> Vec<&'static str> {
        self.vocabulary.library_entries().map(|(name, _)| name).collect()
    }

    /// Defines all of the library, for whoever lists the names in `z`.
    pub fn define_whole_library(&mut self) -> Result<()> {
        self.library_names().into_iter().try_for_each(|name| self.define_from_library(name).map(drop))
    }
}
