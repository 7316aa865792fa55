//! Python functions as verbs.
//!
//! Such a verb is written `'norm#1' Python`, so it can be shown, fixed and put in a gerund like any other. The string is
//! a key to a `dict` of the functions, where Python's collector can see them.

use super::link::Link;
use super::{from_j, to_j, turn};
use crate::array::Noun;
use crate::error::{Class, Result};
use crate::eval::names::{Locales, Name};
use crate::eval::{Derived, Interpreter, Primitive, Ranks, Value};
use crate::kernel::stack;
use pyo3::exceptions::PyRecursionError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::rc::Rc;
use std::sync::Arc;

static ADVERB: Primitive = Primitive::adverb("Python", "Python", derive);

pub type Table = Arc<Py<PyDict>>;

#[derive(Default)]
struct Functions {
    /// Each verb holds its key, so a key that is held only here is no longer needed.
    keys: Vec<Rc<str>>,
    made: usize,
    owner: Option<(Table, Rc<Link>)>,
}

pub fn install(j: &mut Interpreter, table: Table, link: Rc<Link>) {
    j.state::<Functions>().owner = Some((table, link));
}

/// A verb for a function of this name, and the key under which the caller must put the function in the table.
pub fn new_verb(j: &mut Interpreter, name: &str) -> Result<(Value, Rc<str>)> {
    // A gerund refers to the adverb by its name.
    j.locales.assign(Locales::Z, &Name::new(ADVERB.spelling)?, ADVERB.value());
    let functions = j.state::<Functions>();
    functions.made += 1;
    let key: Rc<str> = format!("{name}#{}", functions.made).into();
    functions.keys.push(key.clone());
    Ok((j.combine(&[Noun::text(&*key).into(), ADVERB.value()])?, key))
}

/// The keys that no verb holds any more, which the caller should take out of the table.
pub fn unused_keys(j: &mut Interpreter) -> Vec<Rc<str>> {
    j.state::<Functions>().keys.extract_if(.., |key| Rc::strong_count(key) == 1).collect()
}

fn derive(j: &mut Interpreter, m: &Value) -> Result<Derived> {
    let wanted = m.noun()?.to_text()?;
    let Functions { keys, owner, .. } = j.state();
    let found = keys.iter().find(|key| ***key == *wanted).cloned().zip(owner.clone());
    let (key, (table, link)) =
        found.ok_or_else(|| Class::Domain.because(format!("there is no Python function {wanted}")))?;
    Derived::ambivalent(Ranks::INFINITE, move |j, x, y| {
        turn::lending(j, |py| {
            let function = table.bind(py).as_any().get_item(&*key);
            function.and_then(|function| call(&function, x, y)).map_err(|exception| link.carry(py, exception))
        })
    })
}

fn call(function: &Bound<PyAny>, x: Option<Noun>, y: Noun) -> PyResult<Noun> {
    /// Python counts its own calls, but not the stack that minij's take between them.
    const LEAST_STACK: usize = 64 << 10;
    if stack::own_room().is_some_and(|room| room < LEAST_STACK) {
        return Err(PyRecursionError::new_err("Python and J have called each other too deeply"));
    }
    let py = function.py();
    let y = from_j::value(py, y)?;
    let result = match x {
        Some(x) => function.call1((from_j::value(py, x)?, y))?,
        None => function.call1((y,))?,
    };
    if result.is_none() { Ok(Noun::empty_table()) } else { to_j::copied(&result) }
}
