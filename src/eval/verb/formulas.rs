//! A verb that keeps meeting machine numbers compiles itself to a formula, and tries that first.

use super::Verb;
use crate::array::assemble::Assembler;
use crate::array::{Noun, Packed};
use crate::error::Result;
use crate::eval::Interpreter;
use crate::eval::formula::{Backoff, Formula, Scope};
use crate::kernel::tuning;
use std::cell::OnceCell;

pub(super) struct Formulas {
    /// The monad's and the dyad's.
    compiled: OnceCell<Box<[Option<Formula>; 2]>>,
    backoff: Backoff,
}

impl Formulas {
    pub fn new() -> Self {
        // Many verbs are derived for a call or two, and would never repay their compiling.
        Self { compiled: OnceCell::new(), backoff: Backoff::after(4) }
    }
}

impl Verb {
    /// The verb's formula, if it has been compiled and has one.
    #[inline(always)]
    pub fn formula(&self, has_x: bool) -> Option<&Formula> {
        self.0.formulas.compiled.get()?[usize::from(has_x)].as_ref()
    }

    pub fn compile_formulas(&self, j: &mut Interpreter) {
        if self.0.formulas.compiled.get().is_none() {
            let compile = j.vocabulary.lifting.formula;
            let both = [None, Some(Formula::X)].map(|x| compile(j, self, x, Formula::Y));
            self.0.formulas.compiled.get_or_init(|| both.into());
        }
    }

    /// The formula for a sentence that applies this verb to x and y.
    pub fn formula_as_self(&self, j: &mut Interpreter, x: Option<Formula>, y: Formula) -> Option<Formula> {
        if !self.mentions_self() {
            return (j.vocabulary.lifting.formula)(j, self, x, y);
        }
        self.compile_formulas(j);
        let verb = self.formula(x.is_some()).map(|_| self.clone())?;
        Some(Formula::applying(x, y, move |scope, x, y| scope.call(&verb, x, y)))
    }

    #[inline(always)]
    pub(super) fn on_numbers(&self, j: &mut Interpreter, x: Option<&Noun>, y: &Noun) -> Option<Noun> {
        let y = y.as_packed()?;
        let x = if let Some(x) = x { Some(x.as_packed()?) } else { None };
        let backoff = &self.0.formulas.backoff;
        if self.0.is_derived && backoff.is_due() {
            backoff.note(self.by_formula(j, x, y)).map(Noun::from)
        } else {
            None
        }
    }

    /// Appends the monad's results for y's atoms from `next` on, for as long as its formula gives them.
    /// Gives the index that it reached.
    pub(super) fn continue_on_numbers(
        &self,
        j: &mut Interpreter,
        y: &Noun,
        next: usize,
        results: &mut Assembler,
    ) -> Result<usize> {
        let backoff = &self.0.formulas.backoff;
        let Some(formula) = self.formula(false).filter(|_| self.0.is_derived && backoff.is_due()) else {
            return Ok(next);
        };
        let scope = Scope::new(j);
        let mut numbers =
            (next..y.count()).map_while(|index| backoff.note(scope.apply(formula, None, y.packed_at(index)?)));
        Ok(next + results.extend(&mut numbers)?)
    }

    #[inline(never)]
    fn by_formula(&self, j: &mut Interpreter, x: Option<Packed>, y: Packed) -> Option<Packed> {
        if self.0.formulas.compiled.get().is_none() && tuning::fast_paths() {
            self.compile_formulas(j);
        }
        j.note_effect();
        Scope::new(j).apply(self.formula(x.is_some())?, x, y)
    }
}
