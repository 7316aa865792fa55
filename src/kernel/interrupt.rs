//! What every long loop polls for: an interrupt, and memory that is running out a little at a time.
//!
//! A thread heeds the [`Interrupt`] of the interpreter that it works for, and otherwise that of the process, which is
//! the console's Ctrl-C. A poll reads one shared word, and looks further only if some thread has cause to stop.

use super::memory;
use crate::error::{Class, Result};
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

const MEMORY_CHECK: usize = 1;
const REMINDER: usize = 2;
const ONE_REQUEST: usize = 4;

/// The two flags, and above them the number of interrupts that are requested.
static PENDING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static HEEDED: RefCell<Option<Interrupt>> = const { RefCell::new(None) };
    static QUESTION: Cell<Option<Question>> = const { Cell::new(None) };
}

/// A way to stop one interpreter from any thread.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag(AtomicBool);

impl Flag {
    #[inline]
    fn lower(&self) {
        if self.0.load(Relaxed) && self.0.swap(false, SeqCst) {
            PENDING.fetch_sub(ONE_REQUEST, SeqCst);
        }
    }
}

impl Drop for Flag {
    fn drop(&mut self) {
        self.lower();
    }
}

impl Interrupt {
    pub fn request(&self) {
        // The count rises first, so that it is never less than the number of flags that are raised.
        PENDING.fetch_add(ONE_REQUEST, SeqCst);
        if self.0.0.swap(true, SeqCst) {
            PENDING.fetch_sub(ONE_REQUEST, SeqCst);
        }
    }

    #[inline]
    pub fn clear(&self) {
        self.0.lower();
    }

    /// The one that this thread heeds, for handing to a thread that helps it.
    pub fn current() -> Self {
        with_current(Self::clone)
    }

    /// Runs `work` with this thread heeding this interrupt alone.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Interrupt>);
        impl Drop for Restore {
            fn drop(&mut self) {
                exchange(&mut self.0);
            }
        }
        let _outer = Restore(HEEDED.replace(Some(self.clone())));
        work()
    }
}

/// Swaps the interrupt that this thread heeds with another. `None` stands for that of the process.
#[inline]
pub fn exchange(other: &mut Option<Interrupt>) {
    HEEDED.with_borrow_mut(|heeded| std::mem::swap(heeded, other));
}

fn with_current<T>(work: impl FnOnce(&Interrupt) -> T) -> T {
    static OF_PROCESS: LazyLock<Interrupt> = LazyLock::new(Interrupt::default);
    HEEDED.with_borrow(|heeded| work(heeded.as_ref().unwrap_or_else(|| &OF_PROCESS)))
}

pub fn request() {
    with_current(Interrupt::request);
}

pub fn clear() {
    with_current(Interrupt::clear);
}

#[inline]
pub fn is_requested() -> bool {
    PENDING.load(Relaxed) >= REMINDER && is_requested_here()
}

#[cold]
fn is_requested_here() -> bool {
    if let Some(should_stop) = QUESTION.get()
        && PENDING.fetch_and(!REMINDER, Relaxed) & REMINDER != 0
        && should_stop()
    {
        request();
    }
    with_current(|interrupt| interrupt.0.0.load(SeqCst))
}

/// Asks a host whether to stop.
type Question = fn() -> bool;

/// For a host that keeps Ctrl-C to itself, and tells only one thread of it, and only when asked.
#[cfg(feature = "python")]
pub mod asking {
    use super::{PENDING, QUESTION, Question, REMINDER, Relaxed};

    /// Runs `work`, whose first poll after each reminder puts the question, if there is one.
    pub fn during<T>(question: Option<Question>, work: impl FnOnce() -> T) -> T {
        let outer = QUESTION.replace(question);
        let result = work();
        QUESTION.set(outer);
        result
    }

    pub fn remind() {
        PENDING.fetch_or(REMINDER, Relaxed);
    }

    pub fn withdraw_reminder() {
        PENDING.fetch_and(!REMINDER, Relaxed);
    }
}

/// The allocator can neither read a file nor give a J error, so it leaves the check to the next poll.
pub(super) fn ask_for_memory_check() {
    PENDING.fetch_or(MEMORY_CHECK, Relaxed);
}

/// Whether [`poll`] surely has nothing to attend to.
#[inline(always)]
pub fn is_quiet() -> bool {
    PENDING.load(Relaxed) == 0
}

#[inline]
pub fn poll() -> Result<()> {
    if PENDING.load(Relaxed) == 0 { Ok(()) } else { attend() }
}

#[cold]
fn attend() -> Result<()> {
    if is_requested() {
        return Err(Class::Attention.into());
    }
    let is_check_due =
        PENDING.load(Relaxed) & MEMORY_CHECK != 0 && PENDING.fetch_and(!MEMORY_CHECK, Relaxed) & MEMORY_CHECK != 0;
    if is_check_due { memory::check() } else { Ok(()) }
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
    let result = abandonable_boxed(Box::new(move || Box::new(work())))?;
    Ok(*result.downcast().expect("the work gave this type"))
}

/// With the types erased, one copy of the thread and the channel serves every caller.
fn abandonable_boxed(work: Box<dyn FnOnce() -> Box<dyn Any + Send> + Send>) -> Result<Box<dyn Any + Send>> {
    const BETWEEN_POLLS: Duration = Duration::from_millis(20);
    poll()?;
    let (sender, receiver) = mpsc::channel();
    let interrupt = Interrupt::current();
    let thread = std::thread::Builder::new().spawn(move || _ = sender.send(interrupt.during(work)));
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
