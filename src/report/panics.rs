//! A bug in minij becomes a J error, and the session goes on.

use crate::error::{Class, Error, Result};
use crate::eval::Interpreter;
use crate::eval::names::Frames;
use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};

static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

/// Keeps a panic's message for the report, instead of printing it.
pub fn quieten() {
    panic::set_hook(Box::new(|panic| *LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner) = panic.to_string()));
}

/// The last defence: a panic becomes an error, and the interpreter returns to the top level.
pub fn guarded<T>(j: &mut Interpreter, work: impl FnOnce(&mut Interpreter) -> Result<T>) -> Result<T> {
    let locale = j.locales.current;
    panic::catch_unwind(AssertUnwindSafe(|| work(j))).unwrap_or_else(|panic| {
        (j.frames, j.recursion, j.locales.current, j.locales.caller) = (Frames::new(), None, locale, None);
        j.scripts.clear();
        j.debugger.reset();
        Err(internal_error(&*panic))
    })
}

fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let mut message = std::mem::take(&mut *LAST_PANIC.lock().unwrap_or_else(PoisonError::into_inner));
    // A program that embeds minij keeps its own hook.
    if message.is_empty() {
        message.extend(panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str)));
    }
    // These are how `dashu` and `stacker`, which cannot return an error, say that the system refused them.
    if message.ends_with("out of memory") || message.contains("failed to allocate stack") {
        return Class::OutOfMemory.because("there is no room to go on with this work");
    }
    Class::System.because(format!("this is a bug in minij, and your names are intact\n{message}"))
}
