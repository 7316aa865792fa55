//! A second interpreter that can touch nothing outside itself. `help` runs its examples there, and
//! a report tries its advice there before giving it.

use crate::array::Noun;
use crate::error::{Class, Error, Result};
use crate::eval::primitive::Role;
use crate::eval::{Derived, Dyad, Host, INFINITE, Interpreter, Primitive, Stream, Value};
use crate::kernel::memory;
use crate::kernel::tolerance::Tolerance;
use crate::vocabulary::{foreigns, library};
use std::cell::RefCell;
use std::rc::Rc;

/// A host with no input, which keeps what is written to it.
#[derive(Clone, Default)]
pub struct Capture(Rc<RefCell<Vec<u8>>>);

impl Capture {
    pub fn take(&self) -> String {
        String::from_utf8_lossy(&self.0.take()).into_owned()
    }
}

impl Host for Capture {
    fn write(&mut self, _: Stream, bytes: &[u8]) -> Result<()> {
        let kept = &mut *self.0.borrow_mut();
        memory::extend(kept, bytes)
    }

    fn read_line(&mut self, _: &str) -> Result<Option<Vec<u8>>> {
        Ok(None)
    }
}

/// The class of error by which the sandbox refuses to reach outside.
pub const REFUSAL: Class = Class::Interface;

/// Whether anything was refused. The code that was may have caught the error and gone on.
#[derive(Default)]
struct WasRefused(bool);

fn refusal(j: &mut Interpreter) -> Error {
    j.state::<WasRefused>().0 = true;
    REFUSAL.into()
}

/// Runs `work` in a new sandbox, and also gives what it printed.
pub fn run<T>(work: impl FnOnce(&mut Interpreter) -> Result<T>) -> Result<(T, String)> {
    let mut vocabulary = super::vocabulary();
    vocabulary.primitives.retain(|word| word.spelling != FOREIGN.spelling);
    vocabulary.primitives.push(&FOREIGN);
    let own = [crate::broadcast::BUILT_INS, super::BUILT_INS, super::trace::BUILT_INS];
    vocabulary.built_ins = library::SELF_CONTAINED.iter().copied().chain(own).flatten().collect();
    let output = Capture::default();
    let mut j = Interpreter::new(vocabulary, Box::new(output.clone()));
    let result = Tolerance::current().during(|| work(&mut j));
    // The names that reach outside are missing here, and the library may have caught that too.
    let missed_a_name = j.last_error.as_ref().is_some_and(|error| error.class() == Class::Value);
    if missed_a_name || j.state::<WasRefused>().0 { Err(REFUSAL.into()) } else { Ok((result?, output.take())) }
}

static FOREIGN: Primitive = Primitive::conjunction("!:", "Foreign", harmless_foreign);
static PRINT: Primitive = Primitive::verb("1!:2").dyad(Dyad::interpreted("Print", [INFINITE, 0], print));

fn harmless_foreign(j: &mut Interpreter, m: &Value, n: &Value) -> Result<Derived> {
    const HARMLESS: [i64; 9] = [3, 4, 5, 7, 8, 9, 13, 18, 128];
    let numbers = [m.noun()?.to_integer()?, n.noun()?.to_integer()?];
    match foreigns::FAMILY.iter().copied().flatten().find(|word| word.spelling == "!:").map(|word| word.role) {
        Some(Role::Conjunction(foreign)) if HARMLESS.contains(&numbers[0]) => foreign(j, m, n),
        _ if numbers == [1, 2] => Derived::verb(PRINT.ranks, &PRINT),
        _ => Err(refusal(j)),
    }
}

/// `1!:2`, for the screen alone.
fn print(j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
    let write = foreigns::all().find(|word| word.spelling == PRINT.spelling);
    let is_screen = matches!(y.to_integer(), Ok(2 | 4 | 5));
    write.filter(|_| is_screen).ok_or_else(|| refusal(j))?.value().verb()?.dyad(j, x, y)
}
