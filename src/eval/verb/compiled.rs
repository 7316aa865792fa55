//! A tacit verb that has been applied a few times, or to large arguments, is lowered to code.

use super::{Form, Reach, Verb};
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
    /// For each of those, whether to go straight to the action.
    bypass: [Cell<bool>; 2],
    fusion: Backoff,
}

impl Compiled {
    pub fn new(form: &Form) -> Self {
        let has_no_operands = matches!(form, Form::Primitive(_) | Form::Name(_) | Form::Explicit(_));
        Self { bypass: [has_no_operands; 2].map(Cell::new), ..Self::default() }
    }

    #[inline(always)]
    pub fn is_bypassed(&self, has_x: bool) -> bool {
        self.bypass[usize::from(has_x)].get()
    }
}

impl Verb {
    /// The code for one cell, or one pair of cells, if the verb has any.
    pub(in crate::eval) fn code(&self, j: &mut Interpreter, has_x: bool) -> Option<&Executable> {
        /// A verb that nests no deeper, and holds no name or gerund, needs no check of the stack.
        const SHALLOW: u32 = 16;
        let place = &self.0.compiled.code[usize::from(has_x)];
        if place.get().is_none() {
            let code = tuning::fast_paths().then(|| lowering::tacit(j, self, has_x)).flatten();
            let code = place.get_or_init(|| code.map(|code| Box::new(Executable::new(code))));
            if !code.as_deref().is_some_and(is_worth_running) && self.depth() <= SHALLOW && self.reach() < Reach::Locals
            {
                self.0.compiled.bypass[usize::from(has_x)].set(true);
            }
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

    #[inline(never)]
    pub(super) fn derived_monad(&self, j: &mut Interpreter, y: Noun) -> Result<Noun> {
        match self.code_to_run(j, None, &y)? {
            Some(code) => machine::run_tacit(j, code, None, y),
            None => self.0.action.monad(j, y),
        }
    }

    #[inline(never)]
    pub(super) fn derived_dyad(&self, j: &mut Interpreter, x: Noun, y: Noun) -> Result<Noun> {
        match self.code_to_run(j, Some(&x), &y)? {
            Some(code) => machine::run_tacit(j, code, Some(x), y),
            None => self.0.action.dyad(j, x, y),
        }
    }

    #[inline(always)]
    fn code_to_run(&self, j: &mut Interpreter, x: Option<&Noun>, y: &Noun) -> Result<Option<&Executable>> {
        stack::check()?;
        Ok(match self.0.compiled.code[usize::from(x.is_some())].get() {
            Some(code) => code.as_deref().filter(|code| is_worth_running(code)),
            None => self.warm_up(j, x.is_some(), x.map_or(0, Noun::count) + y.count()),
        })
    }

    #[inline(never)]
    fn warm_up(&self, j: &mut Interpreter, has_x: bool, atoms: usize) -> Option<&Executable> {
        let heat = 1 + if self.0.is_composite { atoms / ATOMS_PER_HEAT } else { 0 };
        self.code_if_hot(j, has_x, heat).filter(|code| is_worth_running(code))
    }
}

/// For a single verb, registers would cost more than they save.
#[inline(always)]
fn is_worth_running(code: &Executable) -> bool {
    code.instructions.len() > 2
}
