//! J's input and output, which go by way of `minij._console` unless the caller is collecting them.

use super::link::Link;
use super::signals::in_python;
use crate::error::Result;
use crate::eval::{Host, Stream};
use crate::kernel::memory;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::rc::Rc;

pub struct Console(pub Rc<Link>);

impl Console {
    fn ask<T>(&self, request: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Result<T> {
        in_python(|py| {
            let console = py.import("minij._console").and_then(|module| module.getattr("current"));
            console.and_then(|console| request(&console)).map_err(|exception| self.0.carry(py, exception))
        })
    }
}

impl Host for Console {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<()> {
        if let (Stream::Output, Some(printed)) = (stream, &mut *self.0.printed.borrow_mut()) {
            memory::grow(printed, bytes.len())?;
            printed.extend_from_slice(bytes);
            return Ok(());
        }
        let method = if stream == Stream::Output { "write" } else { "write_error" };
        self.ask(|console| console.call_method1(method, (super::from_j::lossy_text(console.py(), bytes)?,)).map(drop))
    }

    fn read_line(&mut self, _: &str) -> Result<Option<Vec<u8>>> {
        self.ask(|console| Ok(console.call_method0("read_line")?.extract::<Option<String>>()?.map(String::into_bytes)))
    }

    fn shows_pictures(&self) -> bool {
        self.0.printed.borrow().is_none()
            && self.ask(|console| console.call_method0("shows_pictures")?.is_truthy()).unwrap_or(false)
    }

    fn show_picture(&mut self, png: &[u8], svg: &str) -> Result<()> {
        self.ask(|console| console.call_method1("show_picture", (PyBytes::new(console.py(), png), svg)).map(drop))
    }
}
