//! `minij.J` and `minij.Verb`. Their doc comments are their docstrings.

use super::functions::{self, Table};
use super::to_j;
use super::turn::{KeptVerb, SharedInterpreter, Turn};
use super::{editing, from_j};
use crate::array::Noun;
use crate::display;
use crate::embedding::lines;
use crate::error::{Class, Error, Result};
use crate::eval::names::{Name, Scope};
use crate::eval::{self, Form, Interpreter, Value};
use pyo3::exceptions::{PyKeyError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use std::sync::Arc;

/// A J interpreter, with its own names and settings.
///
/// `j['a'] = value` assigns a name, and `j['+/ a']` gives the value of a sentence.
#[pyclass(frozen, weakref, mapping, module = "minij")]
pub struct J {
    shared: SharedInterpreter,
    functions: Table,
}

#[pymethods]
impl J {
    #[new]
    fn new(py: Python) -> PyResult<Self> {
        // The command needs no NumPy, so the module does not import it.
        py.import("numpy")?;
        let functions = Arc::new(PyDict::new(py).unbind());
        let shared = SharedInterpreter::new(|j, link| functions::install(j, functions.clone(), link.clone()));
        Ok(Self { shared, functions })
    }

    fn __getitem__<'py>(this: &Bound<'py, Self>, sentence: &str) -> PyResult<Bound<'py, PyAny>> {
        let py = this.py();
        let turn = this.get().shared.turn(py)?;
        match turn.compute(|j| evaluate(j, sentence))? {
            None => Ok(py.None().into_bound(py)),
            Some(Value::Noun(noun)) => from_j::value(py, noun),
            Some(Value::Verb(verb)) => Ok(Verb::new(this, &turn, verb)?.into_any()),
            Some(modifier) => Err(PyTypeError::new_err(format!(
                "Python has no form for a J {}; give it its operands, or define it with run()",
                modifier.part().name()
            ))),
        }
    }

    fn __setitem__(this: &Bound<Self>, name: &str, value: &Bound<PyAny>) -> PyResult<()> {
        let turn = this.get().shared.turn(this.py())?;
        let assign = |j: &mut Interpreter, value| j.assign(&Name::new(name)?, Scope::Global, value);
        let own_verb = value.cast::<Verb>().ok().map(Bound::get).filter(|verb| verb.j.is(this));
        if let Some(verb) = own_verb {
            let verb = turn.verb(verb.kept());
            // `j['f'] = j['f']` must not leave a name that refers to itself.
            return this.get().change_names(this.py(), &turn, |j| {
                let verb = j.resolved(verb);
                assign(j, verb.into())
            });
        }
        if !value.is_callable() {
            let noun = to_j::copied(value)?;
            return this.get().change_names(this.py(), &turn, |j| assign(j, noun.into()));
        }
        let own_name = value.getattr("__name__").and_then(|name| name.extract()).unwrap_or_else(|_| name.to_owned());
        let (verb, key) = turn.compute(|j| functions::new_verb(j, &own_name))?;
        this.get().functions.bind(this.py()).set_item(&*key, value)?;
        this.get().change_names(this.py(), &turn, |j| assign(j, verb))
    }

    fn __delitem__(&self, py: Python, name: &str) -> PyResult<()> {
        let turn = self.shared.turn(py)?;
        if !self.__contains__(py, name)? {
            return Err(PyKeyError::new_err(name.to_owned()));
        }
        self.change_names(py, &turn, |j| j.erase(&Name::new(name)?))
    }

    fn __contains__(&self, py: Python, name: &str) -> PyResult<bool> {
        self.shared.turn(py)?.compute(|j| Name::new(name).map_or(Ok(false), |name| Ok(j.lookup(&name)?.is_some())))
    }

    /// Runs lines of J up to the first error, and returns what the console would print.
    fn run<'py>(&self, py: Python<'py>, lines: &str) -> PyResult<Bound<'py, PyAny>> {
        let turn = self.shared.turn(py)?;
        let outer = turn.link().printed.replace(Some(Vec::new()));
        let outcome = turn.compute(|j| {
            let last = lines::run(j, lines)?;
            j.write(&last)
        });
        let printed = from_j::lossy_text(py, &turn.link().printed.replace(outer).unwrap_or_default())?;
        match outcome {
            Ok(()) => Ok(printed),
            Err(exception) => {
                if exception.is_instance(py, &py.import("minij._error")?.getattr("JError")?) {
                    exception.value(py).setattr("output", printed)?;
                }
                Err(exception)
            }
        }
    }

    /// A J verb as a Python function: `f(y)` is its monad, and `f(x, y)` its dyad.
    #[pyo3(name = "fn")]
    fn function<'py>(this: &Bound<'py, Self>, verb: &str) -> PyResult<Bound<'py, Verb>> {
        let turn = this.get().shared.turn(this.py())?;
        let nothing = || Class::Domain.because("there is no sentence here, and a verb is needed");
        Verb::new(this, &turn, turn.compute(|j| evaluate(j, verb)?.ok_or_else(nothing)?.verb().cloned())?)
    }

    /// Stops the call that another thread is making, which raises a `JError` of the kind `attention interrupt`.
    fn interrupt(&self) {
        self.shared.interrupt();
    }

    /// Runs a notebook's cell. The last result is returned as text, and all else goes to the console.
    fn _run_cell<'py>(&self, py: Python<'py>, lines: &str) -> PyResult<Bound<'py, PyAny>> {
        from_j::lossy_text(py, &self.shared.turn(py)?.compute(|j| lines::run(j, lines))?)
    }

    /// The end of `typed` that Tab would replace, and what it may become.
    fn _complete(&self, py: Python, typed: &str) -> PyResult<(String, Vec<String>)> {
        self.shared.turn(py)?.compute(|j| Ok(editing::complete(j, typed)))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&*self.functions)
    }
}

