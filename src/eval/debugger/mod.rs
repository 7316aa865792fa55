//! The debugger's state. While it is on, definitions run a sentence at a time, in `explicit/stepping.rs`.

mod stops;

pub use stops::Stops;

use super::explicit::Definition;
use super::names::Name;
use super::{Interpreter, Value};
use crate::array::Noun;
use crate::error::{Error, Place, Result};
use std::rc::Rc;

/// Reports why a definition has been suspended, and runs the user's sentences until one gives an order.
pub type Console = fn(&mut Interpreter, &Error) -> Result<Order>;

#[derive(Default)]
pub struct Debugger {
    pub is_on: bool,
    /// Without one nothing is suspended, since nobody could resume it.
    pub console: Option<Console>,
    pub stops: Stops,
    /// The definitions that have begun since it was turned on, innermost last.
    pub calls: Vec<Call>,
    /// What the latest sentence has asked of the innermost suspension.
    pub order: Option<Order>,
    /// Whether the running definitions are being abandoned.
    pub is_unwinding: bool,
    /// The name by which the next definition is being called.
    pub(super) callee: Option<Name>,
    /// The next line stops if there are no more calls than this.
    pub(super) step_depth: Option<usize>,
    /// How many `catch.` and `::` would take an error.
    pub(super) catchers: usize,
}

pub struct Call {
    pub name: Option<Name>,
    pub definition: Rc<Definition>,
    pub is_dyad: bool,
    /// The arguments and operands, from the left, as they were given.
    pub arguments: Vec<Value>,
    /// Counted from 0, within the valence.
    pub line: usize,
    pub place: Place,
    /// What it is suspended by.
    pub cause: Option<Error>,
    pub(super) frame: usize,
}

/// How a suspended definition goes on.
pub enum Order {
    /// From the sentence at which it stopped.
    Run,
    /// From the next line.
    Next,
    Jump(usize),
    Return(Noun),
    /// It is abandoned, and its caller stops.
    Cut,
    /// As `Run`, up to the next line of this definition, of any, or of its caller.
    StepOver,
    StepInto,
    StepOut,
    /// All definitions are abandoned.
    Clear,
}

impl Debugger {
    /// The innermost definition that is suspended.
    pub fn suspended(&self) -> Option<&Call> {
        self.calls.iter().rfind(|call| call.cause.is_some())
    }

    /// Forgets what was running, but keeps the settings.
    pub fn reset(&mut self) {
        *self = Self {
            is_on: self.is_on,
            console: self.console,
            stops: std::mem::take(&mut self.stops),
            ..Self::default()
        };
    }
}

impl Call {
    /// As in `name[2]`.
    pub fn title(&self) -> String {
        let name = self.name.as_ref().map_or("", Name::spelling);
        format!("{name}[{}{}]", if self.is_dyad { ":" } else { "" }, self.line)
    }
}

impl Interpreter {
    /// Runs work whose errors the caller will deal with, so that they suspend nothing.
    #[inline]
    pub fn catching<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.debugger.catchers += 1;
        let result = work(self);
        self.debugger.catchers -= 1;
        result
    }

    /// The locals of the call at this index.
    pub fn locals_of(&mut self, call: usize) -> Vec<(Name, Value)> {
        self.in_frame(self.debugger.calls[call].frame, |j| {
            j.frames.names().filter_map(|name| Some((name.clone(), j.frames.get(&name)?.clone()))).collect()
        })
    }
}
