//! Loading scripts: files, the names of J's standard scripts, and add-ons.

use super::addons::{ADD_ONS, AddOn};
use super::host::path;
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::input::Script;
use crate::eval::names::{Locales, Name};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::disk;
use crate::vocabulary::foreigns::scripts;
use hashbrown::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub static BUILT_INS: &[Primitive] = &[
    Primitive::verb("load")
        .monad(
            Monad::interpreted("Load", INFINITE, |j, y| load_each(j, &y, Manner::Silently))
                .help("Runs scripts, given by file name or by the name of an add-on.", "mean 1 2 6 [ load 'stats'"),
        )
        .dyad(
            Dyad::interpreted("Load and show", [INFINITE; 2], |j, x, y| {
                load_each(j, &y, if x.to_integer()? == 0 { Manner::Silently } else { Manner::Echoing })
            })
            .help("The same; if x is 1, their lines and results are shown.", "0 load 'stats'"),
        ),
    Primitive::verb("require").monad(
        Monad::interpreted("Require", INFINITE, |j, y| load_each(j, &y, Manner::Once))
            .help("Loads the scripts that have not been loaded yet.", "require 'strings regex'"),
    ),
];

/// The scripts whose names are always there.
const ALWAYS_LOADED: &[&str] = &[
    "colib",
    "compare",
    "convert",
    "coutil",
    "dates",
    "dir",
    "dll",
    "files",
    "format/printf",
    "format/printf/printf",
    "graphics/plot",
    "graphics/viewmat",
    "jregex",
    "plot",
    "printf",
    "regex",
    "stdlib",
    "strings",
    "sysenv",
    "task",
    "text",
    "unicode",
    "viewmat",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Silently,
    Echoing,
    Once,
}

/// What `require` passes over: files by their full paths, and add-ons by their usual names.
#[derive(Default)]
struct Loaded(HashSet<PathBuf>);

/// The names are boxed, or else stand between spaces, unless the whole text names a file.
fn load_each(j: &mut Interpreter, y: &Noun, manner: Manner) -> Result<Noun> {
    let names = match y.try_atoms::<Noun>() {
        Some(names) => names.to_vec(),
        None if y.is_empty() || path(y)?.is_file() => vec![y.clone()],
        None => {
            let text = y.to_bytes()?;
            let quoted_or_words = text
                .split(|&byte| byte == b'"')
                .enumerate()
                .flat_map(|(index, part)| part.split(move |byte| index % 2 == 0 && byte.is_ascii_whitespace()));
            quoted_or_words.map(Noun::text).collect()
        }
    };
    names.iter().filter(|name| !name.is_empty()).try_for_each(|name| load(j, name, manner))?;
    Ok(Noun::empty_table())
}

fn load(j: &mut Interpreter, name: &Noun, manner: Manner) -> Result<()> {
    let (text, path) = (name.to_text()?, path(name)?);
    let short_name = text.trim_start_matches("~addons/").trim_start_matches("~system/main/");
    let short_name = if short_name == text { short_name } else { short_name.trim_end_matches(".ijs") };
    if ALWAYS_LOADED.contains(&short_name) {
        return Ok(());
    }
    let add_on = ADD_ONS.iter().find(|add_on| add_on.names.contains(&short_name));
    if add_on.is_none() && !path.exists() {
        return Err(not_found(&text, &path));
    }
    let key = add_on.map_or_else(|| disk::attempt(&path, std::path::absolute), |add_on| Ok(add_on.names[0].into()))?;
    if !j.state::<Loaded>().0.insert(key.clone()) && manner == Manner::Once {
        return Ok(());
    }
    // The script gets a frame: its `=.` names end with it, and so does its choice of locale.
    let outcome = j.in_new_frame(&Rc::default(), |j| {
        let mut script = add_on.map_or_else(|| scripts::open(&path), |add_on| open(j, add_on))?;
        script.echoes = manner == Manner::Echoing;
        scripts::run(j, script)
    });
    outcome.inspect_err(|_| _ = j.state::<Loaded>().0.remove(&key))
}

/// Makes `z` current, and defines there the names that the add-on's script builds on.
fn open(j: &mut Interpreter, add_on: &AddOn) -> Result<Script> {
    j.locales.current = Locales::Z;
    for built_in in add_on.built_ins.iter().copied().flatten() {
        j.locales.assign(Locales::Z, Name::new(built_in.spelling)?, built_in.value());
    }
    Ok(Script::new(add_on.script.into(), None))
}

fn not_found(name: &str, path: &Path) -> Error {
    match name {
        "socket" | "jsocket" => Error::nonce("sockets"),
        "debug" | "debug/dissect" | "debug/lint" => Error::nonce("the debugger"),
        _ if path.extension().is_some() && !name.starts_with("~addons") => {
            disk::fault(path, &std::io::ErrorKind::NotFound.into())
        }
        _ => {
            let add_ons = ADD_ONS.iter().map(|add_on| add_on.names[0]).collect::<Vec<_>>().join(", ");
            Class::FileName.because(format!(
                "{name} is not a file, and minij lacks an add-on of that name; it has {add_ons}, printf, plot and viewmat"
            ))
        }
    }
}
