//! A tacit verb that has been applied a few times, or to large arguments, is lowered to code.

use super::Verb;
use crate::array::Noun;
use crate::error::Result;
use crate::eval::code::Backoff;
use crate::eval::machine::Executable;
use crate::eval::{Interpreter, lowering, machine};
use crate::kernel::{stack, tuning};
use std::cell::{Cell, OnceCell};

/// Many verbs are derived for a call or two, and would never repay their lowering.
const HOT: usize = 24;
/// Arguments of this many atoms count as one more application.
const ATOMS_PER_HEAT: usize = 64;

#[derive(Default)]
pub(super) struct Compiled {
    heat: Cell<usize>,
    /// The monad's and the dyad's.
    code: [OnceCell<Option<Box<Executable>>>; 2],
    fusion: Backoff,
}

impl Verb {
    /// The code for one cell, or one pair of cells, if the verb has any.
    pub(in crate::eval) fn code(&self, j: &mut Interpreter, has_x: bool) -> Option<&Executable> {
        let place = &self.0.compiled.code[usize::from(has_x)];
        if place.get().is_none() {
            let code = tuning::fast_paths().then(|| lowering::tacit(j, self, has_x)).flatten();
            place.get_or_init(|| code.map(|code| Box::new(Executable::new(code))));
        }
        place.get()?.as_deref()
    }

    /// As [`Self::code`], once the applications that are counted here have made the verb hot.
    #[inline(always)]
    pub(in crate::eval) fn code_if_hot(&self, j: &mut Interpreter, has_x: bool, heat: usize) -> Option<&Executable> {
        let compiled = &self.0.compiled;
        if let Some(code) = compiled.code[usize::from(has_x)].get() {
            return code.as_deref();
        }
        compiled.heat.set(compiled.heat.get().saturating_add(heat));
        if compiled.heat.get() < HOT { None } else { self.code(j, has_x) }
    }

    pub(in crate::eval) fn fusion(&self) -> &Backoff {
        &self.0.compiled.fusion
    }

    #[inline(always)]
    pub(super) fn run_derived(&self, j: &mut Interpreter, x: Option<Noun>, y: Noun) -> Result<Noun> {
        match self.0.compiled.code[usize::from(x.is_some())].get() {
            Some(code) if !stack::is_exhausted() => self.run_with(j, code.as_deref(), x, y),
            _ => self.warm_up(j, x, y),
        }
    }

    #[inline(never)]
    fn warm_up(&self, j: &mut Interpreter, x: Option<Noun>, y: Noun) -> Result<Noun> {
        stack::check()?;
        let atoms = if self.0.is_composite { y.count() + x.as_ref().map_or(0, Noun::count) } else { 0 };
        let code = self.code_if_hot(j, x.is_some(), 1 + atoms / ATOMS_PER_HEAT);
        self.run_with(j, code, x, y)
    }

    #[inline(always)]
    fn run_with(&self, j: &mut Interpreter, code: Option<&Executable>, x: Option<Noun>, y: Noun) -> Result<Noun> {
        match code {
            // For a single verb, registers would cost more than they save.
            Some(code) if code.instructions.len() > 2 => machine::run_tacit(j, code, x, y),
            _ => self.run_action(j, x, y),
        }
    }
}
