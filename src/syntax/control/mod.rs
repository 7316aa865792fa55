//! Control structures, compiled to a flat list of instructions with jumps.
//! `grammar/control.ebnf` states the rules.
//!
//! ```text
//! while. y > 0 do. y =. y - 1 end.     0  Test  y > 0
//!                                      1  JumpUnlessTest 4
//!                                      2  Run   y =. y - 1
//!                                      3  Jump 0
//! ```

mod compiler;
mod program;

pub use compiler::compile;
pub use program::{Instruction, Operation, Program};

/// The control words that take no name.
pub const CONTROL_WORDS: [&str; 20] = [
    "assert.",
    "break.",
    "case.",
    "catch.",
    "catchd.",
    "catcht.",
    "continue.",
    "do.",
    "else.",
    "elseif.",
    "end.",
    "fcase.",
    "for.",
    "if.",
    "return.",
    "select.",
    "throw.",
    "try.",
    "while.",
    "whilst.",
];
/// The starts of those that do, as in `for_item.`
const NAMING_WORDS: [&str; 3] = ["for_", "goto_", "label_"];

/// Splits a control word into its entry in the lists above and the name that it carries.
pub fn control_word(spelling: &[u8]) -> Option<(&'static str, &[u8])> {
    let named = |&start: &&'static str| Some((start, spelling.strip_prefix(start.as_bytes())?.strip_suffix(b".")?));
    let plain = CONTROL_WORDS.into_iter().find(|word| word.as_bytes() == spelling);
    plain.map(|word| (word, &b""[..])).or_else(|| NAMING_WORDS.iter().find_map(named))
}
