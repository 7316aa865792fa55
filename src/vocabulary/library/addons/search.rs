//! From what `load` is given to the script that it runs.
//!
//! A script of an add-on has one full name: its path below `~addons`, less `.ijs`. So `csv`, `tables/csv` and
//! `~addons/tables/csv/csv.ijs` all mean `tables/csv/csv`.

use super::{ADD_ONS, AddOn};
use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::Interpreter;
use crate::files::disk;
use crate::vocabulary::library::paths::path;
use std::path::{Path, PathBuf};

pub enum Found {
    File(PathBuf),
    Bundled(&'static AddOn),
    /// Its names are always there.
    Nothing,
}

/// J's standard scripts, whose names are in the library. Like J's console, minij passes over `gl2`.
const STANDARD: &str = "colib compare convert coutil dates dir dll files gl2 graphics/gl2 jregex libpath pacman regex \
    stdlib strings sysenv task text";

/// The add-ons whose work minij does itself, even if they are installed.
const OURS: &str = "graphics/plot graphics/viewmat dev/eformat dev/fold dev/lu dev/modular";

/// The scripts that may be loaded by their last name alone.
const WITH_SHORT_NAMES: &str = "api/gles/gles api/jni/jni convert/misc/unicode data/dict/dict data/jd/jd \
    data/jfiles/jfiles data/jmf/jmf data/odbc/odbc format/printf/printf general/misc/guid general/misc/inverted \
    general/misc/numeric general/misc/pack general/misc/parts general/misc/trace general/misc/validate \
    general/primitives/primitives graphics/afm/afm graphics/bmp/bmp graphics/color/color16 graphics/color/colortab \
    graphics/color/rgb graphics/graph/graph graphics/graph/jzgraph graphics/jpeg/jpeg graphics/plot/plot \
    graphics/png/png graphics/print/print graphics/viewmat/viewmat ide/ja/ja math/misc/trig tables/csv/csv \
    tables/wdooo/wdooo";

/// What some well-known add-ons need and minij lacks. A name with no slash stands for all the add-ons below it.
const NEEDS: [(&str, &str); 3] = [
    (
        "a DLL",
        "api arc/lz4 data/ddmysql data/ddsqlite data/jd data/jmf data/odbc data/sqlite math/arrayfire math/fftw \
         math/lapack2 net/jcs net/zmq tables/wdooo",
    ),
    ("a window", "debug/dissect demos games graphics/graph graphics/print gui ide"),
    ("J's dictionaries (16!:)", "data/dict"),
];

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|listed| listed == name)
}

/// An installed add-on comes before a bundled one, and both before a file that is named like an add-on.
pub fn find(j: &mut Interpreter, name: &Noun) -> Result<Found> {
    let file = path(j, name)?;
    let text = name.to_text()?.replace('\\', "/");
    let standard_name = text.strip_prefix("~system/main/").map_or(&*text, |name| name.trim_end_matches(".ijs"));
    if lists(STANDARD, standard_name) {
        return Ok(Found::Nothing);
    }
    let Some(script) = full_name(&text) else {
        return if file.exists() { Ok(Found::File(file)) } else { Err(no_script(standard_name, &file)) };
    };
    if is_ours(add_on_of(&script)) && (script.ends_with("/plot") || !script.starts_with("graphics/plot/")) {
        return Ok(Found::Nothing);
    }
    let installed = path(j, &Noun::text(format!("~addons/{script}.ijs")))?;
    match ADD_ONS.iter().find(|add_on| add_on.scripts.contains(&&*script)) {
        _ if installed.is_file() => Ok(Found::File(installed)),
        Some(add_on) => Ok(Found::Bundled(add_on)),
        None if file.is_file() => Ok(Found::File(file)),
        None if is_installed(j, add_on_of(&script))? => Err(absent(&installed)),
        None if file.with_added_extension("ijs").is_file() => Err(no_script(&text, &file)),
        None => Err(not_installed(&text, add_on_of(&script))),
    }
}

/// The full name of the add-on's script that a name stands for, if it is not simply a file.
pub fn full_name(name: &str) -> Option<String> {
    if let Some(script) = name.strip_prefix("~addons/").and_then(|below| below.strip_suffix(".ijs")) {
        return is_add_on_path(script).then(|| script.into());
    }
    let name = match name.strip_prefix("~addons/").unwrap_or(name) {
        "stats" => "stats/base",
        "dd" => "data/odbc",
        "debug" => "ide/qt/debugs",
        "jhs" => "ide/jhs/core",
        "qtide" => "ide/qt",
        name => name,
    };
    match name.split('/').collect::<Vec<_>>()[..] {
        [short] => WITH_SHORT_NAMES.split(' ').find(|full| full.rsplit('/').next() == Some(short)).map(String::from),
        _ if !is_add_on_path(name) => None,
        [_, last] => Some(format!("{name}/{last}")),
        _ => Some(name.into()),
    }
}

/// Whether it has two steps or more, each a plain word. Such a path cannot lead out of the folder of add-ons.
pub fn is_add_on_path(path: &str) -> bool {
    let is_plain = |character: char| character.is_alphanumeric() || matches!(character, '_' | '-');
    path.contains('/') && path.split('/').all(|step| !step.is_empty() && step.chars().all(is_plain))
}

/// The first two steps of a script's full name.
pub fn add_on_of(script: &str) -> &str {
    script.match_indices('/').nth(1).map_or(script, |(end, _)| &script[..end])
}

pub fn is_ours(add_on: &str) -> bool {
    lists(OURS, add_on)
}

pub fn is_installed(j: &mut Interpreter, add_on: &str) -> Result<bool> {
    Ok(path(j, &Noun::text(format!("~addons/{add_on}")))?.is_dir())
}

/// Why the add-on cannot work in minij, if that is known.
pub fn obstacle(add_on: &str) -> Option<String> {
    let family = add_on.split('/').next()?;
    let (need, _) = NEEDS.iter().find(|(_, add_ons)| lists(add_ons, add_on) || lists(add_ons, family))?;
    Some(format!("the add-on {add_on} needs {need}, which minij cannot use"))
}

fn absent(file: &Path) -> Error {
    disk::fault(file, &std::io::ErrorKind::NotFound.into())
}

fn no_script(name: &str, file: &Path) -> Error {
    match name {
        "socket" | "jsocket" => Error::nonce("sockets"),
        "jpm" | "project" | "tar" => Error::nonce(&format!("J's standard script {name}")),
        _ if file.with_added_extension("ijs").is_file() => {
            Class::FileName.because(format!("there is no file {name}, but there is {name}.ijs"))
        }
        _ => absent(file),
    }
}

fn not_installed(name: &str, add_on: &str) -> Error {
    Class::FileName.because(match obstacle(add_on) {
        Some(obstacle) => obstacle,
        None if is_ours(add_on) => format!("minij has a plot of its own, without {name}"),
        None => format!("the add-on {add_on} is not installed; to fetch it, type:  install '{add_on}'"),
    })
}
