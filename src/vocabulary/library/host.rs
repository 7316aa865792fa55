//! The names that ask the operating system for what no foreign gives.

use super::paths::path;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use std::io::{self, IsTerminal};

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("frename").dyad(Dyad::interpreted("Rename", [INFINITE; 2], rename).help(
        "Gives the file or folder y the name x, and says whether it could.",
        "'b.txt' frename 'a.txt' [ 'hello' fwrite 'a.txt'",
    )),
    Primitive::verb("isatty").monad(
        Monad::new("Is a terminal", 0, is_terminal)
            .help("Whether standard input (0), output (1) or error (2) is a terminal.", "0 1 e.~ isatty 0"),
    ),
];

fn rename(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let (new, old) = (path(j, &x)?, path(j, &y)?);
    Ok(Noun::atom(std::fs::rename(old, new).is_ok()))
}

fn is_terminal(y: Noun) -> Result<Noun> {
    Ok(Noun::atom(i64::from(match y.to_integer()? {
        0 => io::stdin().is_terminal(),
        1 => io::stdout().is_terminal(),
        2 => io::stderr().is_terminal(),
        _ => false,
    })))
}
