//! `name_:` gives the name's value and erases the name, so that a verb can reuse the array.

use super::Name;
use crate::array::Noun;
use crate::error::{Error, Result};
use crate::eval::{Derived, Interpreter, Primitive, Value};

static ABANDON: Primitive = Primitive::adverb("_:", "Abandon", abandon);

/// For a word `name_:`, an operand and an adverb that together do its work.
pub fn abandoned(word: &[u8]) -> Option<[Value; 2]> {
    let name = Name::new(word.strip_suffix(b"_:")?).ok()?;
    Some([Noun::text(name.spelling()).into(), ABANDON.value()])
}

fn abandon(j: &mut Interpreter, spelling: &Value) -> Result<Derived> {
    let name = Name::new(spelling.noun()?.to_bytes()?)?;
    j.refuse_speculation()?;
    let value = j.lookup(&name)?.cloned().ok_or_else(|| Error::undefined(name.spelling()))?;
    j.erase(&name)?;
    Derived::value(value)
}
