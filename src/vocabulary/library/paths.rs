//! `jpath`: the names of folders that may begin a path, such as `~temp`.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::names::Name;
use crate::eval::{INFINITE, Interpreter, Monad, Primitive, Value};
use crate::files::{disk, own_folders};
use std::env;
use std::path::{Path, PathBuf};

pub static BUILT_INS: &[Primitive] =
    &[Primitive::verb("jpath").monad(Monad::interpreted("Path", INFINITE, |j, y| expanded(j, &y)).help(
        "A path with forward slashes, and with ~ or a folder's name such as ~temp, ~addons or ~config spelled out.",
        "jpath 'a\\b.txt'",
    ))];

/// The path that a string stands for, boxed or not.
pub fn path(j: &mut Interpreter, name: &Noun) -> Result<PathBuf> {
    disk::path(&expanded(j, name.opened_atom())?)
}

fn expanded(j: &mut Interpreter, name: &Noun) -> Result<Noun> {
    expand(j, &disk::plausible_name(name)?.to_bytes()?, 0).map(Noun::text)
}

/// A folder may be given by way of another. Each dot after the `~` goes up one folder, as in `~.temp`.
fn expand(j: &mut Interpreter, path: &[u8], depth: usize) -> Result<Vec<u8>> {
    const DEEPEST: usize = 16;
    let path: Vec<u8> = path.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect();
    let (first, rest) = path.split_at(memchr::memchr(b'/', &path).unwrap_or(path.len()));
    let Some(Ok(dotted)) = first.strip_prefix(b"~").map(str::from_utf8) else { return Ok(path) };
    if depth == DEEPEST {
        return Err(Class::Limit.because(format!("the folder ~{dotted} is given by way of itself")));
    }
    let label = if dotted.is_empty() { "home" } else { dotted.trim_start_matches('.') };
    let holder = if dotted == "addons" { chosen_folder_holding(rest) } else { None };
    let Some(folder) = holder.map_or_else(|| named(j, label), |holder| Ok(Some(disk::name(holder))))? else {
        return Ok(path);
    };
    let mut folder = expand(j, &disk::plausible_name(&folder)?.to_bytes()?, depth + 1)?;
    for _ in label.len()..dotted.len() {
        folder.truncate(memchr::memrchr(b'/', &folder).unwrap_or(0));
    }
    Ok([&folder, rest].concat())
}

/// The folder in `MINIJ_ADDONS` that has the add-on which a path below `~addons` leads into.
fn chosen_folder_holding(below: &[u8]) -> Option<PathBuf> {
    let steps = str::from_utf8(below).ok()?.split('/').filter(|step| !step.is_empty());
    let add_on: PathBuf = steps.take(2).collect();
    let folders = env::var_os("MINIJ_ADDONS").filter(|_| add_on != Path::new(""))?;
    env::split_paths(&folders).flat_map(std::path::absolute).find(|folder| folder.join(&add_on).exists())
}

/// The library defines the two tables from [`standard`] on first use, so until then they can add nothing to it.
fn named(j: &mut Interpreter, label: &str) -> Result<Option<Noun>> {
    for table in ["UserFolders", "SystemFolders"] {
        let name = Name::new(table)?;
        let Some(Value::Noun(table)) = j.locales.find("j").and_then(|locale| j.locales.own_value(locale, &name)) else {
            continue;
        };
        for [key, folder] in table.to_boxes()?.as_chunks().0 {
            if *key.to_bytes()? == *label.as_bytes() {
                return Ok(Some(folder.clone()));
            }
        }
    }
    Ok(standard(label).map(disk::name))
}

fn standard(label: &str) -> Option<PathBuf> {
    match label {
        "home" | "user" | "User" => env::home_dir(),
        "Projects" => Some(env::home_dir()?.join("projects")),
        "temp" => Some(env::temp_dir()),
        "config" => own_folders::configuration(),
        "install" => own_folders::data(),
        "addons" | "system" => Some(own_folders::data()?.join(label)),
        "bin" => Some(env::current_exe().ok()?.parent()?.into()),
        _ => None,
    }
}
