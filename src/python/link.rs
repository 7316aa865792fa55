//! What the caller of an interpreter shares with the parts of it that call Python back.

use crate::error::{Class, Error, Fact};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use std::cell::RefCell;

#[derive(Default)]
pub struct Link {
    /// What has been printed, while a caller is collecting that.
    pub printed: RefCell<Option<Vec<u8>>>,
    /// The last exception that became a J error, and the note in that error.
    raised: RefCell<Option<(String, PyErr)>>,
}

impl Link {
    /// The J error that carries an exception back to the caller. `try.` catches what `except Exception` would.
    pub fn carry(&self, py: Python, exception: PyErr) -> Error {
        let class = if exception.is_instance_of::<PyException>(py) { Class::Domain } else { Class::Attention };
        let note = format!("Python raised {exception}");
        let error = class.because(note.as_str());
        self.raised.replace(Some((note, exception)));
        error
    }

    /// Whether this is the error that carries the last exception, which J may instead have caught.
    pub fn is_carried_by(&self, error: &Error) -> bool {
        let raised = self.raised.borrow();
        matches!((&error.details().fact, &*raised), (Some(Fact::Note(note)), Some((own, _))) if note == own)
    }

    pub fn take_exception(&self) -> Option<PyErr> {
        self.raised.take().map(|(_, exception)| exception)
    }
}
