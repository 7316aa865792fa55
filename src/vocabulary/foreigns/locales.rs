//! `18!:` Locales.

use super::{sorted_names, with_initials};
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::names::{LocaleId, is_locale_name, locale_name};
use crate::eval::{Dyad, INFINITE, Interpreter, Monad, Primitive};
use crate::kernel::memory;

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("18!:0").monad(
        Monad::interpreted("Locale class", 0, class)
            .help("0 named, 1 numbered, _1 absent, _2 not a locale's name.", "18!:0 'base' ; 'absent' ; 'not one'"),
    ),
    Primitive::verb("18!:1")
        .monad(
            Monad::interpreted("Locale list", INFINITE, list)
                .help("The named (0) or numbered (1) locales.", "18!:1 ] 0"),
        )
        .dyad(
            Dyad::interpreted("Locale list by initial", [INFINITE; 2], |j, x, y| with_initials(&x, &list(j, y)?))
                .help("Those that begin with one of the letters x.", "'z' 18!:1 ] 0"),
        ),
    Primitive::verb("18!:2")
        .monad(Monad::interpreted("Path", 0, path).help("The locales searched after this one.", "18!:2 <'base'"))
        .dyad(
            Dyad::interpreted("Set path", [1, 0], set_path)
                .help("Sets the locales searched after this one.", "('tools' ; 'z') 18!:2 <'shop'"),
        ),
    Primitive::verb("18!:3")
        .monad(
            Monad::interpreted("Create locale", INFINITE, create)
                .help("Makes a locale; for an empty y, a numbered one.", "18!:3 <'shop'"),
        )
        .dyad(
            Dyad::interpreted("Create locale with size", [0, INFINITE], |j, _, y| create(j, y))
                .help("The same. A locale grows as needed, so the size x is ignored.", "4 (18!:3) <'shop'"),
        ),
    Primitive::verb("18!:4")
        .monad(Monad::interpreted("Switch locale", INFINITE, switch).help("Makes a locale current.", "18!:4 <'base'")),
    Primitive::verb("18!:5").monad(
        Monad::interpreted("Current locale", INFINITE, |j, _| Ok(boxed_name(j, j.locales.current)))
            .help("The name of the current locale.", "18!:5 ''"),
    ),
    Primitive::verb("18!:55")
        .monad(Monad::interpreted("Erase locale", 0, erase).help("Removes a locale and its names.", "18!:55 <'shop'")),
];

fn boxed_name(j: &mut Interpreter, locale: LocaleId) -> Noun {
    Noun::text(j.locales.name(locale)).boxed()
}

fn locale(j: &mut Interpreter, y: &Noun) -> Result<LocaleId> {
    j.locales.find_or_create(&locale_name(y)?)
}

fn class(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let name = locale_name(&y)?;
    Ok(Noun::atom::<i64>(match j.locales.find(&name) {
        Some(locale) => j.locales.is_numbered(locale).into(),
        None if is_locale_name(&name) => -1,
        None => -2,
    }))
}

fn list(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let classes = y.to_atoms::<bool>()?;
    let wanted = j.locales.all().filter(|&locale| classes.contains(&j.locales.is_numbered(locale)));
    Ok(sorted_names(wanted.map(|locale| j.locales.name(locale))))
}

fn path(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let locale = locale(j, &y)?;
    Ok(Noun::collect(j.locales.path(locale).iter().map(|&step| Noun::text(j.locales.name(step)))))
}

fn set_path(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let path = memory::try_collect(x.items().map(|step| locale(j, &step?)))?;
    let locale = locale(j, &y)?;
    j.locales.set_path(locale, memory::to_vec(&path)?);
    Ok(Noun::empty_table())
}

fn create(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    if y.opened_atom().is_empty() {
        let locale = j.locales.create_numbered();
        return Ok(boxed_name(j, locale));
    }
    if locale_name(&y)?.starts_with(|first: char| first.is_ascii_digit()) {
        return Err(Class::Domain.because("a numbered locale cannot be given its number"));
    }
    let locale = locale(j, &y)?;
    if j.locales.names(locale).next().is_some() {
        return Err(Class::Locale.because(format!("the locale {} exists, and holds names", j.locales.name(locale))));
    }
    Ok(boxed_name(j, locale))
}

/// Takes the name boxed or open.
pub fn switch(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    j.locales.current = locale(j, &if y.kind().is_text() { y.boxed() } else { y })?;
    Ok(Noun::empty_table())
}

fn erase(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let name = locale_name(&y)?;
    match j.locales.find(&name) {
        Some(locale) => j.locales.destroy(locale),
        None if !is_locale_name(&name) => {
            return Err(Class::IllFormedName.because(format!("'{name}' is not a locale name")));
        }
        None => {}
    }
    j.locales.clear_destroyed(|locale| j.frames.returns_to(locale));
    Ok(Noun::atom(true))
}
