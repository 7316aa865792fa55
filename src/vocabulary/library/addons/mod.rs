//! The add-ons inside the binary. They answer to the names of J's own, and give the same results.

mod csv;
mod fields;
mod normal;

use crate::eval::Primitive;

/// Loading an add-on defines its names in `z`: first those written in Rust, then those in its script.
pub struct AddOn {
    /// The usual one comes first.
    pub names: &'static [&'static str],
    pub built_ins: &'static [&'static [Primitive]],
    pub script: &'static str,
}

pub static ADD_ONS: &[AddOn] = &[
    AddOn {
        names: &[
            "stats",
            "stats/base",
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
        names: &["numeric", "general/misc/numeric"],
        built_ins: &[],
        script: concat!(include_str!("numeric.ijs"), include_str!("common.ijs")),
    },
    AddOn { names: &["trig", "math/misc/trig"], built_ins: &[], script: include_str!("trig.ijs") },
    AddOn {
        names: &["csv", "tables/csv", "tables/csv/csv", "tables/dsv", "tables/dsv/dsv"],
        built_ins: &[csv::BUILT_INS, fields::BUILT_INS],
        script: include_str!("csv.ijs"),
    },
    AddOn {
        names: &["general/unittest", "general/unittest/unittest"],
        built_ins: &[],
        script: include_str!("unittest.ijs"),
    },
];
