//! What every long loop polls for: Ctrl-C, and memory that is running out a little at a time.

use super::memory;
use crate::error::{Class, Result};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const CTRL_C: u8 = 1;
const MEMORY_CHECK: u8 = 2;

static PENDING: AtomicU8 = AtomicU8::new(0);

pub fn request() {
    PENDING.fetch_or(CTRL_C, Relaxed);
}

pub fn clear() {
    PENDING.fetch_and(!CTRL_C, Relaxed);
}

#[inline]
pub fn is_requested() -> bool {
    PENDING.load(Relaxed) & CTRL_C != 0
}

/// The allocator can neither read a file nor give a J error, so it leaves the check to the next poll.
pub(super) fn ask_for_memory_check() {
    PENDING.fetch_or(MEMORY_CHECK, Relaxed);
}

/// Whether [`poll`] has anything to attend to.
#[inline]
pub fn is_pending() -> bool {
    PENDING.load(Relaxed) != 0
}

#[inline]
pub fn poll() -> Result<()> {
    if is_pending() { attend() } else { Ok(()) }
}

#[cold]
fn attend() -> Result<()> {
    if PENDING.fetch_and(!MEMORY_CHECK, Relaxed) & CTRL_C != 0 { Err(Class::Attention.into()) } else { memory::check() }
}

/// Visits each atom with its index, and polls for Ctrl-C if there are very many.
#[inline(always)]
pub fn visit<T: Copy>(atoms: &[T], mut visit: impl FnMut(usize, T)) -> Result<()> {
    const BETWEEN_POLLS: usize = 1 << 20;
    for (start, block) in (0..).step_by(BETWEEN_POLLS).zip(atoms.chunks(BETWEEN_POLLS)) {
        if start > 0 {
            poll()?;
        }
        block.iter().enumerate().for_each(|(place, &atom)| visit(start + place, atom));
    }
    Ok(())
}

/// Runs long work that cannot poll, such as one call into a library, on a thread of its own.
/// At Ctrl-C the thread is left to finish alone, and its result is dropped.
#[cold]
pub fn abandonable<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    const BETWEEN_POLLS: Duration = Duration::from_millis(20);
    poll()?;
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().spawn(move || _ = sender.send(work()));
    let thread = thread.map_err(|_| Class::OutOfMemory.because("there is no room for a thread"))?;
    loop {
        match receiver.recv_timeout(BETWEEN_POLLS) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => poll()?,
            Err(RecvTimeoutError::Disconnected) => {
                std::panic::resume_unwind(thread.join().expect_err("only a panic sends no result"))
            }
        }
    }
}
