//! Ctrl-C, with no signal handler of our own.
//!
//! Python's handler only notes a signal, for the main thread to act on when it next asks. So while the main thread
//! runs J, a heartbeat reminds it to ask. Whatever a handler raises stops the sentence, and then reaches the caller.

use crate::kernel::heartbeat::Heartbeat;
use crate::kernel::interrupt::asking;
use crate::kernel::{fork, stack};
use pyo3::prelude::*;
use std::cell::Cell;
use std::time::Duration;

/// Each look takes the GIL, which may mean a wait of 5 ms.
pub const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

static REMINDERS: Heartbeat =
    Heartbeat::new(BETWEEN_LOOKS, |is_running| if is_running { asking::remind() } else { asking::withdraw_reminder() });

thread_local! {
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
    /// Whether this is the main thread, and the generation of the process in which that was so.
    static IS_MAIN: Cell<(bool, usize)> = const { Cell::new((false, 0)) };
}

#[inline]
pub fn is_main_thread(py: Python) -> PyResult<bool> {
    if IS_MAIN.get().1 != fork::generation() {
        let threading = py.import("threading")?;
        let is_main =
            threading.call_method0("main_thread")?.getattr("ident")?.eq(threading.call_method0("get_ident")?)?;
        IS_MAIN.set((is_main, fork::generation()));
    }
    Ok(IS_MAIN.get().0)
}

/// Runs J on the main thread, and also gives what a signal handler raised meanwhile.
#[inline]
pub fn heeding<T>(work: impl FnOnce() -> T) -> (T, Option<PyErr>) {
    let result = REMINDERS.during(|| asking::during(Some(should_stop), work));
    (result, RAISED.take())
}

fn should_stop() -> bool {
    in_python(|py| py.check_signals()).map_err(|raised| RAISED.set(Some(raised))).is_err()
}

/// Runs Python's code in the middle of J's. Python then looks for signals itself.
pub fn in_python<T>(work: impl FnOnce(Python) -> T) -> T {
    stack::with_own(|| asking::during(None, || Python::attach(work)))
}
