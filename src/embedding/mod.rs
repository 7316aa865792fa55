//! The API for programs that embed minij. It wraps the interpreter's own types, which stay private.

pub mod entry;
pub mod lines;

use crate::array;
use crate::error::{self, Class};
use crate::eval::names::{Name, Scope};
use crate::eval::{self, Host, Stream, Value};
use crate::kernel::interrupt::Interrupt;
use crate::report::Report;
use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};

/// A J session, with its own names and settings. It stays on the thread that made it.
///
/// J code can read and write files and run commands, so give it only source that you trust.
pub struct Interpreter {
    j: eval::Interpreter,
    interrupt: Interrupt,
}

impl Interpreter {
    /// An interpreter whose `echo` writes to standard output.
    pub fn new() -> Self {
        Self::with_output(io::stdout())
    }

    /// An interpreter that sends all that J prints to `output`. It has no input to read.
    pub fn with_output(output: impl Write + 'static) -> Self {
        let interrupt = Interrupt::default();
        Self { j: entry::interpreter(Box::new(Output(output)), &interrupt), interrupt }
    }

    /// Runs lines of J up to the first error, and gives the last sentence's value if that is a noun.
    ///
    /// ```
    /// let mut j = minij::Interpreter::new();
    /// assert!(j.evaluate("mean =: +/ % #")?.is_none());
    /// assert_eq!(j.evaluate("mean 1 2 6")?.unwrap().atoms::<f64>()?[..], [3.0]);
    /// assert_eq!(j.evaluate("1 2 + 1 2 3").unwrap_err().class(), "length error");
    /// # Ok::<(), minij::Error>(())
    /// ```
    pub fn evaluate(&mut self, source: &str) -> Result<Option<Noun>, Error> {
        self.run(|j| Ok(lines::evaluate(j, source)?.as_ref().and_then(Value::as_noun).cloned().map(Noun)))
    }

    /// The noun that a name holds: `value error` if it has no value, and `domain error` if that is no noun.
    pub fn get(&mut self, name: &str) -> Result<Noun, Error> {
        self.run(|j| {
            Ok(Noun(j.lookup(&Name::new(name)?)?.ok_or_else(|| error::Error::undefined(name))?.noun()?.clone()))
        })
    }

    /// Does what `name =: noun` does.
    pub fn set(&mut self, name: &str, noun: impl Into<Noun>) -> Result<(), Error> {
        self.run(|j| j.assign(&Name::new(name)?, Scope::Global, noun.into().0.into()))
    }

    /// The text that the console would print for a noun, with its last line end.
    pub fn display(&mut self, noun: &Noun) -> Result<String, Error> {
        let bytes = self.run(|j| crate::display::show(j, &noun.0.clone().into()))?;
        Ok(String::from_utf8(bytes).unwrap_or_else(|fault| String::from_utf8_lossy(fault.as_bytes()).into()))
    }

    /// A function that any thread may call to stop this interpreter's running call with `attention interrupt`.
    /// It leaves other interpreters alone, and does nothing between calls.
    pub fn interrupter(&self) -> impl Fn() + Send + Sync + use<> {
        let interrupt = self.interrupt.clone();
        move || interrupt.request()
    }

    fn run<T>(&mut self, work: impl FnOnce(&mut eval::Interpreter) -> error::Result<T>) -> Result<T, Error> {
        self.interrupt.clear();
        let result = entry::enter(&mut self.j, work);
        self.interrupt.clear();
        result.map_err(|error| Error::new(&error))
    }
}

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

struct Output<W>(W);

impl<W: Write> Host for Output<W> {
    fn write(&mut self, _: Stream, bytes: &[u8]) -> error::Result<()> {
        self.0.write_all(bytes).map_err(|cause| Class::Interface.because(format!("cannot write the output: {cause}")))
    }

    fn read_line(&mut self, _: &str) -> error::Result<Option<Vec<u8>>> {
        Ok(None)
    }
}

/// A J array. Cloning one shares its atoms.
///
/// An [`Atom`] converts to an atom, a `Vec` of them to a list, and a `&str` to a list of its UTF-8 bytes.
#[derive(Clone, Debug)]
pub struct Noun(array::Noun);

/// A Rust type for J's atoms: `bool`, `i64`, `f64`, or `u8` for a character.
pub trait Atom: sealed::Atom {}

mod sealed {
    pub trait Atom: crate::array::Element {}
}

macro_rules! atoms {
    ($($type:ty),+) => {$(
        impl sealed::Atom for $type {}
        impl Atom for $type {}
    )+};
}

atoms!(bool, i64, f64, u8);

impl Noun {
    /// An array of these atoms, in row-major order, which it takes without a copy.
    /// It is a `length error` if the shape does not hold exactly that many.
    pub fn new<T: Atom>(shape: &[usize], atoms: Vec<T>) -> Result<Self, Error> {
        match array::shape::checked_count(shape).map_err(|error| Error::new(&error))? {
            count if count == atoms.len() => Ok(Self(array::Noun::new(shape, atoms))),
            count => {
                Err(Error::new(&Class::Length.because(format!("the shape holds {count} atoms, not {}", atoms.len()))))
            }
        }
    }

    /// The length of each axis. An atom has none.
    pub fn shape(&self) -> &[usize] {
        self.0.shape()
    }

    /// The atoms in row-major order: borrowed if they have this type, and otherwise converted.
    /// It is a `domain error` if J would not convert them, as from 2.5 to `i64`.
    pub fn atoms<T: Atom>(&self) -> Result<Cow<'_, [T]>, Error> {
        if let Some(atoms) = self.0.try_atoms() {
            return Ok(Cow::Borrowed(atoms));
        }
        self.0.to_atoms().map(|atoms| Cow::Owned(atoms.to_vec())).map_err(|error| Error::new(&error))
    }

    /// The contents of each box in row-major order, if the noun is boxed.
    pub fn boxes(&self) -> Option<Vec<Self>> {
        Some(self.0.try_atoms::<array::Noun>()?.iter().cloned().map(Self).collect())
    }
}

impl<T: Atom> From<T> for Noun {
    fn from(atom: T) -> Self {
        Self(array::Noun::atom(atom))
    }
}

impl<T: Atom> From<Vec<T>> for Noun {
    fn from(atoms: Vec<T>) -> Self {
        Self(array::Noun::list(atoms))
    }
}

impl From<&str> for Noun {
    fn from(text: &str) -> Self {
        Self(array::Noun::text(text))
    }
}

/// A J error. It displays as the report that the console would give, without colour or advice.
#[derive(Clone, Debug)]
pub struct Error {
    class: Class,
    report: String,
}

impl Error {
    fn new(error: &error::Error) -> Self {
        Self { class: error.class(), report: Report::new(error).render(false) }
    }

    /// J's name for it, such as `length error`.
    pub fn class(&self) -> &'static str {
        self.class.text()
    }

    /// The status, if this is no fault but a call of `exit`, which never ends the embedding program.
    pub fn exit_status(&self) -> Option<i32> {
        if let Class::Exit(status) = self.class { Some(status) } else { None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.report.trim_end())
    }
}

impl std::error::Error for Error {}
