//! `M.`: a verb that remembers its results. As in J, it does so only for arguments that are whole atoms.

use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::{Derived, Interpreter, Primitive, Value};
use crate::kernel::numbers::Number;
use hashbrown::HashMap;
use std::cell::RefCell;

pub static PRIMITIVES: &[Primitive] = &[Primitive::adverb("M.", "Memo", memo).help(
    "Applies u, and remembers its results for arguments that are whole numbers.",
    "]`($:@<: + $:@(-&2))@.(>&1) M. 70",
)];

fn memo(j: &mut Interpreter, u: &Value) -> Result<Derived> {
    j.refuse_speculation()?;
    let (u, results) = (u.verb()?.clone(), RefCell::new(HashMap::<_, Noun>::new()));
    Derived::ambivalent(u.ranks(), move |j, x, y| {
        let Some(key) = key(x.as_ref(), &y) else { return u.apply(j, x, y) };
        if let Some(known) = results.borrow().get(&key) {
            return Ok(known.clone());
        }
        let result = u.apply(j, x, y)?;
        let mut results = results.borrow_mut();
        results.try_reserve(1).map_err(|_| Class::OutOfMemory.because("M. has no room for more results"))?;
        results.insert(key, result.clone());
        Ok(result)
    })
}

#[inline]
fn key(x: Option<&Noun>, y: &Noun) -> Option<(Option<i64>, i64)> {
    Some((if let Some(x) = x { Some(whole_atom(x)?) } else { None }, whole_atom(y)?))
}

#[inline]
fn whole_atom(noun: &Noun) -> Option<i64> {
    match noun.as_number() {
        Some(Number::Float(float)) if float.fract() != 0.0 => None,
        _ if noun.rank() == 0 && noun.kind().is_numeric() => noun.to_integer().ok(),
        _ => None,
    }
}
