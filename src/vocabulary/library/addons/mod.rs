//! Add-ons: finding and installing J's own, and the few that are bundled for when those are not there.

mod csv;
mod fields;
pub(super) mod install;
mod manifest;
mod normal;
mod origin;
pub(super) mod search;

use crate::error::Result;
use crate::eval::input::Script;
use crate::eval::names::{Locales, Name};
use crate::eval::{Interpreter, Primitive};

/// An add-on inside the binary. It gives the results of J's own, and `help` reads its script as it does the library's.
pub struct AddOn {
    /// What people usually give to `load`.
    pub name: &'static str,
    /// The full names of the real scripts that it stands for.
    scripts: &'static [&'static str],
    pub built_ins: &'static [&'static [Primitive]],
    pub script: &'static str,
}

impl AddOn {
    /// Makes `z` current, and defines there the names in Rust that the script builds on.
    pub fn open(&self, j: &mut Interpreter) -> Result<Script> {
        j.locales.current = Locales::Z;
        for built_in in self.built_ins.iter().copied().flatten() {
            j.locales.assign(Locales::Z, &Name::new(built_in.spelling)?, built_in.value());
        }
        Ok(Script::new(self.script.into(), None))
    }
}

pub static ADD_ONS: &[AddOn] = &[
    AddOn {
        name: "stats",
        scripts: &[
            "stats/base/base",
            "stats/base/combinatorial",
            "stats/base/distribution",
            "stats/base/multivariate",
            "stats/base/random",
            "stats/base/univariate",
        ],
        built_ins: &[normal::BUILT_INS],
        script: concat!(
            include_str!("stats/univariate.ijs"),
            include_str!("stats/multivariate.ijs"),
            include_str!("stats/combinatorial.ijs"),
            include_str!("stats/distribution.ijs"),
            include_str!("stats/random.ijs"),
            include_str!("common.ijs"),
        ),
    },
    AddOn {
        name: "numeric",
        scripts: &["general/misc/numeric"],
        built_ins: &[],
        script: concat!(include_str!("numeric.ijs"), include_str!("common.ijs")),
    },
    AddOn { name: "trig", scripts: &["math/misc/trig"], built_ins: &[], script: include_str!("trig.ijs") },
    AddOn {
        name: "csv",
        scripts: &["tables/csv/csv", "tables/dsv/dsv"],
        built_ins: &[csv::BUILT_INS, fields::BUILT_INS],
        script: include_str!("csv.ijs"),
    },
    AddOn {
        name: "general/unittest",
        scripts: &["general/unittest/unittest"],
        built_ins: &[],
        script: include_str!("unittest.ijs"),
    },
    // The library has these names already.
    AddOn { name: "printf", scripts: &["format/printf/printf"], built_ins: &[], script: "" },
    AddOn { name: "unicode", scripts: &["convert/misc/unicode"], built_ins: &[], script: "" },
];
