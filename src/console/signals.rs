//! Ctrl-C. It stops the running sentence; away from the REPL it can end the process too.

use crate::files::rewrite;
use crate::kernel::{interrupt, signal};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

pub use signal::INTERRUPTED;

static IS_READING: AtomicBool = AtomicBool::new(false);
/// Counts each start and each end of a write, so it is odd during one.
static WRITE_EVENTS: AtomicUsize = AtomicUsize::new(0);

/// Where the handler cannot be set, Ctrl-C keeps its usual effect of ending the process.
pub fn handle_ctrl_c(is_repl: bool) {
    if signal::is_ctrl_c_ignored() {
        return;
    }
    let mut previous: Option<Instant> = None;
    _ = ctrlc::set_handler(move || {
        let is_insistent = previous.replace(Instant::now()).is_some_and(|time| time.elapsed() < Duration::from_secs(1));
        if !is_repl && (is_insistent || IS_READING.load(SeqCst)) {
            die();
        }
        interrupt::request();
        if !is_repl && is_stuck() {
            die();
        }
    });
}

/// Ends the process as Ctrl-C does, once no file is half written.
pub fn die() -> ! {
    let _pause = rewrite::pause();
    signal::die_of_ctrl_c()
}

/// Whether a standard stream keeps the sentence from stopping, as when nobody reads the output.
fn is_stuck() -> bool {
    std::thread::sleep(Duration::from_millis(100));
    let events = WRITE_EVENTS.load(SeqCst);
    if events % 2 == 1 {
        std::thread::sleep(Duration::from_millis(250));
    }
    let is_in_same_write = events % 2 == 1 && WRITE_EVENTS.load(SeqCst) == events;
    is_in_same_write || (interrupt::is_requested() && IS_READING.load(SeqCst))
}

/// Runs a read that may block. There is no sentence to stop meanwhile, so Ctrl-C ends the process.
pub fn while_reading<T>(read: impl FnOnce() -> T) -> T {
    IS_READING.store(true, SeqCst);
    let result = read();
    IS_READING.store(false, SeqCst);
    result
}

/// Runs a write that may block. If it does, Ctrl-C ends the process.
pub fn while_writing<T>(write: impl FnOnce() -> T) -> T {
    WRITE_EVENTS.fetch_add(1, SeqCst);
    let result = write();
    WRITE_EVENTS.fetch_add(1, SeqCst);
    result
}
