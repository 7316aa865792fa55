//! J's errors as `minij.JError`.

use crate::error::{Class, Error};
use crate::eval::Interpreter;
use crate::report::Report;
use pyo3::prelude::*;

/// An error that has been put into words.
pub struct Failure {
    class: Class,
    plain: String,
    coloured: String,
}

impl Failure {
    pub fn new(error: &Error) -> Self {
        Self::from_report(error.class(), &Report::new(error))
    }

    pub fn with_advice(j: &mut Interpreter, error: &Error) -> Self {
        Self::from_report(error.class(), &Report::new(error).with_advice(j, error))
    }

    fn from_report(class: Class, report: &Report) -> Self {
        Self { class, plain: report.render(false), coloured: report.render(true) }
    }

    pub fn into_exception(self, py: Python) -> PyErr {
        let status = if let Class::Exit(status) = self.class { Some(status) } else { None };
        let arguments = (self.plain.trim_end(), self.class.text(), self.coloured.trim_end(), status);
        let exception = py.import("minij._error").and_then(|module| module.call_method1("JError", arguments));
        exception.map_or_else(|other| other, PyErr::from_value)
    }
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        Python::attach(|py| Failure::new(&error).into_exception(py))
    }
}
