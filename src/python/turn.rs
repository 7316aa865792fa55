//! One thread at a time has an interpreter's *turn*. Only that thread may touch its nouns and verbs, whose counts of
//! references are not atomic.
//!
//! The thread may ask for the turn again from within a Python verb, which lends it the running interpreter.

#![expect(unsafe_code, reason = "an interpreter moves between threads as a whole")]

use super::errors::Failure;
use super::host::Console;
use super::link::Link;
use super::signals;
use crate::embedding::entry;
use crate::error::Result;
use crate::eval::{Interpreter, Verb};
use crate::kernel::interrupt::Interrupt;
use crate::kernel::{fork, stack};
use parking_lot::{Mutex, ReentrantMutex, ReentrantMutexGuard};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use std::cell::Cell;
use std::ptr::NonNull;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A value that only the thread with the turn touches.
struct Confined<T>(T);

// SAFETY: the lock orders the turns, and an interpreter shares no counted reference with any other.
unsafe impl<T> Send for Confined<T> {}
// SAFETY: as above.
unsafe impl<T> Sync for Confined<T> {}

impl<T> Confined<T> {
    fn into_inner(self) -> T {
        self.0
    }
}

/// Releases the GIL. `work` stays on this thread, and touches no Python object unless it takes the GIL again.
#[inline]
fn detached<T>(py: Python, work: impl FnOnce() -> T) -> T {
    let work = Confined(work);
    py.detach(|| Confined(work.into_inner()())).into_inner()
}

/// The interpreter, while no call is using it or a Python verb has lent it.
type Available = Rc<Cell<Option<NonNull<Interpreter>>>>;

struct Session {
    owned: NonNull<Interpreter>,
    available: Available,
    link: Rc<Link>,
}

impl Drop for Session {
    fn drop(&mut self) {
        // SAFETY: the pointer came from a box, and no turn outlasts the session.
        let j = unsafe { Box::from_raw(self.owned.as_ptr()) };
        stack::with_large(|| drop(j));
    }
}

pub struct SharedInterpreter {
    session: ReentrantMutex<Confined<Session>>,
    /// The generation of the process in which the last turn was taken.
    taken_in: AtomicUsize,
    /// Verbs that Python has finished with, which wait for a turn in which to be dropped.
    discarded: Mutex<Vec<KeptVerb>>,
    interrupt: Interrupt,
}

/// A verb that outlives the turn that made it. It must go back to its interpreter, to be used or discarded.
pub struct KeptVerb(Confined<Verb>);

impl SharedInterpreter {
    /// `prepare` must keep nothing of the interpreter's.
    pub fn new(prepare: impl FnOnce(&mut Interpreter, &Rc<Link>)) -> Self {
        let interrupt = Interrupt::default();
        let link = Rc::<Link>::default();
        let mut j = Box::new(entry::interpreter(Box::new(Console(link.clone())), &interrupt));
        prepare(&mut j, &link);
        let available = j.state::<Available>().clone();
        let owned = NonNull::from(Box::leak(j));
        available.set(Some(owned));
        Self {
            session: ReentrantMutex::new(Confined(Session { owned, available, link })),
            taken_in: fork::generation().into(),
            discarded: Mutex::default(),
            interrupt,
        }
    }

    /// Waits for the turn, with the GIL released and Ctrl-C heeded.
    #[inline]
    pub fn turn<'a>(&'a self, py: Python<'a>) -> PyResult<Turn<'a>> {
        let is_nested = self.session.is_owned_by_current_thread();
        let session = self.session.try_lock().map_or_else(|| self.wait(py), Ok)?;
        self.taken_in.store(fork::generation(), Relaxed);
        if !is_nested {
            self.interrupt.clear();
        }
        Ok(Turn { py, shared: self, session, is_nested })
    }

    #[cold]
    fn wait(&self, py: Python) -> PyResult<ReentrantMutexGuard<'_, Confined<Session>>> {
        if self.taken_in.load(Relaxed) != fork::generation() {
            return Err(PyRuntimeError::new_err(
                "another thread was using this J when the process forked; make a new J",
            ));
        }
        loop {
            match detached(py, || self.session.try_lock_for(signals::BETWEEN_LOOKS)) {
                Some(session) => return Ok(session),
                None => py.check_signals()?,
            }
        }
    }

    pub fn interrupt(&self) {
        self.interrupt.request();
    }

    pub fn discard(&self, verb: KeptVerb) {
        self.discarded.lock().push(verb);
    }
}

impl Drop for SharedInterpreter {
    fn drop(&mut self) {
        stack::with_large(|| self.discarded.get_mut().clear());
    }
}

pub struct Turn<'a> {
    py: Python<'a>,
    shared: &'a SharedInterpreter,
    session: ReentrantMutexGuard<'a, Confined<Session>>,
    is_nested: bool,
}

impl Turn<'_> {
    pub fn link(&self) -> &Link {
        &self.session.0.link
    }

    pub fn keep(&self, verb: Verb) -> KeptVerb {
        KeptVerb(Confined(verb))
    }

    /// The verb was kept in a turn of this same interpreter.
    pub fn verb<'a>(&'a self, kept: &'a KeptVerb) -> &'a Verb {
        &kept.0.0
    }

    /// Runs `work` among the global names, with the GIL released.
    #[inline]
    pub fn compute<T>(&self, work: impl FnOnce(&mut Interpreter) -> Result<T>) -> PyResult<T> {
        let Session { available, link, .. } = &self.session.0;
        let is_main_thread = signals::is_main_thread(self.py)?;
        let mut pointer = available.take().ok_or_else(|| {
            PyRuntimeError::new_err("this J is in the middle of a sentence, which only a Python verb may call into")
        })?;
        // SAFETY: whoever made the interpreter available does not use it until it is put back.
        let j = unsafe { pointer.as_mut() };
        let discarded = std::mem::take(&mut *self.shared.discarded.lock());
        let attempt = || {
            let outcome = entry::enter(j, |j| {
                drop(discarded);
                j.without_locals(work)
            });
            outcome.map_err(|error| (!link.is_carried_by(&error)).then(|| Box::new(report(j, error))))
        };
        let (outcome, signalled) =
            detached(self.py, || if is_main_thread { signals::heeding(attempt) } else { (attempt(), None) });
        available.set(Some(pointer));
        if !self.is_nested || signalled.is_some() {
            self.shared.interrupt.clear();
        }
        match (signalled, outcome, link.take_exception()) {
            (Some(exception), ..) | (_, Err(None), Some(exception)) => Err(exception),
            (_, Ok(result), _) => Ok(result),
            (_, Err(failure), _) => {
                Err(failure.expect("an error that carries no exception has a report").into_exception(self.py))
            }
        }
    }
}

#[cold]
fn report(j: &mut Interpreter, error: crate::error::Error) -> Failure {
    let failure = entry::enter(j, |j| Ok(Failure::with_advice(j, &error))).unwrap_or_else(|_| Failure::new(&error));
    j.last_error = Some(error);
    failure
}

/// Runs Python's code for a verb. Meanwhile that code may use the interpreter.
pub fn lending<T>(j: &mut Interpreter, work: impl FnOnce(Python) -> T) -> T {
    let available = j.state::<Available>().clone();
    entry::leave(j, |j| {
        available.set(Some(j.into()));
        let result = signals::in_python(work);
        available.set(None);
        result
    })
}