impl J {
    /// Afterwards it lets go of the Python functions that no verb uses any more.
    fn change_names(
        &self,
        py: Python,
        turn: &Turn,
        change: impl FnOnce(&mut Interpreter) -> Result<()>,
    ) -> PyResult<()> {
        for key in turn.compute(|j| change(j).map(|()| functions::unused_keys(j)))? {
            self.functions.bind(py).call_method1("pop", (&*key, py.None()))?;
        }
        Ok(())
    }
}

/// J takes a name that has no value for a verb, which would put the error off until it was called.
fn evaluate(j: &mut Interpreter, source: &str) -> Result<Option<Value>> {
    let value = lines::evaluate(j, source)?;
    match value.as_ref().and_then(Value::as_verb).map(eval::Verb::form) {
        Some(Form::Name(name)) if j.lookup(name)?.is_none() => Err(Error::undefined(name.spelling())),
        _ => Ok(value),
    }
}

/// A J verb. `f(y)` is its monad, and `f(x, y)` its dyad.
#[pyclass(frozen, weakref, module = "minij")]
pub struct Verb {
    j: Py<J>,
    /// It is there until this is dropped.
    kept: Option<KeptVerb>,
}

#[pymethods]
impl Verb {
    #[pyo3(signature = (*arguments))]
    fn __call__<'py>(&self, arguments: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
        let py = arguments.py();
        let count = arguments.len();
        if !(1..=2).contains(&count) {
            return Err(PyTypeError::new_err(format!("a J verb takes one or two arguments, not {count}")));
        }
        let turn = self.j.get().shared.turn(py)?;
        let verb = turn.verb(self.kept());
        to_j::with_loans(|converter| {
            let x = if count == 2 { Some(converter.noun(&*arguments.get_borrowed_item(0)?)?) } else { None };
            let y = converter.noun(&*arguments.get_borrowed_item(count - 1)?)?;
            from_j::value(py, turn.compute(|j| verb.as_self(j, |j| verb.apply(j, x, y)))?)
        })
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let turn = self.j.get().shared.turn(py)?;
        let text =
            turn.compute(|j| Noun::list(display::linear(j, &turn.verb(self.kept()).clone().into())?).to_text())?;
        Ok(format!("<J verb {text}>"))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.j)
    }
}

impl Verb {
    fn new<'py>(j: &Bound<'py, J>, turn: &Turn, verb: eval::Verb) -> PyResult<Bound<'py, Self>> {
        Bound::new(j.py(), Self { j: j.clone().unbind(), kept: Some(turn.keep(verb)) })
    }

    fn kept(&self) -> &KeptVerb {
        self.kept.as_ref().expect("the verb has not been dropped")
    }
}

impl Drop for Verb {
    fn drop(&mut self) {
        self.kept.take().into_iter().for_each(|verb| self.j.get().shared.discard(verb));
    }
}
