//! Ctrl-C. It stops the running sentence; away from the REPL it can end the process too.

use crate::kernel::interrupt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// What a shell reports for a process that Ctrl-C ended.
pub const INTERRUPTED: u8 = 130;

static IS_WAITING: AtomicBool = AtomicBool::new(false);

/// Where the handler cannot be set, Ctrl-C keeps its usual effect of ending the process.
pub fn handle_ctrl_c(is_repl: bool) {
    let mut previous: Option<Instant> = None;
    _ = ctrlc::set_handler(move || {
        let is_insistent = previous.replace(Instant::now()).is_some_and(|time| time.elapsed() < Duration::from_secs(1));
        if !is_repl && (is_insistent || IS_WAITING.load(Relaxed)) {
            std::process::exit(INTERRUPTED.into());
        }
        interrupt::request();
    });
}

/// Runs a read that may block. There is no sentence to stop meanwhile, so Ctrl-C ends the process.
pub fn while_waiting<T>(read: impl FnOnce() -> T) -> T {
    IS_WAITING.store(true, Relaxed);
    let result = read();
    IS_WAITING.store(false, Relaxed);
    result
}
