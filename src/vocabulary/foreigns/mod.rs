//! The foreign conjunction. Each foreign has a primitive's record, spelled `m!:n`.
//!
//! Foreigns are J's system calls: m picks a family, such as 1 for files, and n a verb in it.

mod appearance;
mod checksums;
pub mod conversions;
mod debugging;
mod errors;
pub mod files;
mod folders;
mod host;
pub mod immediate;
pub mod locales;
pub mod names;
mod report;
mod representation;
pub mod scripts;
mod settings;
mod space;
mod time;
mod timestamps;
mod triangles;

use super::Family;
use super::verbs::numbers;
use crate::array::Noun;
use crate::error::{Class, Error, Result, Source};
use crate::eval::primitive::Role;
use crate::eval::{Derived, Interpreter, Primitive, Ranks, Value};
use crate::kernel::memory;
use hashbrown::HashMap;
use std::sync::{Arc, LazyLock};

pub static FAMILY: Family = &[&[Primitive::conjunction("!:", "Foreign", foreign)
    .help("The system's verbs, numbered by family: files, names, time, settings.", "3!:0 'text'")]];

static FOREIGNS: Family = &[
    scripts::FOREIGNS,
    files::FOREIGNS,
    folders::FOREIGNS,
    host::FOREIGNS,
    conversions::FOREIGNS,
    names::FOREIGNS,
    time::FOREIGNS,
    timestamps::FOREIGNS,
    space::FOREIGNS,
    triangles::FOREIGNS,
    immediate::FOREIGNS,
    numbers::MATRIX_FOREIGNS,
    numbers::SEED_FOREIGNS,
    settings::FOREIGNS,
    debugging::FOREIGNS,
    errors::FOREIGNS,
    locales::FOREIGNS,
    checksums::FOREIGNS,
    appearance::FOREIGNS,
    report::FOREIGNS,
    representation::FOREIGNS,
];

pub fn all() -> impl Iterator<Item = &'static Primitive> {
    FOREIGNS.iter().copied().flatten()
}

fn foreign(_: &mut Interpreter, m: &Value, n: &Value) -> Result<Derived> {
    static BY_NUMBERS: LazyLock<HashMap<(i64, i64), &Primitive>> =
        LazyLock::new(|| all().filter_map(|foreign| Some((numbers(foreign.spelling)?, foreign))).collect());
    let (family, member) = (m.noun()?.to_integer()?, n.noun()?.to_integer()?);
    match BY_NUMBERS.get(&(family, member)) {
        Some(&foreign) if matches!(foreign.role, Role::Verb) => Derived::verb(foreign.ranks, foreign),
        Some(foreign) => Derived::value(foreign.value()),
        None => {
            let feature = missing_feature(family, member)?;
            Derived::ambivalent(Ranks::INFINITE, move |_, _, _| Err(Error::nonce(&feature)))
        }
    }
}

fn numbers(spelling: &str) -> Option<(i64, i64)> {
    let (family, member) = spelling.split_once("!:")?;
    Some((family.parse().ok()?, member.parse().ok()?))
}

/// A foreign that only J has can be named in a script; it fails when it is applied.
fn missing_feature(family: i64, member: i64) -> Result<String> {
    let spelling = format!("{family}!:{member}");
    Ok(match (family, member) {
        (11, 0..) => format!("the window driver ({spelling})"),
        (15, 0..=24) => format!("DLL calls or raw memory ({spelling})"),
        (16, -20..=20) => format!("J's dictionaries and their hashing ({spelling})"),
        (1..=9 | 13 | 18 | 128, 0..=66) => format!("the foreign {spelling}"),
        _ => return Err(Class::Domain.because(format!("there is no foreign {spelling}"))),
    })
}

/// A list of boxed names, in order.
fn sorted_names<'a>(names: impl Iterator<Item = &'a str>) -> Noun {
    let mut names: Vec<&str> = names.collect();
    names.sort_unstable();
    names.dedup();
    Noun::collect(names.into_iter().map(Noun::text))
}

/// The boxed names that begin with one of the letters.
fn with_initials(letters: &Noun, names: &Noun) -> Result<Noun> {
    let letters = letters.to_bytes()?;
    let is_wanted = |name: &&Noun| name.atoms::<u8>().first().is_some_and(|initial| letters.contains(initial));
    Ok(Noun::collect(names.to_boxes()?.iter().filter(is_wanted).cloned()))
}

/// A string, if there is room for the few copies that the standard library makes of it without asking.
pub fn copyable_text(y: &Noun) -> Result<String> {
    /// Four copies of a character of four bytes.
    const BYTES_PER_ATOM: usize = 16;
    memory::try_room(y.require_rank(1)?.count().saturating_mul(BYTES_PER_ATOM))?;
    y.to_text()
}

/// A string as a sentence to run.
pub fn source(y: &Noun) -> Result<Arc<Source>> {
    Ok(Source::typed(memory::to_vec(&y.to_bytes()?)?))
}
