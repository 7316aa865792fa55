//! The names that ask the operating system for what no foreign gives.

use crate::array::Noun;
use crate::error::Result;
use crate::eval::{Dyad, INFINITE, Monad, Primitive};
use crate::files::disk;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("jpath").monad(
        Monad::new("Path", INFINITE, |y| expanded(&y))
            .help("A path with forward slashes, and with ~, ~home, ~user or ~temp spelled out.", "jpath 'a\\b.txt'"),
    ),
    Primitive::verb("frename").dyad(Dyad::new("Rename", [INFINITE; 2], rename).help(
        "Gives the file or folder y the name x, and says whether it could.",
        "'b.txt' frename 'a.txt' [ 'hello' fwrite 'a.txt'",
    )),
    Primitive::verb("isatty").monad(
        Monad::new("Is a terminal", 0, is_terminal)
            .help("Whether standard input (0), output (1) or error (2) is a terminal.", "0 1 e.~ isatty 0"),
    ),
];

fn expanded(name: &Noun) -> Result<Noun> {
    let path: Vec<u8> =
        disk::plausible_name(name)?.to_bytes()?.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect();
    let (first, rest) = path.split_at(memchr::memchr(b'/', &path).unwrap_or(path.len()));
    let folder = match first {
        b"~" | b"~home" | b"~user" => std::env::home_dir(),
        b"~temp" => Some(std::env::temp_dir()),
        _ => None,
    };
    Ok(Noun::text([folder.as_ref().map_or(first, |folder| folder.as_os_str().as_encoded_bytes()), rest].concat()))
}

pub fn path(name: &Noun) -> Result<PathBuf> {
    disk::path(&expanded(name.opened_atom())?)
}

fn rename(x: Noun, y: Noun) -> Result<Noun> {
    let (new, old) = (path(&x)?, path(&y)?);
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
