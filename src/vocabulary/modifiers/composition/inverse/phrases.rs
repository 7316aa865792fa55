//! The inverses of derived verbs, by the spelling of the dyad in them.
//! In each phrase v is the verb being inverted, and m is the noun of a bond.

use crate::eval::Verb;

pub type Table = &'static [(&'static str, &'static str)];

pub fn find(table: Table, dyad: &Verb) -> Option<&'static str> {
    let spelling = dyad.action().record()?.spelling;
    table.iter().find(|row| row.0 == spelling).map(|row| row.1)
}

/// `u~`
pub const REFLEXES: Table = &[
    ("+", "-:"),
    ("*", "%:"),
    ("j.", "0.5j_0.5&*"),
    // Newton's method on the logarithm.
    ("^", "(^. (+ % >:@^.@])^:_ (1 >. ^.))\"0 :. v"),
    (",", "<.@-:@# {. ] :. v"),
    (",:", "{. :. v"),
    (";", ">@{. :. v"),
];

/// `u/`
pub const INSERTS: Table = &[("*", "q:")];

/// `u/\`
pub const PREFIX_SCANS: Table = &[
    ("+", "(- |.!.0) :. v"),
    ("*", "(% |.!.1) :. v"),
    ("-", "((- |.!.0) *\"_1 $&1 _1@#) :. v"),
    ("%", "((% |.!.1) ^\"_1 $&1 _1@#) :. v"),
    ("=", "(= |.!.1) :. v"),
    ("~:", "(~: |.!.0) :. v"),
];

/// `u/\.`
pub const SUFFIX_SCANS: Table = &[
    ("+", "(- 1&(|.!.0)) :. v"),
    ("*", "(% 1&(|.!.1)) :. v"),
    ("-", "(+ 1&(|.!.0)) :. v"),
    ("%", "(* 1&(|.!.1)) :. v"),
    ("=", "(= 1&(|.!.1)) :. v"),
    ("~:", "(~: 1&(|.!.0)) :. v"),
];

/// `m&u`, whatever m is.
pub const LEFT_BONDS: Table = &[
    ("+", "(-m)&+"),
    ("*", "(%m)&*"),
    ("-", "m&-"),
    ("%", "m&%"),
    ("^", "m&^."),
    ("^.", "m&^"),
    ("%:", "^&m"),
    ("o.", "(-m)&o."),
    ("j.", "0j_1&*@(-&m)"),
    ("r.", "%&0j1@^.@(%&m)"),
    ("p..", "p.."),
    ("#:", "m&#."),
    ("#.", "m&#:"),
    ("%.", "%.@(+/ .*&(%.m))"),
    ("|.", "(-m)&|."),
    ("|:", "((m C.^:_1 i.@#@$) |: ]) :. v"),
    (",", "(#m)&}. :. v"),
    ("}.", "({.~ (- * m)&*@((|m)&+)@((#m)&{.@$)) :. v"),
    ("i.", "{&m"),
    ("A.", "(/:@(m&A.)@(i.@#) { ]) :. v"),
    ("C.", "(/:@(m&C.)@(i.@#) { ]) :. v"),
    ("\":", "\"."),
    ("22 b.", "v"),
    ("25 b.", "v"),
    ("32 b.", "(-m)&(32 b.)"),
    ("33 b.", "(-m)&(33 b.)"),
    ("34 b.", "(-m)&(34 b.)"),
    ("3!:1", "3!:2"),
];

/// `u&m`, whatever m is.
pub const RIGHT_BONDS: Table = &[
    ("+", "(-m)&+"),
    ("*", "(%m)&*"),
    ("-", "m&+"),
    ("%", "m&*"),
    ("^", "m&%:"),
    ("^.", "%:&m"),
    ("%:", "^.&m"),
    ("j.", "-&(j.m)"),
    ("r.", "%&(r.m)"),
    ("%.", "m&(+/ .*)"),
    (",", "(-#m)&}. :. v"),
    ("{", "m&i."),
    ("A.", "A.@(m&i.) :. v"),
    ("22 b.", "v"),
    ("25 b.", "v"),
];

/// `m&u` for a whole atom m, which for several verbs is a code that picks a function.
pub fn for_code(spelling: &str, code: i64) -> Option<&'static str> {
    Some(match (spelling, code) {
        ("p:", -1) => "p:",
        ("p:", 2) | ("q:", ..0) => "*/@(^/)\"2 :. v",
        ("p:", 3) => "*/",
        ("p:", 4 | -4) => "(-m)&p:",
        ("q:", 0..) => "(p:@i.@# */ .^ ])\"1 :. v",
        ("x:", -2 | -1 | 1 | 2) => "(-m)&x:",
        ("s:", -6..=-1 | 1..=6) => "(-m)&s:",
        ("u:", 1 | 2) => "(3 - m)&u:",
        ("u:", 3 | 4) => "(7 - m)&u:",
        ("u:", 7 | 8) => "(15 - m)&u:",
        ("3!:4", ..=-1 | 1..) => "(-m)&(3!:4)",
        ("3!:5", ..=-1 | 1..) => "(-m)&(3!:5)",
        ("}.", 1..) => "({.~ -@((|m)&+)@#) :. v",
        ("}.", _) => "({.~ (|m)&+@#) :. v",
        _ => return None,
    })
}

/// `m&#.` for an atom m: as many digits as the largest number needs.
pub const DIGITS: &str = "($&m@>:@<.@((^.~ |)&m)@(1&>.)@(>./)@:|@, #: ]) :. v";
