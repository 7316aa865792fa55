//! The names in `z` and a few elsewhere, each defined on first use so that start-up pays for none of them.
//!
//! In a library script an entry starts at a line `name =: …`, and ends with that sentence.

use super::{LocaleId, Locales, Name};
use crate::error::Result;
use crate::eval::Interpreter;
use crate::eval::input::Script;

/// The locales besides `z` in which the library has names. It spells those as locatives.
const HOMES: [&str; 2] = ["j", "jtask"];

impl Interpreter {
    /// Defines a name that a search from `locale` did not find, and says whether the library had it.
    pub(super) fn define_for(&mut self, locale: LocaleId, name: Name) -> Result<bool> {
        let searched = [locale].into_iter().chain(self.locales.path(locale).iter().copied());
        let homes: Vec<_> =
            searched.filter_map(|id| HOMES.iter().find(|&&home| home == self.locales.name(id))).collect();
        for home in homes {
            if self.define_from_library(Name::new(format!("{}_{home}_", name.spelling()))?)? {
                return Ok(true);
            }
        }
        self.define_from_library(name)
    }

    fn define_from_library(&mut self, name: Name) -> Result<bool> {
        if !self.locales.settled.insert(name) {
            return Ok(false);
        }
        if let Some(built_in) = self.vocabulary.built_ins.iter().find(|word| word.spelling == name.spelling()) {
            self.locales.assign(Locales::Z, name, built_in.value());
            return Ok(true);
        }
        let start = format!("\n{} =: ", name.spelling());
        let entry_in =
            |script: &&'static str| Some(&script[memchr::memmem::find(script.as_bytes(), start.as_bytes())? + 1..]);
        let Some(entry) = self.vocabulary.library.iter().find_map(entry_in) else { return Ok(false) };
        let outer = std::mem::replace(&mut self.locales.current, Locales::Z);
        let script = self.locales.script.take();
        let outcome = self.without_locals(|j| {
            j.reading(Script::new(entry.into(), None), |j| {
                j.read_sentence()?.map(|source| j.execute(&source)).transpose()
            })
        });
        (self.locales.current, self.locales.script) = (outer, script);
        if outcome.is_err() {
            // Ctrl-C or a full stack must not lose the name for good.
            self.locales.settled.remove(&name);
        }
        outcome.map(|_| true)
    }

    /// The spelling of every name that the library offers.
    pub fn library_names(&self) -> Vec<&'static str> {
        let lines = self.vocabulary.library.iter().flat_map(|script| script.lines());
        let written_in_j =
            lines.filter_map(|line| Some(line.split_once(" =: ")?.0)).filter(|name| !name.contains([' ', '\'']));
        self.vocabulary.built_ins.iter().map(|word| word.spelling).chain(written_in_j).collect()
    }

    /// Defines all of the library, for whoever lists the names in `z`.
    pub fn define_whole_library(&mut self) -> Result<()> {
        self.library_names().into_iter().try_for_each(|name| self.define_from_library(Name::new(name)?).map(drop))
    }
}
