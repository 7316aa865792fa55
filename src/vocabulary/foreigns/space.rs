//! `7!:` Space.

use super::names::boxed_spelling;
use crate::array::{Noun, big};
use crate::display;
use crate::error::{Error, Result};
use crate::eval::names::Name;
use crate::eval::{INFINITE, Interpreter, Monad, Primitive, Value};
use crate::kernel::{interrupt, memory, stack};
use hashbrown::HashSet;

pub static FOREIGNS: &[Primitive] = &[
    Primitive::verb("7!:0").monad(
        Monad::interpreted("Space in use", INFINITE, in_use).help("The bytes that are in use now.", "0 <: 7!:0 ''"),
    ),
    Primitive::verb("7!:2").monad(
        Monad::interpreted("Space", 1, needed)
            .help("The most bytes that a sentence needs at once.", "8000 <: 7!:2 'i. 1000'"),
    ),
    Primitive::verb("7!:5").monad(
        Monad::interpreted("Space of name", 0, of_name)
            .help("The bytes that a name's value takes.", "8000 <: 7!:5 < 'big' [ big =: i. 1000"),
    ),
];

/// About what a block takes before its shape and its atoms.
const HEADER: usize = 48;

fn in_use(_: &mut Interpreter, _: Noun) -> Result<Noun> {
    Ok(Noun::from_count(memory::held()))
}

fn needed(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let source = super::source(&y)?;
    let (outcome, bytes) = memory::peak_during(|| j.execute(&source));
    outcome.map(|_| Noun::from_count(bytes))
}

/// A verb or a modifier is reckoned by its text.
fn of_name(j: &mut Interpreter, y: Noun) -> Result<Noun> {
    let name = Name::new(boxed_spelling(&y)?.trim_ascii())?;
    let bytes = match j.lookup(&name)?.cloned().ok_or_else(|| Error::undefined(name.spelling()))? {
        Value::Noun(noun) => size(&noun, &mut HashSet::new())?,
        value => HEADER + display::linear(j, &value)?.len(),
    };
    Ok(Noun::from_count(bytes))
}

/// Boxes that the noun holds many times over are counted once, or a small noun could take years to walk.
fn size(noun: &Noun, seen: &mut HashSet<*const Noun>) -> Result<usize> {
    stack::check()?;
    interrupt::poll()?;
    let own = HEADER + size_of_val(noun.shape()) + noun.count() * noun.kind().width() + big::digit_bytes(noun);
    let Some(boxes) = noun.try_atoms::<Noun>() else { return Ok(own) };
    if !seen.insert(boxes.as_ptr()) {
        return Ok(0);
    }
    boxes.iter().try_fold(own, |sum, contents| Ok(sum.saturating_add(size(contents, seen)?)))
}
