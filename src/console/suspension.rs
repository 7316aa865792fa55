//! The console inside a definition that the debugger has suspended.

use super::session;
use crate::error::{Class, Error, Result};
use crate::eval::Interpreter;
use crate::eval::debugger::Order;
use crate::eval::input::PROMPT;
use crate::kernel::interrupt;
use crate::vocabulary::foreigns::scripts;

/// Reports the cause, and runs sentences among the definition's locals until one gives an order.
pub fn run(j: &mut Interpreter, cause: &Error) -> Result<Order> {
    session::report(j, cause);
    let prompt = j.debugger.suspended().map(|call| call.title()).unwrap_or_default() + PROMPT;
    loop {
        let outcome = match j.read_sentence_after(&prompt) {
            Ok(Some(source)) => scripts::run_sentence(j, &source, true),
            Err(error) if error.class() != Class::Interface => Err(error),
            _ => return Ok(Order::Clear),
        };
        interrupt::clear();
        let was_unwinding = std::mem::take(&mut j.debugger.is_unwinding);
        match (outcome, j.debugger.order.take()) {
            (Err(error), _) if matches!(error.class(), Class::Exit(_)) => return Err(error),
            // A definition that was called from here has been cut back to here.
            (_, Some(Order::Cut)) if was_unwinding => {}
            (_, Some(order)) => return Ok(order),
            (Err(error), None) => {
                session::report(j, &error);
                j.last_error = Some(error);
            }
            (Ok(()), None) => {}
        }
    }
}
