//! `load` and `require`.

use super::addons::search::{self, Found};
use super::paths::path;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::input::Script;
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::files::disk;
use crate::kernel::memory;
use crate::vocabulary::foreigns::scripts;
use hashbrown::HashSet;
use std::path::PathBuf;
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Silently,
    Echoing,
    Once,
}

/// What `require` passes over: files by their full paths, and add-ons by their usual names.
#[derive(Default)]
struct Loaded(HashSet<PathBuf>);

/// The names are boxed, or else stand between spaces, unless the whole text names a file or a folder.
pub fn names(j: &mut Interpreter, y: &Noun) -> Result<Vec<Noun>> {
    let mut names = match y.try_atoms::<Noun>() {
        Some(names) => memory::to_vec(names)?,
        None if y.is_empty() || path(j, y)?.exists() => vec![y.clone()],
        None => {
            let text = y.to_bytes()?;
            let quoted_or_words = text
                .split(|&byte| byte == b'"')
                .enumerate()
                .flat_map(|(index, part)| part.split(move |byte| index % 2 == 0 && byte.is_ascii_whitespace()));
            quoted_or_words.map(Noun::text).collect()
        }
    };
    names.retain(|name| !name.is_empty());
    Ok(names)
}

fn load_each(j: &mut Interpreter, y: &Noun, manner: Manner) -> Result<Noun> {
    for name in names(j, y)? {
        match search::find(j, &name)? {
            Found::File(file) => load(j, disk::attempt(&file, std::path::absolute)?, manner, |_| scripts::open(&file))?,
            Found::Bundled(add_on) => load(j, add_on.name.into(), manner, |j| add_on.open(j))?,
            Found::Nothing => {}
        }
    }
    Ok(Noun::empty_table())
}

fn load(
    j: &mut Interpreter,
    key: PathBuf,
    manner: Manner,
    open: impl FnOnce(&mut Interpreter) -> Result<Script>,
) -> Result<()> {
    if !j.state::<Loaded>().0.insert(key.clone()) && manner == Manner::Once {
        return Ok(());
    }
    let outcome = run_apart(j, |j| {
        let mut script = open(j)?;
        script.echoes = manner == Manner::Echoing;
        Ok(script)
    });
    outcome.inspect_err(|_| _ = j.state::<Loaded>().0.remove(&key))
}

/// Runs a script in a frame of its own: its `=.` names end with it, and so does its choice of locale.
pub fn run_apart(j: &mut Interpreter, open: impl FnOnce(&mut Interpreter) -> Result<Script>) -> Result<()> {
    j.in_new_frame(&Rc::default(), |j| open(j).and_then(|script| scripts::run(j, script)))
}
