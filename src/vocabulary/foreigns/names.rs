//! `4!:` Names.

use super::scripts::ScriptFiles;
use super::{sorted_names, with_initials};
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::names::{Locales, Name};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive, Value};
use crate::files::disk;

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("4!:0").monad(Monad::interpreted("Name class", 0, class).help(
        "0 noun, 1 adverb, 2 conjunction, 3 verb, _1 undefined, _2 not a name.",
        "4!:0 'LF' ; 'each' ; 'absent' ; '1st'",
    )),
    Primitive::verb("4!:1")
        .monad(Monad::interpreted("Name list", INFINITE, list).help("The names of the classes y.", "{{ 4!:1 y }} 0"))
        .dyad(
            Dyad::interpreted("Name list by initial", [INFINITE; 2], |j, x, y| with_initials(&x, &list(j, y)?))
                .help("Those that begin with one of the letters x.", "'y' {{ x 4!:1 y }} 0"),
        ),
    Primitive::verb("4!:3").monad(
        Monad::interpreted("Scripts", INFINITE, |j, _| {
            Ok(Noun::collect(j.state::<ScriptFiles>().0.iter().map(disk::name)))
        })
        .help("The full path of each script file that has been run.", "# 4!:3 ''"),
    ),
    Primitive::verb("4!:4").monad(
        Monad::interpreted("Script of name", 0, origin)
            .help("The index in 4!:3 of the script that made a name, or _1.", "4!:4 <'absent'"),
    ),
    Primitive::verb("4!:55")
        .monad(Monad::interpreted("Erase name", 0, erase).help("Removes a name's value.", "4!:55 <'spare'")),
];

/// The text in a box, if there is room for the message that would say it is no name.
pub fn boxed_spelling(y: &Noun) -> Result<String> {
    super::copyable_text(&y.to_boxes()?[0])
}

/// The name in a box, if it is well formed.
fn boxed_name(y: &Noun) -> Result<Option<Name>> {
    Ok(Name::new(boxed_spelling(y)?.trim_ascii()).ok())
}

fn class(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    const UNDEFINED: i64 = -1;
    const INVALID: i64 = -2;
    Ok(Noun::atom(match boxed_name(&y)?.map(|name| j.lookup(&name)) {
        Some(Ok(value)) => value.map_or(UNDEFINED, |value| value.part() as i64),
        Some(Err(error)) if !error.class().is_catchable() => return Err(error),
        _ => INVALID,
    }))
}

pub fn list(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    const LOCALE: i64 = 6;
    let classes = y.to_integers()?;
    if classes.iter().any(|class| !matches!(*class, 0..=3 | LOCALE)) {
        return Err(Class::Domain.because("a class is 0, 1, 2 or 3, or 6 for locales"));
    }
    let locale = j.locales.current;
    if locale == Locales::Z {
        j.define_whole_library()?;
    }
    let is_listed = |value: Option<&Value>| value.is_some_and(|value| classes.contains(&(value.part() as i64)));
    let globals = j.locales.names(locale).filter(|name| is_listed(j.locales.own_value(locale, name)));
    let names: Vec<Name> = globals.chain(j.frames.names().filter(|name| is_listed(j.frames.get(name)))).collect();
    let locales = j.locales.all().filter(|&id| classes.contains(&LOCALE) && !j.locales.is_numbered(id));
    Ok(sorted_names(names.iter().map(Name::spelling).chain(locales.map(|id| j.locales.name(id)))))
}

fn origin(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let name = Name::new(boxed_spelling(&y)?)?;
    let locale = j.locale_of(&name)?;
    Ok(Noun::atom(j.locales.origin(locale, name.simple()).map_or(-1, i64::from)))
}

fn erase(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    Ok(Noun::atom(boxed_name(&y)?.is_some_and(|name| j.erase(&name).is_ok())))
}
