//! Entering an interpreter from a program that may have several, on any threads.
//!
//! Inner loops find the tolerance and the interrupt through their thread, which is quick. Each interpreter keeps its
//! own, and exchanges them with the thread's for the length of a call.

use crate::array::Symbol;
use crate::error::Result;
use crate::eval::{Host, Interpreter};
use crate::help;
use crate::kernel::interrupt::{self, Interrupt};
use crate::kernel::tolerance::Tolerance;
use crate::kernel::{fork, memory, stack};
use crate::report::panics;

/// The interpreter's between calls, and the thread's during one.
struct Context {
    tolerance: Tolerance,
    interrupt: Option<Interrupt>,
}

impl Default for Context {
    fn default() -> Self {
        Self { tolerance: Tolerance::DEFAULT, interrupt: None }
    }
}

fn exchange_context(j: &mut Interpreter) {
    let context = j.state::<Context>();
    std::mem::replace(&mut context.tolerance, Tolerance::current()).make_current();
    interrupt::exchange(&mut context.interrupt);
}

/// An interpreter that shares no names or settings with any other, and heeds this interrupt alone.
pub fn interpreter(host: Box<dyn Host>, interrupt: &Interrupt) -> Interpreter {
    // Making a symbol takes memory, so the locks are taken in that order.
    fork::prepare(|| Box::new((Symbol::hold_table(), memory::hold_pool())));
    let mut j = Interpreter::new(help::vocabulary(), host);
    *j.state() = Context { interrupt: Some(interrupt.clone()), ..Context::default() };
    j
}

/// Runs `work` with the interpreter's context in force, and with the guards on memory, recursion and panics.
pub fn enter<T>(j: &mut Interpreter, work: impl FnOnce(&mut Interpreter) -> Result<T>) -> Result<T> {
    exchange_context(j);
    let result = memory::watched(|| stack::with_large(|| panics::guarded(j, work)));
    exchange_context(j);
    result
}

/// Runs the host's own code from within a verb. That code may enter any interpreter, this one included.
#[cfg(feature = "python")]
pub fn leave<T>(j: &mut Interpreter, work: impl FnOnce(&mut Interpreter) -> T) -> T {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
    exchange_context(j);
    let outcome = catch_unwind(AssertUnwindSafe(|| work(j)));
    exchange_context(j);
    outcome.unwrap_or_else(|panic| resume_unwind(panic))
}
